import { XML_DECLARATION } from "../../../lambda/word/package/elements.ts";
import { writeZip, zipEntry } from "../../../lambda/word/package/zip.ts";
import { escapeXmlAttribute, escapeXmlText } from "../../../lambda/xml/write.ts";

// Just enough WordprocessingML to write a new document. Lengths are in twentieths of a point.

const SCHEMAS = "http://schemas.openxmlformats.org";
const RELATIONSHIPS = `${SCHEMAS}/officeDocument/2006/relationships`;
const NAMESPACES = `xmlns:w="${SCHEMAS}/wordprocessingml/2006/main" xmlns:r="${RELATIONSHIPS}"`;

/** Of A4, between its margins. It fits US Letter too. */
const TEXT_WIDTH = 9360;
const GREY = '<w:color w:val="5B6577"/>';

const size = (points: number): string => `<w:sz w:val="${points * 2}"/>`;
const spacing = (before: number, after: number): string => `<w:spacing w:before="${before}" w:after="${after}"/>`;

/** The name that Word shows, and the settings of the paragraph and of its text. */
const STYLES = {
  Title: ["Title", spacing(0, 80), `<w:b/>${size(24)}`],
  Subtitle: ["Subtitle", spacing(0, 320), GREY + size(13)],
  Heading1: ["heading 1", `<w:keepNext/>${spacing(360, 120)}<w:outlineLvl w:val="0"/>`, `<w:b/>${size(14)}`],
  Heading2: ["heading 2", `<w:keepNext/>${spacing(240, 80)}<w:outlineLvl w:val="1"/>`, "<w:b/>"],
  Compact: ["Compact", spacing(0, 0), ""],
  Cell: ["Table Text", spacing(70, 70), size(10)],
  Label: ["Table Label", spacing(70, 70), GREY + size(10)],
  Footer: ["footer", spacing(0, 0), GREY + size(9)],
} as const;

export interface Look {
  readonly style?: keyof typeof STYLES;
  readonly isRight?: boolean;
  readonly isBold?: boolean;
}

/** `more` is runs, which follow the text. */
export function paragraph(text: string, { style, isRight, isBold }: Look = {}, more = ""): string {
  const settings = (style ? `<w:pStyle w:val="${style}"/>` : "") + (isRight ? '<w:jc w:val="right"/>' : "");
  const run = `<w:r>${isBold ? "<w:rPr><w:b/></w:rPr>" : ""}<w:t xml:space="preserve">${escapeXmlText(text)}</w:t></w:r>`;
  return `<w:p>${settings && `<w:pPr>${settings}</w:pPr>`}${text && run}${more}</w:p>`;
}

export interface Row {
  /** Each is paragraphs. A row with a single cell spans the table. */
  readonly cells: readonly string[];
  /** It is shaded, and repeats on every page. */
  readonly isHeader?: boolean;
}

/** `shares` are the columns' widths, in any unit. */
export function table(shares: readonly number[], rows: readonly Row[]): string {
  const total = shares.reduce((sum, share) => sum + share, 0);
  const widths = shares.map((share) => Math.floor((TEXT_WIDTH * share) / total));
  const lines = ["top", "bottom", "insideH"].map((side) => `<w:${side} w:val="single" w:sz="4" w:color="D5DAE3"/>`);
  const margins = ["left", "right"].map((side) => `<w:${side} w:w="80" w:type="dxa"/>`);
  const rowXml = ({ cells, isHeader }: Row): string => {
    const spans = cells.length < widths.length;
    const span = spans ? `<w:gridSpan w:val="${widths.length}"/>` : "";
    const shade = isHeader ? '<w:shd w:val="clear" w:color="auto" w:fill="F1F3F6"/>' : "";
    const content = cells.map(
      (cell, index) =>
        `<w:tc><w:tcPr><w:tcW w:w="${spans ? TEXT_WIDTH : widths[index]}" w:type="dxa"/>${span}${shade}</w:tcPr>${cell}</w:tc>`,
    );
    return `<w:tr>${isHeader ? "<w:trPr><w:tblHeader/></w:trPr>" : ""}${content.join("")}</w:tr>`;
  };
  return (
    `<w:tbl><w:tblPr><w:tblW w:w="${TEXT_WIDTH}" w:type="dxa"/><w:tblBorders>${lines.join("")}</w:tblBorders>` +
    `<w:tblLayout w:type="fixed"/><w:tblCellMar>${margins.join("")}</w:tblCellMar></w:tblPr>` +
    `<w:tblGrid>${widths.map((width) => `<w:gridCol w:w="${width}"/>`).join("")}</w:tblGrid>${rows.map(rowXml).join("")}</w:tbl>`
  );
}

