import { randomBytes } from "node:crypto";
import { strFromU8, unzipSync } from "fflate";
import { afterEach, describe, expect, it, vi } from "vitest";
import { mergeDocx } from "../../lambda/index.ts";
import { docx, p, partsOf, picture, png, zip } from "./build.ts";
import { failure, merged, ORDER } from "./merged.ts";

const PARTS = partsOf("Dear [[Name]]");
const changing = (name, from, to) => zip({ ...PARTS, [name]: PARTS[name].replace(from, to) });
const utf16 = (xml) => Buffer.from(`\ufeff${xml.replace("UTF-8", "UTF-16")}`, "utf16le");

afterEach(() => vi.useRealTimers());

describe("a Word package", () => {
  it("keeps what is not merged as it was", async () => {
    const odd = `<w:p  w:rsidR='00A1'>\n<!-- c --><w:r ><w:t>&#x41; &quot;b&quot;</w:t></w:r><w:r><w:rPr></w:rPr></w:r></w:p>`;
    const parts = {
      ...partsOf([odd, "[[#if Paid]]", "[[Name]]", "[[#end]]"], { header: "fixed" }),
      "custom/a.bin": randomBytes(99),
    };
    parts["word/header.xml"] = utf16(parts["word/header.xml"]);
    const before = unzipSync(zip(parts));
    const after = unzipSync((await mergeDocx(zip(parts), ORDER)).output);
    expect(strFromU8(after["word/document.xml"])).toContain(odd);
    expect(Object.entries({ ...after, "word/document.xml": 0 })).toEqual(
      Object.entries({ ...before, "word/document.xml": 0 }),
    );
  });

  it("gives the same bytes at another time", async () => {
    const template = docx(["[[#each Line]]", p(picture(1, "[[$v]]")), "[[#end]]"]);
    const options = { params: { v: png(1, 1).toString("base64") } };
    const first = await merged(template, { options });
    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 1e10 });
    expect((await merged(template, { options })).output).toEqual(first.output);
  });

  it("is compiled anew when its bytes or the options change", async () => {
    const [a, b] = ["a", "b"].map((text) => zip(partsOf(`${text}[[n:Name]]`), 0));
    const say = async (template, uri) =>
      (
        await merged(template, {
          data: '<R><Name xmlns="urn:1">1</Name><Name xmlns="urn:2">2</Name></R>',
          options: { namespaces: { n: uri } },
        })
      ).body[0];
    expect([await say(a, "urn:1"), await say(a, "urn:1"), await say(a, "urn:2")]).toEqual(["a1", "a1", "a2"]);
    a.set(b);
    expect(await say(a, "urn:2")).toBe("b2");
  });

  it("reads messages from partials", async () => {
    const hello = async (text) =>
      (await merged("[[t(‘hi’)]]", { options: { partials: { "messages/en.json": JSON.stringify({ hi: text }) } } }))
        .body;
    expect([await hello("Hello"), await hello("Hi")]).toEqual([["Hello"], ["Hi"]]);
  });

  it("is read by its relationships, in any encoding", async () => {
    const parts = partsOf("Dear [[Name]] é", { main: "document2.xml" });
    parts["word/document2.xml"] = utf16(parts["word/document2.xml"]);
    parts["_rels/.rels"] = parts["_rels/.rels"].replace("word/document2", "/Word/Document2");
    expect((await merged(zip(parts))).body).toEqual(["Dear Ann & Bo é"]);
  });

  it("may be Strict Open XML, with any prefix", async () => {
    const parts = partsOf(["[[#if Paid]]", "[[$v]]", "[[#end]]"]);
    parts["word/document.xml"] = parts["word/document.xml"]
      .replace("schemas.openxmlformats.org/wordprocessingml/2006", "purl.oclc.org/ooxml/wordprocessingml")
      .replace(/\bw(?=:|="http)/g, "x");
    const { output } = await mergeDocx(zip(parts), ORDER, { params: { v: "a\nb" } });
    expect(strFromU8(unzipSync(output)["word/document.xml"])).toContain('a</x:t><x:br/><x:t xml:space="preserve">b');
  });

  it("may hold more than the 2 MB of an HTML template", async () => {
    expect((await merged(zip({ ...PARTS, "word/media/image1.png": randomBytes(3 << 20) }))).body).toEqual([
      "Dear Ann & Bo",
    ]);
  });

  const compound = Buffer.from("d0cf11e0a1b11ae1", "hex");
  const patched = (change) => {
    const bytes = Buffer.from(zip(PARTS));
    change(bytes, bytes.lastIndexOf("PK\x01\x02"));
    return bytes;
  };
  it.each([
    ["legacy .doc", Buffer.concat([compound, Buffer.from("WordDocument", "utf16le")])],
    ["is encrypted", Buffer.concat([compound, Buffer.from("EncryptedPackage", "utf16le")])],
    ["encrypted zip", patched((bytes, last) => bytes.writeUInt16LE(1, last + 8))],
    [
      "macro-enabled",
      changing(
        "[Content_Types].xml",
        /application[^"]*document.main/,
        "application/vnd.ms-word.document.macroEnabled.main",
      ),
    ],
    [".dotx", changing("[Content_Types].xml", "document.main", "template.main")],
    ["RTF", Buffer.from("{\\rtf1 a}")],
    ["OpenDocument", zip({ mimetype: "application/vnd.oasis.opendocument.text" })],
    ["not a Word document", zip({ ...PARTS, "word/document.xml": "<workbook/>" })],
    ["not a .docx", Buffer.from("<html>")],
    ["is empty", Buffer.alloc(0)],
    ["cut short", zip(PARTS).subarray(0, 500)],
    ["checksum", patched((bytes, last) => bytes.writeUInt32LE(1, last + 16))],
    ["size or checksum", patched((bytes, last) => bytes.writeUInt32LE(1, last + 24))],
    ["points outside", patched((bytes, last) => bytes.writeUInt32LE(1e9, last + 42))],
    ["twice", zip({ ...PARTS, "WORD/document.xml": "" })],
    ["is missing", changing("_rels/.rels", "document.xml", "other.xml")],
    ["not XML", changing("word/document.xml", "</w:p>", "")],
    ["DOCTYPE", changing("word/document.xml", "<w:document", "<!DOCTYPE a><w:document")],
    ["nest more than", changing("word/document.xml", "<w:p>", "<w:sdt>".repeat(9999))],
  ])("is refused by name: %s", async (reason, bytes) => {
    expect(await failure(bytes)).toMatchObject({
      name: "TemplateError",
      file: "template.docx",
      reason: expect.stringContaining(reason),
    });
  });

  it.each([
    ["maxDocxBytes", patched((bytes, last) => bytes.writeUInt32LE(65 << 20, last + 24)), {}],
    ["maxDocxXmlBytes", zip(PARTS), { maxDocxXmlBytes: 1000 }],
    ["maxOutputBytes", docx("[[#each 1 to 9999]]text[[#end]]"), { maxOutputBytes: 9999 }],
  ])("is held to %s", async (name, bytes, limits) => {
    expect(await failure(bytes, { options: { limits } })).toMatchObject({
      name: "LimitExceeded",
      reason: expect.stringContaining(name),
    });
  });

  it("must be given as bytes, with known options", async () => {
    await expect(mergeDocx("letter.docx", ORDER)).rejects.toMatchObject({ name: "InvalidJob" });
    await expect(mergeDocx(zip(PARTS), ORDER, { timezone: "UTC" })).rejects.toThrow("timeZone");
  });
});
