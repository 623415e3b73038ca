import type { Field } from "../fields.ts";
import { columnWidth, type LabelledField, type Markup, NOT_SHOWN, type Notation, tokenOf } from "../markup.ts";
import { newDocx, paragraph, table } from "./wordml.ts";

/** Paragraphs and tables, with markers. */
export const WORD: Notation = {
  each: (path, content) => around(`#each ${path}`, content),
  ifPresent: (path, content) => around(presence(path), content),
  heading: (text, depth) => paragraph(text, { style: depth === 0 ? "Heading1" : "Heading2" }),

  fieldTable(fields) {
    const rows = fields.map((field) => {
      // In two cells, the markers repeat the whole row, or leave it out.
      const [open, close] = field.repeated ? [`[[${presence(field.path)}]]`, "[[#end]]"] : loopOver(field);
      const value = field.repeated ? eachValue(field) : valueText(field);
      return {
        cells: [paragraph(open + field.label, { style: "Label" }), paragraph(value + close, { style: "Cell" })],
      };
    });
    return rows.length > 0 ? [table([38, 62], rows)] : [];
  },

  listTable(path, columns, rest) {
    const isRight = ({ kind }: Field): boolean => kind === "number";
    const labels = columns.map((field) =>
      paragraph(field.label, { style: "Label", isRight: isRight(field), isBold: true }),
    );
    const cells = columns.map((field) => paragraph(eachValue(field), { style: "Cell", isRight: isRight(field) }));
    const notes = rest.length > 0 ? [{ cells: [rest.flatMap(noteLine).join("")] }] : [];
    const marker = (text: string) => ({ cells: [paragraph(`[[${text}]]`, { style: "Label" })] });
    const shares = columns.map((field) => columnWidth(field) + 2);
    return [
      table(shares, [{ cells: labels, isHeader: true }, marker(`#each ${path}`), { cells }, ...notes, marker("#end")]),
    ];
  },
};

/** `lead` is a line under the title. */
export function wordDocument(title: string, lead: string | undefined, body: Markup): Uint8Array {
  const top = paragraph(title, { style: "Title" }) + (lead ? paragraph(lead, { style: "Subtitle" }) : "");
  return newDocx({ body: top + body.join("") });
}

function around(marker: string, content: Markup): Markup {
  return [paragraph(`[[${marker}]]`, { style: "Label" }), ...content, paragraph("[[#end]]", { style: "Label" })];
}

/** A plain `#if` would also hide a zero or a "false". */
function presence(path: string): string {
  return `#if boolean(${path})`;
}

function loopOver({ path }: Field): [open: string, close: string] {
  return path === "." ? ["", ""] : [`[[#each ${path}]]`, "[[#end]]"];
}

function noteLine(field: LabelledField): Markup {
  const line = paragraph(`${field.label}: ${valueText(field)}`, { style: "Label" });
  return field.path === "." ? [line] : around(`#each ${field.path}`, [line]);
}

function eachValue(field: Field): string {
  const [open, close] = loopOver(field);
  return `${open}${open && "[[#if position() > 1]], [[#end]]"}${valueText(field)}${close}`;
}

/** For use where the field is the context. */
function valueText(field: Field): string {
  if (field.kind === "binary") return NOT_SHOWN;
  // Word keeps every line break, also those that only lay out the XML.
  return field.kind === "html" ? "[[normalize-space()]]" : tokenOf(field);
}
