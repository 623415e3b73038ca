import { DateTime } from "luxon";

export type ValueKind = "text" | "number" | "date" | "local-time" | "instant" | "link" | "lines" | "html" | "binary";

const DATE = /^\d{4}-\d\d-\d\d(Z|[+-][01]\d:[0-5]\d)?$/;
const LOCAL_TIME = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d(\.\d+)?)?$/;
const INSTANT = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-][01]\d:[0-5]\d)$/;
const HTML_TAG = /<\/(p|div|span|a|b|i|em|strong|li|h\d|td)>|<br\s*\/?>/i;

/** Exports use dates such as 0000-00-00 and 0001-01-01 for "none". Those stay as written. */
const isRealDate = (value: string): boolean => value >= "1000" && DateTime.fromISO(value.replace(" ", "T")).isValid;

/** A kind applies only if every value has it, so that no formatter meets a value that it would refuse. */
const KINDS_OF_ALL: readonly (readonly [ValueKind, (value: string) => boolean])[] = [
  ["date", (value) => DATE.test(value) && isRealDate(value.slice(0, 10))],
  ["local-time", (value) => LOCAL_TIME.test(value) && isRealDate(value)],
  ["instant", (value) => INSTANT.test(value) && isRealDate(value)],
  ["number", (value) => /^[-+]?(0|[1-9]\d{0,8})(\.\d+)?$/.test(value)],
  ["link", (value) => /^https?:\/\/\S+$/.test(value)],
  ["binary", (value) => /^data:[^,]*;base64,/i.test(value)],
];

/** Longer than any key or hash that a reader might need. */
const UNMARKED_BASE64_LENGTH = 1000;

/** By its look alone, which many a word has too. */
export function isBase64(value: string): boolean {
  const joined = value.replace(/\s*\n\s*|(?<=\S{60}) +/g, "");
  const isWhole = joined.length % 4 === 0 || joined.length > UNMARKED_BASE64_LENGTH;
  return isWhole && /^[\w+/-]+={0,2}$/.test(joined) && !/^(?:true|[\d-]+)$/i.test(joined);
}

export function kindOf(values: readonly string[]): ValueKind {
  const filled = values.filter(Boolean);
  if (filled.length === 0) return "text";
  const shared = KINDS_OF_ALL.find(([, fits]) => filled.every(fits));
  if (shared) return shared[0];
  if (filled.some(({ length }) => length > UNMARKED_BASE64_LENGTH) && filled.every(isBase64)) return "binary";
  if (filled.some((value) => HTML_TAG.test(value))) return "html";
  return filled.some((value) => value.includes("\n")) ? "lines" : "text";
}

const FORMATTED_WIDTHS: Partial<Record<ValueKind, number>> = { date: 11, "local-time": 11, instant: 11, binary: 9 };

/** The fewest characters that a column needs for these values, wrapping at spaces. */
export function widthOf(values: readonly string[], kind: ValueKind): number {
  let width = 0;
  for (const value of values) {
    for (const word of value.split(/\s+/)) width = Math.max(width, word.length);
    // A sentence squeezed to the width of its longest word is hard to read.
    width = Math.max(width, Math.min(value.length / 3, 20));
  }
  return FORMATTED_WIDTHS[kind] ?? width;
}
