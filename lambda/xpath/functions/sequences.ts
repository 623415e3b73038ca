import { NONE } from "../../xml/nodes.ts";
import type { Call, FunctionFamily } from "../call.ts";
import {
  type Context,
  type Evaluation,
  type Item,
  type Items,
  remembering,
  type Scalar,
  type Value,
} from "../evaluation.ts";
import { booleanExpression, type Evaluate, type Expression, inSequence, numberExpression } from "../expression.ts";
import { isNode, itemsOf, itemsToValue, itemToScalar, SequenceBuilder } from "../items.ts";
import { textToNumber } from "../numbers.ts";
import { selectsNothing } from "../sequence.ts";
import { readBoolean } from "../values/reading.ts";

export const SEQUENCE_FUNCTIONS: FunctionFamily = {
  "exists(items)": (call) => booleanExpression(compileExists(call)),

  "empty(items)": (call) => {
    const exists = compileExists(call);
    return booleanExpression((context) => !exists(context));
  },

  "count(items)": (call) => {
    const items = call.compiler.items(call.argument(0), "test").value;
    return numberExpression((context) => items(context).length);
  },

  "reverse(items)": (call) => rearranging(call, (_, items) => itemsToValue(items.toReversed())),

  "distinct-values(items)": (call) =>
    rearranging(call, ({ evaluation }, items) => {
      const seen = new Set<Scalar>();
      const distinct = new SequenceBuilder(evaluation, call.place);
      for (const item of items) {
        const value = itemToScalar(item, evaluation);
        if (!seen.has(value)) distinct.add(value);
        seen.add(value);
      }
      return distinct.value;
    }),

  "subsequence(items, start, length?)": (call) => {
    const items = call.items(0).value;
    const start = call.number(1);
    const length = call.count > 2 ? call.number(2) : undefined;
    return {
      type: "any",
      value(context) {
        const from = Math.round(start(context)) - 1;
        const to = length ? from + Math.round(length(context)) : Number.POSITIVE_INFINITY;
        // Also false for NaN.
        const part = to > from && to > 0 ? items(context).slice(Math.max(from, 0), to) : [];
        context.evaluation.spend(part.length, call.place);
        return itemsToValue(part);
      },
      reportMissing: selectsNothing(call.syntax, call.compiler),
    };
  },

  "index-of(items, value)": (call) => {
    const items = call.items(0).value;
    const sought = call.items(1);
    const missing = call.missing(sought);
    return {
      type: "any",
      value(context) {
        const { evaluation } = context;
        const [wanted] = sought.value(context);
        if (wanted === undefined) {
          missing?.(context);
          return [];
        }
        const positions = new SequenceBuilder(evaluation, call.place);
        for (const [index, item] of items(context).entries()) {
          evaluation.spend(1, call.place);
          if (isSame(item, wanted, evaluation)) positions.add(index + 1);
        }
        return positions.value;
      },
      reportMissing: selectsNothing(call.syntax, call.compiler),
    };
  },
};

function compileExists(call: Call): Evaluate<boolean> {
  const argument = call.compiler.expression(call.argument(0), "test");
  if (argument.type === "nodes") return (context) => argument.any(context) !== NONE;
  const value = inSequence(argument);
  return (context) => itemsOf(value(context)).length > 0;
}

/** For a function of the items alone, which is missing when they are. */
function rearranging(call: Call, rearrange: (context: Context, items: Items) => Value): Expression {
  const { value, reportMissing } = call.items(0);
  const result = remembering((context, items: Items) => {
    context.evaluation.spend(items.length, call.place);
    return rearrange(context, items);
  });
  return { type: "any", value: (context) => result(context, value(context)), reportMissing };
}

/** Values of different kinds differ, but a node has no kind: its text is read as the other side is. */
function isSame(a: Item, b: Item, evaluation: Evaluation): boolean {
  if (!isNode(a) && isNode(b)) return isSame(b, a, evaluation);
  const other = itemToScalar(b, evaluation);
  if (!isNode(a) || typeof other === "string") return itemToScalar(a, evaluation) === other;
  return (typeof other === "number" ? textToNumber : readBoolean)(evaluation.text(a)) === other;
}
