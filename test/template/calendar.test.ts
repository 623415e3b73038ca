import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { merge } from "../../lambda/index.ts";
import { failureOf, holding, render } from "../support/merging.ts";

const BERLIN = { timeZone: "Europe/Berlin" };
const value = (expression, options) => merge(`[[${expression}]]`, "<a/>", { strict: true, ...options });

describe("the job's clock", () => {
  it.each([
    ["2026-12-31T20:00:00Z", "Asia/Tokyo", "2027-01-01 2027-01-01T05:00:00+09:00"],
    [new Date("2026-07-01T00:00:00.250Z"), "UTC", "2026-07-01 2026-07-01T00:00:00.250Z"],
    [0, "America/New_York", "1969-12-31 1969-12-31T19:00:00-05:00"],
    ["2026-03-04", "America/New_York", "2026-03-04 2026-03-04T00:00:00-05:00"],
  ])("is %s in %s", (now, timeZone, expected) => {
    expect(value("current-date() || ' ' || current-dateTime()", { now, timeZone })).toBe(expected);
  });

  it("is the real time by default, and stands still during a merge", () => {
    const before = Date.now();
    const times = value("string-join(distinct-values((1 to 50000) ! current-dateTime()), ' ')");
    expect(Date.parse(times)).toBeGreaterThanOrEqual(before);
    expect(Date.parse(times)).toBeLessThanOrEqual(Date.now());
  });

  it.each(["tomorrow", "12:00", "03/04/2026", new Date(Number.NaN), 1e18, true])("cannot be %s", (now) => {
    expect(failureOf(() => value("1", { now }))).toMatchObject({
      name: "InvalidJob",
      reason: expect.stringContaining("now"),
    });
  });
});

describe("date-add", () => {
  it.each([
    ["'2026-01-31', 1, 'month'", "2026-02-28"],
    ["'2024-02-29', 1, 'year'", "2025-02-28"],
    ["'2026-03-01', -1, 'day'", "2026-02-28"],
    ["'20260301', '+2', 'week'", "2026-03-15"],
    ["'2026-10-25', 24, 'hour'", "2026-10-26"],
    ["'2026-03-04+01:00', 1, 'day'", "2026-03-05"],
    ["'2026-11', 3, 'month'", "2027-02"],
    ["'2026-11', -1, 'day'", "2026-10-31"],
    ["'2026-03-28T12:00:00Z', 1, 'day'", "2026-03-29T13:00:00+02:00"],
    ["'2026-03-28T12:00:00Z', 24, 'hour'", "2026-03-29T14:00:00+02:00"],
    ["'2026-01-31T23:30:00Z', 1, 'month'", "2026-03-01T00:30:00+01:00"],
    ["'2026-03-29T01:30', 1, 'hour'", "2026-03-29T03:30:00"],
    ["'2026-10-25T02:30', 1, 'hour'", "2026-10-25T02:30:00+01:00"],
    ["'2026-10-25T02:30:00+01:00', 0, 'day'", "2026-10-25T02:30:00+01:00"],
    ["'2026-03-04 09:00', 1.5, 'hour'", "2026-03-04T10:30:00"],
    ["'23:30+05:30', 45, 'minute'", "00:15:00+05:30"],
    ["'/Date(0)/', 1.005, 'second'", "1970-01-01T01:00:01.005+01:00"],
    ["' ', 1, 'day'", ""],
  ])("(%s) is %s in Berlin", (args, expected) => {
    expect(value(`date-add(${args})`, BERLIN)).toBe(expected);
  });
});

