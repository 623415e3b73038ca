import fc from "fast-check";
import { DateTime } from "luxon";
import { describe, expect, it } from "vitest";
import { toXml } from "../../lambda/index.ts";
import { failureOf, holding, render } from "../support/merging.ts";

const list = (values) => `<a>${values.map((value, index) => `<V n="${index}">${value}</V>`).join("")}</a>`;
const evaluate = (expression, values, options) =>
  render(`[[${expression}]]`, list(values), { strict: true, ...options }).output.replaceAll("\u00a0", " ");
const codesOf = (template, values) => render(template, list(values)).warnings.map(({ code }) => code);
const sorted = (values, options) =>
  render('<i data-each="V" data-sort=".">[[@n]]</i>', list(values), { strict: true, ...options })
    .output.match(/\d+/g)
    .map((index) => values[index]);
const london = { timeZone: "Europe/London" };

describe("numbers", () => {
  it.each([
    ["V > 1000", ["+1200.00"], "true"],
    ["sum(V)", ["+1200.00", "1.0E7", " 25e-2\n"], "10001200.25"],
    ["format-number(V, '#,##0.0%')", ["-1.2345E+1"], "-1,234.5%"],
    ["V + 0", ["9007199254740992"], "9007199254740992"],
    ["V[. = 9007199254740993]/@n", ["9007199254740992", "09007199254740993.0"], "1"],
    ["V[. != -9007199254740993]/@n", ["-9007199254740993", "-9007199254740992"], "1"],
    ["V[. > 9007199254740992]/@n", ["9007199254740992", "9007199254740993"], "1"],
    ["9007199254740993 = 9007199254740992", [], "false"],
    ["format-number(12345678901234567890.5, '0.0')", [], "12345678901234567890.5"],
    ["max(V)", ["12345678901234567891", "12345678901234567892"], "12345678901234567892"],
    ["count(V[. = min(../V)])", ["9007199254740993", "9007199254740992"], "1"],
    ["max(V)", ["+2.50", "1E0"], "2.5"],
    ["concat(V = 0, V < 0, V >= 0, min(V))", ["-0.00000000000000000"], "truefalsetrue0"],
    ["V[1] = V[2]", ["1.0", "1"], "false"],
    ["choose(V, 'yes', 'no')", ["0E-8"], "no"],
    ["default(V + 0, 'none')", ["1e999"], "none"],
  ])("%s of %j", (expression, values, output) => {
    expect(evaluate(expression, values)).toBe(output);
  });

  it("refuses to format a number that would print as infinity", () => {
    expect(failureOf(() => evaluate("format-number(V, '0')", ["9".repeat(400)])).message).toMatch(/too large/);
  });
});

describe("arithmetic that loses cents or whole digits", () => {
  it.each([
    ["V + 1", ["12345678901234567890"]],
    ["V mod 97", ["123456789012345678901234"]],
    ["V * V", ["123456789123"]],
    ["number(V)", ["12345678901234567890"]],
    ["abs(V)", ["12345678901234.56"]],
    ["round(V, 2)", ["12345678901234.56"]],
    ["format-currency(sum(V), 'IDR')", ["9345678901234.56", "1000000000000.01"]],
  ])("%s warns of %j", (expression, values) => {
    expect(codesOf(`[[${expression}]]`, values)).toEqual(["rounded-number"]);
  });

  it.each([
    ["V + 1", ["9007199254740990"]],
    ["V div 3", ["0.30000000000000004"]],
    ["V * V", ["1.0E10"]],
    ["format-currency(V, 'IDR')", ["12345678901234567890.12"]],
    ["sum(V)", ["9345678901234.56", "0.01"]],
    ["max(V)", ["12345678901234567890", "1"]],
    ["number(V) = number(V)", ["12345678901234567890"]],
  ])("%s is quiet about %j", (expression, values) => {
    expect(codesOf(`[[${expression}]]`, values)).toEqual([]);
  });
});

