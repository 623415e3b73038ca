import { LRUCache } from "lru-cache";
import { TemplateError } from "../errors.ts";
import { type Position, quote } from "../source.ts";

/** A call of ms:format-date or ms:format-time. An argument that is left out is "". */
export interface DateCall {
  readonly name: "format-date" | "format-time";
  readonly value: string;
  readonly format: string;
  readonly locale: string;
}

export interface FormattedDate {
  readonly text: string;
  /** Why the text, though it is what .NET gives, is not what the data means. */
  readonly fault?: string | undefined;
}

interface Moment {
  /** Its UTC fields are the ones to show. */
  readonly date: Date;
  readonly fraction: string;
  readonly hasZone: boolean;
  /** The letters of a format that the value has nothing for. */
  readonly lacks: string;
  /** A date without a time, which its offset has moved to the day before. */
  readonly isMoved: boolean;
}

const DEFAULT_LOCALE = "en-US";
const TIME = String.raw`(?<hour>\d\d):(?<minute>\d\d):(?<second>\d\d)(?:\.(?<fraction>\d+))?`;
/** The date and time types of XML Schema. */
const FORMS = [
  String.raw`(?<year>\d{4})-(?<month>\d\d)-(?<day>\d\d)(?:T${TIME})?`,
  TIME,
  String.raw`(?<year>\d{4})(?:-(?<month>\d\d))?`,
  String.raw`--(?<month>\d\d)(?:-(?<day>\d\d)|--)?`,
  String.raw`---(?<day>\d\d)`,
].map((form) => new RegExp(String.raw`^${form}(?<zone>Z|[+-](?:0\d|1[0-4]):[0-5]\d)?$`));

const PART = /'((?:[^']|'')*)'?|"([^"]*)"?|\\(.)|%?(([dMyghHmstfz])\5*|\.?F+|K)/gs;
/** Letters that alone name a whole format in .NET Core, and mean nothing in Microsoft's documentation. */
const STANDARD_FORMAT = /^[DfFgGoOrRTuUY]$/;

/** Formats as .NET does, on a machine that is set to UTC and US English. */
export function formatDotNetDate({ name, value, format, locale }: DateCall, at: Position): FormattedDate {
  const language = languageOf(locale);
  if (language === undefined) {
    throw new TemplateError(`ms:${name}() does not know the locale ${quote(locale)}. Use a tag such as de-DE.`, at);
  }
  if (STANDARD_FORMAT.test(format)) {
    const reason = `ms:${name}() does not have the format ${quote(format)}. Spell it out, as in "d MMMM yyyy" or "HH:mm".`;
    throw new TemplateError(reason, at);
  }
  if (value.trim() === "") return { text: "" };
  const faulty = (text: string, why: string): FormattedDate => ({
    text,
    fault: `ms:${name}() gave ${quote(text)} for ${quote(value)}, ${why}`,
  });
  const moment = readMoment(value.trim());
  if (!moment)
    return faulty("", "which is not a date or time. Write it as 2026-03-31, 14:30:00 or 2026-03-31T14:30:00.");
  const fields = Array.from(format.matchAll(PART), (match) => match[4] ?? "");
  const hasDay = fields.some((field) => /^dd?$/.test(field));
  const text = format
    ? format.replace(PART, (_part, single?: string, double?: string, escaped?: string, field = "") => {
        return single?.replaceAll("''", "'") ?? double ?? escaped ?? fieldText(field, moment, language, hasDay);
      })
    : usualText(name, moment.date, language);
  const shown = format ? fields.join("") : name === "format-date" ? "yMd" : "H";
  if ([...moment.lacks].some((letter) => shown.includes(letter))) {
    return faulty(text, "which lacks a part that the format shows. Give a whole date, or shorten the format.");
  }
  if (moment.isMoved) return faulty(text, "since it converts to UTC. To keep the day, pass substring(…, 1, 10).");
  return { text };
}

