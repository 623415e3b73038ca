import { describe, expect, it } from "vitest";
import { compile } from "../../lambda/index.ts";
import { failureOf, render } from "../support/merging.ts";

const filesOf = (languages) =>
  Object.fromEntries(Object.entries(languages).map(([path, json]) => [`${path}.json`, JSON.stringify(json)]));

/** Renders one message, with the arguments `x` and `y`. */
function say(message, x, options = {}) {
  const partials = filesOf({ [`messages/${options.locale ?? "en"}`]: { m: message } });
  return render("[[t('m', 'x', $x, 'y', 'Y')]]", "<a/>", { format: "text", partials, params: { x }, ...options });
}

const FILES = "{x, plural, =0 {no files} one {# file} other {# files}}";

describe("a message", () => {
  it.each([
    ["L'{x} et l'{y}", "eau", "L'eau et l'Y"],
    ["'{x} is open", "it", "'it is open"],
    ["{x}'s, ''{y}'', it''s", "Al", "Al's, 'Y', it's"],
    ["'{'{x}'}' '{z}'", "a", "{a} {z}"],
    ["{x, select, a {the boys'} other {l'{y}}}", "a", "the boys'"],
    ["{x, plural, other {l'# '#'}}", 2, "l'2 #"],
    ["<b>{x}</b> '<i>'", "a", "<b>a</b> '<i>'"],
    [FILES, " 1.0 ", "1 file"],
    [FILES, "0.00", "no files"],
    [FILES, "12345678901234567890", "12,345,678,901,234,567,890 files"],
    ["{x} {x, plural, other {#}}", "01200", "01200 1,200"],
    ["{x, plural, offset:1 one {{y} and # other} other {{y} and # others}}", 2, "Y and 1 other"],
    ["{x, selectordinal, one {#st} two {#nd} few {#rd} other {#th}}", 22, "22nd"],
    ["{x, select, true {yes} other {no}}", true, "yes"],
    ["{x, select, a {A} other {?}}", "constructor", "?"],
    ["{y, select, Y {fine} other {{x, date}}}", "never read", "fine"],
    ["{x, number, ::.00} {x, number, integer} {x, number, #,##0.0}", "1.005", "1.01 1 1.0"],
    ["{x, number, percent} {x, number, ::percent scale/100}", "0.25", "25% 25%"],
    ["{x, number, ::currency/COP}", "10.50", "COP\u00a010.50"],
    [
      "{x, date, long} | {x, date, d 'of' MMMM} | {x, date, ::MMMd}",
      "2026-03-04",
      "March 4, 2026 | 4 of March | Mar 4",
    ],
    ["{x, date}", "", ""],
    ["", "", ""],
  ])("%s with %j is %s", (message, x, output) => {
    expect(say(message, x, { timeZone: "America/Los_Angeles" })).toEqual({ output, warnings: [] });
  });

  it("shows a moment in the job's zone and locale", () => {
    const options = { locale: "de", timeZone: "Asia/Tokyo" };
    expect(say("{x, date, medium} {x, time, short}", "2026-03-04T23:30:00Z", options).output).toBe("05.03.2026 08:30");
  });

  it("is escaped, and its arguments are never read as messages or tokens", () => {
    expect(say("<b>{x}", "{y} & [[1]]", { format: "html" }).output).toBe("&lt;b&gt;{y} &amp; [[1]]");
  });

  it.each([
    [FILES, "", " files", "not-a-number", /counts by \{x\}/],
    ["Hi {who}", "a", "Hi ", "missing-value", /\{who\}, which this call does not give/],
    ["File '{x}'", "a", "File {x}", "missing-value", /''\{x\}''/],
  ])("%s with %j warns, or fails if strict", (message, x, output, code, text) => {
    expect(say(message, x)).toMatchObject({ output, warnings: [{ code, message: expect.stringMatching(text) }] });
    expect(failureOf(() => say(message, x, { strict: true })).name).toBe("DataError");
  });

  it.each([
    [FILES, "many"],
    [FILES, "1,200"],
    ["{x, number}", "0x10"],
    ["{x, date}", "03/04/2026"],
  ])("%s refuses %s", (message, x) => {
    expect(failureOf(() => say(message, x))).toMatchObject({
      name: "DataError",
      reason: expect.stringContaining('The message "m" (messages/en.json:1) cannot use {x}'),
    });
  });

  it.each([
    ["{x", /not closed/],
    ["{x, plural, one {a}}", /"other"/],
    ["{x, plural, ones {a} other {b}}", /"ones"/],
    ["{x, money}", /number, date/],
    ["{{x}}", /\{name\}/],
    ["{x, number, currency}", /::currency\/EUR/],
    ["{x, number, ::currency/EURO}", /skeleton/],
    ["{x, number, ::scale/x}", /skeleton/],
    ["{x, number, ::nonsense}", /skeleton/],
    ["{x, date, YYYY-MM-DD}", /"DD" is not a field/],
  ])("%s is refused in any language when the template compiles", (message, reason) => {
    const partials = { "messages/fr.json": `{\n "a": "b",\n "m": ${JSON.stringify(message)} }` };
    expect(failureOf(() => compile("[[t('a')]]", { partials }))).toMatchObject({
      name: "TemplateError",
      file: "messages/fr.json",
      line: 3,
      reason: expect.stringMatching(reason),
    });
  });
});

