import type { Place } from "../source.ts";
import { NONE } from "../xml/nodes.ts";
import { AXIS_WALKS, type AxisWalk, inDocumentOrder } from "./axes.ts";
import { documentOf, isInData } from "./documents.ts";
import { type Context, copyContext, type Nodes, WORTH_REMEMBERING } from "./evaluation.ts";
import type { Compiler } from "./expression.ts";
import { type Candidates, compileLookup, type Lookup } from "./lookup.ts";
import { Matcher } from "./matcher.ts";
import { applyPredicate, compilePredicate, PREDICATE_STEPS, type Predicate } from "./predicate.ts";
import { inParts, isBeyondRecord, isWorthSharing, joinParts, looksOnlyWithin } from "./sharing.ts";
import type { Step } from "./syntax.ts";

export interface CompiledStep {
  readonly syntax: Step;
  readonly place: Place;
  readonly walk: AxisWalk;
  /** Whether a walk that meets a node which an earlier walk has seen can find nothing new. */
  readonly overlaps: boolean;
  readonly matcher: Matcher;
  /** The predicates before the first positional one. They are tested during the walk, so that it can stop early. */
  readonly filters: readonly Predicate[];
  readonly positional: readonly Predicate[];
  /** How many nodes the walk needs to find. */
  readonly limit: number;
  readonly lookup: Lookup | undefined;
  /** The filters that what the look-up finds has yet to pass. */
  readonly unsettled: readonly Predicate[];
  /** The indexes that pass the name test, in parts that the records of a split share. Only for children and descendants. */
  readonly named: ((context: Context, origin: number) => Nodes[]) | undefined;
  /**
   * What the step gave for a list of origins, if it looks only within them. Two records of a split are handed the same
   * list only if it comes from the part that they share.
   */
  readonly results: WeakMap<Nodes, Nodes> | undefined;
}

export function compileStep(syntax: Step, compiler: Compiler): CompiledStep {
  const predicates = syntax.predicates.map((predicate) => compilePredicate(predicate, compiler));
  const firstPositional = predicates.findIndex((predicate) => predicate.positional);
  const filters = firstPositional < 0 ? predicates : predicates.slice(0, firstPositional);
  const positional = predicates.slice(filters.length);
  const place = compiler.placeOf(syntax);
  const matcher = new Matcher(syntax, compiler.namespaces);
  const candidates = candidatesOf(syntax, matcher, place);
  const lookup = candidates && compileLookup(syntax.predicates.slice(0, filters.length), compiler, candidates);
  return {
    syntax,
    place,
    walk: AXIS_WALKS[syntax.axis],
    overlaps: /^(?:ancestor|descendant|following|preceding-sibling)/.test(syntax.axis),
    matcher,
    filters,
    positional,
    limit: positional[0]?.reach ?? Number.POSITIVE_INFINITY,
    lookup,
    unsettled: filters.filter((_, index) => syntax.predicates[index] !== lookup?.settles),
    named: candidates?.((_, nodes) => nodes),
    results: looksOnlyWithin(syntax) ? new WeakMap() : undefined,
  };
}

/** The step for a caller that needs one node from each origin. */
export function firstOnly(step: CompiledStep): CompiledStep {
  return { ...step, limit: 1, results: step.results && new WeakMap() };
}

function candidatesOf({ axis }: Step, matcher: Matcher, place: Place): Candidates | undefined {
  if (axis !== "child" && axis !== "descendant") return undefined;
  return (summarize) =>
    inParts({
      deep: axis === "descendant",
      select(tree) {
        matcher.prepare(tree);
        return (node) => matcher.matches(tree.tag(node));
      },
      summarize,
      spend: ({ evaluation }, visited) => evaluation.spend(visited, place),
    });
}

/** The step's nodes from one origin, in document order. */
export function selectFrom(step: CompiledStep, context: Context, origin: number): Nodes {
  let nodes = withoutWalking(step, context, origin) ?? walk(step, context, origin, []);
  for (const predicate of step.positional) nodes = applyPredicate(predicate, nodes, context);
  return step.walk.reverse ? nodes.toReversed() : nodes;
}

