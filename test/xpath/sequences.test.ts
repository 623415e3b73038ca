import { describe, expect, it } from "vitest";
import { failureOf, holding, order, render } from "../support/merging.ts";

const all = (expression, data = order, options = {}) =>
  render(`[[string-join((${expression}), ' ')]]`, data, options).output;
const codes = (template, data = order) => render(template, data).warnings.map(({ code }) => code);

describe("sequences", () => {
  it.each([
    ["Line/(Qty * Price)", "1 1.8 123450"],
    ["sum((0.1, 0.2)), 0.3 idiv 0.1, round(8.345, 2), -7 idiv 2", "0.3 3 8.35 -3"],
    ["(Line[2], Line[1]) ! Item, (Line[2], Line[1])/Item", "Éclair pen pen Éclair"],
    ["Line ! (position() || '/' || last())", "1/3 2/3 3/3"],
    ["for $a in (1, 2), $b in $a to 2 return $a * 10 + $b", "11 12 22"],
    ["count(3 to 1), count(Gone to 3), (5 to 9)[last()], (5 to 9)[1.5]", "0 0 9"],
    ["count(max(Gone)), empty(abs(())), sum(Line/avg(Gone)), max(Gone) != 0", "0 true 0 true"],
    ["count(Gone eq 1), Line[1]/Qty eq 10.0, '10' lt '9'", "0 true true"],
    ["if (Paid) then 1 else 2, if (Rush) then 1 else 2, if (Note) then 1 else 2", "2 1 2"],
    ["every $x in () satisfies false(), some $x in () satisfies true()", "true false"],
    ["@id = (12345678901234567890, 7), '12345678901234567891' = (12345678901234567890, 7)", "true false"],
    ['1 (: a ]] (: b :) \' :) + 1, "a""b"', "2 a&quot;b"],
    ["count(parse-xml('<a/>') | parse-xml('<a/>')), parse-xml('<a><b>1</b></a>')/a/b[/a/b = 1]", "2 1"],
  ])("evaluates %s", (expression, output) => {
    expect(all(expression).replaceAll('"', "&quot;")).toBe(output);
  });

  it.each([
    "for $n in ID return $n",
    "let $n := ID return $n",
    "for $n in 1 return ID",
    "if (Rush) then ID else 0",
    "ID[1]",
    "1 ! ID",
    "reverse(ID)",
    "max(ID)",
  ])("keeps every digit of a long number in %s", (expression) => {
    expect(all(expression.replace("ID", "12345678901234567891"))).toBe("12345678901234567891");
  });

  it.each([
    "if (Rush) then max(Gone) else 1",
    "let $n := 1 return abs(Gone)",
    "let $most := max(Gone) return $most",
    "avg(Gone)[1]",
  ])("has nothing in %s", (expression) => {
    expect(all(`exists(${expression})`)).toBe("false");
    expect(codes(`[[@id]][[${expression}]]`)).toContain("missing-value");
  });

  it.each([
    ["9007199254740992 to 9007199254740994", "DataError"],
    ["1 idiv 0 > 3", "DataError"],
    ["empty(() + 1)", "TemplateError"],
    ["empty(-())", "TemplateError"],
    ["empty(+())", "TemplateError"],
  ])("refuses %s", (expression, name) => {
    expect(failureOf(() => all(expression)).name).toBe(name);
  });

  it("calculates in decimal with the ten or more places of a rate", () => {
    const sums = "1.1234567891 - 1.123456789, 1.00000000003 mod 0.00000000001, 0.0000000007 * 3 = 0.0000000021";
    expect(all(sums)).toBe("0.0000000001 0 true");
  });

  it.each(["V - 999999999999999998", "sum(V)", "abs(V)", "9007199254740993 + 0"])(
    "warns that %s has lost digits, though the result looks round",
    (expression) => {
      expect(codes(`[[${expression}]]`, holding("999999999999999999"))).toContain("rounded-number");
    },
  );

  it("reserves no word", () => {
    const data = "<a><if>1</if><for>2</for><to>3</to><return>4</return><eq>5</eq></a>";
    expect(all("if + for, to to return, eq eq eq, for $for in for return return, if (if) then if else to", data)).toBe(
      "3 3 4 true 4 1",
    );
  });

  it("sorts, groups and binds values, and escapes them", () => {
    const template =
      '<i data-each="tokenize(V)" data-group="lower-case(.)" data-sort="count($items) desc, ." data-let-n="count($items)">[[.]][[$n]]</i>';
    expect(render(template, holding("b <c> A a")).output).toBe("<i>A2</i><i>&lt;c&gt;1</i><i>b1</i>");
  });

  it.each([
    "Line/upper-case(Gone)",
    "Gone/string()",
    "Line ! Gone",
    "for $l in Line return $l/Gone",
    "let $g := Gone return $g",
    "if (Rush) then Gone else 1",
    "(Gone, Lost)",
    "Gone || 'x'",
    "Line except Line",
    "(1 to 3)[4]",
    "1 to Gone",
    "tokenize(Gone)",
    "replace(Gone, 'a', 'b')",
    "distinct-values(Gone)",
    "reverse(Gone)",
    "subsequence(Line, 9)",
    "Line/max(Gone)",
    "parse-xml(Gone)/a",
  ])("misses a value in %s", (expression) => {
    const template = `[[@id]][[${expression}]]`;
    expect(codes(template)).toContain("missing-value");
    expect(failureOf(() => render(template, order, { strict: true })).name).toBe("DataError");
    expect(codes(`[[default(${expression}, '-')]]`)).toEqual([]);
  });
});

