import { expect, it } from "vitest";
import { failureOf, render } from "../support/merging.ts";

const data = "<a><Name>Ana</Name><Placed>2026-01-31</Placed><Due>2026-03-02</Due></a>";

it.each([
  ["now()", "Write current-dateTime()."],
  ["xs:date(Due)", "leave it out"],
  ["Name cast as xs:integer", "Use number()"],
  ["Name instance of xs:string", "no types"],
  ["map { 'a': 1 }", "with doc()"],
  ["[1, 2][1] ", "Write a sequence"],
  ["function($x) { $x }", "with !"],
  ["upper-case#1", "no function values"],
  ["Name ? 1 : 2", "if (test) then a else b"],
  ["if (Name) then 1", "else ()"],
  ["Name | upper()", "no filter. Write upper-case(x)."],
  ["Name | default('x')", "as in default(x, …)"],
  ["Due | date: '%Y'", "Write format-date("],
  ["sum(Name) | currency", "Write format-currency("],
  ["Name / count(Due)", 'write "div"'],
  ["Name / (1 + 0.2)", 'write "div"'],
  ["if (Name || Due) then 1 else 2", 'write "or"'],
  ["Name[. > 1 || Due]", 'write "or"'],
  ["choose(Name = 1 || Due, 1, 2)", 'write "or"'],
  ["formatNumber(1, '0')", 'Did you mean "format-number"?'],
  ["sin(1)", "lists those that there are"],
])("says what to write for %s", (expression, advice) => {
  expect(failureOf(() => render(`[[ ${expression} ]]`, data))).toMatchObject({
    name: "TemplateError",
    message: expect.stringContaining(advice),
  });
});

it.each([
  ["[[Name | upper]]", "unknown-filter", "Write upper-case(x)."],
  ["[[Due - Placed]]", "not-a-number", "date-diff(Placed, Due, 'day')"],
  ["[[round((Due - Placed) div 7)]]", "not-a-number", "date-diff(Placed, Due, 'day')"],
  ["[[Due - 30]]", "not-a-number", "date-add(Due, -30, 'day')"],
  ['<p data-if="Due - Placed > 7"></p>', "not-a-number", "date-diff(Placed, Due, 'day')"],
])("warns once of %s", (template, code, advice) => {
  expect(render(template, data).warnings).toMatchObject([{ code, message: expect.stringContaining(advice) }]);
});

it("leaves alone a union of likely elements, and a test of a missing number", () => {
  expect(render("[[Due | date]][[Gone - 1 > 0]][[Name + 1 > 0]]", data).warnings).toEqual([]);
});

it("takes joined text in a comparison, and a count as a step", () => {
  expect(render("[[count(Name[. = 'A' || 'na'])]] [[Name/count(Due)]]", data).output).toBe("1 0");
});

it("suggests no name that has little in common with a short one", () => {
  expect(render("[[Name]][[Day]]", data).warnings[0].message).not.toContain("Did you mean");
});
