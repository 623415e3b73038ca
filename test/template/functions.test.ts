import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { failureOf, holding, render } from "../support/merging.ts";

const evaluate = (expression, value, options) =>
  render(`[[${expression}]]`, holding(value), { strict: true, ...options }).output.replace(/[\u00a0\u202f]/g, " ");

describe("numbers", () => {
  it.each([
    ["#,##0.00", "1234567.891", "1,234,567.89"],
    ["0.00", " 1.005 ", "1.01"],
    ["0.00", "-1.005", "-1.01"],
    ["0.00", "-0.001", "0.00"],
    ["0", "+2.5", "3"],
    ["0.0#", "2", "2.0"],
    ["#.##", ".5", "0.5"],
    ["00000", "42", "00042"],
    ["0.0%", "0.1235", "12.4%"],
    ["$#,##0.00", "-5", "-$5.00"],
    ["#,##0.00;(#,##0.00)", "-1234", "(1,234.00)"],
    ["#,##0.00;(#,##0.00)", "-0.001", "0.00"],
    ["0.0 kg", "3", "3.0 kg"],
    ["0.0‰", "0.01235", "12.4‰"],
    ["0.0'%'", "12.35", "12.4%"],
    ["'#;'0 o''clock", "7", "#;7 o'clock"],
    ["#,##0,-", "1500", "1,500,-"],
    ["#,##0.00", "12345678901234567890.125", "12,345,678,901,234,567,890.13"],
    ["0.00", " ", ""],
  ])("formats with %s: %s", (picture, value, output) => {
    expect(evaluate(`format-number(V, "${picture}")`, value)).toBe(output);
  });

  it.each([
    ["format-number(V, '#,##0.00')", "es-ES", "1.234,50"],
    ["format-number(V * 1000, '#,##0')", "en-IN", "12,34,500"],
    ["format-number(V, '0.00', 'en')", "de-DE", "1234.50"],
    ["format-number(V, '0.00', concat('pt', '_BR'))", "en-US", "1234,50"],
    ["format-number(V, '0.00', default(Locale, ''))", "de-DE", "1234,50"],
    ["format-currency(V, 'EUR')", "de-DE", "1.234,50 €"],
    ["format-currency(V, 'JPY')", "en-US", "¥1,235"],
    ["format-currency(-V, 'gbp')", "en-GB", "-£1,234.50"],
  ])("follows the locale: %s in %s", (expression, locale, output) => {
    expect(evaluate(expression, "1234.5", { locale })).toBe(output);
  });

  it("writes any amount as Intl does, in any locale", () => {
    const grouped = { useGrouping: "always" };
    const formats = [
      ["format-number(V, '#,##0.00')", { ...grouped, minimumFractionDigits: 2, maximumFractionDigits: 2 }],
      ["format-number(V, '#,##0')", { ...grouped, maximumFractionDigits: 0 }],
      ["format-number(V, '0.0##')", { useGrouping: false, minimumFractionDigits: 1, maximumFractionDigits: 3 }],
      ["format-number(V, '000.##')", { useGrouping: false, minimumIntegerDigits: 3, maximumFractionDigits: 2 }],
      ...["EUR", "JPY", "KWD", "CVE"].map((currency) => [
        `format-currency(V, '${currency}')`,
        { style: "currency", currency },
      ]),
    ];
    const locales = "en-US en-IN de-DE de-AT de-CH es-ES fr-FR fr-CH pl pt-PT pt-CV ar-EG he hi bn ja zh-u-nu-hanidec";
    const amount = fc.stringMatching(/^-?[0-9]{1,22}(\.[0-9]{0,3}0?)?$/);
    const cases = fc.tuple(fc.constantFrom(...formats), fc.constantFrom(...locales.split(" ")), amount);
    fc.assert(
      fc.property(cases, ([[expression, options], locale, value]) => {
        const expected = new Intl.NumberFormat(locale, { ...options, signDisplay: "negative" }).format(value);
        expect(render(`[[${expression}]]`, holding(value), { locale }).output).toBe(expected);
      }),
      { seed: 1, numRuns: 2000 },
    );
  });

  it.each([
    ["de", "1.234.567,50", "1234567.5"],
    ["de", "12,5-", "-12.5"],
    ["fr", "-1 234,5", "-1234.5"],
    ["de-CH", "1'234.50", "1234.5"],
    ["en-IN", "12,34,567", "1234567"],
    ["en", "12,345,678,901,234,567.25", "12345678901234567.25"],
    ["de", "", ""],
  ])("parses in %s: %s", (locale, value, output) => {
    expect(evaluate(`parse-number(V, '${locale}')`, value)).toBe(output);
  });

  it.each([
    ["100.1 - 100", "0.1"],
    ["0.1 + 0.2 = 0.3", "true"],
    ["round(1.005 * 100)", "101"],
    ["floor(0.3 div 0.1)", "3"],
    ["5.5 mod 0.1", "0"],
    ["1 div 3", "0.333333333333333"],
    ["-0.00000012", "-0.00000012"],
    ["1000000 * 1000000 * 1000000 * 10000", "10000000000000000000000"],
    ["0 * -1", "0"],
  ])("calculates %s in decimals", (expression, output) => {
    expect(evaluate(expression, "")).toBe(output);
  });

  it("adds many amounts without drift", () => {
    expect(
      render("[[sum(V)]] [[avg(V)]] [[min(V)]] [[max(V)]]", `<a>${"<V>0.1</V><V>19.99</V>".repeat(5000)}</a>`).output,
    ).toBe("100450 10.045 0.1 19.99");
  });

  it("warns when the currency is blank, and writes no amount without it", () => {
    expect(render("[[format-currency(V, V/@c)]]", '<a><V c="">5</V></a>')).toMatchObject({
      output: "",
      warnings: [{ code: "missing-value" }],
    });
  });
});