describe("patterns", () => {
  it.each([
    ["replace('abc', '(a)(x)?', '[$1$2$3$0\\$\\\\]'), replace('a.c', '.', '$', 'q')", "[aa$\\]bc a$c"],
    ["replace('ab', '(a)', '$12'), replace('aaa', 'a+?', 'b')", "a2b bbb"],
    ["count(tokenize(',a,', ',')), count(tokenize('', ',')), count(tokenize(' '))", "3 0 0"],
    ["matches('a\nb', '^b$'), matches('a\nb', '^b$', 'm'), matches('a\nb', 'a.b', 's')", "false true true"],
    ["matches('a b', 'a b', 'x'), matches('a b', 'a[ ]b', 'x'), matches('a', '\\p{Lu}', 'i')", "false true false"],
    [
      "matches('e', '[a-z-[aeiou]]'), matches('٣', '\\d'), matches('_', '\\w'), matches('😀', '^.$')",
      "false true false true",
    ],
    ["matches('abAB', '^(ab)\\1$', 'i'), matches('λ', '\\p{IsGreek}')", "true true"],
  ])("evaluates %s", (expression, output) => {
    expect(all(expression)).toBe(output);
  });

  it.each(["(", "a{2,1}", "(?=a)", "\\b", "[]", "[--a]", "\\1", "a*"])("blames %s on whichever gave it", (pattern) => {
    expect(failureOf(() => all(`tokenize('a', '${pattern}')`)).name).toBe("TemplateError");
    expect(failureOf(() => all("tokenize('a', V)", holding(pattern))).name).toBe("DataError");
  });

  it("takes linear work for a repeat inside a repeat", () => {
    const limits = { maxRenderSteps: 2_000_000 };
    expect(all("matches(V, '^(a+)+$')", holding(`${"a".repeat(20_000)}!`), { limits })).toBe("false");
  });
});

describe("limits", () => {
  it("leave room for a loop in which every round maps or looks up all the rows", () => {
    const rows = Array.from({ length: 3000 }, (_, index) => `<i k="${index}"><q>2</q></i>`).join("");
    const data = `<r>${rows}<t>${`<t>${rows}</t>`.replaceAll("<", "&lt;")}</t></r>`;
    const tokens = [
      "sum(../i/(q * 2))",
      "sum(for $i in ../i return $i/q)",
      "count(distinct-values(../i/@k))",
      "$table/t/i[@k = current()/@k]/q",
      "$rows[@k eq current()/@k]/q",
    ];
    const template = `<p data-let-table="parse-xml(t)" data-let-rows="i" data-repeater="i">[[${tokens.join("]] [[")}]];</p>`;
    const { output } = render(template, data, { limits: { maxRenderSteps: 2_000_000 } });
    expect(output).toBe(`<p>${"12000 6000 3000 2 2;".repeat(3000)}</p>`);
  });
});
