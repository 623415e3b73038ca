import { quote } from "../source.ts";
import { compileEquality, scalarsOf, truthsOf } from "./equality.ts";
import type { Context, Evaluation, Items, Value } from "./evaluation.ts";
import { booleanExpression, type Compiler, type Evaluate, type Expression } from "./expression.ts";
import { itemToScalar } from "./items.ts";
import { MAX_EXACT_DIGITS, shortTextToNumber, writtenNumber } from "./numbers.ts";
import { rememberingTexts } from "./sharing.ts";
import { type BinarySyntax, isCallOf, type Syntax } from "./syntax.ts";
import { warnOfAmbiguity } from "./values/ambiguity.ts";
import { Range } from "./values/range.ts";
import { orderable, readBoolean } from "./values/reading.ts";

/**
 * XPath 1.0, section 3.4, with text read as `values/` reads it. Two sequences are compared in linear time, not pair by pair.
 * Undefined if the operator is not a comparison.
 */
export function compileComparison(syntax: BinarySyntax, compiler: Compiler): Expression | undefined {
  const { operator } = syntax;
  if (operator === "=" || operator === "!=") return booleanExpression(compileEquality(syntax, compiler));
  return /^[<>]=?$/.test(operator) ? booleanExpression(compileOrder(syntax, compiler)) : undefined;
}

function compileOrder(syntax: BinarySyntax, compiler: Compiler): Evaluate<boolean> {
  const orLevel = syntax.operator.endsWith("=");
  const [lower, higher] = syntax.operator.startsWith("<") ? [syntax.left, syntax.right] : [syntax.right, syntax.left];
  const low = compileSide(lower, compiler);
  const high = compileSide(higher, compiler);
  const place = compiler.placeOf(syntax);
  const explainMismatch = (): string =>
    `${quote(compiler.textOf(syntax))} compares a date with a number or a time alone, which is never true. Give both sides ` +
    "the same form: a whole date such as '2026-01-01', from parse-date() if need be, or the part that format-date() writes.";

  return (context) => {
    const { evaluation } = context;
    const a = low.value(context);
    const b = high.value(context);
    // Most comparisons are of two short numbers, and need no more than this.
    const x = low.shortNumber(a, evaluation);
    const y = high.shortNumber(b, evaluation);
    if (!Number.isNaN(x) && !Number.isNaN(y)) return orLevel ? x <= y : x < y;

    const lows = low.range(context, a, typeof b === "boolean");
    const highs = high.range(context, b, typeof a === "boolean");
    if (lows.isEmpty || highs.isEmpty) return false;
    const ambiguous = lows.ambiguous ?? highs.ambiguous;
    if (ambiguous !== undefined) warnOfAmbiguity(evaluation, place, ambiguous);
    else if (lows.isDateAgainstPart(highs) || highs.isDateAgainstPart(lows))
      evaluation.settings.warn("ambiguous-value", place, explainMismatch);
    return lows.hasBelow(highs, orLevel);
  };
}

/** One operand of `<`, `<=`, `>` or `>=`. */
interface Side {
  readonly value: Evaluate<Value>;
  /** NaN unless the value is one number, all of whose digits a JavaScript number holds. */
  shortNumber(value: Value, evaluation: Evaluation): number;
  range(context: Context, value: Value, besideBoolean: boolean): Range;
}

function compileSide(syntax: Syntax, compiler: Compiler): Side {
  const literal = writtenNumber(syntax);
  const isLongLiteral = literal !== undefined && literal.length > MAX_EXACT_DIGITS;
  const rangeOfItems = rememberingTexts(
    ({ evaluation }, items: Items) =>
      new Range(scalarsOf(items, evaluation).map(orderable), evaluation.settings.timeZone),
  );
  return {
    // `number()` alone in a test does not warn of ambiguous text. Compiled as an operand, it does.
    value: isCallOf(syntax, "number") ? compiler.number(syntax, "test") : compiler.expression(syntax, "test").value,
    shortNumber(value, evaluation) {
      if (typeof value === "number") return isLongLiteral ? Number.NaN : value;
      const item = typeof value === "object" && value.length === 1 ? value[0] : undefined;
      const text = item === undefined ? value : itemToScalar(item, evaluation);
      return typeof text === "string" ? shortTextToNumber(text) : Number.NaN;
    },
    range(context, value, besideBoolean) {
      const { evaluation } = context;
      const { timeZone } = evaluation.settings;
      if (typeof value === "object")
        return besideBoolean
          ? new Range(truthsOf(value, evaluation).map(Number), timeZone)
          : rangeOfItems(context, value);
      const scalar = (besideBoolean && typeof value === "string" ? readBoolean(value) : undefined) ?? value;
      return new Range([literal ?? orderable(scalar)], timeZone);
    },
  };
}
