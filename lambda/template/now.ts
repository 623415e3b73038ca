import { InvalidJob } from "../errors.ts";
import { quote } from "../source.ts";
import { instantOf, readDate } from "../xpath/values/date.ts";

import { callsIn, type Outline } from "./outline.ts";

/** The moment that `current-dateTime()` gives: milliseconds since the epoch, or ISO 8601. */
export type Now = number | string;

const [EARLIEST, LATEST] = [Date.parse("0001-01-02T00:00Z"), Date.parse("9999-12-31T00:00Z")];

/** Milliseconds since the epoch. Text without an offset is in `timeZone`, as a date in the data is. */
export function readNow(now: Now | Date | undefined, timeZone: string): number {
  if (now === undefined) return Date.now();
  const instant = typeof now === "string" ? instantIn(now, timeZone) : now instanceof Date ? now.getTime() : now;
  if (typeof instant === "number" && instant >= EARLIEST && instant < LATEST) return Math.floor(instant);
  throw new InvalidJob(
    `${quote(String(now))} is not a date for "now". Write it as 2026-03-04 or 2026-03-04T09:30:00Z.`,
  );
}

export function readsClock(outline: Outline): boolean {
  return callsIn(outline).some(({ call }) => call.name === "current-date" || call.name === "current-dateTime");
}

function instantIn(text: string, timeZone: string): number | undefined {
  const date = readDate(text.trim());
  return typeof date === "string" || date.extent === "time" ? undefined : instantOf(date, timeZone);
}