describe("dates", () => {
  const london = { locale: "en-GB", timeZone: "Europe/London" };

  it.each([
    ["long", "2026-03-04", london, "4 March 2026"],
    ["short", "2026-03-04", {}, "3/4/26"],
    ["full", "2026-03-04T23:30:00-05:00", { locale: "de" }, "Donnerstag, 5. März 2026"],
    ["d MMM yyyy HH:mm z", "2026-07-04T23:30:00Z", london, "5 Jul 2026 00:30 BST"],
    ["EEEE d MMMM", "2026-03-04", { locale: "pl" }, "środa 4 marca"],
    ["d. MMM yyyy", "2026-03-04", { locale: "cs" }, "4. bře 2026"],
    ["MMMM", "2026-03-04", { locale: "zh" }, "三月"],
    ["MMMd日", "2026-03-04", { locale: "ja" }, "3月4日"],
    ["E h:mm a", "2026-03-04 15:05", {}, "Wed 3:05 PM"],
    ["yyyy-MM-dd'T'HH:mm:ss.SSSXXX", "2026-03-04T10:00:00.1234567+02:00", {}, "2026-03-04T08:00:00.123Z"],
    ["h 'o''clock'", "2026-03-04T15:00", {}, "3 o'clock"],
    ["yyyy年M月d日", "2026-03-04", { locale: "ja" }, "2026年3月4日"],
    ["yyyy-MM-dd HH:mm", "2026-03-29T01:30:00", london, "2026-03-29 01:30"],
    ["yyyy-MM-dd", "2026-03-04+13:00", { timeZone: "America/Los_Angeles" }, "2026-03-04"],
    ["yyyy-MM-dd HH:mm", "20260304T101500Z", {}, "2026-03-04 10:15"],
    ["yyyy-MM-dd HH:mm", "Wed, 4 Mar 2026 22:00:00 EST", {}, "2026-03-05 03:00"],
    ["yyyy-MM-dd", "0001-01-01T00:00:00", london, "0001-01-01"],
    ["MMMM yyyy", "2026-03", {}, "March 2026"],
    ["HH:mm", "10:15:00+02:00", {}, "10:15"],
    ["long", "\n", {}, ""],
  ])("formats with %s: %s", (pattern, value, options, output) => {
    expect(evaluate(`format-date(V, "${pattern}")`, value, options)).toBe(output);
  });

  it.each([
    ["dd/MM/yyyy", "03/04/1900", "1900-04-03"],
    ["M/d/yyyy h:mm a", "3/4/2026 1:05 PM", "2026-03-04T13:05:00"],
    ["d MMMM yyyy", "4 März 2026", "2026-03-04"],
    ["dd-MMM-yyyy", "04-OCT-2026", "2026-10-04"],
    ["yyyyMMddHHmmssZ", "20260304101500+0100", "2026-03-04T10:15:00+01:00"],
    ["dd/MM/yyyy HH:mm", "3/4/2026 9:05", "2026-04-03T09:05:00"],
    ["d/M/y", "3/4/2026", "2026-04-03"],
    ["MM/yyyy", "03/2026", "2026-03"],
  ])("parses with %s: %s", (pattern, value, output) => {
    expect(evaluate(`parse-date(V, '${pattern}')`, value, { locale: "de" })).toBe(output);
  });
});

