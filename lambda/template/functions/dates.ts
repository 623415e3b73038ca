import { DateTime, FixedOffsetZone } from "luxon";
import { movePoint, readDecimal } from "../../decimal.ts";
import { quote } from "../../source.ts";
import { copyOf } from "../../xml/chunks.ts";
import type { FunctionFamily } from "../../xpath/call.ts";
import { stringExpression } from "../../xpath/expression.ts";
import { type DateFault, type DateValue, instantOf, isRealOffset, readDate } from "../../xpath/values/date.ts";
import { DEFAULT_LOCALE } from "../locale.ts";
import { type DatePattern, readDatePattern } from "./date-pattern.ts";
import { type Converter, compileConversion, Refusal, type Region, type TextConverter } from "./formatter.ts";

export const STYLES = ["short", "medium", "long", "full"] as const;
const DAY_LETTERS = /[dDEcw]/;
const DATE_LETTERS = /[GyYQMLdDEcw]/;
const ZONE_LETTERS = /[zZVxX]/;

const FAULTS: Readonly<Record<DateFault, string>> = {
  "unknown-form":
    "is not an ISO 8601 date such as 2026-03-04. Say how it is written, as in parse-date(value, 'dd/MM/yyyy').",
  "no-such-date":
    "is not a date that exists. Correct the data or, if it is written in another order, use parse-date().",
  "wrong-weekday": "names a day of the week that its date does not fall on. Correct the data.",
  "no-such-offset": "has an offset from UTC that no place uses. Correct the data.",
};

function refusal(text: string, fault: DateFault): Refusal {
  if (fault === "unknown-form" && /^\d{9,13}$/.test(text)) {
    const form = text.length > 11 ? "unix-ms" : "unix";
    return new Refusal(
      `${quote(text)} is not an ISO 8601 date. If it counts from 1970, read it with parse-date(value, '${form}').`,
    );
  }
  return new Refusal(`${quote(text)} ${FAULTS[fault]}`);
}

export function requireDate(text: string): DateValue {
  const value = readDate(text);
  if (typeof value === "string") throw refusal(text, value);
  return value;
}

/** ISO 8601, with the offset that the zone has then. */
export function writeMoment(instant: number, timeZone: string): string {
  const local = DateTime.fromMillis(instant, { zone: timeZone });
  // Before standard time an offset could have seconds, which ISO 8601 cannot write.
  const moment = Number.isInteger(local.offset) ? local : local.toUTC();
  const text = moment.year >= 0 && moment.year <= 9999 && moment.toISO({ suppressMilliseconds: true });
  if (text) return text.replace("+00:00", "Z");
  throw new Refusal("This gives a date outside the years 0 to 9999. Check the number, and the unit that it is in.");
}

export const formatDate: TextConverter = (pattern) => {
  const dateStyle = STYLES.find((name) => name === pattern);
  if (dateStyle) return dateWriter(pattern, "d", (moment) => moment.toLocaleString({ dateStyle }));
  const unicode = readDatePattern(pattern);
  return dateWriter(pattern, unicode.letters, (moment) => byPattern(moment, unicode));
};

/** `needs` are the Unicode letters of the fields that `write` shows, and `pattern` is what errors call it. */
export function dateWriter(
  pattern: string,
  needs: string,
  write: (moment: DateTime) => string,
): (region: Region) => (text: string) => string {
  return (region) =>
    rememberingResults((text) => {
      const value = requireDate(text);
      if (
        (value.extent === "time" && DATE_LETTERS.test(needs)) ||
        (value.extent === "month" && DAY_LETTERS.test(needs))
      ) {
        const example = value.extent === "time" ? "HH:mm" : "MMMM yyyy";
        throw new Refusal(
          `${quote(text)} is not a whole date, which ${quote(pattern)} needs. Use a pattern such as '${example}'.`,
        );
      }
      const moment = inRegion(value, region, ZONE_LETTERS.test(needs));
      return value.extent === "time" && needs.includes("z") ? withoutSeason(write(moment), moment) : write(moment);
    });
}

/** A time alone may be in summer or in winter, so a zone that changes its clocks gets its name for the whole year. */
function withoutSeason(text: string, moment: DateTime): string {
  if (moment.plus({ months: 6 }).offset === moment.offset) return text;
  const name = (timeZoneName: Intl.DateTimeFormatOptions["timeZoneName"]): string =>
    moment.toLocaleParts({ timeZoneName }).find(({ type }) => type === "timeZoneName")?.value ?? "";
  return text
    .split(name("long"))
    .map((part) => part.replaceAll(name("short"), name("shortGeneric")))
    .join(name("longGeneric"));
}

function inRegion(value: DateValue, { locale, timeZone }: Region, showsZone: boolean): DateTime {
  const { clock, offset, extent } = value;
  // UTC has no clock changes, so there a value without an offset shows just as it is written.
  if (offset === undefined && !showsZone) return DateTime.fromMillis(clock, { zone: "utc", locale });
  // Without a date there is no knowing whether summer time applies, so a time alone stays in its own offset.
  const zone = extent === "time" && offset !== undefined ? FixedOffsetZone.instance(offset) : timeZone;
  return DateTime.fromMillis(instantOf(value, timeZone), { zone, locale });
}

