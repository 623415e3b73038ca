import { describe, expect, it } from "vitest";
import { failureOf, order, render } from "../support/merging.ts";

describe("tokens", () => {
  it.each([
    ["[[@id]]/[[ Customer/Name ]]", "7/Ana"],
    ["[[Line/Item]]", "pen"],
    ["[[Line[2]/Item]] [[Line[Qty[. = 100]]/@sku]]", "Éclair d"],
    ["[[[@id]]]", "[7]"],
    ["[['[[']] [[']]']] ]]", "[[ ]] ]]"],
    ["[[count(Line[Qty < 10])]] [[count(Line[Qty &lt;= 10])]] [[count(Line[Qty<Price])]]", "1 2 1"],
    ['<p title="[[concat("a]]", @id)]]">', '<p title="a]]7">'],
    ['<p title="[[concat(&quot;]]&quot;, @id)]]">', '<p title="]]7">'],
    ["[[\n  Customer/Name\u00a0]]", "Ana"],
    ["[[Rush = 'true']]", "true"],
  ])("renders %s", (template, output) => {
    expect(render(template)).toEqual({ output, warnings: [] });
  });

  it("never scans a value for tokens or replacement patterns", () => {
    expect(render("[[V]]", "<a><V>[[S]] $1 $&amp;</V><S>secret</S></a>").output).toBe("[[S]] $1 $&amp;");
  });

  it.each([
    ["<p>\n  [[Name</p>", 2, 3, /not closed/],
    ["[[]]", 1, 3, /empty/],
    ["[[Line/]]", 1, 8, /ends too soon/],
    ["[[Qty == 1]]", 1, 8, /single "="/],
    ["[[a AND b]]", 1, 5, /lower case/],
    ["[[a && b]]", 1, 5, /Write "and"/],
    ["[[Qty / 2]]", 1, 9, /"div"/],
    ["[[concat(‘a’, b)]]", 1, 10, /curly quote/],
    ["[[decendant::a]]", 1, 3, /"descendant"/],
    ["[[1 + fromat-date(a, 'long')]]", 1, 7, /"format-date"/],
    ["[[substring(a)]]", 1, 3, /substring\(text, start, length\?\)/],
    ["[[name('Line')]]", 1, 8, /nodes are needed/],
    ['<p data-if="[[Paid]]"></p>', 1, 13, /Leave out the \[\[/],
  ])("refuses %s with its place and remedy", (template, line, column, message) => {
    expect(failureOf(() => render(template))).toMatchObject({
      name: "TemplateError",
      line,
      column,
      message: expect.stringMatching(message),
    });
  });

  it("shows the line with a caret", () => {
    expect(failureOf(() => render("<p>\n<b>[[a b]]</b>")).message).toMatch(
      /^template:2:8: .*\n\n2 \| <b>\[\[a b\]\]<\/b>\n {2}\| {8}\^$/,
    );
  });
});

describe("missing values", () => {
  it.each([
    ["Rsuh", 'Did you mean "Rush"?'],
    ["Customer/name", 'Did you mean "Name"?'],
    ["id", 'Did you mean "@id"?'],
    ["Name", 'Did you mean "Customer/Name"?'],
    ["Customer/Rush", 'Did you mean "../Rush"?'],
    ["Order/Rush", 'leave out "Order/"'],
    ["Line[Qty = 1]/Item", "no Line passes the test"],
    ["$who", "$who has no value"],
    ["upper-case(Gone)", "<Order> has no Gone"],
    ["format-number(Gone, '0')", "has no Gone"],
    ["choose(Rush, Gone, Paid)", "has no Gone"],
    ["Gone | Lost", "has no Gone"],
    ["(Line)[9]", "selects nothing"],
  ])("warns of %s", (expression, advice) => {
    const { output, warnings } = render(`[[${expression}]]`);
    expect(output).toBe("");
    expect(warnings).toMatchObject([{ code: "missing-value", message: expect.stringContaining(advice), line: 1 }]);
  });

  it.each([
    ["[[count(Gone)]] [[sum(Gone)]]", "0 0"],
    ["[[default(Gone, 'x')]] [[default(Gone * 2, 0)]] [[default(format-date(Gone, 'long'), '-')]]", "x 0 -"],
    ["[[count(Line[contains(Gone, 'x')])]] [[Gone = 1]] [[choose(Gone, 1, 2)]]", "0 false 2"],
    ['<p data-if="string-length(Gone) + $none > 0">x</p><i data-each="Gone">y</i>', ""],
    ["[[Note]]", " "],
  ])("needs no value in %s", (template, output) => {
    expect(render(template, order, { strict: true }).output).toBe(output);
  });

  it("reports a repeated warning once, with a count", () => {
    expect(render('<p data-repeater="Line">\n[[Colour]]</p>').warnings).toMatchObject([
      { line: 2, column: 3, count: 3 },
    ]);
  });

  it.each(["sum(Line/Item)", "1 div 0", "concat('', Line/Item * 2)", "format-number(0 div 0, '0')"])(
    "writes nothing for %s",
    (expression) => {
      expect(render(`[[${expression}]]`)).toMatchObject({ output: "", warnings: [{ code: "not-a-number" }] });
    },
  );

  it.each(["Gone", "$gone", "1 div 0"])("fails on %s when strict", (expression) => {
    expect(failureOf(() => render(`[[${expression}]]`, order, { strict: true }))).toMatchObject({
      name: "DataError",
      column: 3,
    });
  });
});
