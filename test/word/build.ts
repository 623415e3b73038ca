import { crc32, deflateSync } from "node:zlib";
import { strToU8, zipSync } from "fflate";

// Word files for the tests, zipped by fflate, which shares nothing with the code under test.

const OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const MAIN = "application/vnd.openxmlformats-officedocument.wordprocessingml";

export const NAMESPACES = Object.entries({
  w: "http://schemas.openxmlformats.org/wordprocessingml/2006/main",
  r: OFFICE,
  wp: "http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing",
  a: "http://schemas.openxmlformats.org/drawingml/2006/main",
  pic: "http://schemas.openxmlformats.org/drawingml/2006/picture",
  mc: "http://schemas.openxmlformats.org/markup-compatibility/2006",
  wps: "http://schemas.microsoft.com/office/word/2010/wordprocessingShape",
  w14: "http://schemas.microsoft.com/office/word/2010/wordml",
  v: "urn:schemas-microsoft-com:vml",
  o: "urn:schemas-microsoft-com:office:office",
})
  .map(([prefix, uri]) => `xmlns:${prefix}="${uri}"`)
  .join(" ");

export const escaped = (text) => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

export const run = (text, properties = "") =>
  `<w:r>${properties && `<w:rPr>${properties}</w:rPr>`}<w:t xml:space="preserve">${escaped(text)}</w:t></w:r>`;

/** Here and below, what does not start with "<w:" or "<mc:" is text. */
const isXml = (text) => /^<(?:w|mc):/.test(text);
export const p = (...content) => `<w:p>${content.map((one) => (isXml(one) ? one : run(one))).join("")}</w:p>`;
export const blocks = (...content) => content.map((one) => (isXml(one) ? one : p(one))).join("");
export const cell = (...content) =>
  `<w:tc><w:tcPr><w:tcW w:w="2400" w:type="dxa"/></w:tcPr>${blocks(...content)}</w:tc>`;
export const row = (...cells) =>
  `<w:tr>${cells.map((one) => (one.startsWith("<w:tc>") ? one : cell(one))).join("")}</w:tr>`;
export const table = (...rows) =>
  `<w:tbl><w:tblPr><w:tblW w:w="0" w:type="auto"/></w:tblPr><w:tblGrid><w:gridCol w:w="2400"/><w:gridCol w:w="2400"/></w:tblGrid>${rows.join("")}</w:tbl>`;

export const control = (id, content, settings = "") =>
  `<w:sdt><w:sdtPr><w:id w:val="${id}"/><w:tag w:val="goog_rdk_${id}"/>${settings}</w:sdtPr><w:sdtContent>${content}</w:sdtContent></w:sdt>`;
export const link = (id, text, attributes = "") => `<w:hyperlink r:id="${id}"${attributes}>${run(text)}</w:hyperlink>`;
export const bookmark = (id, name) => [
  `<w:bookmarkStart w:id="${id}" w:name="${name}"/>`,
  `<w:bookmarkEnd w:id="${id}"/>`,
];
export const footnote = (id) => `<w:r><w:footnoteReference w:id="${id}"/></w:r>`;
export const numbered = (list, level = 0) =>
  `<w:pPr><w:numPr><w:ilvl w:val="${level}"/><w:numId w:val="${list}"/></w:numPr></w:pPr>`;

export function field(code: string[], result) {
  const mark = (type) => `<w:r><w:fldChar w:fldCharType="${type}"/></w:r>`;
  const texts = code.map((one) => `<w:r><w:instrText xml:space="preserve">${escaped(one)}</w:instrText></w:r>`);
  return mark("begin") + texts.join("") + mark("separate") + run(result) + mark("end");
}

/** Two inches by one. */
export function picture(id, altText) {
  const size = 'cx="1828800" cy="914400"';
  const names = `name="Picture ${id}" descr="${escaped(altText)}"`;
  return `<w:r><w:drawing><wp:inline><wp:extent ${size}/><wp:docPr id="${id}" ${names}/><a:graphic><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/picture"><pic:pic><pic:nvPicPr><pic:cNvPr id="0" ${names}/><pic:cNvPicPr/></pic:nvPicPr><pic:blipFill><a:blip r:embed="rIdImage"/><a:srcRect l="1000"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill><pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext ${size}/></a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr></pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>`;
}

/** Stored twice, as Word does. */
export function textBox(id, ...content) {
  const inside = `<w:txbxContent>${blocks(...content)}</w:txbxContent>`;
  const size = 'cx="1828800" cy="914400"';
  const drawing = `<w:drawing><wp:inline><wp:extent ${size}/><wp:docPr id="${id}" name="Box ${id}"/><a:graphic><a:graphicData uri="http://schemas.microsoft.com/office/word/2010/wordprocessingShape"><wps:wsp><wps:cNvSpPr txBox="1"/><wps:spPr><a:xfrm><a:off x="0" y="0"/><a:ext ${size}/></a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom></wps:spPr><wps:txbx>${inside}</wps:txbx><wps:bodyPr/></wps:wsp></a:graphicData></a:graphic></wp:inline></w:drawing>`;
  const shape = `<w:pict><v:shape id="Box ${id}" o:spid="_x0000_s${1025 + id}" style="width:144pt;height:72pt"><v:textbox>${inside}</v:textbox></v:shape></w:pict>`;
  return `<w:r><mc:AlternateContent><mc:Choice Requires="wps">${drawing}</mc:Choice><mc:Fallback>${shape}</mc:Fallback></mc:AlternateContent></w:r>`;
}