describe("dates", () => {
  it.each([
    ["V[1] < V[2]", ["2026-01-04", "2026-03-04"], {}, "true"],
    ["V[1] < V[2]", ["2026-07-04", "2026-07-03T23:30:00Z"], london, "true"],
    ["V[1] < V[2]", ["2026-07-04", "2026-07-03T23:30:00Z"], {}, "false"],
    ["V[1] < V[2]", ["2026-03-04T10:00:00.1234Z", "2026-03-04T10:00:00.1235Z"], {}, "true"],
    ["V[1] < V[2]", ["0999-12-31", "2026-03"], london, "true"],
    ["V[1] < V[2]", ["10:00:00+02:00", "09:00Z"], {}, "true"],
    ["V[1] < V[2]", ["/Date(-1000)/", "Thu, 1 Jan 1970 00:00:00 GMT"], {}, "true"],
    ["V >= '2026-03-04' and V <= '2026-03-04'", ["2026-03-04+13:00"], {}, "true"],
    ["V > '2026-03-03' and V < 20260305", ["20260304"], {}, "true"],
    ["V < 20260305", ["2026-03-04"], {}, "true"],
    ["V < $today", ["2026-03-04"], { params: { today: "2026-03-05" } }, "true"],
    ["V = '2026-03-04T00:00:00Z'", ["2026-03-04"], {}, "false"],
    ["V[. = max(../V)]/@n", [" 2026-03-04 ", " 2026-11-01 ", "20251231"], {}, "1"],
    ["format-date(V, 'yyyy-MM-dd HH:mm')", ["/Date(1772667000000+0100)/"], {}, "2026-03-04 23:30"],
    ["format-date(V, 'HH:mm XXX')", ["10:15:00+02:00"], london, "10:15 +02:00"],
    ["format-date(V, 'HH:mm z, zzzz')", ["10:15"], { timeZone: "America/New_York" }, "10:15 ET, Eastern Time"],
    ["format-date(V, 'HH:mm z')", ["10:15"], { timeZone: "Pacific/Honolulu" }, "10:15 HST"],
    ["format-date(V, 'HH:mm z')", ["10:15"], {}, "10:15 UTC"],
    ["format-date(V, 'HH:mm z')", ["10:15:00Z"], { timeZone: "Asia/Tokyo" }, "10:15 UTC"],
    ["format-date(V, 'HH:mm XXX')", ["2026-10-25T01:30"], london, "01:30 +01:00"],
    ["format-date(V, 'HH:mm XXX')", ["2026-10-25T02:00"], london, "02:00 Z"],
    ["format-date(V, 'HH:mm XXX')", ["2026-03-29T01:30"], london, "02:30 +01:00"],
    ["format-date(V, 'd HH:mm')", ["2026-03-04T24:00:00"], {}, "5 00:00"],
    ["parse-date(V, 'dd/MM/yy')", ["01/02/60"], {}, "2060-02-01"],
    ["parse-date(V, 'dd/MM/yy')", ["01/02/61"], {}, "1961-02-01"],
  ])("%s of %j with %j", (expression, values, options, output) => {
    expect(evaluate(expression, values, options)).toBe(output);
  });
});

describe("booleans", () => {
  it.each([
    ["false", "false true"],
    [" 0 ", "false true"],
    ["FALSE", "false true"],
    ["1", "true false"],
    ["other", "true false"],
  ])("reads %j beside a boolean, in a node or a param", (value, output) => {
    for (const side of ["V", "$v"]) {
      const tests = [`${side} = true(), ' ', false() = ${side}`, `${side} != false(), ' ', true() != ${side}`];
      for (const test of tests) expect(evaluate(`concat(${test})`, [value], { params: { v: value } })).toBe(output);
    }
  });

  it("takes a missing node for false", () => {
    expect(evaluate("concat(V = false(), V != true(), V = true())", [])).toBe("truetruefalse");
  });
});

