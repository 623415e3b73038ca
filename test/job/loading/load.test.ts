import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { diskTemplateFiles } from "../../../lambda/job/loading/disk.ts";
import { loadTemplate } from "../../../lambda/job/loading/load.ts";
import { templateNames } from "../../../lambda/job/loading/locate.ts";
import { loadNote, produceOne } from "../../support/documents.ts";
import { folderWith } from "../../support/folder.ts";

const filesWith = (files) => ({ ...diskTemplateFiles(folderWith(files)), root: "templates" });

describe("finding a template", () => {
  test.each([
    ["template.html", "<p>[[Id]]</p>", "<p>7</p>", "html", "text/html; charset=utf-8"],
    ["template.xhtml", "<title/><p>[[Id]]</p>", "<title></title><p>7</p>", "html", "text/html; charset=utf-8"],
    ["template.xml", "<a><b/>[[Id]]</a>", "<a><b/>7</a>", "xml", "application/xml; charset=utf-8"],
  ])("takes %s as the body", async (path, body, content, extension, contentType) => {
    const { document } = await produceOne({ body: null, files: { [path]: body }, data: "<O><Id>7</Id></O>" });
    expect(document).toEqual({ content, extension, contentType });
  });

  test("takes a lone HTML file, which reaches _shared/ and nothing else", async () => {
    const files = filesWith({
      "lone.html": '<p data-include="_shared/a.html"></p>',
      "nosy.html": '<p data-include="lone.html"></p>',
      "_shared/a.html": "a",
    });
    expect((await loadTemplate("lone", files)).bodyFile).toBe("templates/lone.html");
    await expect(loadTemplate("nosy", files)).rejects.toThrow(/out of reach/);
  });

  test("suggests the nearest name", async () => {
    await expect(loadTemplate("invoce", filesWith({ "invoice/template.html": "" }))).rejects.toMatchObject({
      name: "TemplateNotFound",
      message: expect.stringContaining('Did you mean "invoice"?'),
    });
  });

  test.each(["", "_shared", "../a", "a/b", "a.b", "-a", "a\n"])("refuses the name %j", async (name) => {
    await expect(loadTemplate(name, filesWith({}))).rejects.toMatchObject({ name: "InvalidJob" });
  });

  test.each([["a/template.xml"], ["a.html"]])("refuses to choose between template.html and %s", async (other) => {
    const files = filesWith({ "a/template.html": "", [other]: "<a/>" });
    await expect(loadTemplate("a", files)).rejects.toThrow(/There is also/);
  });

  test("lists templates, but not shared files or strays", async () => {
    const files = filesWith({ "b/template.xsl": "", "a.html": "", "_shared/template.html": "", "c/notes.txt": "" });
    expect(templateNames(await files.list(""))).toEqual(["a", "b"]);
    expect(await files.list("b/")).toEqual(["b/template.xsl"]);
  });
});

describe("reach", () => {
  const outside = ["../other/a.html", "../note-2/a.html", "../../a.html", "../_shared/../other/a.html", "/a.html"];
  const files = { "../other/a.html": "a", "../note-2/a.html": "a" };

  test.each(outside)("a partial at %s is refused", async (path) => {
    const body = `<p data-include="${path}"></p>`;
    await expect(loadNote({ body, files })).rejects.toMatchObject({ name: "TemplateError", line: 1 });
  });

  test.each([...outside, "..\\other\\a.html", "file:a.html"])("an attachment at %s is refused", async (file) => {
    const manifest = { email: { attachments: [{ file }] } };
    await expect(loadNote({ manifest, files })).rejects.toThrow(/template\.json:5:18: .* is out of reach/);
  });

  test("a link out of the templates folder is refused", async () => {
    const folder = folderWith({ "elsewhere.html": "", "templates/a/template.json": "{}" });
    symlinkSync(join(folder, "elsewhere.html"), join(folder, "templates/a/template.html"));
    await expect(loadTemplate("a", diskTemplateFiles(join(folder, "templates")))).rejects.toThrow(/leads out/);
  });

  test.each(["template.json", "schema.xsd"])("an unreadable %s is not taken for an absent one", async (name) => {
    const files = filesWith({ "a/template.html": "" });
    const read = (path) => (path.endsWith(name) ? Promise.reject(new Error("Access denied")) : files.read(path));
    await expect(loadTemplate("a", { ...files, read })).rejects.toThrow("Access denied");
  });
});

test.each([
  [1, "a body and a manifest", "<p>[[Id]]</p>", {}],
  [
    2,
    "partials and attachments",
    '<p data-include="a.html"></p><p data-include="../_shared/b.html"></p>',
    { email: { attachments: [{ file: "terms.pdf" }] } },
  ],
])("takes %i round trips in sequence for %s", async (expected, _, body, manifest) => {
  const contents = {
    "a/template.html": body,
    "a/template.json": JSON.stringify(manifest),
    "a/a.html": "a",
    "a/terms.pdf": "terms",
    "_shared/b.html": "b",
  };
  let trips = 0;
  let trip: Promise<void> | undefined;
  const read = async (path) => {
    trip ??= setTimeout(1).then(() => {
      trips++;
      trip = undefined;
    });
    await trip;
    return path in contents ? Buffer.from(contents[path]) : undefined;
  };
  await loadTemplate("a", { root: "templates", read, list: async () => [] });
  expect(trips).toBe(expected);
});