function byPattern(moment: DateTime, { parts }: DatePattern): string {
  // A pattern's numbers are Gregorian, so its month names must be too.
  const gregorian = moment.reconfigure({ outputCalendar: "gregory" });
  return parts.map((part) => ("text" in part ? part.text : writeField(gregorian, part.field, part.format))).join("");
}

function writeField(moment: DateTime, field: string, format: string): string {
  if (moment.offset === 0 && /^X|^Z{5}/.test(field)) return "Z";
  const text = moment.toFormat(format);
  // Luxon takes a month's name from a whole date, in which Czech, Finnish, Chinese and others put its number.
  const lacksName = /^M{3,4}$/.test(field) && /^\p{N}+$/u.test(text);
  return lacksName ? moment.toLocaleString({ month: field === "MMM" ? "short" : "long" }) : text;
}

/** The pattern as Luxon reads by it. */
function readingFormat({ parts }: DatePattern): string {
  const formats = parts.map((part, index) => {
    if ("text" in part) return part.text.replace(/[^']+|'/g, (text) => `'${text.replace("'", "")}'`);
    // "y" would take "26" for the year 26.
    if (part.format === "y") return "yyyy";
    // Between separators, "dd/MM" also reads "3/4".
    const standsAlone = [parts[index - 1], parts[index + 1]].every((beside) => !beside || "text" in beside);
    return standsAlone && /^(?:dd|MM|HH|hh)$/.test(part.format) ? part.format.charAt(0) : part.format;
  });
  return formats.join("");
}

/** `places` is how far the point moves to make the count one of milliseconds. */
function parseEpochTime(text: string, places: number): string {
  const count = readDecimal(text);
  if (count !== undefined) return writeMoment(Math.floor(Number(movePoint(count, places))), "UTC");
  throw new Refusal(
    `${quote(text)} is not a count of time since 1970. Correct the data, or the pattern given to parse-date().`,
  );
}

/** Gives ISO 8601, with just the parts that the pattern reads. */
const parseDate: Converter<string> = (pattern) => {
  if (pattern === "unix" || pattern === "unix-ms")
    return () => (text) => parseEpochTime(text, pattern === "unix" ? 3 : 0);
  const unicode = readDatePattern(pattern);
  const { letters } = unicode;
  const hasDate = DATE_LETTERS.test(letters);
  // Luxon would fill in what is missing from today's date.
  if (hasDate ? !/[yY]/.test(letters) || !/[MLDw]/.test(letters) : !/[hH]/.test(letters)) {
    throw new Refusal(
      `The pattern ${quote(pattern)} does not read a whole date or time. Include the year and the month, as in 'dd/MM/yyyy'.`,
    );
  }
  const input = readingFormat(unicode);
  const day = DAY_LETTERS.test(letters) ? "yyyy-MM-dd" : "yyyy-MM";
  const clock = ZONE_LETTERS.test(letters) ? "HH:mm:ss.SSSZZ" : "HH:mm:ss.SSS";
  const output = [hasDate && day, /[hH]/.test(letters) && clock].filter(Boolean).join("'T'");
  return ({ locale }) =>
    rememberingResults((text) => {
      const written = /[XZ]/.test(letters) ? text.replace(/Z$/, input.endsWith("ZZZ") ? "+0000" : "+00:00") : text;
      // Month names in data are often English, whatever the reader's language.
      for (const language of new Set([locale, DEFAULT_LOCALE])) {
        const moment = DateTime.fromFormat(written, input, {
          zone: "utc",
          setZone: true,
          locale: language,
          numberingSystem: "latn",
        });
        if (!moment.isValid) continue;
        if (/[xXZ]/.test(letters) && !isRealOffset(moment.offset, text)) throw refusal(text, "no-such-offset");
        return moment.setLocale(DEFAULT_LOCALE).toFormat(output).replace(".000", "");
      }
      throw new Refusal(
        `${quote(text)} is not a date in the form ${quote(pattern)}. Correct the data, or the pattern given to parse-date().`,
      );
    });
};

const MAX_RESULTS = 2000;

/** Dates are slow to convert, and the rows of a report share few of them. */
function rememberingResults(convert: (text: string) => string): (text: string) => string {
  const results = new Map<string, string>();
  return (text) => {
    let result = results.get(text);
    if (result === undefined) {
      result = convert(text);
      if (results.size >= MAX_RESULTS) results.clear();
      // A slice of the data would keep the whole document in memory, so the key is a copy.
      results.set(copyOf(text), result);
    }
    return result;
  };
}

export const DATE_FUNCTIONS: FunctionFamily = {
  "format-date(value, pattern)": (call) => stringExpression(compileConversion(call, formatDate)),
  "parse-date(value, pattern)": (call) => stringExpression(compileConversion(call, parseDate)),
};
