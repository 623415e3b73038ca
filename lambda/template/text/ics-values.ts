import { DateTime } from "luxon";
import { DataError } from "../../errors.ts";
import { type Place, positionOf, quote } from "../../source.ts";
import { escapeXmlAttribute } from "../../xml/write.ts";
import type { Evaluation } from "../../xpath/evaluation.ts";
import { type DateValue, instantOf, readDate } from "../../xpath/values/date.ts";
import { INVALID_URL, urlEncoder } from "../escape/url.ts";
import { HOLE } from "../escape/url-parts.ts";
import { checkTimeZone } from "../locale.ts";
import { interleave } from "../tokens.ts";

export interface LineValue {
  readonly text: string;
  readonly place: Place;
}

export interface Parameter {
  readonly name: string;
  /** As it is written out. */
  readonly value: string;
}

export interface Property {
  readonly name: string;
  readonly parameters: readonly Parameter[];
  readonly value: string;
}

/** A property whose value has tokens in it. */
interface Draft {
  /** In capitals. */
  readonly name: string;
  /** The template's text around the values. */
  readonly texts: readonly string[];
  readonly values: readonly string[];
  /** Of the first token. */
  readonly place: Place;
  readonly evaluation: Evaluation;
  /** Without quotes. Blank if it is absent. */
  parameter(name: string): string;
}

/** What is written, and whether it turned out to be a day where a time could have been. */
type Encode = (draft: Draft) => string | { readonly days: string };

const NEEDED_PROPERTIES = ["BEGIN", "END", "DTSTAMP", "DTSTART"];
const UTC_PROPERTIES = ["ACKNOWLEDGED", "COMPLETED", "CREATED", "DTSTAMP", "LAST-MODIFIED", "TRIGGER"];

/** The properties of RFC 5545 and RFC 7986, by the type that each has unless `VALUE=` gives another. */
const PROPERTIES = {
  TEXT:
    "CATEGORIES COLOR COMMENT CONTACT DESCRIPTION LOCATION NAME PRODID RELATED-TO REQUEST-STATUS RESOURCES SUMMARY " +
    "TZID TZNAME UID",
  WORD: "ACTION BEGIN CALSCALE CLASS END METHOD STATUS TRANSP",
  URI: "ATTACH CONFERENCE IMAGE SOURCE TZURL URL",
  "CAL-ADDRESS": "ATTENDEE ORGANIZER",
  "DATE-TIME": "ACKNOWLEDGED COMPLETED CREATED DTEND DTSTAMP DTSTART DUE EXDATE LAST-MODIFIED RDATE RECURRENCE-ID",
  DURATION: "DURATION REFRESH-INTERVAL TRIGGER",
  INTEGER: "PERCENT-COMPLETE PRIORITY REPEAT SEQUENCE",
  FLOAT: "GEO",
  PERIOD: "FREEBUSY",
  RECUR: "EXRULE RRULE",
  "UTC-OFFSET": "TZOFFSETFROM TZOFFSETTO",
  VERSION: "VERSION",
};

const TYPES = new Map(
  Object.entries(PROPERTIES).flatMap(([type, names]) => names.split(" ").map((name) => [name, type] as const)),
);

const ENCODERS = new Map<string, Encode>([
  ["URI", asUri],
  ["CAL-ADDRESS", asAddress],
  ["DATE", asDates],
  ["DATE-TIME", asDates],
  ["RECUR", asRule],
  ["BINARY", (draft) => only(/^[a-z\d+/]*={0,2}$/i, "Base64")(withValues(draft, (value) => value.replace(/\s/g, "")))],
  ["WORD", only(/^[a-z\d-]+$/i, "one word")],
  ["BOOLEAN", only(/^(?:true|false)$/i, "TRUE or FALSE")],
  ["INTEGER", only(/^[+-]?\d+$/, "a whole number")],
  ["FLOAT", only(/^[+-]?\d+(?:\.\d+)?(?:;[+-]?\d+(?:\.\d+)?)?$/, "numbers in digits, such as 51.45;-2.59")],
  [
    "DURATION",
    only(/^[+-]?P(?:\d+W|(?=.)(?:\d+D)?(?:T(?=.)(?:\d+H)?(?:\d+M)?(?:\d+S)?)?)$/, "a duration such as PT1H30M"),
  ],
  ["PERIOD", only(/^[\dTZPWDHMS/,]+$/, "periods such as 20260304T090000Z/PT1H")],
  ["TIME", only(/^\d{6}Z?$/, "a time such as 093000")],
  ["UTC-OFFSET", only(/^[+-]\d{4}(?:\d\d)?$/, "an offset such as +0100")],
  ["VERSION", only(/^[\d.;]+$/, "2.0")],
]);

export function isProperty(name: string): boolean {
  return TYPES.has(name) || name.startsWith("X-");
}

/** `property.value` has a `HOLE` for each of `values`. Undefined if the property is to be left out. */
export function encodeValue(
  property: Property,
  values: readonly LineValue[],
  evaluation: Evaluation,
): Property | undefined {
  const [first] = values;
  if (!first) return property;
  const { parameters } = property;
  const draft: Draft = {
    name: property.name.toUpperCase(),
    texts: property.value.split(HOLE),
    values: values.map(({ text }) => text),
    place: first.place,
    evaluation,
    parameter: (name) => parameters.find((one) => one.name.toUpperCase() === name)?.value.replaceAll('"', "") ?? "",
  };
  const encode = ENCODERS.get(draft.parameter("VALUE").toUpperCase() || (TYPES.get(draft.name) ?? ""));
  if (!encode) return { ...property, value: asText(draft) };
  const trimmed = withValues(draft, (value) => value.trim());
  // Only text can be blank. A program would refuse the whole file for it, where it does well without the property.
  const isBlank = /^(?:mailto:)?\s*$/i.test(interleave(trimmed.texts, trimmed.values));
  if (isBlank && !NEEDED_PROPERTIES.includes(draft.name)) return undefined;
  const value = encode(trimmed);
  if (typeof value === "string") return { ...property, value };
  const kept = parameters.filter(({ name }) => !/^(?:TZID|VALUE)$/i.test(name));
  return { ...property, parameters: [...kept, { name: "VALUE", value: "DATE" }], value: value.days };
}

