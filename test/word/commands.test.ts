import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import PostalMime from "postal-mime";
import { expect, test } from "vitest";
import { RENEWAL_LETTER } from "../../scripts/renewal-letter.ts";
import { startPreview } from "../cli/preview/start-preview.ts";
import { deploy } from "../e2e/deployment.ts";
import { xmlMerge } from "../support/cli.ts";
import { folderWith } from "../support/folder.ts";
import { docx, link, p, row, table } from "./build.ts";
import { inspect } from "./inspect.ts";
import { ORDER } from "./merged.ts";

const DOCX = "application/vnd.openxmlformats-officedocument.wordprocessingml.document";
const LETTER = docx(
  ["Dear [[Name]]", table(row("[[#each Line]][[Item]]", "[[Price]][[#end]]")), p(link("a", "More"))],
  {
    footer: "Order [[@id]]",
    links: { a: "https://example.com/[[@id]]" },
  },
);
const TEXT = "Dear Ann & Bo\nPen\t2\nInk\t5\nMore\n\n[footer]\nOrder 7\n\n[links]\nhttps://example.com/7\n";
const EXAMPLE = "templates/renewal-letter";

const project = (more = {}) =>
  folderWith({ "templates/letter/template.docx": LETTER, "templates/letter/samples/order.xml": ORDER, ...more });
const manifest = (content) => ({ "templates/letter/template.json": JSON.stringify(content) });

test("the example's template is what its script writes", () => {
  expect(unzipSync(readFileSync(`${EXAMPLE}/template.docx`))).toEqual(unzipSync(RENEWAL_LETTER));
});

test("the Lambda stores the example's letter for each member, and mails it once with a cover note", async () => {
  const { aws, drop } = await deploy();
  for (const file of ["template.docx", "template.json", "cover.txt"])
    await aws.put(`templates/renewal-letter/${file}`, readFileSync(`${EXAMPLE}/${file}`));
  const members = readFileSync(`${EXAMPLE}/samples/members.xml`, "utf8");
  await drop("inbox/renewal-letter/all.xml", members);
  await drop("inbox/renewal-letter/again.xml", members);

  const mails = await Promise.all(aws.mail.map(({ raw }) => PostalMime.parse(raw)));
  expect(mails.map(({ to }) => to[0].address).sort()).toEqual(["ines@example.com", "tomasz@example.com"]);
  const { text, attachments } = mails.find(({ to }) => to[0].address.startsWith("ines"));
  expect(text).toContain("The total is £59.75.");
  expect(attachments).toMatchObject([{ filename: "renewal-2027.docx", mimeType: DOCX }]);

  const { Body, ContentType } = await aws.get("output/renewal-letter/all/M-0214.docx");
  const stored = await Body.transformToByteArray();
  expect([ContentType, Buffer.compare(stored, Buffer.from(attachments[0].content))]).toEqual([DOCX, 0]);
  const { body, faults, targets } = inspect(stored);
  expect([faults, targets("a:blip", "r:embed")]).toEqual([[], [expect.stringContaining("merged")]]);
  expect(body.flat()).toEqual(expect.arrayContaining(["Dear Inès Achterberg,", "Water | £11.50", "Total | £59.75"]));
  expect(body.join()).not.toContain("Tomasz");
});

test("run attaches a merged Word file to an HTML email, with JSON data and the manifest's variables", async () => {
  const email = { to: "a@example.com", attachments: [{ template: "terms.docx" }] };
  const cwd = folderWith({
    "templates/note/template.html": "<p>[[name]]</p>",
    "templates/note/terms.docx": docx("For [[$who]]"),
    "templates/note/template.json": JSON.stringify({ let: { who: "upper-case(name)" }, email }),
    "inbox/note/a.json": '{ "name": "Zoë" }',
  });
  expect(await xmlMerge(["run", "."], { cwd })).toMatchObject({ status: 0 });
  const saved = readdirSync(cwd, { recursive: true }).find((file) => file.endsWith(".eml"));
  const [{ filename, content }] = (await PostalMime.parse(readFileSync(join(cwd, saved)))).attachments;
  expect([filename, inspect(new Uint8Array(content)).body]).toEqual(["terms.docx", ["For ZOË"]]);
});

