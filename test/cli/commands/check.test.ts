import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { xmlMerge } from "../../support/cli.ts";
import { folderWith } from "../../support/folder.ts";

const ORDER = "<Order><Name>Ada</Name><Email>ada@example.com</Email><Line><Price>1</Price></Line></Order>";
const SCHEMA = `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="Order"><complexType><sequence>
  <element name="Name" type="string"/><element name="Coupon" type="string" minOccurs="0"/>
</sequence></complexType></element></schema>`;

const mailing = (email) => JSON.stringify({ email: { to: "[[Email]]", ...email }, root: "Order" });

/** A project with the template `note`. */
function project(files) {
  const all = { "template.html": "<p>[[Name]]</p>", "samples/order.xml": ORDER, ...files };
  const present = Object.entries(all).filter(([, content]) => content !== undefined);
  return folderWith(Object.fromEntries(present.map(([path, content]) => [`templates/note/${path}`, content])));
}

async function check(cwd, ...args) {
  const { stdout, status } = await xmlMerge(["check", "--json", ...args], { cwd });
  return { ...JSON.parse(stdout), status };
}

test("the examples pass a strict check", async () => {
  expect(await check(".", "--strict")).toMatchObject({ status: 0, ok: true, problems: [] });
});

test("a misspelt path is found in a branch that no sample takes, and fails only with --strict", async () => {
  const cwd = project({ "template.html": '<p>[[Name]]</p>\n<p data-if="Price = 0" data-each="Line">[[Prise]]</p>' });
  const { stdout, status } = await xmlMerge(["check"], { cwd });
  expect(status).toBe(0);
  expect(stdout).toMatch(/templates\/note\/template\.html:2:\d+: warning: .*"Price"/);
  expect(stdout).toMatch(/\[\[Prise\]\]<\/p>\n +\| +\^/);
  expect(await check(cwd, "--strict")).toMatchObject({ status: 1, ok: false, errors: 0, warnings: 1 });
});

test.each([
  ["a bad expression", { "template.html": "\n[[Name +]]" }, "template.html:2", "TemplateError"],
  ["an unknown function", { "template.html": "[[uppercase(Name)]]" }, "template.html:1", "upper-case"],
  ["a missing partial", { "template.html": '<p data-include="no.html"></p>' }, "template.html:1", "no.html"],
  ["an unknown key", { "template.json": '{\n"emial": {}}' }, "template.json:2", "email"],
  ["a bad address", { "template.json": mailing({ if: "1 = 2", cc: "ada@" }) }, "template.json:1", "ada@"],
  ["a bad address in the data", { "template.json": mailing({ to: "[[Name]]" }) }, "template.json:1", "Ada"],
  [
    "a missing attachment",
    { "template.json": mailing({ attachments: [{ file: "a.pdf" }] }) },
    "template.json:1",
    "a.pdf",
  ],
  ["a broken sample", { "samples/b.xml": "<Order>\n&</Order>" }, "samples/b.xml:2", "DataError"],
  ["a sample against the schema", { "schema.xsd": SCHEMA }, "samples/order.xml:1", "SchemaViolation"],
  [
    "a missing image",
    { "template.html": '[[Name]]\n<img alt="" src="logo.png">', "template.json": mailing() },
    "template.html:2",
    "logo.png",
  ],
])("%s is one error", async (_, files, place, detail) => {
  const { status, problems } = await check(project(files));
  expect(status).toBe(1);
  expect(problems).toHaveLength(1);
  const [{ severity, file, line, code, message }] = problems;
  expect([severity, `${file}:${line}`]).toEqual(["error", `templates/note/${place}`]);
  expect(`${code} ${message}`).toContain(detail);
});

test.each([
  ["a path that is also rendered", { "template.html": "[[Name]] [[Nmae]]" }, '"Name"'],
  ["a path in the manifest", { "template.json": mailing({ subject: "[[Nam]]" }) }, '"Name"'],
  [
    "a path in a partial",
    { "template.html": '[[Name]]<p data-include="a.html"></p>', "a.html": "[[Emial]]" },
    '"Email"',
  ],
  [
    "a path in a record",
    { "template.html": "[[Price]][[../Name]][[Prize]]", "template.json": '{"split":"Line"}' },
    '"Price"',
  ],
  ["an unknown directive", { "template.html": '<p data-repeter="Line">[[Name]]</p>' }, "data-repeater"],
  ["an image without alt text", { "template.html": '[[Name]]<img src="https://example.com/a.png">' }, "alt text"],
  ["a long email", { "template.html": `[[Name]]${"<p>word</p>".repeat(10_000)}`, "template.json": mailing() }, "Gmail"],
  ["a template without samples", { "samples/order.xml": undefined }, "no sample"],
])("%s is reported once", async (_, files, detail) => {
  const { status, problems } = await check(project(files), "--strict");
  expect(status).toBe(1);
  expect(problems.map(({ message }) => message)).toEqual([expect.stringContaining(detail)]);
});

