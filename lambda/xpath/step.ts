import type { Place } from "../source.ts";
import { NONE } from "../xml/tree.ts";
import { AXIS_WALKS, type AxisWalk, inDocumentOrder } from "./axes.ts";
import { type Context, copyContext, type Nodes } from "./evaluation.ts";
import type { Compiler } from "./expression.ts";
import { compileLookup, type Lookup } from "./lookup.ts";
import { Matcher } from "./matcher.ts";
import { applyPredicate, compilePredicate, PREDICATE_STEPS, type Predicate } from "./predicate.ts";
import type { Step } from "./syntax.ts";

export interface CompiledStep {
  readonly syntax: Step;
  readonly place: Place;
  readonly walk: AxisWalk;
  readonly matcher: Matcher;
  /** The predicates before the first positional one. They are tested during the walk, so that it can stop early. */
  readonly filters: readonly Predicate[];
  readonly positional: readonly Predicate[];
  /** How many nodes the walk needs to find. */
  readonly limit: number;
  readonly lookup: Lookup | undefined;
}

/** On these axes, a walk that meets a node which an earlier walk has seen can find nothing new. */
const OVERLAPPING = /^(?:ancestor|descendant|following|preceding-sibling)/;

export function compileStep(syntax: Step, compiler: Compiler): CompiledStep {
  const predicates = syntax.predicates.map((predicate) => compilePredicate(predicate, compiler));
  const firstPositional = predicates.findIndex((predicate) => predicate.positional);
  const filters = firstPositional < 0 ? predicates : predicates.slice(0, firstPositional);
  const positional = predicates.slice(filters.length);
  const step: CompiledStep = {
    syntax,
    place: compiler.placeOf(syntax),
    walk: AXIS_WALKS[syntax.axis],
    matcher: new Matcher(syntax, compiler.namespaces),
    filters,
    positional,
    limit: positional[0]?.reach ?? Number.POSITIVE_INFINITY,
    lookup: undefined,
  };
  const unfiltered = { ...step, filters: [], limit: Number.POSITIVE_INFINITY };
  return {
    ...step,
    lookup: compileLookup(syntax, compiler, (context, origin) => walk(unfiltered, context, origin, [])),
  };
}

/** The step's nodes from one origin, in document order. */
export function selectFrom(step: CompiledStep, context: Context, origin: number): Nodes {
  let nodes = step.lookup?.(context, origin);
  if (nodes) for (const filter of step.filters.slice(1)) nodes = applyPredicate(filter, nodes, context);
  else nodes = walk(step, context, origin, []);
  for (const predicate of step.positional) nodes = applyPredicate(predicate, nodes, context);
  return step.walk.reverse ? nodes.toReversed() : nodes;
}

/** The step's nodes from several origins, in document order. */
export function selectFromAll(step: CompiledStep, context: Context, origins: Nodes): Nodes {
  const { axis } = step.syntax;
  const { tree } = context.evaluation;
  if (step.positional.length > 0) {
    const found = new Set<number>();
    for (const origin of origins) for (const node of selectFrom(step, context, origin)) found.add(node);
    return inDocumentOrder(tree, [...found]);
  }
  const found: number[] = [];
  const seen = OVERLAPPING.test(axis) ? new Set<number>() : undefined;
  // All that precedes an earlier node also precedes the last.
  for (const origin of axis === "preceding" ? origins.slice(-1) : origins) walk(step, context, origin, found, seen);
  return inDocumentOrder(tree, found);
}

function walk(step: CompiledStep, outer: Context, origin: number, found: number[], seen?: Set<number>): number[] {
  const { evaluation } = outer;
  const { tree } = evaluation;
  const { matcher, filters } = step;
  const enough = found.length + step.limit;
  const context = filters.length > 0 ? copyContext(outer) : undefined;
  let visited = 1;
  let node = step.walk.first(tree, origin);
  matcher.prepare(tree);
  for (; node !== NONE && !seen?.has(node); node = step.walk.next(tree, node, origin)) {
    visited++;
    seen?.add(node);
    if (!matcher.matches(tree.tag(node)) || (context && !passes(filters, context, node))) continue;
    if (found.push(node) >= enough) break;
  }
  evaluation.spend(visited, step.place);
  return found;
}

function passes(filters: readonly Predicate[], context: Context, node: number): boolean {
  context.node = node;
  for (const { test, place } of filters) {
    context.evaluation.spend(PREDICATE_STEPS, place);
    if (!test(context)) return false;
  }
  return true;
}
