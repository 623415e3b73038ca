import { DateTime, Info, type Zone } from "luxon";

/** A date or time as it is written, before any time zone is applied. */
export interface DateValue {
  /** What the wall clock shows, in milliseconds since that clock showed the start of 1970. */
  readonly clock: number;
  /** Minutes ahead of UTC, if the text says. A date alone is a day of the calendar, and has none. */
  readonly offset: number | undefined;
  readonly extent: "month" | "day" | "moment" | "time";
  /** The digits of the second that follow the milliseconds. */
  readonly finerDigits: string;
}

/** Why text is not a date. */
export type DateFault = "unknown-form" | "no-such-date" | "wrong-weekday" | "no-such-offset";

const MINUTE = 60_000;
const DAY_LENGTH = 24 * 60 * MINUTE;
const MAX_OFFSET_MINUTES = 14 * 60;
/** A time alone is put on this day, so that it has a clock like any other value. */
const DAY_OF_TIMES = "2026-01-01";

const OFFSET = String.raw`Z|[+-]\d\d(?::?\d\d)?`;
const CLOCK = String.raw`\d\d(?::\d\d(?::\d\d(?:[.,]\d+)?)?|\d\d(?:\d\d(?:[.,]\d+)?)?)?`;
const DAY = String.raw`\d{4}-\d\d-\d\d|\d{8}|\d{4}-\d{3}|\d{4}-W\d\d-\d`;
// Luxon alone would read "2026" as a year and "10" as ten o'clock today.
const ISO_DAY = new RegExp(String.raw`^(${DAY})(?:[T ](${CLOCK}) ?(${OFFSET})?|Z|[+-]\d\d:\d\d)?$`, "i");
const ISO_TIME = new RegExp(String.raw`^(?=\d\d:)(${CLOCK})(${OFFSET})?$`, "i");
const ISO_MONTH = /^\d{4}-\d\d$/;
const USUAL_ISO = /^\d{4}-\d\d-(\d\d)T\d\d:\d\d(?::\d\d(?:\.\d+)?)?$/;
/** .NET counts from the epoch in UTC. An offset after the count says only where the writer was. */
const DOT_NET = /^\/Date\((-?\d{1,15})(?:[+-]\d{4})?\)\/$/;
const AS_WRITTEN = { zone: "utc", setZone: true, locale: "en-US" };

/** Reads ISO 8601, RFC 2822 and .NET's `/Date(…)/` from trimmed text. This alone decides what text is a date. */
export function readDate(text: string): DateValue | DateFault {
  const [, day, clock, offset] = ISO_DAY.exec(text) ?? [];
  if (day) return fromIso(clock ? "moment" : "day", day, clock, offset);
  if (ISO_MONTH.test(text)) return fromIso("month", `${text}-01`);
  const [, time, timeOffset] = ISO_TIME.exec(text) ?? [];
  if (time) return fromIso("time", DAY_OF_TIMES, time, timeOffset);
  const [, count] = DOT_NET.exec(text) ?? [];
  if (count) return { clock: Number(count), offset: 0, extent: "moment", finerDigits: "" };
  return text.includes(":") ? fromRfc2822(text) : "unknown-form";
}

function fromIso(extent: DateValue["extent"], day: string, time = "00:00", zone?: string): DateValue | DateFault {
  const clock = clockOf(`${day}T${time}`);
  if (Number.isNaN(clock)) return "no-such-date";
  const offset = zone === undefined ? undefined : minutesOf(zone);
  if (zone && !isRealOffset(offset ?? 0, zone)) return "no-such-offset";
  return { clock, offset, extent, finerDigits: /[.,]\d{3}(\d+)/.exec(time)?.[1] ?? "" };
}

/** `Date` reads the usual form many times as fast as Luxon, but takes 30 February for a day in March. */
function clockOf(iso: string): number {
  const [, dayOfMonth] = USUAL_ISO.exec(iso) ?? [];
  const date = dayOfMonth ? new Date(`${iso}Z`) : undefined;
  return date?.getUTCDate() === Number(dayOfMonth) ? date.getTime() : DateTime.fromISO(iso, AS_WRITTEN).toMillis();
}

function minutesOf(offset: string): number {
  const digits = offset.replace(/\D/g, "");
  const minutes = Number(digits.slice(0, 2)) * 60 + Number(digits.slice(2));
  return offset.startsWith("-") ? -minutes : minutes;
}

function fromRfc2822(text: string): DateValue | DateFault {
  const moment = DateTime.fromRFC2822(text.replace(/ UTC$/, " GMT"), AS_WRITTEN);
  if (moment.invalidReason === "unparsable") return "unknown-form";
  if (moment.invalidReason === "mismatched weekday") return "wrong-weekday";
  if (!moment.isValid) return "no-such-date";
  const { offset } = moment;
  if (!isRealOffset(offset, text)) return "no-such-offset";
  return { clock: moment.toMillis() + offset * MINUTE, offset, extent: "moment", finerDigits: "" };
}

/** Any digits parse as an offset, and "+99:99" would move the date by days. `text` is what ends in the offset. */
export function isRealOffset(minutes: number, text: string): boolean {
  return Math.abs(minutes) <= MAX_OFFSET_MINUTES && !/[+-]\d\d:?[6-9]\d$/.test(text);
}

/**
 * Milliseconds since the epoch. A value without an offset is in `timeZone`, where a time that the clocks show twice is the
 * first of the two, and one that they skip is read as if they had not changed yet.
 */
export function instantOf({ clock, offset }: DateValue, timeZone: string): number {
  if (offset !== undefined) return clock - offset * MINUTE;
  const { zone, before, after } = offsetsAround(Math.floor(clock / DAY_LENGTH), timeZone);
  const isShown = (minutes: number): boolean => zone.offset(clock - minutes * MINUTE) === minutes;
  const hasChanged = before !== after && !isShown(before) && isShown(after);
  return clock - Math.round((hasChanged ? after : before) * MINUTE);
}

interface Offsets {
  readonly zone: Zone;
  readonly before: number;
  readonly after: number;
}

const knownOffsets = new Map<string, Offsets>();
const MAX_KNOWN_OFFSETS = 5000;

/** Asking a zone for its offset is slow, so it is done once for each day. */
function offsetsAround(day: number, timeZone: string): Offsets {
  const key = `${day} ${timeZone}`;
  const known = knownOffsets.get(key);
  if (known) return known;
  const zone = Info.normalizeZone(timeZone);
  const offsets = { zone, before: zone.offset((day - 1) * DAY_LENGTH), after: zone.offset((day + 2) * DAY_LENGTH) };
  if (knownOffsets.size >= MAX_KNOWN_OFFSETS) knownOffsets.clear();
  knownOffsets.set(key, offsets);
  return offsets;
}
