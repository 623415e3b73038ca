// The source of templates/renewal-letter/template.docx. Run "node scripts/renewal-letter.ts" to write that again.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { type Look, newDocx, paragraph, table } from "../cli/init/word/wordml.ts";
import { escapeXmlAttribute } from "../lambda/xml/write.ts";

const DRAWING = "http://schemas.openxmlformats.org/drawingml/2006";
/** One grey pixel, which holds the place of the QR code. */
const STAND_IN = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGO4AgAA1gDVlnXDeQAAAABJRU5ErkJggg==";

/** Three centimetres square. */
function picture(altText: string): string {
  const size = 'cx="1080000" cy="1080000"';
  return (
    `<w:r><w:drawing><wp:inline xmlns:wp="${DRAWING}/wordprocessingDrawing"><wp:extent ${size}/>` +
    `<wp:docPr id="1" name="QR code" descr="${escapeXmlAttribute(altText)}"/>` +
    `<a:graphic xmlns:a="${DRAWING}/main"><a:graphicData uri="${DRAWING}/picture"><pic:pic xmlns:pic="${DRAWING}/picture">` +
    '<pic:nvPicPr><pic:cNvPr id="0" name="QR code"/><pic:cNvPicPr/></pic:nvPicPr>' +
    '<pic:blipFill><a:blip r:embed="image"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>' +
    `<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext ${size}/></a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr>` +
    "</pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"
  );
}

/** The last cell is an amount. */
function cells(texts: readonly string[], look: Look): string[] {
  return texts.map((text, index) => paragraph(text, { ...look, isRight: index === texts.length - 1 }));
}

const body = [
  paragraph("Fernside Allotment Society", { style: "Title" }),
  paragraph("Your plot in [[../@season]]", { style: "Subtitle" }),
  paragraph("[[Name]]", { style: "Compact" }),
  paragraph("[[#each Address/Line]]", { style: "Compact" }),
  paragraph("[[.]]", { style: "Compact" }),
  paragraph("[[#end]]", { style: "Compact" }),
  paragraph("[[format-date(../@issued, 'long')]]", { isRight: true }),
  paragraph("Dear [[Name]],"),
  paragraph("It is time to renew plot [[Plot]]. These are your charges for the coming season."),
  table(
    [3, 1],
    [
      { cells: cells(["Charge", "Amount"], { style: "Label", isBold: true }), isHeader: true },
      {
        cells: cells(["[[#each Charge]][[Description]]", "[[format-currency(Amount, 'GBP')]][[#end]]"], {
          style: "Cell",
        }),
      },
      { cells: cells(["Total", "[[format-currency(sum(Charge/Amount), 'GBP')]]"], { style: "Cell", isBold: true }) },
    ],
  ),
  paragraph("How to pay", { style: "Heading1" }),
  paragraph("[[#if DirectDebit]]"),
  paragraph("There is nothing to do. We will collect the total by direct debit on [[format-date(../@due, 'long')]]."),
  paragraph("[[#else]]"),
  paragraph(
    "Please pay by [[format-date(../@due, 'long')]], with the reference [[@id]]. Scan this code to pay online.",
  ),
  paragraph(
    "",
    {},
    picture("[[qr-code(concat('https://pay.example.com/', encode-for-uri(@id)))]] QR code for paying online"),
  ),
  paragraph("[[#end]]"),
  paragraph("With best wishes for the season,"),
  paragraph("The committee"),
];

export const RENEWAL_LETTER = newDocx({
  body: body.join(""),
  footer: paragraph("Fernside Allotment Society · Member [[@id]]", { style: "Footer" }),
  image: Buffer.from(STAND_IN, "base64"),
});

if (process.argv[1] === fileURLToPath(import.meta.url))
  writeFileSync(new URL("../templates/renewal-letter/template.docx", import.meta.url), RENEWAL_LETTER);
