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

export const NOT_SHOWN = "Attached data, not shown";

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

/** A table of labels and values. As a loop, a row also suits a file that lacks its value, or has several. */
function fieldTable(fields: readonly LabelledField[]): Markup {
  if (fields.length === 0) return [];
  const rows = fields.map((field) => {
    const [directive, value] = field.repeated
      ? [` ${ifPresent(field.path)}`, eachValue(field)]
      : [loopOver(field), valueMarkup(field)];
    return `<tr${directive}><th scope="row">${escapeXmlText(field.label)}</th><td>${value}</td></tr>`;
  });
  return block('table class="fields"', rows);
}

function loopOver({ path }: Field): string {
  return path === "." ? "" : ` data-each="${path}"`;
}

function eachValue(field: Field): string {
  return field.path === "." ? valueMarkup(field) : `<div${loopOver(field)}>${valueMarkup(field)}</div>`;
}

/** A row for each element at `path`. The fields that have no column stand on a line below it. */
function listTable(path: string, columns: readonly LabelledField[], rest: readonly LabelledField[]): Markup {
  const headings = columns.map((field) => `<th scope="col"${cellClass(field)}>${escapeXmlText(field.label)}</th>`);
  const cells = columns.map((field) => `<td${cellClass(field)}>${eachValue(field)}</td>`);
  const notes = rest.map(
    (field) => `<div${loopOver(field)}>${escapeXmlText(field.label)}: ${valueMarkup(field)}</div>`,
  );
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

/** For use where the field is the context. */
function valueMarkup(field: Field): string {
  const { kind } = field;
  if (kind === "binary") return `<span class="muted">${NOT_SHOWN}</span>`;
  if (kind === "html") return '<div data-html="."></div>';
  if (kind === "link") return '<a href="[[normalize-space()]]">[[.]]</a>';
  if (kind === "lines") return '<div class="lines">[[.]]</div>';
  return tokenOf(field);
}

/** Numbers stay as the data writes them: a formatter would drop leading zeros and round. */
export function tokenOf({ kind, unit, sometimesBlank, encodedIf }: Field): string {
  if (encodedIf) return `[[if (${encodedIf}) then '${NOT_SHOWN}' else .]]`;
  const format = DATE_FORMATS[kind];
  if (format) return `[[format-date(., '${format}')]]`;
  const value = sometimesBlank ? "[[default(., '–')]]" : "[[.]]";
  return unit ? `${value} [[default(${unit}, '')]]` : value;
}
