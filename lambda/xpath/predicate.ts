import type { Place } from "../source.ts";
import { asBoolean, valueToBoolean } from "./convert.ts";
import { type Context, copyContext, type Nodes } from "./evaluation.ts";
import type { Compiler, Evaluate } from "./expression.ts";
import { isCallOf, type Syntax, usesPosition } from "./syntax.ts";

export interface Predicate {
  readonly test: Evaluate<boolean>;
  readonly place: Place;
  /** Whether it needs to know a node's position among the candidates. */
  readonly positional: boolean;
  /** No candidate beyond this position can pass, so a walk may stop there. */
  readonly reach: number;
}

/** Evaluating a predicate takes about as long as visiting this many nodes. */
export const PREDICATE_STEPS = 4;

export function compilePredicate(syntax: Syntax, compiler: Compiler): Predicate {
  const expression = compiler.expression(syntax, "test");
  const mayBeNumber = expression.type === "number" || expression.type === "any";
  const byNumberOrTruth: Evaluate<boolean> = (context) => {
    const value = expression.value(context);
    return typeof value === "number" ? value === context.position : valueToBoolean(value);
  };
  return {
    test: mayBeNumber ? byNumberOrTruth : asBoolean(expression),
    place: compiler.placeOf(syntax),
    positional: mayBeNumber || usesPosition(syntax),
    reach: reachOf(syntax),
  };
}

function reachOf(syntax: Syntax): number {
  if (syntax.kind === "number") return syntax.value;
  const isBound =
    syntax.kind === "binary" && ["=", "<", "<="].includes(syntax.operator) && isCallOf(syntax.left, "position");
  return isBound && syntax.right.kind === "number" ? syntax.right.value : Number.POSITIVE_INFINITY;
}

export function applyPredicate({ test, place }: Predicate, nodes: Nodes, outer: Context): number[] {
  const context = copyContext(outer);
  const passed: number[] = [];
  context.position = 0;
  context.size = nodes.length;
  for (const node of nodes) {
    context.node = node;
    context.position++;
    context.evaluation.spend(PREDICATE_STEPS, place);
    if (test(context)) passed.push(node);
  }
  return passed;
}
