import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { TemplateCache } from "../../../lambda/job/loading/cache.ts";
import { diskTemplateFiles } from "../../../lambda/job/loading/disk.ts";
import { loadTemplate } from "../../../lambda/job/loading/load.ts";
import { loadNote, mailWith, produceAll, produceOne, readMail } from "../../support/documents.ts";
import { folderWith } from "../../support/folder.ts";

const data = "<O><Name>Zoë, &amp; Co</Name></O>";
const named = (...extensions) => Object.fromEntries(extensions.map((one) => [`template.${one}`, "A:b"]));

test.each([
  ["txt", "[[Name]]\n", "Zoë, & Co\n", "text/plain; charset=utf-8"],
  ["csv", "\uFEFFA,B\n[[Name]],1\n", '\uFEFFA,B\n"Zoë, & Co",1\n', "text/csv; charset=utf-8"],
  ["ics", "SUMMARY:[[Name]]", "SUMMARY:Zoë\\, & Co\r\n", "text/calendar; charset=utf-8"],
  ["ics", "A:b\nmethod:[['cancel']]", "A:b\r\nmethod:cancel\r\n", "text/calendar; charset=utf-8; method=CANCEL"],
])("template.%s is a body: %j", async (extension, body, content, contentType) => {
  const { document } = await produceOne({ body: null, files: { [`template.${extension}`]: body }, data });
  expect(document).toEqual({ content, contentType, extension });
});

test.each([
  [["html", "txt", "csv", "ics"], "html"],
  [["csv", "txt"], "csv"],
])("of %j, the body is %s", async (extensions, body) => {
  expect((await loadNote({ body: null, files: named(...extensions) })).bodyFile).toBe(
    `templates/note/template.${body}`,
  );
});

test("a lone file is kept beside a folder with a stray template.txt", async () => {
  const files = diskTemplateFiles(folderWith({ "a.html": "", "a/template.txt": "" }));
  expect((await loadTemplate("a", files)).bodyFile).toMatch(/a\.html$/);
});

test("two bodies of one rank are refused", async () => {
  await expect(loadNote({ body: null, files: named("csv", "ics") })).rejects.toThrow(/There is also template\.ics/);
});

test("a first load asks for no kind of body that is neither usual nor there", async () => {
  const requestsFor = async (extension) => {
    const disk = diskTemplateFiles(folderWith({ [`a/template.${extension}`]: "A:b" }));
    const requests = [];
    const spy = (method) => (path) => requests.push(`${method} ${path}`) && disk[method](path);
    await loadTemplate("a", { root: "templates", read: spy("read"), list: spy("list") });
    return requests;
  };
  const usual = await requestsFor("html");
  expect(usual).toHaveLength(8);
  expect(await requestsFor("ics")).toEqual([...usual, "list a/template.", "read a/template.ics"]);
});

test("a body is found where listing is denied", async () => {
  const files = diskTemplateFiles(folderWith({ "a/template.csv": "" }));
  const list = () => Promise.reject(new Error("Access denied"));
  expect((await loadTemplate("a", { ...files, list })).bodyFile).toMatch(/template\.csv$/);
});

test("the cache notices a body that takes another's place", async () => {
  const folder = folderWith({ "a/template.txt": "" });
  let now = 0;
  const cache = new TemplateCache(diskTemplateFiles(folder), { now: () => now });
  const body = async () => {
    now += 30_000;
    return (await cache.get("a")).bodyFile.split(".").at(-1);
  };
  expect(await body()).toBe("txt");
  writeFileSync(join(folder, "a/template.csv"), "");
  expect(await body()).toBe("csv");
  rmSync(join(folder, "a/template.csv"));
  expect(await body()).toBe("txt");
});

test("a fault in a shared partial names that file", async () => {
  const files = { "template.txt": "[[#include ../_shared/a.txt]]", "../_shared/a.txt": "\n[[#if x]]" };
  await expect(loadNote({ body: null, files })).rejects.toThrow(/^templates\/_shared\/a\.txt:2:1: This #if/);
});

test("each record of a JSON split gets its own rows, and strict holds", async () => {
  const setup = {
    body: null,
    files: { "template.csv": "Who;Item\n[[#each items #sort .]]\n[[../name]];[[.]]\n[[#end]]\n" },
    manifest: { split: "people", strict: true },
    file: "data.json",
  };
  const people = [
    { name: "A;1", items: ["y", "=x"] },
    { name: "B", items: [-1] },
  ];
  const products = await produceAll({ ...setup, data: JSON.stringify({ people }) });
  expect(products.map(({ document }) => document.content)).toEqual([
    `\uFEFFWho;Item\n"A;1";'=x\n"A;1";y\n`,
    "\uFEFFWho;Item\nB;-1\n",
  ]);
  await expect(produceAll({ ...setup, data: '{"people":[{"items":[1]}]}' })).rejects.toMatchObject({
    name: "DataError",
    line: 3,
  });
});

test("a text body is mailed as plain text, without a byte order mark", async () => {
  const mail = await mailWith({ to: "a@example.com" }, { body: null, files: { "template.csv": "<b>[[Name]]" }, data });
  expect([mail.html, mail.text.trimEnd()]).toEqual([undefined, '"<b>Zoë, & Co"']);
  expect(mail.raw).not.toMatch(/=EF=BB=BF/);
});

test("attached, CSV keeps its byte order mark and a calendar its method", async () => {
  const files = {
    "parts/lines.csv": "[[#include head.csv]]\n[[Name]];1",
    "parts/head.csv": "A;B",
    "invite.ics": "METHOD:REQUEST",
  };
  const attachments = [{ template: "parts/lines.csv" }, { template: "invite.ics" }];
  const mail = await mailWith({ to: "a@example.com", attachments }, { files, data });
  expect(mail.attachments.map(({ filename }) => filename)).toEqual(["lines.csv", "invite.ics"]);
  expect(Buffer.from(mail.attachments[0].content).toString()).toBe("\uFEFFA;B\nZoë, & Co;1");
  expect(mail.raw).toMatch(/Content-Type: text\/calendar;\s+charset=utf-8;\s+method=REQUEST/);
});

test("a stylesheet's CSV is stored as .txt, and attached as .csv", async () => {
  const stylesheet = `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
    <xsl:output method="text" media-type="text/csv"/><xsl:template match="/">a,b</xsl:template></xsl:stylesheet>`;
  const manifest = { email: { to: "a@example.com", attachments: [{ use: "document" }] } };
  const product = await produceOne({ body: null, files: { "template.xsl": stylesheet }, manifest, data });
  expect(product.document).toEqual({ content: "a,b", contentType: "text/csv; charset=utf-8", extension: "txt" });
  const [{ filename, mimeType, content }] = (await readMail(product)).attachments;
  expect([filename, mimeType, Buffer.from(content).toString()]).toEqual(["note.csv", "text/csv", "a,b"]);
});