/** The step's nodes from several origins, in document order. */
export function selectFromAll(step: CompiledStep, context: Context, origins: Nodes): Nodes {
  if (origins.length === 1 && origins[0] !== undefined) return selectFrom(step, context, origins[0]);
  const results = isWorthSharing(context.evaluation.tree, origins) ? step.results : undefined;
  const nodes = results?.get(origins) ?? walkFromAll(step, context, origins);
  results?.set(origins, nodes);
  return nodes;
}

function walkFromAll(step: CompiledStep, context: Context, origins: Nodes): Nodes {
  const { axis } = step.syntax;
  const { evaluation } = context;
  // A second file's few lists, as in Lists/List/Entry[@code = $code], have an index each.
  const looksUp = step.lookup && origins.length <= WORTH_REMEMBERING && !origins.some(isInData);
  if (step.positional.length > 0 || looksUp) {
    const found = new Set<number>();
    for (const origin of origins) for (const node of selectFrom(step, context, origin)) found.add(node);
    return inDocumentOrder(evaluation, [...found]);
  }
  const found: number[] = [];
  const seen = step.overlaps ? new Set<number>() : undefined;
  // All that precedes an earlier node also precedes the last of its document.
  const isLast = (origin: number, index: number): boolean => {
    const next = origins[index + 1];
    return next === undefined || documentOf(next) !== documentOf(origin);
  };
  for (const origin of axis === "preceding" ? origins.filter(isLast) : origins)
    walk(step, context, origin, found, seen);
  return inDocumentOrder(evaluation, found);
}

/** The nodes that pass the filters, from an index or from what the records of a split share, if either applies. */
function withoutWalking(step: CompiledStep, context: Context, origin: number): Nodes | undefined {
  const found = step.lookup?.find(context, origin);
  if (found) return firstPassing(found, step.unsettled, step.limit, context);
  const { evaluation } = context;
  if (!step.named || !isBeyondRecord(evaluation, origin)) return undefined;
  const parts = step.named(context, origin);
  const needed = step.filters.length > 0 ? parts : parts.map((part) => leading(part, step.limit));
  return firstPassing(joinParts(evaluation, origin, needed), step.filters, step.limit, context);
}

function leading(nodes: Nodes, limit: number): Nodes {
  return nodes.length > limit ? nodes.slice(0, Math.ceil(limit)) : nodes;
}

function firstPassing(nodes: Nodes, filters: readonly Predicate[], limit: number, outer: Context): Nodes {
  if (filters.length === 0) return leading(nodes, limit);
  const context = copyContext(outer);
  const found: number[] = [];
  for (const node of nodes) if (passes(filters, context, node) && found.push(node) >= limit) break;
  return found;
}

function walk(step: CompiledStep, outer: Context, origin: number, found: number[], seen?: Set<number>): number[] {
  const { evaluation } = outer;
  const tree = evaluation.treeOf(origin);
  const document = documentOf(origin);
  const from = origin - document;
  const { matcher, filters } = step;
  const enough = found.length + step.limit;
  const context = filters.length > 0 ? copyContext(outer) : undefined;
  let visited = 1;
  // Calls through `walk` cannot be inlined.
  const isChild = step.walk === AXIS_WALKS.child;
  let index = isChild ? tree.firstChild(from) : step.walk.first(tree, from);
  matcher.prepare(tree);
  if (step.walk === AXIS_WALKS.namespace) evaluation.usesNamespaceAxis = true;
  for (
    ;
    index !== NONE && !seen?.has(document + index);
    index = isChild ? tree.next(index) : step.walk.next(tree, index, from)
  ) {
    const node = document + index;
    visited++;
    seen?.add(node);
    if (!matcher.matches(tree.tag(index)) || (context && !passes(filters, context, node))) continue;
    if (found.push(node) >= enough) break;
  }
  evaluation.spend(visited, step.place);
  return found;
}

function passes(filters: readonly Predicate[], context: Context, node: number): boolean {
  context.item = node;
  for (const { test, place } of filters) {
    context.evaluation.spend(PREDICATE_STEPS, place);
    if (!test(context)) return false;
  }
  return true;
}
