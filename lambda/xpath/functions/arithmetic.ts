import type { Call, FunctionFamily } from "../call.ts";
import { compareCodePoints } from "../compare-items.ts";
import { valueToNumber } from "../convert.ts";
import type { Items, Value } from "../evaluation.ts";
import { type Evaluate, type Expression, type ItemsExpression, numberExpression, operandMode } from "../expression.ts";
import { isNode, itemToScalar, itemToValue } from "../items.ts";
import { add, divide, fitsNumber, roundTo, shortTextToNumber, textToNumber } from "../numbers.ts";
import { rememberingTexts } from "../sharing.ts";
import { isAmbiguous, warnOfAmbiguity } from "../values/ambiguity.ts";
import { compareReadings, orderable, readAlike, readValue } from "../values/reading.ts";
import { noticeRounding, roundsUnseen, warnOfRounding } from "../values/rounding.ts";

const STEPS_PER_NUMBER = 4;

export const ARITHMETIC_FUNCTIONS: FunctionFamily = {
  "number(value?)": (call) => {
    if (operandMode(call.mode) !== "test") return numberExpression(firstNumber(call));
    // `number(A) = number(A)` is how XPath asks whether A is a number, so here ambiguous text is no fault.
    const value = call.compiler.scalar(call.argument(0), "test");
    return numberExpression((context) => valueToNumber(value(context), context.evaluation));
  },
  "floor(number)": (call) => ofNumber(call, Math.floor),
  "ceiling(number)": (call) => ofNumber(call, Math.ceil),
  "abs(number)": (call) => ofNumber(call, Math.abs),
  "round(number, digits?)": (call) => {
    if (call.count === 1) return ofNumber(call, Math.round);
    const [number, digits] = [firstNumber(call), call.number(1)];
    return ofSomething(call, { type: "number", value: (context) => roundTo(number(context), digits(context)) });
  },
  "sum(items, ifNone?)": (call) => {
    if (call.count === 1) return numberExpression(aggregate(call, total, () => 0));
    return { type: "any", value: aggregate(call, total, call.compiler.expression(call.argument(1), call.mode).value) };
  },
  "avg(items)": (call) =>
    ofSomething(call, { type: "number", value: aggregate(call, (values) => divide(total(values), values.length)) }),
  "min(items)": (call) => ofSomething(call, { type: "any", value: aggregate(call, extreme(-1)) }),
  "max(items)": (call) => ofSomething(call, { type: "any", value: aggregate(call, extreme(1)) }),
};

function firstNumber(call: Call): Evaluate<number> {
  const number = call.number(0);
  return (context) => noticeRounding(number(context), context.evaluation, call.place);
}

function ofNumber(call: Call, change: (number: number) => number): Expression {
  const number = firstNumber(call);
  return ofSomething(call, { type: "number", value: (context) => change(number(context)) });
}

/** For a function that, in a sequence, gives nothing for nothing. */
function ofSomething(call: Call, expression: Expression & { type: "number" | "any" }): Expression {
  // Only needed in a sequence. Compiled at once, the argument would double with each level of nesting.
  let argument: ItemsExpression | undefined;
  const compiled = (): ItemsExpression => {
    argument ??= call.items(0);
    return argument;
  };
  return {
    ...expression,
    inSequence: (context) => (compiled().value(context).length === 0 ? [] : expression.value(context)),
    reportMissing: (context) => compiled().reportMissing?.(context),
  };
}

/** Makes one value of those of one or more items. It is NaN if any of them cannot be read. */
type Combine<T> = (values: readonly (string | number)[], items: Items, timeZone: string) => T;

/** Without `ofNothing`, no items means a missing value. */
function aggregate<T extends Value>(call: Call, combine: Combine<T>, ofNothing?: Evaluate<T>): Evaluate<T | number> {
  const argument = call.items(0);
  const missing = call.missing(argument);
  // A NaN that is written has a warning of its own.
  const hidesNaN = call.mode !== "value";
  const addsUp = call.syntax.name === "sum" || call.syntax.name === "avg";
  const combineAll = rememberingTexts(({ evaluation }, items: Items) => {
    const values = items.map((item) => orderable(itemToScalar(item, evaluation)));
    evaluation.spend(items.length * STEPS_PER_NUMBER, call.place);
    const result = combine(values, items, evaluation.settings.timeZone);
    const ambiguous = hidesNaN && Number.isNaN(result) ? values.map(String).find(isAmbiguous) : undefined;
    return { result, ambiguous, long: addsUp ? values.find(roundsUnseen) : undefined };
  });
  return (context) => {
    const items = argument.value(context);
    if (items.length === 0) {
      if (ofNothing) return ofNothing(context);
      missing?.(context);
      return Number.NaN;
    }
    const { result, ambiguous, long } = combineAll(context, items);
    if (ambiguous !== undefined) warnOfAmbiguity(context.evaluation, call.place, ambiguous);
    if (long !== undefined) warnOfRounding(Number(long), context.evaluation, call.place);
    if (typeof result === "number") noticeRounding(result, context.evaluation, call.place);
    return result;
  };
}

function total(values: readonly (string | number)[]): number {
  let sum = 0;
  for (const value of values) sum = add(sum, typeof value === "number" ? value : textToNumber(value));
  return sum;
}

/** A date, or a number too long for arithmetic, is given as its item, so that it stays as written and `=` finds it. */
function extreme(direction: 1 | -1): Combine<Value> {
  return (values, items, timeZone) => {
    // Most are short numbers, and need no more than this.
    let furthest = Number.NEGATIVE_INFINITY;
    for (const value of values) {
      furthest = Math.max(furthest, (typeof value === "number" ? value : shortTextToNumber(value)) * direction);
    }
    const areBooleans = items.every((item) => !isNode(item) && typeof item.value === "boolean");
    if (!Number.isNaN(furthest)) return areBooleans ? furthest !== 0 : furthest * direction;

    const readings = readAlike(values, timeZone);
    if (!readings) return items.some(isNode) ? Number.NaN : extremeWord(values, direction, timeZone);
    const best = readings.reduce((a, b) => (compareReadings(b, a) * direction > 0 ? b : a));
    if (best.kind === "number" && (best.exact === undefined || fitsNumber(best.exact))) return best.size;
    const item = items[readings.indexOf(best)];
    return item === undefined ? Number.NaN : itemToValue(item);
  };
}

/** XPath orders strings by their letters. That would be a wrong answer for any that stand for a number or a date. */
function extremeWord(values: readonly (string | number)[], direction: 1 | -1, timeZone: string): string | number {
  const isWord = (value: string | number): value is string =>
    typeof value === "string" && !readValue(value, timeZone) && !isAmbiguous(value);
  return values.every(isWord) ? values.reduce((a, b) => (compareCodePoints(b, a) * direction > 0 ? b : a)) : Number.NaN;
}