describe("finding a message", () => {
  const partials = filesOf({
    "../_shared/messages/de": { a: "shared de", b: "shared de", c: "shared de" },
    "messages/de": { a: "de", b: "de" },
    "messages/de_at": { a: "AT" },
    "messages/zh-Hant": { a: "Hant" },
    "messages/en": { a: "en", only: { here: "en" }, files: FILES },
    "messages/notes": ["not a language"],
  });

  it.each([
    ["de-AT", "t('a') || t('b') || t('c')", "ATdeshared de"],
    ["de_CH", "t('a')", "de"],
    ["de-AT-u-nu-latn", "t('a')", "AT"],
    ["zh-TW", "t('a')", "Hant"],
    ["en-GB", "t('only.here')", "en"],
    ["de", "default(t('unit.' || @id), @id)", "7"],
    ["de", "if (t('toString')) then 1 else 0", "0"],
  ])("in %s, %s is %s", (locale, expression, output) => {
    expect(render(`[[${expression}]]`, undefined, { partials, locale, strict: true })).toEqual({
      output,
      warnings: [],
    });
  });

  it("falls back with a warning, counting as the message's language does", () => {
    expect(
      render("[[default(t('files', 'x', 1021), '')]]", undefined, { partials, locale: "uk", strict: true }),
    ).toMatchObject({
      output: "1\u00a0021 files",
      warnings: [{ code: "missing-message", message: expect.stringContaining("messages/uk.json") }],
    });
  });

  it("falls back to defaultLocale", () => {
    const template = compile("[[t('a')]]", { partials, locale: "it" });
    expect(template.render("<a/>", { defaultLocale: "de-AT" }).output).toBe("AT");
    expect(template.render("<a/>").output).toBe("en");
    expect(failureOf(() => template.render("<a/>", { defaultLocale: "xx" })).name).toBe("InvalidJob");
  });

  it("treats a key that no file has as a missing path", () => {
    const warnings = [{ code: "missing-value", message: expect.stringContaining('Did you mean "files"?') }];
    expect(render("[[t('file')]]", undefined, { partials })).toMatchObject({ output: "", warnings });
    expect(failureOf(() => render("[[t('file')]]", undefined, { partials, strict: true })).name).toBe("DataError");
  });

  it.each(['{ "a": "b", }', '["a"]', '{ "a": ["b"] }', '{ "a.b": "1", "a": { "b": "2" } }'])("refuses %s", (json) => {
    const options = { partials: { "messages/en.json": json } };
    expect(failureOf(() => compile("[[t('a')]]", options))).toMatchObject({ name: "TemplateError", line: 1 });
    expect(render("no messages", undefined, options).output).toBe("no messages");
  });

  it.each(["t('a', 'x')", "t('a', Name, 1)", "t('a', 'x', 1, 'x', 2)"])("refuses %s", (call) => {
    expect(failureOf(() => compile(`[[${call}]]`)).name).toBe("TemplateError");
  });
});
