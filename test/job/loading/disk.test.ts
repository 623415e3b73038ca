import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { diskTemplateFiles, findTemplateAt } from "../../../lambda/job/loading/disk.ts";
import { loadTemplate } from "../../../lambda/job/loading/load.ts";
import { Snapshot } from "../../../lambda/job/loading/snapshot.ts";
import { folderWith } from "../../support/folder.ts";

const FILES = { "a/template.html": "a", "a/template.json": "{}", "a/other.html": "other" };

test.each(["a", "a/template.html/b"])("%s is absent as a file", async (path) => {
  expect(await diskTemplateFiles(folderWith(FILES)).read(path)).toBeUndefined();
});

test("a link out of the folder is not blamed on permissions", async () => {
  const folder = folderWith(FILES);
  symlinkSync(join(folderWith({ b: "b" }), "b"), join(folder, "b"));

  await expect(diskTemplateFiles(folder).read("b")).rejects.toMatchObject({
    reason: expect.stringMatching(/^This is a link/),
  });
});

test("a listing is spoilt neither by a link to a folder above nor by a broken file elsewhere", async () => {
  const folder = folderWith(FILES);
  symlinkSync(".", join(folder, "a/again"));
  symlinkSync("broken", join(folder, "broken"));

  expect(await diskTemplateFiles(folder).list("a/")).toEqual(Object.keys(FILES).sort());
});

test("a folder that is not there lists nothing", async () => {
  expect(await diskTemplateFiles(join(folderWith(), "missing")).list("")).toEqual([]);
});

test("a template is found by its folder, and a file of any other name stands alone", async () => {
  const folder = folderWith(FILES);

  expect(await findTemplateAt(join(folder, "a"))).toMatchObject({ name: "a", manifest: { path: "template.json" } });
  expect(await findTemplateAt(join(folder, "a/other.html"))).toMatchObject({ name: "other" });
  await expect(findTemplateAt(join(folder, "b"))).rejects.toThrow("no such template file or folder");
});

test("a missing template is named as such even if the others cannot be listed", async () => {
  const folder = folderWith();
  symlinkSync("broken", join(folder, "broken"));

  await expect(loadTemplate("a", diskTemplateFiles(folder))).rejects.toMatchObject({ name: "TemplateNotFound" });
});

test.each([
  [{ from: " " }, '"from" is empty'],
  [{ attachments: [{ use: "pdf", file: "other.html" }] }, 'exactly one of "use" and "file"'],
])("the email %j is refused", async (email, reason) => {
  const folder = folderWith({ ...FILES, "a/template.json": JSON.stringify({ email }) });

  await expect(loadTemplate("a", diskTemplateFiles(folder))).rejects.toThrow(reason);
});

test("a template that has read more files than it can remember is not taken for unchanged", async () => {
  const snapshot = new Snapshot({ read: async () => undefined });
  await Promise.all(Array.from({ length: 1000 }, (_, index) => snapshot.read(`${index}.png`)));
  expect(await snapshot.isCurrent()).toBe(true);

  await snapshot.read("one more.png");

  expect(await snapshot.isCurrent()).toBe(false);
});
