import { NONE, type Tree } from "../xml/tree.ts";
import { inDocumentOrder } from "./axes.ts";
import { type Context, type Nodes, remembering, WORTH_REMEMBERING } from "./evaluation.ts";
import type { Step } from "./syntax.ts";

// The records of a split share one tree, in which only the children of the shown record's ancestors differ between
// them. Work on any other part of it is done once for all, or a split would cost the square of its size.

/** Whether a step stays within the node that it starts from, and depends on nothing but what that holds. */
export function looksOnlyWithin({ axis, predicates }: Step): boolean {
  return predicates.length === 0 && /^(?:child|attribute|self|descendant)/.test(axis);
}

/** Whether this is a split, and the node is neither the shown record nor within it. */
export function isBeyondRecord(tree: Tree, node: number): boolean {
  if (tree.record === NONE) return false;
  let at = node;
  while (at > tree.record) at = tree.parent(at);
  return at !== tree.record;
}

/** The child of `node` that is or holds the shown record, if there is one. */
function towardRecord(tree: Tree, node: number): number {
  let child = tree.record;
  while (child > node && tree.parent(child) !== node) child = tree.parent(child);
  return child > node ? child : NONE;
}

/** Keeps each costly result for as long as its tree lives. `compute` must give the same for every record. */
function perTree<Key, Result>(compute: (context: Context, key: Key) => Result): (context: Context, key: Key) => Result {
  const trees = new WeakMap<Tree, Map<Key, { readonly result: Result; readonly matched: boolean }>>();
  return (context, key) => {
    const { evaluation } = context;
    const { tree, steps, matched } = evaluation;
    const known = trees.get(tree)?.get(key);
    if (known) {
      evaluation.matched ||= known.matched;
      return known.result;
    }
    evaluation.matched = false;
    const result = compute(context, key);
    if (evaluation.steps - steps > WORTH_REMEMBERING) {
      trees.set(tree, (trees.get(tree) ?? new Map()).set(key, { result, matched: evaluation.matched }));
    }
    evaluation.matched ||= matched;
    return result;
  };
}

/**
 * `remembering`, for what depends only on the nodes' texts and the time zone. In a split the result also serves the
 * other records, which are handed the same list only if it comes from the part that they share.
 */
export function rememberingTexts<Result>(
  compute: (context: Context, nodes: Nodes) => Result,
): (context: Context, nodes: Nodes) => Result {
  const forOneDocument = remembering(compute);
  const byList = new WeakMap<Nodes, Map<string, Result>>();
  return (context, nodes) => {
    const { tree, settings } = context.evaluation;
    if (!isWorthSharing(tree, nodes)) return forOneDocument(context, nodes);
    const byZone = byList.get(nodes) ?? new Map<string, Result>();
    const result = byZone.get(settings.timeZone) ?? compute(context, nodes);
    byList.set(nodes, byZone.set(settings.timeZone, result));
    return result;
  };
}

export function isWorthSharing(tree: Tree, nodes: Nodes): boolean {
  return tree.record !== NONE && nodes.length > WORTH_REMEMBERING;
}

export interface Summarizer<Part> {
  /** Whether descendants count, or children alone. */
  readonly deep: boolean;
  /** Gives the test for the nodes that are wanted. */
  select(context: Context): (node: number) => boolean;
  /** May look only within the nodes. */
  summarize(context: Context, nodes: Nodes): Part;
  /** Meters a walk. */
  spend(context: Context, visited: number): void;
}

/**
 * Summarizes the children or descendants of an origin in parts, from the top down: those that every record below an
 * ancestor sees are summarized once, and only the way to the shown record each time.
 */
export function inParts<Part>({
  deep,
  select,
  summarize,
  spend,
}: Summarizer<Part>): (context: Context, origin: number) => Part[] {
  const sharedPart = perTree((context, origin: number) => {
    const { tree } = context.evaluation;
    const skipped = towardRecord(tree, origin);
    const isWanted = select(context);
    const nodes: number[] = [];
    let visited = 1;
    for (let node = tree.firstChild(origin); node !== NONE; visited++) {
      if (node !== skipped && isWanted(node)) nodes.push(node);
      node = deep && node !== skipped ? tree.following(node, origin) : tree.after(node, origin);
    }
    spend(context, visited);
    return summarize(context, nodes);
  });
  return (context, origin) => {
    const { tree } = context.evaluation;
    const parts = [sharedPart(context, origin)];
    for (let node = towardRecord(tree, origin); node !== NONE; node = deep ? towardRecord(tree, node) : NONE) {
      if (select(context)(node)) parts.push(summarize(context, [node]));
      if (deep) parts.push(sharedPart(context, node));
    }
    return parts;
  };
}

/** Joins lists that are each in document order. A single one is not copied. */
export function joinParts(tree: Tree, parts: readonly Nodes[]): Nodes {
  const filled = parts.filter((part) => part.length > 0);
  return filled.length > 1 ? inDocumentOrder(tree, filled.flat()) : (filled[0] ?? []);
}