test("a path is satisfied by any sample, or by the schema alone", async () => {
  const template = { "template.html": "[[Name]][[default(Coupon, '')]]" };
  const bySample = project({ ...template, "samples/b.json": '{"Order":{"Name":"Bo","Coupon":"X"}}' });
  const bySchema = project({ ...template, "samples/order.xml": "<Order><Name/></Order>", "schema.xsd": SCHEMA });
  expect((await check(bySample)).problems).toEqual([]);
  expect((await check(bySchema)).problems).toEqual([]);
  expect((await check(project(template))).problems).toHaveLength(1);
});

test("--param binds what a job would", async () => {
  const cwd = project({ "template.html": "[[Name]] [[$year]]" });
  expect(await check(cwd)).toMatchObject({ warnings: 1 });
  expect(await check(cwd, "--param", "year=2026")).toMatchObject({ warnings: 0 });
});

test("output is compared with the expected file, which --update writes", async () => {
  const cwd = project({ "template.html": "<p>\n[[Name]]</p>" });
  const expected = join(cwd, "templates/note/samples/order.expected.html");
  expect((await check(cwd, "--update")).templates[0].updated).toEqual(["templates/note/samples/order.expected.html"]);
  expect(readFileSync(expected, "utf8")).toBe("<p>\nAda</p>");
  writeFileSync(expected, "\ufeff<p>\r\nAda</p>");
  expect(await check(cwd)).toMatchObject({ status: 0 });
  writeFileSync(expected, "<p>\nAbe</p>");
  expect(await check(cwd)).toMatchObject({ status: 1, problems: [{ code: "unexpected-output", line: 2, column: 2 }] });
  expect(await check(cwd, "--update")).toMatchObject({ status: 0 });
  expect(readFileSync(expected, "utf8")).toBe("<p>\nAda</p>");
});

test("one broken template does not hide the others, and one template can be checked alone", async () => {
  const cwd = folderWith({ "a.html": "[[(]]", "b/template.html": "[[)]]", "c/template.html": "fine" });
  expect((await check(cwd)).problems.map(({ template }) => template)).toEqual(["a", "b"]);
  expect(await check(cwd, "c")).toMatchObject({ status: 0, templates: [{ name: "c" }] });
  expect(await check(cwd, "a.html")).toMatchObject({ status: 1, templates: [{ name: "a" }] });
});

test("a folder whose name no job could give is an error, not something to pass over", async () => {
  const { status, problems } = await check(folderWith({ "my note/template.html": "fine" }));
  expect(status).toBe(1);
  expect(problems[0].message).toContain("not a template name");
});

test("a folder without templates does not pass", async () => {
  const { stderr, status } = await xmlMerge(["check"], { cwd: folderWith() });
  expect(status).toBe(1);
  expect(stderr).toContain("no templates");
});

test("a list that every record of a split can see is a note, which fails nothing", async () => {
  const customers = "<Customer><Name>Ada</Name><Tel/><Tel/></Customer><Customer><Name>Bob</Name></Customer>";
  const cwd = project({
    "template.json": '{ "split": "Customer" }',
    "samples/order.xml": `<Run><Day/>${customers}\n<Orders><Order><Line/><Line/></Order><Order/></Orders></Run>`,
  });
  const problem = {
    severity: "note",
    code: "shared-list",
    line: 2,
    message: expect.stringContaining("/Orders/Order,"),
  };
  expect(await check(cwd, "--strict")).toMatchObject({ status: 0, ok: true, notes: 1, problems: [problem] });
  expect((await xmlMerge(["check"], { cwd })).stdout).toMatch(/✓ note.*order\.xml:2:9: note: .*0 warnings, 1 note\./s);
});

test("a header that SES probably ignores is a note, at its place", async () => {
  const email = { to: "a@example.com", subject: "News", headers: { "x-ses-list-management-options": "news" } };
  const cwd = folderWith({
    "news/template.html": "<p>[[Name]]</p>",
    "news/template.json": JSON.stringify({ email, root: "*" }, undefined, 2),
    "news/samples/a.xml": "<Person><Name>Ada</Name></Person>",
  });
  const problem = {
    severity: "note",
    code: "list-management",
    line: 6,
    message: expect.stringContaining("unsubscribed"),
  };
  expect(await check(cwd, "--strict")).toMatchObject({ status: 0, ok: true, problems: [problem] });
});

test("a tested variable that nothing binds is a note, unless it is given as a param", async () => {
  const cwd = project({
    "template.html": '<p data-let-total="1" data-if="$totl">[[Name]]</p>',
    "template.json": mailing({ if: "not($quiet)", subject: "Hello" }),
  });
  const { problems, status } = await check(cwd, "--strict");
  expect(status).toBe(0);
  expect(problems).toMatchObject([
    { severity: "note", code: "unbound-variable", column: 32, message: expect.stringContaining('"$total"') },
    { severity: "note", code: "unbound-variable", file: "templates/note/template.json" },
  ]);
  expect((await check(cwd, "--param", "totl=1", "--param", "quiet=0")).problems).toEqual([]);
});

test("a file is taken for the wrong one only if a path found nothing in it", async () => {
  const errorsOf = async (template) => (await check(project({ "template.html": template }))).errors;
  expect(await errorsOf("[[subsequence((1, 2), 3)]] [[parse-xml('<a/>')/b]]")).toBe(0);
  expect(await errorsOf("[[subsequence(Gone, 3)]]")).toBe(1);
});