export interface DocumentParts {
  /** Paragraphs and tables. */
  readonly body: string;
  readonly footer?: string;
  /** A PNG, which a picture shows by the relationship `image`. */
  readonly image?: Uint8Array;
}

export function newDocx({ body, footer, image }: DocumentParts): Uint8Array {
  const section =
    `<w:sectPr>${footer ? '<w:footerReference w:type="default" r:id="footer"/>' : ""}<w:pgSz w:w="11906" w:h="16838"/>` +
    '<w:pgMar w:top="1273" w:right="1273" w:bottom="1273" w:left="1273" w:header="680" w:footer="680" w:gutter="0"/></w:sectPr>';
  const parts = [
    { kind: "styles", root: "styles", content: stylesXml() },
    { kind: "settings", root: "settings", content: CURRENT_WORD },
    ...(footer ? [{ kind: "footer", root: "ftr", content: footer }] : []),
  ];
  const override = (name: string, type: string): string =>
    `<Override PartName="/word/${name}.xml" ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.${type}+xml"/>`;
  const files = {
    "[Content_Types].xml":
      `<Types xmlns="${SCHEMAS}/package/2006/content-types"><Default Extension="png" ContentType="image/png"/>` +
      '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>' +
      `${override("document", "document.main")}${parts.map(({ kind }) => override(kind, kind)).join("")}</Types>`,
    "_rels/.rels": relationshipsXml([["officeDocument", "word/document.xml"]]),
    "word/document.xml": `<w:document ${NAMESPACES}><w:body>${body}${body.endsWith("</w:tbl>") ? "<w:p/>" : ""}${section}</w:body></w:document>`,
    "word/_rels/document.xml.rels": relationshipsXml([
      ...parts.map(({ kind }) => [kind, `${kind}.xml`] as const),
      ...(image ? [["image", "media/image1.png"] as const] : []),
    ]),
    ...Object.fromEntries(
      parts.map(({ kind, root, content }) => [`word/${kind}.xml`, `<w:${root} ${NAMESPACES}>${content}</w:${root}>`]),
    ),
  };
  return writeZip([
    ...Object.entries(files).map(([name, xml]) => zipEntry(name, XML_DECLARATION + xml)),
    ...(image ? [zipEntry("word/media/image1.png", image)] : []),
  ]);
}

/** Without it, Word opens the file in compatibility mode. */
const CURRENT_WORD =
  '<w:compat><w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat>';

/** Each has its kind for an id. */
function relationshipsXml(all: readonly (readonly [kind: string, target: string])[]): string {
  const each = all.map(
    ([kind, target]) =>
      `<Relationship Id="${kind}" Type="${RELATIONSHIPS}/${kind}" Target="${escapeXmlAttribute(target)}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${each.join("")}</Relationships>`;
}

function stylesXml(): string {
  const styles = Object.entries(STYLES).map(
    ([id, [name, ofParagraph, ofText]]) =>
      `<w:style w:type="paragraph" w:styleId="${id}"><w:name w:val="${name}"/><w:basedOn w:val="Normal"/><w:qFormat/>` +
      `<w:pPr>${ofParagraph}</w:pPr><w:rPr>${ofText}</w:rPr></w:style>`,
  );
  return (
    `<w:docDefaults><w:rPrDefault><w:rPr><w:rFonts w:ascii="Arial" w:hAnsi="Arial" w:cs="Arial"/>${size(11)}</w:rPr></w:rPrDefault>` +
    `<w:pPrDefault><w:pPr>${spacing(0, 180)}</w:pPr></w:pPrDefault></w:docDefaults>` +
    `<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/><w:qFormat/></w:style>${styles.join("")}`
  );
}