describe("date-diff", () => {
  it.each([
    ["'2026-01-31', '2026-03-02', 'day'", "30"],
    ["'2026-03-02', '2026-01-31', 'week'", "-4"],
    ["'2026-01-31', '2026-02-28', 'month'", "1"],
    ["'2026-03-15', '2026-02-16', 'month'", "0"],
    ["'2000-03-05', '2026-03-04', 'year'", "25"],
    ["'2026-03-29', '2026-03-30', 'day'", "1"],
    ["'2026-03-29', '2026-03-30', 'hour'", "23"],
    ["'2026-03-04', '2026-03-04T23:30:00Z', 'day'", "1"],
    ["'2026-03-04T10:00', '2026-03-04T09:00:01', 'hour'", "0"],
    ["'09:00', '17:30', 'minute'", "510"],
    ["'', '2026-03-04', 'day'", ""],
  ])("(%s) is %s in Berlin", (args, expected) => {
    expect(value(`date-diff(${args})`, BERLIN)).toBe(expected);
  });

  it("counts what date-add added", () => {
    const day = fc.integer({ min: 0, max: 25_000 }).map((days) => new Date(days * 864e5).toISOString().slice(0, 10));
    const unit = fc.constantFrom("year", "month", "week", "day", "hour", "minute", "second");
    const zone = fc.constantFrom("Europe/Berlin", "America/Sao_Paulo", "Australia/Lord_Howe");
    const property = fc.property(day, fc.integer({ min: -30, max: 400 }), unit, zone, (date, n, unit, timeZone) => {
      const params = { from: `${date}T09:15:00Z`, n, unit };
      expect(value("date-diff($from, date-add($from, $n, $unit), $unit)", { params, timeZone })).toBe(String(n));
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  it("is neither less nor greater than anything if a date is missing", () => {
    expect(value("date-diff(Due, '2026-03-04', 'day') < 30 or date-diff(Due, '2026-03-04', 'day') >= 30")).toBe(
      "false",
    );
  });
});

it.each([
  ["parse-date('1772667000', 'unix')", "2026-03-04T23:30:00Z"],
  ["parse-date(1772667000.123, 'unix')", "2026-03-04T23:30:00.123Z"],
  ["parse-date('-1', 'unix-ms')", "1969-12-31T23:59:59.999Z"],
  ["format-duration(3725)", "1 hr, 2 min, 5 sec"],
  ["format-duration(90061.5)", "1 day, 1 hr, 1 min, 1.5 sec"],
  ["format-duration(59.9996)", "1 min"],
  ["format-duration('PT90M')", "1 hr, 30 min"],
  ["format-duration('PT40H')", "40 hr"],
  ["format-duration('-P1Y2M3DT0,5H')", "-1 yr, 2 mths, 3 days, 30 min"],
  ["format-duration('PT0S')", "0 sec"],
  ["format-duration('')", ""],
])("%s is %s", (expression, expected) => {
  expect(value(expression)).toBe(expected);
});

it("writes a duration in the locale's units", () => {
  expect(value("format-duration(3600.5)", { locale: "de" })).toMatch(/^1 Std\.,.* 0,5 Sek\.$/);
});

it.each([
  ["date-add(V, 1, 'day')", "03/04/2026", /parse-date/],
  ["date-add(V, 1, 'day')", "12:00", /time alone/],
  ["date-add('2026-03-04', V, 'month')", "1.5", /whole number/],
  ["date-add('2026-03-04', V, 'hour')", "1,5", /parse-number/],
  ["date-add('2026-03-04', V, 'year')", "1e300", /years 0 to 9999/],
  ["date-add('2026-03-04T00:00Z', V, 'day')", "99999999", /years 0 to 9999/],
  ["date-add('2026-03-04', 1, V)", "fortnight", /year, month/],
  ["date-diff(V, '2026-03-04', 'hour')", "12:00", /time alone/],
  ["parse-date(V, 'unix')", "1772667000000", /unit/],
  ["parse-date(V, 'unix')", "soon", /since 1970/],
  ["format-date(V, 'long')", "1772667000000", /'unix-ms'/],
  ["format-duration(V)", "1:30", /PT1H30M/],
  ["format-duration(V)", "PT", /PT1H30M/],
  ["format-duration(V)", "1e300", /too long/],
])("%s refuses %s", (expression, text, reason) => {
  const error = failureOf(() => render(`[[${expression}]]`, holding(text)));
  expect(error).toMatchObject({ name: "DataError", line: 1, reason: expect.stringMatching(reason) });
});

it("refuses a misspelt unit before there is any data", () => {
  expect(failureOf(() => value("date-add(Gone, 1, 'days')"))).toMatchObject({
    name: "TemplateError",
    reason: expect.stringContaining('Did you mean "day"?'),
  });
});

it.each(["date-add(Gone, 1, 'day')", "date-diff('2026-03-04', Gone, 'day')", "format-duration(Gone)"])(
  "%s warns of the missing value",
  (expression) => {
    expect(render(`[[${expression}]]`)).toMatchObject({ output: "", warnings: [{ code: "missing-value" }] });
  },
);
