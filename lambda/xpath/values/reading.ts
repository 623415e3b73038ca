import { compareDecimals, type Decimal, readDecimal } from "../../decimal.ts";
import { textToNumber } from "../numbers.ts";
import { instantOf, readDate } from "./date.ts";

/** A value as something that has an order. Comparisons, sorts, `min` and `max` all order by this. */
export interface Reading {
  /** Only readings of one kind can be compared. */
  readonly kind: "number" | "date" | "time";
  /** The nearest JavaScript number, or milliseconds since the epoch. */
  readonly size: number;
  /** Decides between equal sizes: a number as written, or the part of a millisecond. A calculated number has none. */
  readonly exact: Decimal | undefined;
}

/** Longer text is prose, and is not searched for a date. */
export const MAX_DATE_LENGTH = 100;

/** Undefined for NaN, and for text that is neither a number nor a date. */
export function readValue(value: string | number, timeZone: string): Reading | undefined {
  if (typeof value === "number")
    return Number.isNaN(value) ? undefined : { kind: "number", size: value, exact: undefined };
  const exact = readDecimal(value);
  return exact === undefined
    ? readAsDate(value.trim(), timeZone)
    : { kind: "number", size: textToNumber(exact), exact };
}

function readAsDate(text: string, timeZone: string): Reading | undefined {
  if (text.length > MAX_DATE_LENGTH || !/\d\d/.test(text)) return undefined;
  const date = readDate(text);
  if (typeof date === "string") return undefined;
  const kind = date.extent === "time" ? "time" : "date";
  return { kind, size: instantOf(date, timeZone), exact: readDecimal(`0.${date.finerDigits}`) };
}

/** `20260304` is a number among numbers and a date among dates. This gives the date, if the number writes one. */
export function numberAsDate({ kind, size, exact }: Reading, timeZone: string): Reading | undefined {
  const text = exact ?? String(size);
  return kind === "number" && /^\d{8}$/.test(text) ? readAsDate(text, timeZone) : undefined;
}

/** The readings of `values`, if all are numbers, all are dates or all are times. */
export function readAlike(values: readonly (string | number)[], timeZone: string): Reading[] | undefined {
  const readings: Reading[] = [];
  for (const value of values) {
    const reading = readValue(value, timeZone);
    if (!reading) return undefined;
    readings.push(reading);
  }
  if (readings.every(({ kind }) => kind === readings[0]?.kind)) return readings;
  const dates = readings.map((reading) => (reading.kind === "date" ? reading : numberAsDate(reading, timeZone)));
  return dates.every((date) => date !== undefined) ? dates : undefined;
}

/** Negative if `a` comes first, positive if `b` does, zero if they are level, and NaN if their kinds differ. */
export function compareReadings(a: Reading, b: Reading): number {
  if (a.kind !== b.kind) return Number.NaN;
  if (a.size !== b.size) return a.size - b.size;
  return a.exact === undefined || b.exact === undefined ? 0 : compareDecimals(a.exact, b.exact);
}

/** Reads `true`, `false`, `1` and `0`, in any case. */
export function readBoolean(text: string): boolean | undefined {
  const word = text.trim().toLowerCase();
  if (word === "true" || word === "1") return true;
  return word === "false" || word === "0" ? false : undefined;
}

/** In an order or a sum, true is 1 and false is 0. */
export function orderable(value: string | number | boolean): string | number {
  return typeof value === "boolean" ? Number(value) : value;
}
