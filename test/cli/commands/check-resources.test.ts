import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { xmlMerge } from "../../support/cli.ts";
import { folderWith } from "../../support/folder.ts";

const inTemplates = (files) =>
  folderWith(Object.fromEntries(Object.entries(files).map(([path, content]) => [`templates/${path}`, content])));

async function problemsOf(files) {
  const { stdout } = await xmlMerge(["check", "--json"], { cwd: inTemplates(files) });
  return JSON.parse(stdout).problems.map(
    ({ line, severity, code, message }) => `${line} ${severity} ${code}: ${message}`,
  );
}

const like = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

test("calls of t() are compared with every language, in any branch and in the manifest", async () => {
  const calls = [
    "t('hello', 'name', Name)",
    "t('helo')",
    "default(t('gone'), '')",
    "t('bye')",
    "t('hello', 'nmae', Name)",
    "t('unit.' || Name)",
    "t(if (Name) then 'hello' else 'later', 'name', Name)",
  ];
  const problems = await problemsOf({
    "note/template.html": `<p data-if="Name = 'nobody'">${calls.map((call) => `[[${call}]]`).join("\n")}</p>\n[[t('bye')]]`,
    "note/template.json": `{${"\n".repeat(8)}"root": "a", "locale": "de", "email": { "to": "a@example.com", "subject": "[[t('subject')]]" } }`,
    "note/messages/en.json": JSON.stringify({ hello: "Hi {name}", bye: "Bye", unit: { a: "A" }, spare: "?" }),
    "_shared/messages/de.json": JSON.stringify({ hello: "Hallo" }),
    "note/messages/german.json": "{}",
    "note/samples/a.xml": "<a><Name>Ada</Name></a>",
  });
  expect(problems).toEqual(
    like(
      /^2 warning unknown-message: .*Did you mean "hello"/,
      /^3 note unknown-message/,
      /^4 warning missing-message: .*"bye".*messages\/de.json/,
      /^5 warning message-argument: .*\{name\}.*It gives "nmae"/,
      /^5 note message-argument: .*\{nmae\}/,
      /^6 warning missing-message: .*"unit.a"/,
      /^7 warning unknown-message: .*"later"/,
      /^8 warning missing-message: .*"bye"/,
      /^9 warning unknown-message: .*"subject"/,
      /^1 note missing-message: .*de lacks: "spare"/,
      /note unknown-locale/,
    ),
  );
});

test.each([{}, { "note/samples/a.xml": "<a><Name>Ada</Name></a>" }])(
  "paths under doc() are followed, with %j",
  async (samples) => {
    const lines = [
      `<p data-if="false()" data-let-units="doc('units.xml')/Units">[[$units/Unit[@code = current()/Name] ]]`,
      "[[$units/Unit/@cdoe]]",
      `<i data-each="$units/Unit">[[/Units/Unit/@code]] [[/a]]</i>`,
      `<i data-include="../_shared/rate.html"></i></p>`,
    ];
    const problems = await problemsOf({
      "note/template.html": lines.join("\n"),
      "note/units.xml": '<Units><Unit code="KGM"/></Units>',
      "_shared/rate.html": "[[doc('rates.json')/Rates/EUR]] [[doc('rates.json')/Rates/Sterling]]",
      "_shared/rates.json": '{ "Rates": { "EUR": 1 } }',
      ...samples,
    });
    expect(problems.filter((problem) => !problem.includes("no-samples"))).toEqual(
      like(
        /^2 warning unmatched-path: .*Did you mean "@code"/,
        /^3 warning unmatched-path: "\/a"/,
        /Sterling.*the file that doc\(\) reads/,
      ),
    );
  },
);

test("paths that go on from choose(), default() and parse-xml() are followed, and get notes", async () => {
  const lines = [
    '<p data-if="false()">[[choose(Ship, Ship, Bill)/Town]] [[default(Ship, Bill)/Vat]] [[parse-xml(Form)/Form/Age]]',
    "[[choose(Ship, Ship, Bill)/Twon]]",
    `<i data-each="default(Ship, 'none')">[[Stret]]</i>`,
    '<i data-each="parse-xml(Form)/Form">[[/Form/Age]] [[Agee]]</i>',
    "[[parse-xml(@extra)/Extra/@knd]]",
    "[[parse-xml(Bill/Vat)/Unknown]] [[parse-xml(concat(Form, ''))/Unknown]]</p>",
  ];
  const problems = await problemsOf({
    "note/template.html": lines.join("\n"),
    "note/samples/a.xml": `<a extra="&lt;Extra kind='x'/>"><Ship><Town/><Street/></Ship><Bill><Vat>1</Vat></Bill>
      <Form><![CDATA[<Form><Age>3</Age></Form>]]></Form></a>`,
  });
  expect(problems).toEqual(
    like(
      /^2 note unmatched-path: .*Did you mean "Town"/,
      /^3 note unmatched-path: .*Did you mean "Street"/,
      /^4 note unmatched-path: .*Did you mean "Age"/,
      /^5 note unmatched-path: .*Did you mean "@kind"/,
    ),
  );
});

test.each([
  [{ "note/template.html": "[[doc('samples/a.xml')]]" }, /error unpublished-file/],
  [{ "note/template.html": "[[doc('~$a.xml')]]", "note/~$a.xml": "<a/>" }, /error unpublished-file/],
  [
    { "note/template.html": "\n[[doc('../other/a.xml')]]", "other/a.xml": "<a/>" },
    /^2 error TemplateError: .*out of reach/,
  ],
  [
    { "note/template.html": "[[t('a')]]", "note/messages/fr.json": '{\n"a": "{" }' },
    /^2 error TemplateError: .*not closed/,
  ],
  [
    { "note/template.html": "", "note/template.json": '{ "defaultLocale": "english" }' },
    /error TemplateError: .*locale/,
  ],
  [
    { "note/template.html": "", "note/template.json": '{ "let": { "d": "current-date()" }, "key": "[[$d]]" }' },
    /error TemplateError: .*mail again/,
  ],
])("%j fails", async (files, problem) => {
  expect(await problemsOf({ "note/samples/a.xml": "<a>1</a>", ...files })).toEqual(like(problem));
});

test("check has a fixed clock, and --now sets that of check, render and run", async () => {
  const cwd = folderWith({
    "templates/note/template.html": "[[current-dateTime()]]",
    "templates/note/template.json": '{ "timeZone": "Asia/Tokyo" }',
    "templates/note/samples/a.xml": "<a/>",
    "inbox/note/a.xml": "<a/>",
  });
  const run = (...args) => xmlMerge(args, { cwd });
  const read = (path) => readFileSync(join(cwd, path), "utf8");
  await run("check", "--update");
  expect(read("templates/note/samples/a.expected.html")).toBe("2026-01-15T21:00:00+09:00");
  expect((await run("check", "--now", "2027-02-03")).status).toBe(1);
  const render = (now) => run("render", "templates/note", "inbox/note/a.xml", "--now", now);
  expect((await render("2027-02-03")).stdout).toBe("2027-02-03T00:00:00+09:00");
  expect((await render("tomorrow")).stderr).toContain("is not a date");
  await run("run", ".", "--now", "2027-02-03T00:00Z");
  expect(read("output/note/a.html")).toBe("2027-02-03T09:00:00+09:00");
});
