import { readDecimal } from "../../decimal.ts";
import { type Place, quote } from "../../source.ts";
import type { Evaluation } from "../evaluation.ts";
import { readDate } from "./date.ts";
import { MAX_DATE_LENGTH } from "./reading.ts";

// These patterns never give a value. They tell a number or date in some country's form from text such as "n/a".

const GROUPED = String.raw`\d{1,3}(?:[.,'’\s]\d{2,3})*[.,'’\s]\d{3}`;
const AMOUNT = String.raw`(?:(?:${GROUPED}|\d+)(?:[.,]\d+)?|,\d+)`;
const LOCAL_NUMBER = new RegExp(String.raw`^[-+−(]?(?:\p{Sc}\s?-?)?${AMOUNT}(?:\s?\p{Sc})?[-)]?$`, "u");

const DAY_OR_MONTH = String.raw`(?:[0-2]?\d|3[01])`;
const MONTH_NAME = String.raw`(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?`;
const YEAR = String.raw`(?:\d\d){1,2}`;
const DAY_FORMS = [
  `${DAY_OR_MONTH}[/-]${DAY_OR_MONTH}[/-]${YEAR}`,
  // With points, a short year needs two digits everywhere: 1.2.10 is a version.
  String.raw`${DAY_OR_MONTH}\. ?${DAY_OR_MONTH}\. ?\d{4}|[0-3]\d\.[01]\d\.\d\d`,
  String.raw`\d{4}[/.-]${DAY_OR_MONTH}[/.-]${DAY_OR_MONTH}`,
  String.raw`(?:0?\d|1[0-2])/(?:19|20)\d\d`,
  String.raw`(?:[a-z]+,? )?(?:${DAY_OR_MONTH}\.?[ /-]?${MONTH_NAME}[ /-]?|${MONTH_NAME} ${DAY_OR_MONTH},? )${YEAR}`,
];
const TIME = String.raw`\d\d?:\d\d`;
const LOCAL_DATE = new RegExp(
  String.raw`^(?:(?:${DAY_FORMS.join("|")})(?:,?[ T]${TIME}.*)?|${TIME}(?::\d\d)?(?: ?[ap]m)?)$`,
  "i",
);

/** What `text` seems to be, if it looks like a number or a date but cannot be read without being told its form. */
export function ambiguityOf(text: string): "number" | "date" | undefined {
  const trimmed = text.trim();
  if (trimmed.length > MAX_DATE_LENGTH) return undefined;
  if (LOCAL_NUMBER.test(trimmed)) return readDecimal(trimmed) === undefined ? "number" : undefined;
  return LOCAL_DATE.test(trimmed) && typeof readDate(trimmed) === "string" ? "date" : undefined;
}

export function isAmbiguous(text: string): boolean {
  return ambiguityOf(text) !== undefined;
}

/** For ambiguous text in a place where failing to read it would not show. */
export function warnOfAmbiguity({ settings }: Evaluation, place: Place, text: string): void {
  settings.warn("ambiguous-value", place, () => {
    const likelyLocale = /,\d\d?\D*$|\.\d{3}\D*$/.test(text) ? "de" : "en";
    const remedy =
      ambiguityOf(text) === "date"
        ? "a date, since it is not one in ISO 8601 such as 2026-03-04. Say how it is written, as in parse-date(value, 'dd/MM/yyyy')."
        : `a number, since its marks mean different things in different countries. Say how it is written, as in parse-number(value, '${likelyLocale}').`;
    const sign = /\p{Sc}/u.test(text) ? " Take the currency sign off first, with translate()." : "";
    return `${quote(text.trim())} was not read as ${remedy}${sign}`;
  });
}
