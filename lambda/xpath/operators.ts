import type { Place } from "../source.ts";
import { inDocumentOrder } from "./axes.ts";
import { compileComparison } from "./compare.ts";
import { compileItemComparison } from "./compare-items.ts";
import {
  booleanExpression,
  type Compiler,
  type Expression,
  type Mode,
  nodesExpression,
  numberExpression,
  operandMode,
  stringExpression,
} from "./expression.ts";
import { add, divide, multiply, remainder, subtract } from "./numbers.ts";
import { compileRange, selectsNothing } from "./sequence.ts";
import type { BinarySyntax, Syntax } from "./syntax.ts";

const ARITHMETIC: Readonly<Record<string, (a: number, b: number) => number>> = {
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
  if (calculate) {
    const a = compiler.number(left, operandMode(mode));
    const b = compiler.number(right, operandMode(mode));
    return numberExpression((context) => calculate(a(context), b(context)));
  }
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

function compileUnion(syntax: BinarySyntax, compiler: Compiler, mode: Mode): Expression {
  const a = compiler.nodes(syntax.left, mode);
  const b = compiler.nodes(syntax.right, mode);
  const place = compiler.placeOf(syntax);
  return nodesExpression((context) => {
    const both = a.value(context).concat(b.value(context));
    context.evaluation.spend(both.length, place);
    return inDocumentOrder(context.evaluation, both);
  }, a.reportMissing);
}

function compileSubset(syntax: BinarySyntax, compiler: Compiler, mode: Mode): Expression {
  const a = compiler.nodes(syntax.left, mode).value;
  const b = compiler.nodes(syntax.right, mode).value;
  const keepsShared = syntax.operator === "intersect";
  const place = compiler.placeOf(syntax);
  return nodesExpression(
    (context) => {
      const [nodes, others] = [a(context), new Set(b(context))];
      context.evaluation.spend(nodes.length + others.size, place);
      return nodes.filter((node) => others.has(node) === keepsShared);
    },
    selectsNothing(syntax, compiler),
  );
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
