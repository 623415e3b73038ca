import type { Call, FunctionFamily } from "../call.ts";
import { type Nodes, remembering } from "../evaluation.ts";
import { type Evaluate, type Expression, numberExpression } from "../expression.ts";
import { add, divide, textToNumber } from "../numbers.ts";

const STEPS_PER_NUMBER = 4;

export const ARITHMETIC_FUNCTIONS: FunctionFamily = {
  "number(value?)": (call) => numberExpression(call.number(0)),
  "floor(number)": (call) => rounding(call, Math.floor),
  "ceiling(number)": (call) => rounding(call, Math.ceil),
  "round(number)": (call) => rounding(call, Math.round),
  "sum(nodes)": (call) => aggregate(call, add, { ofNothing: 0 }),
  "min(nodes)": (call) => aggregate(call, Math.min),
  "max(nodes)": (call) => aggregate(call, Math.max),
  "avg(nodes)": (call) => aggregate(call, add, { finish: divide }),
};

function rounding(call: Call, round: (number: number) => number): Expression {
  const number = call.number(0);
  return numberExpression((context) => round(number(context)));
}

interface AggregateOptions {
  /** Without this, no nodes means a missing value. */
  readonly ofNothing?: number;
  readonly finish?: (combined: number, count: number) => number;
}

function aggregate(call: Call, combine: (a: number, b: number) => number, options: AggregateOptions = {}): Expression {
  const { ofNothing, finish } = options;
  const argument = call.nodes(0);
  const missing: Evaluate<void> | undefined = ofNothing === undefined ? call.missing(argument) : undefined;
  const combineAll = remembering(({ evaluation }, nodes: Nodes) => {
    let combined: number | undefined;
    for (const node of nodes) {
      const number = textToNumber(evaluation.text(node));
      combined = combined === undefined ? number : combine(combined, number);
    }
    evaluation.spend(nodes.length * STEPS_PER_NUMBER, call.place);
    return combined;
  });
  return numberExpression((context) => {
    const nodes = argument.value(context);
    const combined = combineAll(context, nodes);
    if (combined !== undefined) return finish ? finish(combined, nodes.length) : combined;
    missing?.(context);
    return ofNothing ?? Number.NaN;
  });
}
