import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { DEFAULT_LIMITS } from "../../lambda/limits.ts";
import { withBrowser } from "../../lambda/pdf/shared-browser.ts";
import { PNG, produceOne, readMail } from "../support/documents.ts";
import { folderWith } from "../support/folder.ts";
import { pagesOf, pdfTest, pictureOf } from "../support/pdf.ts";

const print = (body, setup = {}) => produceOne({ body, manifest: { pdf: true }, ...setup });
const RED = "ff0000";
const WHITE = "ffffff";
const BLOCK = '<body style="margin:0"><div style="height:50mm;background:red"></div>';

pdfTest("prints A4 with 15 mm margins and backgrounds", async () => {
  const { width, height, colourAt } = pictureOf((await print(BLOCK)).pdf);
  expect([width / 10, height / 10]).toEqual([expect.closeTo(21, 0), expect.closeTo(29.7, 0)]);
  expect([colourAt(13, 20), colourAt(17, 20), colourAt(20, 13)]).toEqual([WHITE, RED, WHITE]);
});

pdfTest("follows @page", async () => {
  const { pdf } = await print(`<style>@page { size: 200mm 100mm; margin: 30mm }</style>${BLOCK}`);
  const { width, height, colourAt } = pictureOf(pdf);
  expect([width / 10, height / 10]).toEqual([expect.closeTo(20, 0), expect.closeTo(10, 0)]);
  expect([colourAt(28, 35), colourAt(32, 35)]).toEqual([WHITE, RED]);
});

pdfTest("repeats table headers and numbers the pages", async () => {
  const body = `<style>@page { @bottom-center { content: "Page " counter(page) " of " counter(pages) } }</style>
    <table><thead><tr><th>Größe</th></tr></thead><tr data-each="Row"><td>row [[position()]]</td></tr></table>`;
  const pages = pagesOf((await print(body, { data: `<a>${"<Row/>".repeat(120)}</a>` })).pdf);
  expect(pages.length).toBeGreaterThan(1);
  for (const [index, page] of pages.entries()) {
    expect(page).toMatch(new RegExp(`Größe.*Page ${index + 1} of ${pages.length}`, "s"));
  }
  expect(pages.join("").match(/row \d+/g)).toHaveLength(120);
});

pdfTest("uses the template's style sheets, images and fonts", async () => {
  const files = {
    "../_shared/a.css": `body { margin: 0 } img, div { display: block; width: 20mm; height: 20mm }
      div { background: url(tile.png) 0 0 / 100% no-repeat } @font-face { font-family: Own; src: url(own.woff2) } p { font-family: Own }`,
    "../_shared/tile.png": PNG,
    "my logo.png": PNG,
  };
  const body = '<link rel="stylesheet" href="../_shared/a.css"><img src="cid:my logo.png"><div></div><p>Text</p>';
  const { pdf, warnings } = await print(body, { files });
  const { colourAt } = pictureOf(pdf);
  expect([colourAt(25, 25), colourAt(25, 45), colourAt(45, 25)]).toEqual([RED, RED, WHITE]);
  expect(warnings).toMatchObject([{ code: "missing-asset", message: expect.stringContaining("../_shared/own.woff2") }]);
});

pdfTest("runs no script, and reaches neither the network nor the disk", async () => {
  let connections = 0;
  const server = createServer((socket) => {
    connections++;
    socket.destroy();
  }).listen(0, "127.0.0.1");
  onTestFinished(() => server.close());
  await once(server, "listening");
  const url = `http://127.0.0.1:${server.address().port}`;
  const onDisk = pathToFileURL(join(folderWith({ "a.txt": "from the disk" }), "a.txt"));
  const { pdf, warnings } = await print(`<meta http-equiv="refresh" content="0;url=${url}/next">
    <link rel="preconnect" href="${url}"><link rel="stylesheet" href="${url}/a.css"><p>Still here</p>
    <script>document.write("scripted")</script><img src="${url}/a.png" alt="">
    <iframe src="${url}"></iframe><iframe src="${onDisk}"></iframe><iframe src="template.json"></iframe>`);
  expect(pagesOf(pdf).join("").trim()).toBe("Still here");
  expect(connections).toBe(0);
  expect(warnings.map(({ code }) => code)).toEqual(["remote-asset", "remote-asset"]);
});

pdfTest("is attached without being stored, unless the manifest asks for both", async () => {
  const email = { to: "ann@example.com", attachments: [{ use: "pdf", filename: "order-[[@id]].pdf" }] };
  const product = await produceOne({ body: "Order [[@id]]", manifest: { email }, data: '<a id="7"/>' });
  const [{ filename, mimeType, content }] = (await readMail(product)).attachments;
  expect([product.pdf, filename, mimeType]).toEqual([undefined, "order-7.pdf", "application/pdf"]);
  expect(pagesOf(Buffer.from(content))[0]).toContain("Order 7");
});

pdfTest("names the characters that no font has, at the line that prints them", async () => {
  const body =
    "<p>Größe – 5 €</p>\n<p hidden>\u{10fff1}</p>\n<p>[[.]]</p><style>p::after { content: '\\10fff2' }</style>";
  const { warnings } = await print(body, { data: "<a>Ann Lee \u0378</a>" });
  expect(warnings).toMatchObject([{ code: "missing-glyph" }]);
  expect(warnings[0].message.match(/U\+\w+/g).sort()).toEqual(["U+0378", "U+10FFF2"]);
  expect(warnings[0].line).toBe(3);
});

pdfTest("warns at the file and line that name an asset", async () => {
  const files = { "a.css": "p { color: red }\n\np { background: url(img/gone.png) }" };
  const body = '<link rel="stylesheet" href="a.css"><p>gone.png</p>\n<img src="https://example.com/[[name()]].png">';
  const { warnings } = await print(body, { files });
  expect(warnings.map(({ code, file, line }) => `${code} ${file}:${line}`).sort()).toEqual([
    "missing-asset templates/note/a.css:3",
    "remote-asset templates/note/template.html:2",
  ]);
});

pdfTest("stops at the time limit, and the next job is unharmed", async () => {
  const options = { limits: { ...DEFAULT_LIMITS, maxRenderMs: 1 } };
  await expect(print("Slow", { options })).rejects.toMatchObject({ name: "LimitExceeded" });
  expect(pagesOf((await print("Next")).pdf)[0]).toContain("Next");
});

pdfTest("starts a new browser after one has died", async () => {
  await withBrowser(async (browser) => {
    browser.process().kill("SIGKILL");
    await new Promise((resolve) => browser.once("disconnected", resolve));
  });
  expect(pagesOf((await print("Again")).pdf)[0]).toContain("Again");
});

test("can be turned off, attachment and all", async () => {
  const manifest = { pdf: true, email: { to: "ann@example.com", attachments: [{ use: "pdf" }] } };
  const product = await produceOne({ manifest, options: { pdf: false } });
  expect([product.pdf, (await readMail(product)).attachments]).toEqual([undefined, []]);
});

test("needs HTML", async () => {
  await expect(print(null, { files: { "template.xml": "<a/>" } })).rejects.toThrow(/printed from HTML/);
});
