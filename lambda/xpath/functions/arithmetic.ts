import type { Call, FunctionFamily } from "../call.ts";
import { valueToNumber } from "../convert.ts";
import type { Nodes, Value } from "../evaluation.ts";
import { type Evaluate, type Expression, numberExpression, operandMode } from "../expression.ts";
import { add, divide, fitsNumber, shortTextToNumber, textToNumber } from "../numbers.ts";
import { rememberingTexts } from "../sharing.ts";
import { isAmbiguous, warnOfAmbiguity } from "../values/ambiguity.ts";
import { compareReadings, readAlike } from "../values/reading.ts";

const STEPS_PER_NUMBER = 4;

export const ARITHMETIC_FUNCTIONS: FunctionFamily = {
  "number(value?)": (call) => {
    if (operandMode(call.mode) !== "test") return numberExpression(call.number(0));
    // `number(A) = number(A)` is how XPath asks whether A is a number, so here ambiguous text is no fault.
    const value = call.compiler.scalar(call.argument(0), "test");
    return numberExpression((context) => valueToNumber(value(context), context.evaluation));
  },
  "floor(number)": (call) => rounding(call, Math.floor),
  "ceiling(number)": (call) => rounding(call, Math.ceil),
  "round(number)": (call) => rounding(call, Math.round),
  "sum(nodes)": (call) => numberExpression(aggregate(call, total, 0)),
  "avg(nodes)": (call) => numberExpression(aggregate(call, (texts) => divide(total(texts), texts.length))),
  "min(nodes)": (call) => ({ type: "any", value: aggregate(call, extreme(-1)) }),
  "max(nodes)": (call) => ({ type: "any", value: aggregate(call, extreme(1)) }),
};

function rounding(call: Call, round: (number: number) => number): Expression {
  const number = call.number(0);
  return numberExpression((context) => round(number(context)));
}

/** Makes one value of the texts of one or more nodes. It is NaN if any of them cannot be read. */
type Combine<T> = (texts: readonly string[], nodes: Nodes, timeZone: string) => T;

/** Without `ofNothing`, no nodes means a missing value. */
function aggregate<T extends Value>(call: Call, combine: Combine<T>, ofNothing?: number): Evaluate<T | number> {
  const argument = call.nodes(0);
  const missing = ofNothing === undefined ? call.missing(argument) : undefined;
  // A NaN that is written has a warning of its own.
  const hidesNaN = call.mode !== "value";
  const combineAll = rememberingTexts(({ evaluation }, nodes: Nodes) => {
    const texts = nodes.map((node) => evaluation.text(node));
    evaluation.spend(nodes.length * STEPS_PER_NUMBER, call.place);
    const result = combine(texts, nodes, evaluation.settings.timeZone);
    return { result, ambiguous: hidesNaN && Number.isNaN(result) ? texts.find(isAmbiguous) : undefined };
  });
  return (context) => {
    const nodes = argument.value(context);
    if (nodes.length === 0) {
      missing?.(context);
      return ofNothing ?? Number.NaN;
    }
    const { result, ambiguous } = combineAll(context, nodes);
    if (ambiguous !== undefined) warnOfAmbiguity(context.evaluation, call.place, ambiguous);
    return result;
  };
}

function total(texts: readonly string[]): number {
  let sum = 0;
  for (const text of texts) sum = add(sum, textToNumber(text));
  return sum;
}

/** A date, or a number too long for arithmetic, is given as its node, so that it stays as written and `=` finds it. */
function extreme(direction: 1 | -1): Combine<Value> {
  return (texts, nodes, timeZone) => {
    // Most are short numbers, and need no more than this.
    let furthest = Number.NEGATIVE_INFINITY;
    for (const text of texts) furthest = Math.max(furthest, shortTextToNumber(text) * direction);
    if (!Number.isNaN(furthest)) return furthest * direction;

    const readings = readAlike(texts, timeZone);
    if (!readings) return Number.NaN;
    const best = readings.reduce((a, b) => (compareReadings(b, a) * direction > 0 ? b : a));
    if (best.kind === "number" && (best.exact === undefined || fitsNumber(best.exact))) return best.size;
    const index = readings.indexOf(best);
    return nodes.slice(index, index + 1);
  };
}
