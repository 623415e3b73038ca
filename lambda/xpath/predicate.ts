import { TemplateError } from "../errors.ts";
import { type Place, positionOf } from "../source.ts";
import { WRITE_OR } from "./advice.ts";
import { isItemComparison } from "./compare-items.ts";
import { asBoolean, valueToBoolean } from "./convert.ts";
import { type Context, copyContext, type Item, type Value } from "./evaluation.ts";
import type { Compiler, Evaluate } from "./expression.ts";
import { isCallOf, operandsOf, type Syntax, usesContext, usesDocument, usesPosition } from "./syntax.ts";

export interface Predicate {
  readonly test: Evaluate<boolean>;
  readonly place: Place;
  /** Whether it needs to know a node's position among the candidates. */
  readonly positional: boolean;
  /** No candidate beyond this position can pass, so a walk may stop there. */
  readonly reach: number;
  /** For a predicate such as `[$n]`, which is the same for every candidate and may be a number. */
  readonly fixedPosition: Evaluate<Value> | undefined;
}

/** Evaluating a predicate takes about as long as visiting this many nodes. */
export const PREDICATE_STEPS = 4;

export function compilePredicate(syntax: Syntax, compiler: Compiler): Predicate {
  refuseJoinAsOr(syntax, compiler);
  const expression = compiler.expression(syntax, "test");
  const place = compiler.placeOf(syntax);
  const mayBeNumber = expression.type === "number" || (expression.type === "any" && !isItemComparison(syntax));
  const byNumberOrTruth: Evaluate<boolean> = (context) => {
    const value = expression.value(context);
    return typeof value === "number" ? value === context.position : valueToBoolean(value, place);
  };
  return {
    test: mayBeNumber ? byNumberOrTruth : asBoolean(expression, place),
    place,
    positional: mayBeNumber || usesPosition(syntax),
    reach: reachOf(syntax),
    fixedPosition: mayBeNumber && !usesContext(syntax) && !usesDocument(syntax) ? expression.value : undefined,
  };
}

/** In a test, "Paid || Rush" would be true for "falsefalse", and "Qty > 1 || Rush" would compare Qty with "1true". */
export function refuseJoinAsOr(test: Syntax, compiler: Compiler): void {
  if (test.kind !== "binary") return;
  const isJoin = (part: Syntax): boolean => part.kind === "binary" && part.operator === "||";
  const joins = [test.left, test.right].filter((side) => isJoin(side) && !compiler.textOf(side).startsWith("("));
  const suspects = /^!?=$/.test(test.operator)
    ? joins.filter((join) => operandsOf(join).some(({ kind }) => kind === "number"))
    : joins.filter(() => /^(?:[<>]=?|and|or)$/.test(test.operator));
  const suspect = isJoin(test) ? test : suspects[0];
  if (suspect) throw new TemplateError(WRITE_OR, positionOf(compiler.placeOf(suspect)));
}

function reachOf(syntax: Syntax): number {
  if (syntax.kind === "number") return syntax.value;
  const isBound =
    syntax.kind === "binary" && ["=", "<", "<="].includes(syntax.operator) && isCallOf(syntax.left, "position");
  return isBound && syntax.right.kind === "number" ? syntax.right.value : Number.POSITIVE_INFINITY;
}

export function applyPredicate<T extends Item>({ test, place }: Predicate, items: readonly T[], outer: Context): T[] {
  const context = copyContext(outer);
  const passed: T[] = [];
  context.position = 0;
  context.size = items.length;
  for (const item of items) {
    context.item = item;
    context.position++;
    context.evaluation.spend(PREDICATE_STEPS, place);
    if (test(context)) passed.push(item);
  }
  return passed;
}
