import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compile, merge } from "../../../lambda/index.ts";

const csv = (template, params = {}, options = {}) => merge(template, "<O/>", { format: "csv", params, ...options });
const awkward = fc.string({ unit: fc.constantFrom(...`a1é😀 ,;\t"'\r\n=+-@.(\\`), maxLength: 6 });
const escaped = (text) => text.replace(/[^\w]/gu, (character) => `&#${character.codePointAt(0)};`);
const isNumber = (text) => /^\s*[+-]?(?:\d+\.?\d*|\.\d+)\s*$/.test(text);
const startsFormula = (text) => /^[\t\r]|^\s*[=+\-@]/.test(text);

/** A reader gets the text back, behind an apostrophe exactly where a spreadsheet would have run it. */
function expectCell(cell, text) {
  if (/^\s*[+-]?1+(?:[,.']1+)+\s*$/.test(text) && !isNumber(text)) expect([text, `'${text}`]).toContain(cell);
  else expect(cell).toBe(startsFormula(text) && !isNumber(text) ? `'${text}` : text);
}

describe("read back by csv-parse", () => {
  it.each([",", ";", "\t"])("every cell holds its values, with the separator %j", (delimiter) => {
    const cells = [
      "[[A]]",
      '"[[B]]"',
      "x [[A]][[B]]",
      `"say ""[[A]]""${delimiter} ok"`,
      "[[#if B/text()]][[B]][[#end]]",
      'a 5" [[A]]',
    ];
    const template = compile(
      `${[..."abcdef"].join(delimiter)}\r\n[[#each R]]\r\n${cells.join(delimiter)}\r\n[[#end]]\r\n`,
      { format: "csv" },
    );
    fc.assert(
      fc.property(fc.array(fc.tuple(awkward, awkward), { maxLength: 4 }), (rows) => {
        const data = `<O>${rows.map(([a, b]) => `<R><A>${escaped(a)}</A><B>${escaped(b)}</B></R>`).join("")}</O>`;
        const [, ...read] = parse(template.render(data).output, { delimiter, record_delimiter: ["\r\n", "\n", "\r"] });
        expect(read).toHaveLength(rows.length);
        for (const [index, [a, b]] of rows.entries()) {
          const expected = [a, b, `x ${a}${b}`, `say "${a}"${delimiter} ok`, b, `a 5" ${a}`];
          for (const [column, text] of expected.entries()) {
            if (column !== 4 || b.trim() !== "") expectCell(read[index][column], text);
          }
        }
      }),
      { seed: 14, numRuns: 300 },
    );
  });

  it("a single column loses no row, whichever separator the reader expects", () => {
    fc.assert(
      fc.property(awkward, fc.constantFrom(",", ";", "\t"), (a, delimiter) => {
        const read = parse(csv("Name\n[[$a]]\n", { a }), { delimiter, skip_empty_lines: true });
        expect(read.map((row) => row.length)).toEqual([1, 1]);
        expectCell(read[1][0], a);
      }),
      { seed: 14, numRuns: 200 },
    );
  });
});

describe("the separator", () => {
  it.each([
    ["A,B\n[[$a]],[[$b]]", 'A,B\n"1,5",x;y'],
    ["A;B\n[[$a]];[[$b]]", 'A;B\n1,5;"x;y"'],
    ["Price, net;B\n[[$a]];[[$b]]", 'Price, net;B\n1,5;"x;y"'],
    ['"a;b;c",B\n[[$a]],[[$b]]', '"a;b;c",B\n"1,5",x;y'],
    ["[[concat($b, '', '')]];[[$a]]", '"x;y";1,5'],
    ["[[#let n = concat(1, 2)]]\nA\tB\n[[$a]]\t[[$b]]", "A\tB\n1,5\tx;y"],
    ["Title\nA;B\n[[$a]];z", 'Title\nA;B\n"1,5";z'],
    ["[[#include head.csv]]\n[[$a]];a, b, c", "A;B\n1,5;a, b, c"],
  ])("of %j", (template, output) => {
    expect(csv(template, { a: "1,5", b: "x;y" }, { partials: { "head.csv": "A;B" } })).toBe(output);
  });
});

describe("formulas", () => {
  it.each([
    ["[[$a]]", "=1+1", "'=1+1"],
    ["[[$a]]", "+44 20 7946 0958", "'+44 20 7946 0958"],
    ["[[$a]]", "-2+3", "'-2+3"],
    ["[[$a]]", "-A1", "'-A1"],
    ["[[$a]]", "＝1", "'＝1"],
    ["[[$a]]", "-1.0E7", "-1.0E7"],
    ["[[$a]] kg", "-4.5", "-4.5 kg"],
    ["[['']][[$a]]", "@x", "'@x"],
    ["[[$a]][[$a]]", "-1", "'-1-1"],
    ["[[$a]]+1", "=", "'=+1"],
    ["-[[$a]]", "5", "-5"],
    ["-[[$a]]", "cmd|x", "'-cmd|x"],
    ["=B[[$a]]*C[[$a]]", "2", "=B2*C2"],
    ["=B[[$a]]", "2+cmd|x", "'=B2+cmd|x"],
    ['="[[$a]]"', '007"&cmd', '="007""&cmd"'],
    ["=SUM(B:B)", "", "=SUM(B:B)"],
  ])("%s with %j is read as %s", (cell, a, text) => {
    expect(parse(csv(`A,B\nx,${cell}`, { a }))[1]).toEqual(["x", text]);
  });

  it.each([
    "en-US",
    "de-DE",
    "de-CH",
    "de-AT",
    "fr-FR",
    "nl-NL",
    "en-IN",
    "pt-BR",
    "da-DK",
    "pl-PL",
    "ja-JP",
    "tr-TR",
    "en-ZA",
  ])("leaves a formatted amount alone in %s", (locale) => {
    const amounts = ["EUR", "USD", "CHF", "CAD", "DKK", "PLN", "ZAR"].map(
      (code) => `format-currency(-1234567.5, '${code}')`,
    );
    const row = [...amounts, "format-number(-1234567.5, '#,##0.00')", "format-number(-0.5, '0%')"]
      .map((one) => `[[${one}]]`)
      .join("\t");
    expect(csv(row, {}, { locale })).toBe(merge(row, "<O/>", { format: "text", locale }));
  });
});

it("lets markers make the cells of a row", () => {
  expect(csv("[[#each ('a,b', '=c')]][[.]][[#if position() < last()]],[[#end]][[#end]]")).toBe(`"a,b",'=c`);
});

it("refuses a quote that is never closed", () => {
  expect(() => csv('A,B\n"[[$a]],x\n', { a: 1 })).toThrow(/template:2:\d+: A quote that opens a cell/);
});

it("bounds a cell that never ends", () => {
  const template = "[[#each 1 to 1000]][[#each 1 to 1000]]xxxx[[#end]][[#end]][[1 div 'x']]";
  expect(() => csv(template, {}, { strict: true, limits: { maxOutputBytes: 1000 } })).toThrow(/maxOutputBytes/);
});

it.each([
  ['A,B,C\r\n"[[#each (2, 1) #sort .]]",,\r\n[[.]],x,\r\n[[#end]],,\r\n', "A,B,C\r\n1,x,\r\n2,x,\r\n"],
  ['"A";"B"\n"[[#if 1]]";""\n"[[1]]";""\n"[[#end]]";""\n', '"A";"B"\n"1";""\n'],
  ["A,B\n[[#if 1]],[[#end]]\n", "A,B\n,\n"],
])("takes a template as a spreadsheet saves it: %j", (template, output) => expect(csv(template)).toBe(output));
