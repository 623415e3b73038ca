import { DateTime } from "luxon";
import { quote } from "../../source.ts";
import { didYouMean } from "../../suggest.ts";
import type { Call, FunctionFamily } from "../../xpath/call.ts";
import type { EvaluationSettings } from "../../xpath/evaluation.ts";
import { type Evaluate, stringExpression } from "../../xpath/expression.ts";
import { multiply, textToNumber } from "../../xpath/numbers.ts";
import { type DateValue, instantOf } from "../../xpath/values/date.ts";
import { requireDate, writeMoment } from "./dates.ts";
import { checkLiteral, compileInput, Refusal, refusing } from "./formatter.ts";

const DAY = 86_400_000;

/** Months and days are steps of the calendar, which keep the time of day. Milliseconds are time that passes. */
interface Unit {
  readonly of: "months" | "days" | "milliseconds";
  readonly size: number;
}

const UNITS: ReadonlyMap<string, Unit> = new Map([
  ["year", { of: "months", size: 12 }],
  ["month", { of: "months", size: 1 }],
  ["week", { of: "days", size: 7 }],
  ["day", { of: "days", size: 1 }],
  ["hour", { of: "milliseconds", size: 3_600_000 }],
  ["minute", { of: "milliseconds", size: 60_000 }],
  ["second", { of: "milliseconds", size: 1000 }],
]);

export const CALENDAR_FUNCTIONS: FunctionFamily = {
  "current-date()": () => stringExpression(({ evaluation }) => currentMoment(evaluation.settings).slice(0, 10)),
  "current-dateTime()": () => stringExpression(({ evaluation }) => currentMoment(evaluation.settings)),

  "date-add(date, amount, unit)": (call) => stringExpression(compileArithmetic(call, addTo)),
  "date-diff(from, to, unit)": (call) => ({ type: "any", value: compileArithmetic(call, difference) }),
};

let latest: { readonly now: number; readonly timeZone: string; readonly text: string } | undefined;

/** Every row of a report may ask, and a zone is slow to consult. */
function currentMoment({ now, timeZone }: EvaluationSettings): string {
  if (latest?.now !== now || latest.timeZone !== timeZone) latest = { now, timeZone, text: writeMoment(now, timeZone) };
  return latest.text;
}

type Calculate<T> = (first: string, second: string, unit: Unit, timeZone: string) => T;

/** As in a formatter, blank gives blank. */
function compileArithmetic<T>(call: Call, calculate: Calculate<T>): Evaluate<T | ""> {
  const [firstOf, secondOf, unitOf] = [compileInput(call, 0), compileInput(call, 1), call.string(2)];
  const written = call.argument(2);
  if (written.kind === "literal") checkLiteral(call, written, () => readUnit(written.value));
  return refusing(call, (context) => {
    const [first, second] = [firstOf(context).trim(), secondOf(context).trim()];
    if (first === "" || second === "") return "";
    return calculate(first, second, readUnit(unitOf(context)), context.evaluation.settings.timeZone);
  });
}

function readUnit(text: string): Unit {
  const unit = UNITS.get(text.trim());
  if (unit) return unit;
  const remedy = didYouMean(text, UNITS.keys()) || ` Use one of: ${[...UNITS.keys()].join(", ")}.`;
  throw new Refusal(`${quote(text)} is not a unit of time.${remedy}`);
}

/** The result is written as fully as the date was: with a time, or an offset, only if that had one. */
const addTo: Calculate<string> = (text, amount, unit, timeZone) => {
  const date = requireDate(text);
  const steps = stepsIn(amount, unit);
  if (date.extent === "time") {
    if (unit.of !== "milliseconds") throw notADay(text);
    const offset = date.offset === undefined ? "" : (/(?:Z|[+-][\d:]+)$/i.exec(text)?.[0] ?? "");
    return writeClock(date.clock + (steps % DAY)).slice(11) + offset;
  }
  if (date.extent !== "moment") {
    const length = date.extent === "month" && unit.of === "months" ? 7 : 10;
    return writeClock(moved(date.clock, steps, unit)).slice(0, length);
  }
  if (unit.of !== "milliseconds") {
    const clock = moved(clockIn(date, timeZone), steps, unit);
    const plain = writeClock(clock);
    if (date.offset === undefined) return plain;
    // Read again by its clock, a time that the clocks show twice would become the first of the two.
    return writeMoment(instantOf(steps === 0 ? date : { ...date, clock, offset: undefined }, timeZone), timeZone);
  }
  const instant = instantOf(date, timeZone) + steps;
  const whole = writeMoment(instant, timeZone);
  const plain = whole.replace(/(?:Z|[+-]\d\d:\d\d)$/, "");
  return date.offset === undefined && instantOf(requireDate(plain), timeZone) === instant ? plain : whole;
};

function stepsIn(amount: string, { of, size }: Unit): number {
  const number = textToNumber(amount);
  if (of === "milliseconds" ? Number.isFinite(number) : Number.isInteger(number))
    return Math.round(multiply(number, size));
  const wanted = of === "milliseconds" ? "a plain number such as 1.5" : "a whole number, which this unit needs";
  throw new Refusal(`${quote(amount)} is not ${wanted}. Correct the amount, or read it with parse-number().`);
}

/** The most units that can be added to `from` without passing `to`. */
const difference: Calculate<number> = (fromText, toText, unit, timeZone) => {
  const [from, to] = [requireDate(fromText), requireDate(toText)];
  const isTime = from.extent === "time";
  if (isTime !== (to.extent === "time") || (isTime && unit.of !== "milliseconds"))
    throw notADay(isTime ? fromText : toText);
  const whole = (steps: number): number => Math.trunc(steps / unit.size) || 0;
  if (unit.of === "milliseconds") return whole(instantOf(to, timeZone) - instantOf(from, timeZone));
  const [start, end] = [clockIn(from, timeZone), clockIn(to, timeZone)];
  if (unit.of === "days") return whole((end - start) / DAY);
  const months = monthOf(end) - monthOf(start);
  const overshoots = (moved(start, months, unit) - end) * months > 0;
  return whole(overshoots ? months - Math.sign(months) : months);
};

function notADay(text: string): Refusal {
  return new Refusal(
    `${quote(text)} is a time alone, which counts only in hours, minutes and seconds, and beside another time. Give it a date.`,
  );
}

/** What the clocks of the zone show then. */
function clockIn(date: DateValue, timeZone: string): number {
  if (date.offset === undefined) return date.clock;
  const instant = instantOf(date, timeZone);
  return instant + Math.round(DateTime.fromMillis(instant, { zone: timeZone }).offset * 60_000);
}

/** A day that the month lacks becomes its last. */
function moved(clock: number, steps: number, { of }: Unit): number {
  if (of !== "months") return clock + steps * (of === "days" ? DAY : 1);
  return DateTime.fromMillis(clock, { zone: "utc" }).plus({ months: steps }).toMillis();
}

function monthOf(clock: number): number {
  const date = new Date(clock);
  return date.getUTCFullYear() * 12 + date.getUTCMonth();
}

function writeClock(clock: number): string {
  return writeMoment(clock, "UTC").slice(0, -1);
}
