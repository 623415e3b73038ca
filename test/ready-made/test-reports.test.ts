import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { expectAll, refusalOf, runTemplate, templateFor } from "./setup.ts";

const [JUNIT, NUNIT_2, NUNIT_3] = ["junit", "nunit-2", "nunit-3"].map((name) =>
  readFileSync(`ready-made/test-report/samples/example-${name}.xml`, "utf8"),
);
const runReports = async (files) => (await runTemplate(await templateFor(JUNIT), files)).results;
const subjectsOf = async (files) => (await runReports(files)).map(({ mail }) => mail.subject);
const failure = (message) => `<failure><message>${message}</message></failure>`;

test("one template tells the verdict, the counts and the failures of each format", async () => {
  const [junit, nunit2, nunit3] = await runReports([JUNIT, NUNIT_2, NUNIT_3]);
  expect([junit, nunit2, nunit3].map(({ mail }) => mail.subject)).toEqual([
    "Failed: 2 of 9 tests – checkout-service",
    "Failed: 1 of 3 tests – Stock.Tests.dll",
    "Passed: 3 of 4 tests, the rest skipped or inconclusive – Stock.Tests.dll",
  ]);
  expectAll(junit.text, [
    "Failures 1 Errors 1 Suite errors 1 Passed 6 Skipped 1 Duration 21 mins, 25 secs",
    "What failed ReportIT Suite error The database could not be started roundsTheDiscountDown",
    "… 3 more lines",
    "later try sendsTheReceipt No email within 2 seconds",
  ]);
  expectAll(nunit2.text, ["Failures 1 Passed 1 Skipped 1 Duration 0.412 secs", "Expected: False But was: True"]);
  expectAll(nunit3.text, ["Passed 3 Inconclusive 1", "With warnings PicksQuickly Took over 3 seconds"]);
});

test("any sign of a failure fails the run", async () => {
  const nunit = (suite, inner = "") =>
    `<test-run><test-suite name="S" ${suite}>${inner}<test-case result="Passed"/></test-suite></test-run>`;
  const files = [
    '<testsuite failures="0"><testcase/><testcase><failure/></testcase></testsuite>',
    "<testsuite><testcase/><testcase><skipped/><error/></testcase></testsuite>",
    '<testsuite><testcase/><testcase status="failed"/></testsuite>',
    ...["interrupted", "timedOut", "timeout", "aborted", "hook_error", "broken", "CRASHED"].map(
      (word) => `<testsuite><testcase/><testcase status="run" result="${word}"/></testsuite>`,
    ),
    '<testsuite status="failed"><testcase/></testsuite>',
    nunit('result="Skipped" label="Invalid"'),
    '<testsuite failures="1"><testcase/></testsuite>',
    '<testsuites errors="0"><testsuite><testsuite errors="2"/><testcase/></testsuite></testsuites>',
    '<testsuites errors="1"><testsuite errors="0"><testcase/></testsuite></testsuites>',
    "<testsuite><error>Could not load</error><testcase/></testsuite>",
    "<testsuites><failure/><testsuite><testcase/></testsuite></testsuites>",
    '<testsuite tests="5" failures="2"/>',
    '<j:testsuite xmlns:j="urn:j"><j:testcase/><j:testcase><j:failure/></j:testcase></j:testsuite>',
    nunit('result="Failed" label="Error" site="TearDown"', failure("TearDown : no connection")),
    nunit('result="Failed(Child)"'),
    nunit("", '<test-case result="Failed" label="Cancelled"/>'),
    nunit("", '<test-case result="Skipped" label="Invalid"/>'),
    nunit("", `<test-case result="Passed">${failure("but it did not")}</test-case>`),
    '<test-results><test-suite><results><test-case executed="True" success="False"/></results></test-suite></test-results>',
    '<test-results><test-suite><results><test-case executed="False" result="NotRunnable"/></results></test-suite></test-results>',
    '<test-results invalid="1"><test-suite><results><test-case result="Success"/></results></test-suite></test-results>',
  ];
  expect(await subjectsOf(files)).toEqual(files.map(() => expect.stringMatching(/^Failed: (?!.*pass)/i)));
});

test("a run in which nothing passed has no result", async () => {
  const files = [
    "<testsuites/>",
    '<testsuite tests="3"/>',
    '<testsuite><testcase status="blocked"/></testsuite>',
    '<testsuite><testcase status="notrun"/><testcase><skipped/></testcase></testsuite>',
    '<test-results><test-suite result="Inconclusive" success="False"><results><test-case result="Inconclusive" success="False"/></results></test-suite></test-results>',
  ];
  expect(await subjectsOf(files)).toEqual(files.map(() => expect.stringMatching(/^No result: /)));
});

