import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { xmlMerge } from "../../support/cli.ts";
import { folderWith } from "../../support/folder.ts";
import { awsError, startLocalAws } from "../../support/local-aws.ts";

const RECORD = "templates/.publication.json";

let aws: Awaited<ReturnType<typeof startLocalAws>>;
let folder: string;

beforeEach(async () => {
  aws = await startLocalAws();
  folder = folderWith({
    "_shared/footer.html": "Bye",
    "note/template.html": '<p>[[Name]]</p><p data-include="../_shared/footer.html"></p>',
    "note/template.json": "{}",
    "note/samples/a.xml": "<a><Name>Ada</Name></a>",
    "note/.DS_Store": "",
    "lone.html": "Hello",
    "lone.html.old/notes.txt": "Ours",
    "README.md": "Ours",
  });
});
afterEach(() => aws.stop());

async function publish(...args) {
  aws.calls.length = 0;
  const result = await xmlMerge(["publish", folder, `s3://${aws.bucket}`, ...args], { env: aws.env });
  const changes = aws.calls.filter(({ action, key }) => /Put|Delete/.test(action) && key !== RECORD);
  return { ...result, changes: changes.map(({ action, key }) => `${action} ${key}`) };
}

test("templates are uploaded without their samples, bodies last", async () => {
  const { status, changes } = await publish();
  expect(status).toBe(0);
  expect(changes.slice(0, 2)).toEqual([
    "s3:PutObject templates/_shared/footer.html",
    "s3:PutObject templates/note/template.json",
  ]);
  expect(changes.slice(2).sort()).toEqual([
    "s3:PutObject templates/lone.html",
    "s3:PutObject templates/note/template.html",
  ]);
});

test("only what changed is uploaded, and --dry-run only shows it", async () => {
  await publish();
  expect(await publish()).toMatchObject({ changes: [], stdout: expect.stringContaining("up to date") });
  writeFileSync(join(folder, "lone.html"), "Hullo");
  const dry = await publish("--dry-run");
  expect(dry).toMatchObject({ changes: [], stdout: expect.stringContaining("change  templates/lone.html") });
  expect((await publish()).changes).toEqual(["s3:PutObject templates/lone.html"]);
  expect(await aws.text("templates/lone.html")).toBe("Hullo");
});

test("an ETag that is no MD5, as under KMS, does not count as a change", async () => {
  await publish();
  aws.intercept = async (call, forward) => {
    if (call.action !== "s3:ListBucket") return undefined;
    const { status, body } = await forward();
    return { status, body: body.toString().replace(/[\da-f]{32}/g, "opaque") };
  };
  expect((await publish()).changes).toEqual([]);
  expect(aws.calls.map(({ action }) => action)).toContain("s3:GetObject");
});

test("a failed check publishes nothing", async () => {
  writeFileSync(join(folder, "lone.html"), "[[(]]");
  expect(await publish()).toMatchObject({ status: 1, changes: [] });
});

test("no body is uploaded once its manifest has failed", async () => {
  aws.intercept = ({ key }) => (key?.endsWith("template.json") ? awsError(403, "AccessDenied") : undefined);
  const { status, stderr } = await publish();
  expect(status).toBe(1);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect((await aws.keys()).sort()).toEqual([RECORD, "templates/_shared/footer.html"]);
});

test("a removed template stays until --prune, which takes its body first and nothing outside templates/", async () => {
  await publish();
  await aws.put("inbox/note/a.xml", "<a/>");
  rmSync(join(folder, "note"), { recursive: true });
  expect(await publish()).toMatchObject({ changes: [], stdout: expect.stringContaining("--prune") });
  expect((await publish("--prune")).changes).toEqual([
    "s3:DeleteObject templates/note/template.html",
    "s3:DeleteObject templates/note/template.json",
  ]);
});

test("a deleted manifest goes even without --prune, since it would go on sending mail", async () => {
  await publish();
  rmSync(join(folder, "note/template.json"));
  expect((await publish()).changes).toEqual(["s3:DeleteObject templates/note/template.json"]);
});

test("publishing one template with --prune leaves the others alone", async () => {
  await publish();
  await aws.put("templates/note/old.png", "x");
  folder = join(folder, "note");
  expect((await publish("--prune")).changes).toEqual(["s3:DeleteObject templates/note/old.png"]);
});

test("messages and the files of doc() are uploaded, and a language that was deleted goes", async () => {
  const files = [
    "note/messages/de.json",
    "note/messages/en.json",
    "_shared/messages/de.json",
    "_shared/messages/en.json",
  ];
  folder = folderWith({
    "note/template.html": "[[t('a')]] [[doc('units.json')]]",
    "note/units.json": "{}",
    ...Object.fromEntries(files.map((path) => [path, '{ "a": "b" }'])),
  });
  const uploaded = [...files, "note/units.json"].map((path) => `s3:PutObject templates/${path}`);
  expect((await publish()).changes).toEqual(expect.arrayContaining(uploaded));
  const german = files.filter((path) => path.endsWith("de.json")).sort();
  for (const path of german) rmSync(join(folder, path));
  expect((await publish()).changes.sort()).toEqual(german.map((path) => `s3:DeleteObject templates/${path}`));
});