/** One shade of grey. */
export function png(width, height, shade = 0x80) {
  const chunk = (type, data) => {
    const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
    bytes.writeUInt32BE(data.length);
    bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
    return bytes;
  };
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 0, 0, 0, 0]);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  const rows = Buffer.concat(Array(height).fill(Buffer.from([0, ...Array(width).fill(shade)])));
  const chunks = [chunk("IHDR", header), chunk("IDAT", deflateSync(rows)), chunk("IEND", Buffer.alloc(0))];
  return Buffer.concat([Buffer.from("\x89PNG\r\n\x1a\n", "latin1"), ...chunks]);
}

const level = (index, format) =>
  `<w:lvl w:ilvl="${index}"><w:start w:val="1"/><w:numFmt w:val="${format}"/><w:lvlText w:val="%${index + 1}."/></w:lvl>`;
/** List 1 has numbers, and list 2 bullets. */
const NUMBERING = `<w:abstractNum w:abstractNumId="0">${level(0, "decimal")}${level(1, "lowerLetter")}</w:abstractNum><w:abstractNum w:abstractNumId="1">${level(0, "bullet")}</w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num><w:num w:numId="2"><w:abstractNumId w:val="1"/></w:num>`;
const SEPARATORS = `<w:footnote w:type="separator" w:id="-1"><w:p><w:r><w:separator/></w:r></w:p></w:footnote><w:footnote w:type="continuationSeparator" w:id="0"><w:p><w:r><w:continuationSeparator/></w:r></w:p></w:footnote>`;

interface Extras {
  header?: string;
  footer?: string;
  /** Numbered from 1. */
  footnotes?: string[];
  styles?: string;
  /** Addresses by relationship id, for every part. */
  links?: Record<string, string>;
  main?: string;
}

/** The files of a .docx, by name. */
export function partsOf(body: string | string[], extras: Extras = {}): Record<string, string | Uint8Array> {
  const { header, footer, footnotes, styles = "", links = {}, main = "document.xml" } = extras;
  const xml = (root, content) =>
    `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\r\n<w:${root} ${NAMESPACES}>${content}</w:${root}>`;
  const notes = footnotes
    ?.map((note, index) => `<w:footnote w:id="${index + 1}">${blocks(note)}</w:footnote>`)
    .join("");
  const others = Object.entries({
    styles: xml("styles", styles),
    numbering: xml("numbering", NUMBERING),
    header: header && xml("hdr", blocks(header)),
    footer: footer && xml("ftr", blocks(footer)),
    footnotes: notes && xml("footnotes", SEPARATORS + notes),
  }).filter(([, content]) => content);
  const relationship = (id, kind, target, more = "") =>
    `<Relationship Id="${id}" Type="${OFFICE}/${kind}" Target="${escaped(target)}"${more}/>`;
  const relationships = (list) =>
    `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${list.join("")}</Relationships>`;
  const shared = [
    relationship("rIdImage", "image", "media/image1.png"),
    ...Object.entries(links).map(([id, target]) => relationship(id, "hyperlink", target, ' TargetMode="External"')),
  ];
  const references = [header && "header", footer && "footer"].map(
    (kind) => kind && `<w:${kind}Reference w:type="default" r:id="rId-${kind}"/>`,
  );
  const section = `<w:sectPr>${references.join("")}<w:pgSz w:w="11906" w:h="16838"/><w:pgMar w:top="1440" w:right="1440" w:bottom="1440" w:left="1440" w:header="708" w:footer="708" w:gutter="0"/></w:sectPr>`;
  const types = [[main, "document.main"], ...others.map(([kind]) => [`${kind}.xml`, kind])];
  return {
    "[Content_Types].xml": `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="png" ContentType="image/png"/>${types.map(([name, kind]) => `<Override PartName="/word/${name}" ContentType="${MAIN}.${kind}+xml"/>`).join("")}</Types>`,
    "_rels/.rels": relationships([relationship("rId1", "officeDocument", `word/${main}`)]),
    [`word/${main}`]: xml("document", `<w:body>${blocks(...[body].flat())}${section}</w:body>`),
    [`word/_rels/${main}.rels`]: relationships([
      ...others.map(([kind]) => relationship(`rId-${kind}`, kind, `${kind}.xml`)),
      ...shared,
    ]),
    ...Object.fromEntries(others.map(([kind, content]) => [`word/${kind}.xml`, content])),
    ...Object.fromEntries(others.slice(2).map(([kind]) => [`word/_rels/${kind}.xml.rels`, relationships(shared)])),
    "word/media/image1.png": png(2, 1),
  };
}

export function zip(parts: Record<string, string | Uint8Array>, level = 6) {
  const files = Object.entries(parts).map(([name, content]) => [
    name,
    typeof content === "string" ? strToU8(content) : content,
  ]);
  return zipSync(Object.fromEntries(files), { level, mtime: "2020-01-01T12:00" });
}

export const docx = (body: string | string[], extras?: Extras) => zip(partsOf(body, extras));