describe("text that could be read in two ways", () => {
  const HIDING = [
    "[[V > 1000]]",
    "[[count(V[1000 >= .])]]",
    "[[V < V]]",
    "[[number(V[2]) > 1000]]",
    "[[V[2] * 2 > 1000]]",
    "[[default(V[2] * 2, 0)]]",
    "[[default(number(V[2]), 0)]]",
    "[[default(sum(V), 0)]]",
    "[[default(format-number(max(V), '0'), '-')]]",
    "[[avg(V) = 5]]",
    '<b data-if="min(V)"></b>',
    '<b data-let-total="sum(V)">[[default($total, 0)]]</b>',
    '<b data-each="V" data-sort="."></b>',
  ];

  it.each(HIDING)("warns, or fails with strict, in %s", (template) => {
    for (const [text, remedy] of [
      ["1,200.00", /"1,200.00".*parse-number/],
      ["1.200,00", /"1.200,00".*parse-number\(value, 'de'\)/],
      ["03/04/2026", /"03\/04\/2026".*parse-date/],
    ]) {
      const message = expect.stringMatching(remedy);
      expect(render(template, list(["5", text])).warnings).toMatchObject([{ code: "ambiguous-value", message }]);
      const failure = failureOf(() => render(template, list(["5", text]), { strict: true }));
      expect(failure).toMatchObject({ name: "DataError", message });
    }
  });

  it.each(HIDING)("is not suspected of other text in %s", (template) => {
    for (const text of ["n/a", "", "1.2.10", "INV-2026-03", "020 7946 0958"])
      expect(codesOf(template, ["5", text])).toEqual([]);
  });

  it.each([
    "1,5",
    "1.234,50",
    "1 200",
    "1'200.50",
    "12.50-",
    "$1,200",
    "4.3.2026",
    "04-OCT-26",
    "March 4, 2026",
    "9:05",
  ])("includes %s", (text) => expect(codesOf("[[V > 1]]", [text])).toEqual(["ambiguous-value"]));

  it.each([
    ["[[sum(V)]]", ["1,5"], ["not-a-number"]],
    ["[[V[number(.) = number(.)]]]", ["1,5", "2"], []],
    ["[[V > Missing]]", ["1,5"], []],
    ["[[V > 2025]]", ["2026-03-04"], ["ambiguous-value"]],
    ["[['17:00' < V]]", ["2026-03-04T18:00"], ["ambiguous-value"]],
    ["[[V > 3]]", ["2026-03-04"], []],
    ['<b data-each="V" data-sort="."></b>', ["2026/03/04", "2025/12/31"], []],
    ['<b data-each="V" data-sort="."></b>', ["04/03/2026", "31/12/2025"], ["ambiguous-value"]],
  ])("%s of %j warns %j", (template, values, codes) => {
    expect(codesOf(template, values)).toEqual(codes);
  });
});

describe("currencies", () => {
  it.each([
    ["'COP'", "10.50", "COP 10.50"],
    ["'COP'", "1000.00", "COP 1,000"],
    ["'IQD'", "1.125", "IQD 1.125"],
    ["'JPY'", "10.5", "¥11"],
    ["'EUR', 5", "0.00101", "€0.00101"],
    ["'EUR', 5", "2", "€2.00"],
    ["'EUR', 0", "0.4", "€0"],
    ["'JPY', 2", "10.5", "¥10.5"],
    ["'EUR', V/@n + 3", "1.23456", "€1.235"],
  ])("writes with %s: %s", (rest, value, output) => {
    expect(evaluate(`format-currency(V, ${rest})`, [value])).toBe(output);
    expect(codesOf(`[[format-currency(V, ${rest})]]`, [value])).toEqual([]);
  });

  it("warns of each amount that is rounded to zero, even with strict", () => {
    const template = `<i data-each="V">[[format-currency(., 'EUR')]]</i>`;
    const { warnings } = render(template, list(["0.00101", "-1e-3", "0.000", "0.005"]), { strict: true });
    expect(warnings).toMatchObject([{ code: "rounded-to-zero", count: 2 }]);
  });

  it("blames the template or the data for a wrong number of decimals", () => {
    expect(failureOf(() => evaluate("format-currency(1, 'EUR', -1)", [])).name).toBe("TemplateError");
    expect(failureOf(() => evaluate("format-currency(1, 'EUR', V)", ["2.5"])).name).toBe("DataError");
  });
});

it("takes a locale spelt with an underscore", () => {
  expect(evaluate("format-number(parse-number(V, 'de_DE'), '#,##0.00')", ["1234,5"], { locale: "pt_BR" })).toBe(
    "1.234,50",
  );
});

it("reads JSON data as it reads XML", () => {
  const data = '{"due":"2026-01-04","paid":false,"id":[9007199254740993,9.007199254740992e15]}';
  const { output } = render("[[due < '2026-02-01']] [[paid = true()]] [[max(id)]] [[id[1] > id[2]]]", toXml(data));
  expect(output).toBe("true false 9007199254740993 true");
});