test("render writes a .docx, but no PDF, and does not run a split's documents together", async () => {
  const cwd = project({
    "templates/lines/template.docx": docx("[[Item]]"),
    "templates/lines/template.json": '{ "split": "Line" }',
  });
  const render = (name, ...more) =>
    xmlMerge(["render", `templates/${name}`, "templates/letter/samples/order.xml", ...more], { cwd });
  await render("letter/template.docx", "-o", "out.docx");
  expect(inspect(readFileSync(join(cwd, "out.docx"))).body[0]).toBe("Dear Ann & Bo");
  expect(await render("letter", "-o", "out.pdf")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("writes .docx"),
  });
  expect(await render("lines")).toMatchObject({ stdout: "", stderr: expect.stringContaining("Add -o FILE") });
});

test("check keeps the text as the expected output, and finds a path that no sample has", async () => {
  const cwd = project();
  expect(await xmlMerge(["check", "--update"], { cwd })).toMatchObject({ status: 0 });
  expect(readFileSync(join(cwd, "templates/letter/samples/order.expected.docx.txt"), "utf8")).toBe(TEXT);
  expect(await xmlMerge(["check", "--strict"], { cwd })).toMatchObject({ status: 0 });

  writeFileSync(join(cwd, "templates/letter/template.docx"), docx("Hello [[Name]][[#if not(Paid)]][[Nmae]][[#end]]"));
  const { status, stdout } = await xmlMerge(["check"], { cwd });
  expect([status, stdout]).toEqual([1, expect.stringContaining("unexpected-output")]);
  expect(stdout).toMatch(/template\.docx \(word\/document\.xml\):1:\d+.*Nmae/s);
});

test.each([
  [{ email: { to: "a@example.com" } }, '"body"'],
  [{ pdf: true }, "no PDF from Word"],
])("check needs no sample to refuse %j", async (content, reason) => {
  const cwd = folderWith({ "templates/letter/template.docx": LETTER, ...manifest(content) });
  expect(await xmlMerge(["check"], { cwd })).toMatchObject({ status: 1, stdout: expect.stringContaining(reason) });
});

test.each([
  ["letter", "template.doc", "is no .docx"],
  ["letter", "template.docm", "is no .docx"],
  ["letter/old.doc", "old.doc", "legacy .doc"],
])("render %s says what to do with %s", async (given, file, reason) => {
  const cwd = folderWith({ [`letter/${file}`]: Buffer.from("d0cf11e0a1b11ae1", "hex"), "order.xml": ORDER });
  const { stderr } = await xmlMerge(["render", given, "order.xml"], { cwd });
  expect(stderr).toContain(reason);
  expect(stderr).toContain("Save As");
});

test("publish uploads the template as it is, without the lock file that Word keeps beside it", async () => {
  const { aws } = await deploy();
  const cwd = project({ "templates/letter/~$mplate.docx": "the author's name" });
  expect(await xmlMerge(["publish", "templates", `s3://${aws.bucket}`], { cwd, env: aws.env })).toMatchObject({
    status: 0,
  });
  expect(await aws.keys("templates/letter/")).toEqual(["templates/letter/template.docx"]);
  expect(await (await aws.get("templates/letter/template.docx")).Body.transformToByteArray()).toEqual(LETTER);
});

test("the preview shows the text, and offers the file", async () => {
  const { url } = await startPreview({
    "templates/letter/template.docx": LETTER,
    "templates/letter/samples/order.xml": ORDER,
  });
  const body = JSON.stringify({ template: "letter", sample: "order.xml", record: 1 });
  const headers = { "content-type": "application/json", origin: new URL(url).origin };
  const { urls } = (await (await fetch(new URL("/api/view", url), { method: "POST", body, headers })).json()).result;
  expect(await (await fetch(new URL(urls.page, url))).text()).toBe(TEXT);
  const file = await fetch(new URL(urls.docx, url));
  expect(decodeURIComponent(file.headers.get("content-disposition"))).toContain("letter.docx");
  expect(inspect(new Uint8Array(await file.arrayBuffer())).body[0]).toBe("Dear Ann & Bo");
});

test("init --word starts a template that shows every value, and passes check", async () => {
  const cwd = folderWith({ "order.xml": ORDER.replace("<Price>5</Price>", "") });
  expect(await xmlMerge(["init", "order", "--from", "order.xml", "--word"], { cwd })).toMatchObject({ status: 0 });
  expect(await xmlMerge(["check", "--strict"], { cwd })).toMatchObject({ status: 0 });
  await xmlMerge(["render", "templates/order", "order.xml", "-o", "out.docx"], { cwd });
  const [template, output] = ["templates/order/template.docx", "out.docx"].map((file) =>
    inspect(readFileSync(join(cwd, file))),
  );
  expect([...template.faults, ...output.faults]).toEqual([]);
  expect(output.body.flat()).toEqual(expect.arrayContaining(["Name | Ann & Bo", "Pen | 2 | x, y", "Ink |  | z"]));
});