/** With every line break as a line feed. No other control character but the tab can be written at all. */
export function withoutControls(text: string): string {
  return text.replace(/\r\n?/g, "\n").replace(/(?![\t\n\x80-\x9f])\p{Cc}/gu, "");
}

function asText({ texts, values, parameter }: Draft): string {
  const isHtml = parameter("FMTTYPE").toLowerCase() === "text/html";
  const escaped = values.map((value) =>
    withoutControls(isHtml ? escapeXmlAttribute(value) : value)
      .replace(/[\\;,]/g, "\\$&")
      .replaceAll("\n", "\\n"),
  );
  // A lone backslash before a value would make an escape of its first character.
  const closed = texts.map((text, index) =>
    index < values.length ? text.replace(/\\.|\\$/gs, (found) => (found === "\\" ? "\\\\" : found)) : text,
  );
  return interleave(closed, escaped);
}

function asUri({ texts, values, place, evaluation }: Draft): string {
  const url = urlEncoder(texts, { delimiters: /["<>\\]|[^!-~]/gu })(values);
  if ("values" in url) return interleave(texts, url.values);
  evaluation.settings.warn("unsafe-url", place, () => url.refusal);
  return INVALID_URL;
}

function asAddress(draft: Draft): string {
  const hasScheme = /^[a-z][a-z\d+.-]*:/i.test(interleave(draft.texts, draft.values));
  return asUri(hasScheme ? draft : { ...draft, texts: draft.texts.with(0, `mailto:${draft.texts[0]}`) });
}

function asDates(draft: Draft): ReturnType<Encode> {
  const whole = interleave(draft.texts, draft.values);
  const items = /^(?:EX|R)DATE$/.test(draft.name) ? whole.split(",").filter((item) => item.trim() !== "") : [whole];
  const written = items.map((item) => writeDate(item.trim(), draft));
  const days = written.filter((date) => !date.includes("T"));
  if (days.length > 0 && days.length < written.length) throw unfit(whole, draft, "either days or times, not both");
  return days.length > 0 ? { days: days.join(",") } : written.join(",");
}

const LOCAL_TIME = /^\d{8}T\d{6}$/;
const DAY = "yyyyMMdd";
const TIME = "yyyyMMdd'T'HHmmss";

function writeDate(text: string, draft: Draft): string {
  const { timeZone } = draft.evaluation.settings;
  const date = readDate(text);
  if (typeof date === "string" || (date.extent !== "day" && date.extent !== "moment")) {
    throw unfit(text, draft, "a date such as 2026-03-04 or 2026-03-04T09:30:00Z. Read other forms with parse-date()");
  }
  const mustBeUtc = UTC_PROPERTIES.includes(draft.name);
  const type = draft.parameter("VALUE").toUpperCase();
  if (type === "DATE" || (type === "" && date.extent === "day" && !mustBeUtc)) return onClock(date, timeZone, DAY);
  const zone = mustBeUtc ? "" : draft.parameter("TZID");
  if (zone !== "" && date.offset !== undefined && checkTimeZone(zone) !== undefined) {
    throw unfit(text, draft, `a time without an offset, since ${quote(zone)} is not a zone such as Europe/Paris`);
  }
  // A time that is already in iCalendar's own form, without a "Z", is meant to float.
  if (zone !== "" || (LOCAL_TIME.test(text) && !mustBeUtc)) return onClock(date, zone, TIME);
  return `${onClock({ ...date, clock: instantOf(date, timeZone), offset: undefined }, "utc", TIME)}Z`;
}

/** As a clock in `zone` shows it. A date without an offset is taken to be read from that clock already. */
function onClock(date: DateValue, zone: string, pattern: string): string {
  const shownIn = date.offset === undefined ? "utc" : zone;
  return DateTime.fromMillis(instantOf(date, "utc"), { zone: shownIn, locale: "en-US" }).toFormat(pattern);
}

/** A value is the whole rule, or what one of its parts is set to. */
function asRule(draft: Draft): string {
  const values = draft.values.map((value, index) => {
    const before = draft.texts[index] ?? "";
    if (/UNTIL=$/i.test(before)) return writeDate(value, draft);
    if (/[=,]$/.test(before) && /[;=]/.test(value)) throw unfit(value, draft, "one setting here, such as 3 or MO,WE");
    return value;
  });
  return only(/^(?:[a-z-]+=[a-z\d,+-]+(?:;|$))+$/i, "a rule such as FREQ=WEEKLY;COUNT=3")({ ...draft, values });
}

/** For a type that has no escapes. */
function only(pattern: RegExp, wanted: string): (draft: Draft) => string {
  return (draft) => {
    const text = interleave(draft.texts, draft.values).trimEnd();
    if (!pattern.test(text)) throw unfit(text, draft, wanted);
    return text;
  };
}

function withValues(draft: Draft, change: (value: string) => string): Draft {
  return { ...draft, values: draft.values.map(change) };
}

function unfit(text: string, { name, place }: Draft, wanted: string): Error {
  return new DataError(
    `${quote(text)} does not fit ${name}, which takes ${wanted}. Correct the data or the template.`,
    positionOf(place),
  );
}