describe("text", () => {
  it.each([
    ["upper-case(V)", "straße", "en", "STRASSE"],
    ["upper-case(V)", "izmir", "tr", "İZMİR"],
    ["lower-case(V)", "ÉA", "en-US", "éa"],
    ["concat(string-length(V), substring(V, 2, 1), translate(V, '😀b', '😎'))", "a😀b", "en", "3😀a😎"],
    ["string-join(V | V/text(), ', ')", "x", "en", "x, x"],
    ["default(V, 'none')", " ", "en", "none"],
    ["default(V, 'none')", "0", "en", "0"],
  ])("evaluates %s", (expression, value, locale, output) => {
    expect(evaluate(expression, value, { locale })).toBe(output);
  });
});

describe("refusals", () => {
  it.each([
    ["format-number(V, '0')", "1.234,50", /"1.234,50".*parse-number/],
    ["format-number(1, '0', V)", "nowhere-at-all", /"nowhere-at-all" is not a known locale/],
    ["format-currency(V, 'EUR')", "€5", /"€5".*parse-number/],
    ["format-currency(1, V)", "Euro", /"Euro".*currency code/],
    ["parse-number(V, 'de')", "1.5", /"1.5" is not a number as "de"/],
    ["parse-number(V, 'en')", "0,123", /"0,123"/],
    ["format-date(V, 'long')", "03/04/2026", /"03\/04\/2026".*parse-date/],
    ["format-date(V, 'long')", "2026", /parse-date/],
    ["format-date(V, 'long')", "2026-02-30", /not a date that exists/],
    ["format-date(V, 'long')", "2026-03-04T10:00+99:00", /offset/],
    ["format-date(V, 'long')", "4 Mar 2026 10:00 +0199", /offset/],
    ["format-date(V, 'long')", "Thu, 4 Mar 2026 10:00 GMT", /day of the week/],
    ["parse-date(V, 'yyyyMMddHHmmZ')", "202603041000+5500", /offset/],
    ["parse-date(V, 'd/M/y')", "3/4/26", /"3\/4\/26"/],
    ["parse-date(V, 'ddMMyyyy')", "1122026", /"1122026"/],
    ["format-date(V, 'long')", "10:15", /not a whole date/],
    ["format-date(V, 'd MMM')", "2026-03", /not a whole date/],
    ["parse-date(V, 'dd/MM/yyyy')", "04/13/2026", /"04\/13\/2026"/],
  ])("refuses the data of %s: %s", (expression, value, message) => {
    expect(failureOf(() => evaluate(expression, value))).toMatchObject({
      name: "DataError",
      line: 1,
      message: expect.stringMatching(message),
    });
  });

  it.each([
    ["format-number(V, '#.##0,00')", /number picture/],
    ["format-number(V, '0,00')", /number picture/],
    ["format-number(V, '#,##0,')", /number picture/],
    ["format-number(V, '0;(0);-')", /number picture/],
    ["format-number(V, '¤0.00')", /format-currency/],
    ["format-number(V, 'N2')", /number picture/],
    ["format-currency(V, '€')", /currency code/],
    ["parse-number(V, 'xx')", /not a known locale/],
    ["format-date(V, 'YYYY-MM-dd')", /year of a week/],
    ["format-date(V, 'DD/MM/yyyy')", /"DD"/],
    ["format-date(V, 'dd/mm/yyyy')", /minute/],
    ["format-date(V, 'longg')", /not a field/],
    ["parse-date(V, 'dd/MM')", /Include the year/],
  ])("refuses the pattern of %s before there is data", (expression, message) => {
    expect(failureOf(() => render(`<p data-if="false()">[[${expression}]]</p>`))).toMatchObject({
      name: "TemplateError",
      message: expect.stringMatching(message),
    });
  });
});
