import { DataError } from "../errors.ts";
import { type Place, positionOf, quote } from "../source.ts";
import { compileComparison } from "./compare.ts";
import { compileItemComparison } from "./compare-items.ts";
import { adviceOnDates, isSum } from "./date-arithmetic.ts";
import {
  booleanExpression,
  type Compiler,
  type Evaluate,
  type Expression,
  type Mode,
  numberExpression,
  operandMode,
  stringExpression,
} from "./expression.ts";
import { compileSubset, compileUnion } from "./node-sets.ts";
import { add, divide, multiply, remainder, subtract } from "./numbers.ts";
import { compileRange } from "./sequence.ts";
import type { BinarySyntax, Syntax } from "./syntax.ts";
import { noticeRounding } from "./values/rounding.ts";

type Calculate = (a: number, b: number) => number;

const ARITHMETIC: Readonly<Record<string, Calculate>> = {
  "+": add,
  "-": subtract,
  "*": multiply,
  div: divide,
  idiv: (a, b) => Math.trunc(divide(a, b)),
  mod: remainder,
};

export function compileBinary(syntax: BinarySyntax, compiler: Compiler, mode: Mode): Expression {
  const { operator, left, right } = syntax;
  const calculate = ARITHMETIC[operator];
  if (calculate) return compileArithmetic(syntax, calculate, compiler, operandMode(mode));
  const comparison = compileComparison(syntax, compiler) ?? compileItemComparison(syntax, compiler);
  if (comparison) return comparison;
  if (operator === "|") return compileUnion(syntax, compiler, operandMode(mode));
  if (operator === "intersect" || operator === "except") return compileSubset(syntax, compiler, operandMode(mode));
  if (operator === "||") return compileConcat([left, right], compiler.placeOf(syntax), compiler, mode);
  if (operator === "to") return compileRange(syntax, compiler, mode);
  const a = compiler.boolean(left, mode);
  const b = compiler.boolean(right, mode);
  return booleanExpression(
    operator === "and" ? (context) => a(context) && b(context) : (context) => a(context) || b(context),
  );
}

function compileArithmetic(syntax: BinarySyntax, calculate: Calculate, compiler: Compiler, mode: Mode): Expression {
  const a = compiler.number(syntax.left, mode);
  const b = compiler.number(syntax.right, mode);
  const place = compiler.placeOf(syntax);
  const evaluate: Evaluate<number> = (context) => {
    const { evaluation } = context;
    const left = noticeRounding(a(context), evaluation, place);
    const right = noticeRounding(b(context), evaluation, place);
    if (right === 0 && syntax.operator === "idiv") {
      const reason = `${quote(compiler.textOf(syntax))} divides by zero. Test the divisor with if or data-if.`;
      throw new DataError(reason, positionOf(place));
    }
    return noticeRounding(calculate(left, right), evaluation, place);
  };
  // A NaN that is written has a warning of its own. Elsewhere, "Due - Placed > 30" would be false without a word.
  if (mode === "value" || !isSum(syntax)) return numberExpression(evaluate);
  const adviceOf = adviceOnDates(syntax, compiler);
  return numberExpression((context) => {
    const result = evaluate(context);
    const advice = Number.isNaN(result) ? adviceOf(context) : undefined;
    if (advice) context.evaluation.settings.warn("not-a-number", place, () => advice);
    return result;
  });
}

export function compileConcat(operands: readonly Syntax[], place: Place, compiler: Compiler, mode: Mode): Expression {
  const parts = operands.map((operand) => compiler.string(operand, operandMode(mode)));
  return stringExpression((context) => {
    let text = "";
    for (const part of parts) {
      text += part(context);
      context.evaluation.checkLength(text.length, place);
    }
    return context.evaluation.built(text, place);
  });
}
