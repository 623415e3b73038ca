import { valueToBoolean, valueToNumber } from "./convert.ts";
import { type Context, type Nodes, remembering, type Value } from "./evaluation.ts";
import { booleanExpression, type Expression } from "./expression.ts";
import { textToNumber } from "./numbers.ts";

type Scalar = string | number | boolean;
type Compare = (a: Scalar, b: Scalar) => boolean;

export const COMPARISONS: Readonly<Record<string, Compare>> = {
  "=": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

/** XPath 1.0, section 3.4. Comparing two node-sets takes linear time, not one comparison for each pair. */
export function compileComparison(operator: string, compare: Compare, left: Expression, right: Expression): Expression {
  const isEquality = operator === "=" || operator === "!=";
  const compareSets = isEquality ? setEquality(operator === "=") : setOrder(compare, operator.startsWith("<"));

  function compareScalars(context: Context, a: Scalar, b: Scalar): boolean {
    if (isEquality && typeof a === typeof b) return compare(a, b);
    if (isEquality && (typeof a === "boolean" || typeof b === "boolean")) return compare(Boolean(a), Boolean(b));
    return compare(valueToNumber(a, context.evaluation), valueToNumber(b, context.evaluation));
  }

  return booleanExpression((context) => {
    const { evaluation } = context;
    let a: Value = left.value(context);
    let b: Value = right.value(context);
    if (typeof a === "boolean" && typeof b === "object") b = valueToBoolean(b);
    if (typeof b === "boolean" && typeof a === "object") a = valueToBoolean(a);
    if (typeof a === "object") {
      if (typeof b === "object") return compareSets(context, a, b);
      evaluation.steps += a.length;
      for (const node of a) if (compareScalars(context, evaluation.text(node), b)) return true;
      return false;
    }
    if (typeof b !== "object") return compareScalars(context, a, b);
    evaluation.steps += b.length;
    for (const node of b) if (compareScalars(context, a, evaluation.text(node))) return true;
    return false;
  });
}

type CompareSets = (context: Context, a: Nodes, b: Nodes) => boolean;

function setEquality(wantsEqual: boolean): CompareSets {
  const leftTexts = remembering(textsOf);
  const rightTexts = remembering(textsOf);
  return (context, a, b) => {
    const left = leftTexts(context, a);
    const right = rightTexts(context, b);
    const [fewer, more] = left.size < right.size ? [left, right] : [right, left];
    for (const text of fewer) {
      if (wantsEqual ? more.has(text) : more.size > 1 || !more.has(text)) return true;
    }
    return false;
  };
}

function setOrder(compare: Compare, wantsLess: boolean): CompareSets {
  const leftRange = remembering(rangeOf);
  const rightRange = remembering(rangeOf);
  return (context, a, b) => {
    const left = leftRange(context, a);
    const right = rightRange(context, b);
    return wantsLess ? compare(left.min, right.max) : compare(left.max, right.min);
  };
}

function textsOf({ evaluation }: Context, nodes: Nodes): ReadonlySet<string> {
  evaluation.steps += nodes.length;
  const texts = new Set<string>();
  for (const node of nodes) texts.add(evaluation.text(node));
  return texts;
}

/** Both are NaN if no node holds a number. */
function rangeOf({ evaluation }: Context, nodes: Nodes): { min: number; max: number } {
  evaluation.steps += nodes.length;
  let min = Number.NaN;
  let max = Number.NaN;
  for (const node of nodes) {
    const number = textToNumber(evaluation.text(node));
    if (number < min || Number.isNaN(min)) min = number;
    if (number > max || Number.isNaN(max)) max = number;
  }
  return { min, max };
}