describe("one reading", () => {
  // Each value is written in one of many ways, beside a whole number that gives its true order.
  const numbers = fc
    .tuple(fc.constantFrom(0n, 2n ** 53n * 1000n, -(10n ** 25n)), fc.bigInt(-1500n, 1500n), fc.nat(3))
    .map(([base, step, form]) => {
      const order = base + step;
      const digits = String(order < 0 ? -order : order).padStart(4, "0");
      const plain = `${digits.slice(0, -3)}.${digits.slice(-3)}`;
      const unsigned = [plain, `0${plain}00`, `${digits}E-3`, `0.${digits}e+${digits.length - 3}`][form];
      return { order, text: (order < 0 ? "-" : form % 2 ? "+" : "") + unsigned };
    });
  // Half hours around the start of summer time in London.
  const dates = fc.tuple(fc.integer({ min: -60, max: 60 }), fc.nat(4)).map(([halfHours, form]) => {
    const order = Date.UTC(2026, 2, 29) + halfHours * 1_800_000;
    const moment = DateTime.fromMillis(order, { zone: london.timeZone });
    const local = moment.toISO({ includeOffset: false }).replace("T00:00:00.000", "");
    const far = moment.setZone("UTC+9");
    return {
      order,
      text: [local, far.toISO(), far.toRFC2822(), `/Date(${order})/`, moment.toISO({ format: "basic" })][form],
    };
  });

  it.each([
    ["numbers", numbers],
    ["dates", dates],
  ])("orders %s alike in sorts, comparisons, min and max", (_, value) => {
    const property = fc.property(fc.array(value, { minLength: 2, maxLength: 6 }), (values) => {
      const texts = values.map(({ text }) => text);
      const expected = values.toSorted((a, b) => Number(a.order - b.order));
      expect(sorted(texts, london)).toEqual(expected.map(({ text }) => text));
      const [first, ...rest] = values;
      const counts = [
        ["V[. < ../V[1]]", ({ order }) => order < first.order],
        ["V[$first >= .]", ({ order }) => first.order >= order],
        ["V[. > ../V[position() > 1]]", ({ order }) => rest.some((other) => order > other.order)],
        ["V[. <= min(../V)]", ({ order }) => order === expected[0].order],
        ["V[. >= max(../V)]", ({ order }) => order === expected.at(-1).order],
      ];
      const all = `concat(${counts.map(([path]) => `count(${path})`)})`;
      expect(evaluate(all, texts, { ...london, params: { first: first.text } })).toBe(
        counts.map(([, test]) => values.filter(test).length).join(""),
      );
    });
    fc.assert(property, { seed: 11, numRuns: 200 });
  });

  const formats = (expression, text) => {
    try {
      return render(`[[${expression}]]`, holding(text)).output !== "";
    } catch (error) {
      if (error.name !== "DataError") throw error;
      return false;
    }
  };

  it("reads a short amount as the nearest number", () => {
    const property = fc.property(fc.stringMatching(/^[0-9]{1,9}(\.[0-9]{0,8})?$/), (text) => {
      expect(evaluate("V - $nearest", [text], { params: { nearest: Number(text) } })).toBe("0");
    });
    fc.assert(property, { seed: 14, numRuns: 400 });
  });

  it("calculates with just the numbers that it formats", () => {
    const property = fc.property(
      fc.stringMatching(/^[ \u00a0]?[-+]?[0-9.,]{0,4}([eEx][-+]?[0-9]{0,3})?\n?$/),
      (text) => {
        const { output } = render("[[V * 0 = 0]] [[sum(V) * 0 = 0]] [[V <= V]]", holding(text));
        expect(output).toBe(Array(3).fill(formats("format-number(V, '0')", text)).join(" "));
      },
    );
    fc.assert(property, { seed: 12, numRuns: 400 });
  });

  it("orders just the dates that it formats", () => {
    const written = /^202[46]-?[01][0-3]-?[0-3][019]([T ][0-2][045]:[056]0(:[056]0)?(Z|[-+][01][25]:[06]0)?)?$/;
    const property = fc.property(fc.stringMatching(written), (text) => {
      const { output } = render("[[V > '1999-01-01']]", holding(text));
      expect(output).toBe(String(formats("format-date(V, 'yyyy')", text)));
    });
    fc.assert(property, { seed: 13, numRuns: 400 });
  });
});
