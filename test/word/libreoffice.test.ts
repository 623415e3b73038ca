import { execFile, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { expect } from "vitest";
import { folderWith } from "../support/folder.ts";
import { hasPoppler, pagesOf, pictureOf, testNeeding } from "../support/pdf.ts";
import { docx, field, footnote, link, numbered, p, picture, png, row, table, textBox } from "./build.ts";
import { merged } from "./merged.ts";

const hasWriter = spawnSync("soffice", ["--version"]).error === undefined;
const writerTest = testNeeding("LibreOffice Writer and poppler-utils", hasWriter && hasPoppler);

async function convert(bytes, format) {
  const folder = folderWith({ "in/file.docx": bytes });
  const profile = `-env:UserInstallation=${pathToFileURL(join(folder, "profile"))}`;
  await promisify(execFile)("soffice", [profile, "--headless", "--convert-to", format, "in/file.docx"], {
    cwd: folder,
  });
  return readFileSync(join(folder, `file.${format}`));
}

const TEMPLATE = docx(
  [
    p(picture(1, "[[$image]]")),
    "Dear [[concat(Name, ‘!’)]]",
    table(row("Item", "Price"), row("[[#each Line]][[Item]]", "[[Price]][[#end]]")),
    "[[#each Line]]",
    p("About ", link("web", "[[Item]]"), footnote(1)),
    p(textBox(2, "Box of [[Item]]")),
    "[[#each Tag]]",
    p(numbered(1), "Tag [[.]]"),
    "[[#end]]",
    p('<w:r><w:br w:type="page"/></w:r>', "[[#end]]"),
    p("See ", field([' HYPERLINK "https://example.com/[[@id]]" \\l "top" '], "the order")),
  ],
  { header: "Order [[@id]]", footnotes: ["Costs [[Price]]"], links: { web: "https://example.com/%5b%5bItem%5d%5d" } },
);
const options = { strict: true, params: { image: png(1, 1, 0).toString("base64") } };

async function expectPages(output) {
  const pdf = await convert(output, "pdf");
  expect(pagesOf(pdf).map((page) => page.replace(/\s+/g, " ").trim())).toEqual([
    expect.stringMatching(
      /^Order 7 Dear Ann & Bo! Item Price Pen 2 Ink 5 About Pen ?1 Box of Pen 1\. Tag x 2\. Tag y .*Costs 2$/,
    ),
    expect.stringMatching(/^Order 7 About Ink ?2 Box of Ink 1\. Tag z .*Costs 5$/),
    "Order 7 See the order",
  ]);
  // A black square at the left of a frame that was twice as wide.
  const { colourAt } = pictureOf(pdf);
  expect([colourAt(40, 38), colourAt(65, 38)]).toEqual(["000000", "ffffff"]);
  const read = String(await convert(output, "fodt"));
  const addresses = Array.from(read.matchAll(/<text:a [^>]*xlink:href="(.*?)"/g), ([, address]) => address);
  expect([...new Set(addresses)].sort()).toEqual(["7#top", "Ink", "Pen"].map((path) => `https://example.com/${path}`));
}

writerTest("LibreOffice lays a merged document out as it should be", async () => {
  await expectPages((await merged(TEMPLATE, { options })).output);
});

writerTest("a template that LibreOffice has saved gives the same pages", async () => {
  await expectPages((await merged(await convert(TEMPLATE, "docx"), { options })).output);
});