test("counts the cases at any depth, whatever the totals say", async () => {
  const { suite } = fc.letrec((tie) => ({
    suite: fc
      .array(fc.oneof({ maxDepth: 3 }, tie("leaf"), tie("leaf"), tie("suite")), { minLength: 1, maxLength: 4 })
      .map((inner) => `<testsuite tests="99" failures="0">${inner.join("")}</testsuite>`),
    leaf: fc
      .constantFrom("", "", "<flakyFailure/>", "<skipped/>", "<failure/>", "<error/>")
      .map((outcome) => `<testcase>${outcome}</testcase>`),
  }));
  const files = fc.sample(suite, { seed: 17, numRuns: 30 });
  for (const [index, { text, mail }] of (await runReports(files)).entries()) {
    const count = (name) => files[index].split(`<${name}`).length - 1;
    const failed = count("failure/") + count("error/");
    expect(text).toContain(`Passed ${count("testcase") - failed - count("skipped")} `);
    expect(mail.subject).toMatch(failed ? `Failed: ${failed} of ${count("testcase")} test` : /^(Passed|No result)/);
  }
});

test("tells a suite's own error once, and not for each suite around it or in it", async () => {
  const [{ text }] = await runReports([
    `<test-run result="Failed" failed="1"><test-suite name="All" result="Failed" site="Child">${failure("One or more child tests had errors")}
      <test-suite name="Db" result="Failed" label="Error" site="SetUp">${failure("No database")}
        <test-suite name="Inner" result="Failed" label="Error" site="Parent">${failure("OneTimeSetUp: No database")}
          <test-case name="Reads" result="Failed" label="Error" site="Parent"/>
        </test-suite></test-suite></test-suite></test-run>`,
  ]);
  expectAll(text, ["Errors 1 Suite errors 1 Passed 0", "What failed Db Suite error No database Reads Error"]);
});

test("says so when the totals count more failures than are listed", async () => {
  const [{ text }] = await runReports([
    '<testsuite failures="2" errors="1"><testcase><failure/></testcase></testsuite>',
  ]);
  expect(text).toContain("own totals count 3 failed, but it describes 1.");
});

test("reads cases that stand beside suites, as PHPUnit and Node write them, and Go's zero time", async () => {
  const [php, node, go] = await runReports([
    '<testsuite failures="1"><testcase/><testsuite failures="1"><testcase><failure/></testcase></testsuite></testsuite>',
    '<testsuites><testcase time="50"/><testsuite name="One" time="2"><testcase time="2"/></testsuite></testsuites>',
    '<testsuites><testsuite timestamp="0001-01-01T00:00:00Z"/><testsuite timestamp="2026-03-04T10:00:00Z"/></testsuites>',
  ]);
  expect(php.text).not.toContain("own totals");
  expect([node.mail.subject, node.text]).toEqual(["Passed: 2 tests", expect.stringContaining("Duration 52 secs")]);
  expect(go.text).toContain("4 March 2026");
});

test("reads a duration by the marks that the file uses, and shows none that could be read two ways", async () => {
  const cases = [
    ["1,234.5", "0.1", "20 mins, 35 secs"],
    ["1.234,5", "0,1", "20 mins, 35 secs"],
    ["1,234", "0,250", "1.2 secs"],
    ["2.5e-2", "0", "0.025 secs"],
    ["", "7", "7 secs"],
    ["1,234", "1,234", undefined],
    ["NaN", "-1", undefined],
  ];
  const files = cases.map(([suite, one]) => `<testsuite time="${suite}"><testcase time="${one}"/></testsuite>`);
  const durations = (await runReports(files)).map(({ text }) => /Duration (.*secs)/.exec(text)?.[1]);
  expect(durations).toEqual(cases.map((one) => one[2]));
});

test("a run with many long failures gives an email that Gmail does not clip, with the full report attached", async () => {
  const long = `${"<Größe> & ".repeat(40)}\n`.repeat(30);
  const name = "x".repeat(300);
  const cases = [
    `<failure message="${name}"><![CDATA[${long}]]></failure><error><![CDATA[${long}]]></error>`,
    `<skipped message="${name}"/>`,
    `<flakyError message="${name}"/>`,
  ]
    .map((outcome) => `<testcase name="${name}" classname="c${name}">${outcome}</testcase>`)
    .join("");
  const [{ mail }] = await runReports([
    `<testsuites>${`<testsuite name="${name}">${cases}</testsuite>`.repeat(30)}</testsuites>`,
  ]);
  expect(Buffer.byteLength(mail.html)).toBeLessThan(100_000);
  expect(
    Buffer.from(mail.attachments[0].content)
      .toString()
      .match(/class="problem"/g),
  ).toHaveLength(30);
});

test("refuses another format", async () => {
  expect(await refusalOf(await templateFor(JUNIT), "<assemblies/>")).toMatch(/assemblies.*DataError/);
});
