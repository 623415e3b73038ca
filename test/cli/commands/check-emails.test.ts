import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { xmlMerge } from "../../support/cli.ts";
import { folderWith } from "../../support/folder.ts";
import { ORDER_TEMPLATE } from "../order-template.ts";

async function check(cwd, args = [], env = {}) {
  const { stdout, status } = await xmlMerge(["check", "--json", ...args], { cwd, env });
  return { ...JSON.parse(stdout), status };
}

const template = (name, manifest, sample, more = {}) => ({
  [`templates/${name}/template.html`]: "<p>[[Email]]</p>",
  [`templates/${name}/template.json`]: JSON.stringify(manifest),
  [`templates/${name}/samples/a.xml`]: sample,
  ...more,
});
const P = '<P id="1"><Email>a@example.com</Email></P>';
const email = { to: "[[Email]]" };

test("--update records every email and attachment, and a change to any of them is found", async () => {
  const cwd = folderWith(ORDER_TEMPLATE);
  const file = (name) => join(cwd, "templates/order", name);
  const edit = (name, from, to) => writeFileSync(file(name), readFileSync(file(name), "utf8").replace(from, to));

  expect(await check(cwd, ["--update"])).toMatchObject({ problems: [] });
  expect(readFileSync(file("samples/a.emails.buyer.expected.txt"), "utf8")).toMatch(
    /^To: ada@example.com\nSubject: Your order 7\n.*scan\.png \(\w{32}\)\nAttached: terms\.pdf\n\nThank you, Ada/is,
  );
  const elsewhere = { MAIL_FROM: "Me <me@example.org>", MAIL_REDIRECT_TO: "me@example.org" };
  expect(await check(cwd, [], elsewhere)).toMatchObject({ problems: [], templates: [{ samples: 1 }] });

  edit("lines.csv", "Item", "Thing");
  edit("terms.html", "Terms", "Rules");
  edit("cover.html", "<h1>", '<h1 class="x">');
  edit("template.json", "accounts@", "finance@");
  expect((await check(cwd)).problems.map((problem) => problem.file.split("/").at(-1))).toEqual([
    "a.emails.buyer.cover.expected.html",
    "a.emails.buyer.lines.expected.csv",
    "a.emails.buyer.terms.expected.html",
    "a.emails.accounts.expected.txt",
  ]);
});

test("finds mistakes in an email that no sample sends, and names an email that fails", async () => {
  const emails = { never: { if: "false()", ...email, body: "cover.html" }, bad: { to: "[[@id]]" } };
  const cover = { "templates/t/cover.html": '<img alt="" src="gone.png">[[$who/Emial]]' };
  const cwd = folderWith(template("t", { root: "P", let: { who: "." }, emails }, P, cover));

  expect((await check(cwd)).problems).toMatchObject([
    { severity: "error", code: "missing-asset", file: "templates/t/cover.html" },
    { code: "unmatched-path", file: "templates/t/cover.html" },
    { code: "DataError", message: expect.stringMatching(/^emails\.bad: "1" is not an email address/) },
  ]);
});

test("notes a missing root or key only where there is mail, and fails a sample that repeats a key", async () => {
  const cwd = folderWith({
    ...template("a-stored", { split: "P" }, `<R>${P}</R>`),
    ...template("b-bare", { split: "P", emails: { one: email } }, `<R>${P}</R>`),
    ...template("c-repeats", { root: "R", split: "P", key: "[[@id]]", email }, `<R>${P}${P}</R>`),
  });

  expect((await check(cwd)).problems).toMatchObject([
    { template: "b-bare", severity: "note", code: "no-root" },
    { template: "b-bare", severity: "note", code: "no-key" },
    { template: "c-repeats", severity: "error", sample: expect.stringContaining("record 2") },
  ]);
  expect((await check(cwd, ["templates/b-bare", "--strict"])).status).toBe(0);
});

test("render names a split's files as a job does", async () => {
  const cwd = folderWith(template("t", { split: "P", name: "letter-[[@id]]" }, `<R>${P}</R>`));

  await xmlMerge(["render", "templates/t", "templates/t/samples/a.xml", "-o", "out.html"], { cwd });

  expect(readdirSync(join(cwd, "out"))).toEqual(["letter-1.html"]);
});
