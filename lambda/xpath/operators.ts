import { inDocumentOrder } from "./axes.ts";
import { compileComparison } from "./compare.ts";
import {
  booleanExpression,
  type Compiler,
  type Expression,
  type Mode,
  nodesExpression,
  numberExpression,
  operandMode,
} from "./expression.ts";
import { add, divide, multiply, remainder, subtract } from "./numbers.ts";
import type { BinarySyntax } from "./syntax.ts";

const ARITHMETIC: Readonly<Record<string, (a: number, b: number) => number>> = {
  "+": add,
  "-": subtract,
  "*": multiply,
  div: divide,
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
  const comparison = compileComparison(syntax, compiler);
  if (comparison) return comparison;
  if (operator === "|") return compileUnion(syntax, compiler, operandMode(mode));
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
    return inDocumentOrder(context.evaluation.tree, both);
  }, a.reportMissing);
}