function readMoment(text: string): Moment | undefined {
  const parts = FORMS.map((form) => form.exec(text)?.groups).find(Boolean);
  if (!parts) return undefined;
  // .NET fills in a leap year, so that --02-29 is a date.
  const { year = "1904", month = "01", day = "01", hour = "00", minute = "00", second = "00", zone } = parts;
  const clock = `${year}-${month}-${day}T${hour}:${minute}:${second}`;
  const written = new Date(`${clock}Z`);
  const date = new Date(clock + (zone ?? "Z"));
  // Date takes 30 February for a day in March.
  if (written.getUTCDate() !== Number(day) || !(date.getUTCFullYear() >= 1)) return undefined;
  return {
    date,
    fraction: parts.fraction ?? "",
    hasZone: zone !== undefined,
    lacks: (parts.year ? "" : "y") + (parts.month ? "" : "M") + (parts.day ? "" : "d"),
    isMoved: parts.hour === undefined && date < written,
  };
}

function fieldText(field: string, { date, fraction, hasZone }: Moment, language: string, hasDay: boolean): string {
  const { length } = field;
  const digits = (number: number): string => String(number).padStart(Math.min(length, 2), "0");
  const width = length === 3 ? "short" : "long";
  switch (field.at(-1)) {
    case "d":
      return length < 3 ? digits(date.getUTCDate()) : formatter(language, { weekday: width }).format(date);
    case "M":
      return length < 3 ? digits(date.getUTCMonth() + 1) : monthName(date, language, width, hasDay);
    case "y":
      return length < 3 ? digits(date.getUTCFullYear() % 100) : String(date.getUTCFullYear()).padStart(4, "0");
    case "g":
      return isEnglish(language) ? "A.D." : partOf(date, language, { era: "short", year: "numeric" }, "era");
    case "h":
      return digits(date.getUTCHours() % 12 || 12);
    case "H":
      return digits(date.getUTCHours());
    case "m":
      return digits(date.getUTCMinutes());
    case "s":
      return digits(date.getUTCSeconds());
    case "t": {
      const period = partOf(date, namesLanguage(language), { hour: "numeric", hour12: true }, "dayPeriod");
      return length === 1 ? period.charAt(0) : period;
    }
    case "f":
      return fraction.padEnd(length, "0").slice(0, length);
    case "F":
      return (field.startsWith(".") ? `.${fraction}` : fraction).slice(0, length).replace(/\.?0*$/, "");
    case "z":
      return length < 3 ? `+${digits(0)}` : "+00:00";
    default:
      return hasZone ? "Z" : "";
  }
}

/** Beside a day, languages such as Polish put the month in the genitive. */
function monthName(date: Date, language: string, month: "short" | "long", hasDay: boolean): string {
  const inDate = hasDay && month === "long" ? partOf(date, language, { day: "numeric", month }, "month") : "";
  return /^\D+$/.test(inDate) ? inDate : formatter(namesLanguage(language), { month }).format(date);
}

/** The locale's short date, with the whole year, or its time with seconds. */
function usualText(name: DateCall["name"], date: Date, language: string): string {
  return formatter(language, name === "format-date" ? { dateStyle: "short" } : { timeStyle: "medium" })
    .formatToParts(date)
    .map(({ type, value }) => (type === "year" ? String(date.getUTCFullYear()).padStart(4, "0") : value))
    .join("")
    .replaceAll("\u202f", " ");
}

/** Windows writes "Sep" and "PM" in British English too, where Unicode's data has "Sept" and "pm". */
function namesLanguage(language: string): string {
  return isEnglish(language) ? DEFAULT_LOCALE : language;
}

function isEnglish(language: string): boolean {
  return /^en\b/.test(language);
}

/** For a locale that it does not know, Intl would use the machine's. */
function languageOf(locale: string): string | undefined {
  try {
    return Intl.DateTimeFormat.supportedLocalesOf(locale.replaceAll("_", "-") || DEFAULT_LOCALE)[0];
  } catch {
    return undefined;
  }
}

function partOf(date: Date, language: string, options: Intl.DateTimeFormatOptions, wanted: string): string {
  const parts = formatter(language, options).formatToParts(date);
  return parts.find(({ type }) => type === wanted)?.value ?? "";
}

const formatters = new LRUCache<string, Intl.DateTimeFormat>({ max: 200 });

function formatter(language: string, options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
  const key = language + JSON.stringify(options);
  const found =
    formatters.get(key) ??
    new Intl.DateTimeFormat(language, { ...options, timeZone: "UTC", calendar: "gregory", numberingSystem: "latn" });
  formatters.set(key, found);
  return found;
}
