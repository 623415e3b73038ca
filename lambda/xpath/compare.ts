import { compareDecimals, type Decimal, readDecimal } from "../decimal.ts";
import { quote } from "../source.ts";
import type { Context, Evaluation, Nodes, Value } from "./evaluation.ts";
import { booleanExpression, type Compiler, type Evaluate, type Expression } from "./expression.ts";
import { MAX_EXACT_DIGITS, shortTextToNumber, writtenNumber } from "./numbers.ts";
import { rememberingTexts } from "./sharing.ts";
import { type BinarySyntax, isCallOf, type Syntax } from "./syntax.ts";
import { warnOfAmbiguity } from "./values/ambiguity.ts";
import { Range } from "./values/range.ts";
import { readBoolean } from "./values/reading.ts";

type Scalar = string | number | boolean;

/**
 * XPath 1.0, section 3.4, with text read as `values/` reads it. Two node-sets are compared in linear time, not pair by pair.
 * Undefined if the operator is not a comparison.
 */
export function compileComparison(syntax: BinarySyntax, compiler: Compiler): Expression | undefined {
  const { operator } = syntax;
  if (operator === "=" || operator === "!=") return booleanExpression(compileEquality(syntax, compiler));
  return /^[<>]=?$/.test(operator) ? booleanExpression(compileOrder(syntax, compiler)) : undefined;
}

function compileEquality({ operator, left, right }: BinarySyntax, compiler: Compiler): Evaluate<boolean> {
  const wantsEqual = operator === "=";
  const leftValue = compiler.expression(left, "test").value;
  const rightValue = compiler.expression(right, "test").value;
  const leftDigits = writtenNumber(left);
  const rightDigits = writtenNumber(right);
  if (leftDigits && rightDigits) return () => (compareDecimals(leftDigits, rightDigits) === 0) === wantsEqual;
  const literal = leftDigits ?? rightDigits;
  const compareSets = setEquality(wantsEqual);

  function someNode(evaluation: Evaluation, nodes: Nodes, other: Scalar): boolean {
    evaluation.steps += nodes.length;
    if (typeof other === "boolean") return truthsOf(nodes, evaluation).includes(other === wantsEqual);
    for (const node of nodes) if (isEqual(evaluation.text(node), other, literal) === wantsEqual) return true;
    return false;
  }

  return (context) => {
    const a = leftValue(context);
    const b = rightValue(context);
    if (typeof a === "object")
      return typeof b === "object" ? compareSets(context, a, b) : someNode(context.evaluation, a, b);
    return typeof b === "object" ? someNode(context.evaluation, b, a) : isEqual(a, b, literal) === wantsEqual;
  };
}

/** `literal` has the digits of the side that is a number, if the template writes it out. */
function isEqual(a: Scalar, b: Scalar, literal: Decimal | undefined): boolean {
  if (typeof a === typeof b) return a === b;
  if (typeof a === "boolean" || typeof b === "boolean") return truthOf(a) === truthOf(b);
  const decimal = readDecimal(String(typeof a === "string" ? a : b));
  if (decimal === undefined || Number(decimal) !== (typeof a === "string" ? b : a)) return false;
  return literal === undefined || compareDecimals(decimal, literal) === 0;
}

function truthOf(value: Scalar): boolean {
  return (typeof value === "string" ? readBoolean(value) : undefined) ?? Boolean(value);
}

/** Beside a boolean, a node is the boolean that it spells. Otherwise XPath's rule holds: true if it exists. */
function truthsOf(nodes: Nodes, evaluation: Evaluation): boolean[] {
  return nodes.length === 0 ? [false] : nodes.map((node) => readBoolean(evaluation.text(node)) ?? true);
}

function setEquality(wantsEqual: boolean): (context: Context, a: Nodes, b: Nodes) => boolean {
  const distinctTexts = ({ evaluation }: Context, nodes: Nodes): Set<string> => new Set(textsOf(nodes, evaluation));
  const leftTexts = rememberingTexts(distinctTexts);
  const rightTexts = rememberingTexts(distinctTexts);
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

function textsOf(nodes: Nodes, evaluation: Evaluation): string[] {
  evaluation.steps += nodes.length;
  return nodes.map((node) => evaluation.text(node));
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
  const rangeOfNodes = rememberingTexts(
    ({ evaluation }, nodes: Nodes) => new Range(textsOf(nodes, evaluation), evaluation.settings.timeZone),
  );
  return {
    // `number()` alone in a test does not warn of ambiguous text. Compiled as an operand, it does.
    value: isCallOf(syntax, "number") ? compiler.number(syntax, "test") : compiler.expression(syntax, "test").value,
    shortNumber(value, evaluation) {
      if (typeof value === "number") return isLongLiteral ? Number.NaN : value;
      const node = typeof value === "object" && value.length === 1 ? value[0] : undefined;
      const text = node === undefined ? value : evaluation.text(node);
      return typeof text === "string" ? shortTextToNumber(text) : Number.NaN;
    },
    range(context, value, besideBoolean) {
      const { evaluation } = context;
      const { timeZone } = evaluation.settings;
      if (typeof value === "object")
        return besideBoolean
          ? new Range(truthsOf(value, evaluation).map(Number), timeZone)
          : rangeOfNodes(context, value);
      const scalar = (besideBoolean && typeof value === "string" ? readBoolean(value) : undefined) ?? value;
      return new Range([literal ?? (typeof scalar === "boolean" ? Number(scalar) : scalar)], timeZone);
    },
  };
}
