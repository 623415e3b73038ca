import { escapeXmlText } from "../../lambda/xml/write.ts";
import type { Field } from "./fields.ts";
import type { ValueKind } from "./values.ts";

/** Lines of HTML, or Word's paragraphs and tables. */
export type Markup = readonly string[];

export interface LabelledField extends Field {
  readonly label: string;
}

/** How one kind of body writes the parts of a generated template. */
export interface Notation {
  /** `look` is a class, where there are any. */
  each(path: string, content: Markup, look?: string): Markup;
  ifPresent(path: string, content: Markup): Markup;
  heading(text: string, depth: number): string;
  fieldTable(fields: readonly LabelledField[]): Markup;
  listTable(path: string, columns: readonly LabelledField[], rest: readonly LabelledField[]): Markup;
}

export const HTML: Notation = {
  each: (path, content, look) => block(`div data-each="${path}"${look ? ` class="${look}"` : ""}`, content),
  ifPresent: (path, content) => block(`div ${ifPresent(path)}`, content),
  heading,
  fieldTable,
  listTable,
};

const DATE_FORMATS: Partial<Record<ValueKind, string>> = {
  date: "d MMM yyyy",
  "local-time": "d MMM yyyy, HH:mm",
  instant: "d MMM yyyy, HH:mm z",
};

/** `start` is the start tag without its angle brackets. */
function block(start: string, content: Markup): Markup {
  return [`<${start}>`, ...content.map((line) => `  ${line}`), `</${start.replace(/ .*/, "")}>`];
}

function heading(text: string, depth: number): string {
  const tag = depth === 0 ? "h2" : "h3";
  return `<${tag}>${escapeXmlText(text)}</${tag}>`;
}

/** Plain `data-if` would also hide a zero or a "false". */
function ifPresent(path: string): string {
  return `data-if="boolean(${path})"`;
}

/** A table of labels and values. */
function fieldTable(fields: readonly LabelledField[]): Markup {
  if (fields.length === 0) return [];
  const rows = fields.map((field) => {
    const guard = field.optional ? ` ${ifPresent(field.path)}` : "";
    const value = valueMarkup({ ...field, optional: false });
    return `<tr${guard}><th scope="row">${escapeXmlText(field.label)}</th><td>${value}</td></tr>`;
  });
  return block('table class="fields"', rows);
}

/** A row for each element at `path`. The fields that have no column stand on a line below it. */
function listTable(path: string, columns: readonly LabelledField[], rest: readonly LabelledField[]): Markup {
  const headings = columns.map((field) => `<th scope="col"${cellClass(field)}>${escapeXmlText(field.label)}</th>`);
  const cells = columns.map((field) => `<td${cellClass(field)}>${valueMarkup(field)}</td>`);
  const notes = rest.map((field) => {
    const guard = field.optional ? ` ${ifPresent(field.path)}` : "";
    return `<div${guard}>${escapeXmlText(field.label)}: ${valueMarkup({ ...field, optional: false })}</div>`;
  });
  const noteRow = notes.length > 0 ? block("tr", block(`td class="notes" colspan="${columns.length}"`, notes)) : [];
  return block('table class="list"', [
    ...block("thead", block("tr", headings)),
    ...block(`tbody data-repeater="${path}"`, [...block("tr", cells), ...noteRow]),
  ]);
}

/** In characters. */
export function columnWidth({ width, unit, label }: LabelledField): number {
  return Math.max(width + (unit ? 4 : 0), ...label.split(" ").map((word) => word.length));
}

function cellClass({ kind }: Field): string {
  if (kind === "date") return ' class="date"';
  return kind === "number" ? ' class="number"' : "";
}

function valueMarkup(field: Field): string {
  const { path, kind, optional, unit } = field;
  if (field.repeated) {
    const each = valueMarkup({ ...field, path: ".", repeated: false, optional: false });
    return `<div data-each="${path}">${each}</div>`;
  }
  if (optional && (kind !== "text" || unit)) {
    return `<template ${ifPresent(path)}>${valueMarkup({ ...field, optional: false })}</template>`;
  }
  if (kind === "binary") return `<span class="muted">Attached data, not shown</span>`;
  if (kind === "html") return `<div data-html="${path}"></div>`;
  if (kind === "link") return `<a href="[[normalize-space(${path})]]">[[${path}]]</a>`;
  if (kind === "lines") return `<div class="lines">[[${path}]]</div>`;
  return tokenOf(field);
}

/** Numbers stay as the data writes them: a formatter would drop leading zeros and round. */
export function tokenOf({ path, kind, optional, unit, sometimesBlank }: Field): string {
  const format = DATE_FORMATS[kind];
  if (format) return `[[format-date(${path}, '${format}')]]`;
  const value = optional || sometimesBlank ? `[[default(${path}, '–')]]` : `[[${path}]]`;
  return unit ? `${value} [[${unit}]]` : value;
}
