import { NONE } from "../xml/nodes.ts";
import type { Tree } from "../xml/tree.ts";
import { inDocumentOrder } from "./axes.ts";
import { documentOf, indexInTree, isInData, nodesIn } from "./documents.ts";
import { type Context, type Evaluation, type Items, type Nodes, remembering, WORTH_REMEMBERING } from "./evaluation.ts";
import type { Step, Syntax } from "./syntax.ts";

// The records of a split share one tree, in which only the children of the shown record's ancestors differ between
// them. Work on any other part of it is done once for all, or a split would cost the square of its size. The same goes
// for the whole of any other document. Its nodes are numbered anew in each evaluation, so what is kept holds indexes.

/** Whether a step stays within the node that it starts from, and depends on nothing but what that holds. */
export function looksOnlyWithin({ axis, predicates }: Step): boolean {
  return predicates.every(isFixedTest) && /^(?:child|attribute|self|descendant)/.test(axis);
}

/** `[1]` or `[@column = 'code']`. */
function isFixedTest(predicate: Syntax): boolean {
  if (predicate.kind !== "binary") return predicate.kind === "number";
  const { operator, left, right } = predicate;
  const isWithin = left.kind === "path" && left.start === "context" && left.steps.every(looksOnlyWithin);
  return operator === "=" && isWithin && right.kind === "literal";
}

/** Whether other records may meet the node too: it is in another document, or in a split but outside the shown record. */
export function isBeyondRecord({ tree }: Evaluation, node: number): boolean {
  if (!isInData(node)) return true;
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
function perTree<Result>(
  compute: (context: Context, node: number) => Result,
): (context: Context, node: number) => Result {
  const trees = new WeakMap<Tree, Map<number, { readonly result: Result; readonly matched: boolean }>>();
  return (context, node) => {
    const { evaluation } = context;
    const { steps, matched } = evaluation;
    const tree = evaluation.treeOf(node);
    const key = indexInTree(node);
    const known = trees.get(tree)?.get(key);
    if (known) {
      evaluation.matched ||= known.matched;
      return known.result;
    }
    evaluation.matched = false;
    const result = compute(context, node);
    if (evaluation.steps - steps > WORTH_REMEMBERING) {
      trees.set(tree, (trees.get(tree) ?? new Map()).set(key, { result, matched: evaluation.matched }));
    }
    evaluation.matched ||= matched;
    return result;
  };
}

/**
 * `remembering`, for what depends only on the items' texts and the time zone. In a split the result also serves the
 * other records, which are handed the same list only if it comes from the part that they share.
 */
export function rememberingTexts<Result>(
  compute: (context: Context, items: Items) => Result,
): (context: Context, items: Items) => Result {
  const forOneDocument = remembering(compute);
  const byList = new WeakMap<Items, Map<string, Result>>();
  return (context, items) => {
    const { tree, settings } = context.evaluation;
    if (!isWorthSharing(tree, items)) return forOneDocument(context, items);
    const byZone = byList.get(items) ?? new Map<string, Result>();
    const result = byZone.get(settings.timeZone) ?? compute(context, items);
    byList.set(items, byZone.set(settings.timeZone, result));
    return result;
  };
}

export function isWorthSharing(tree: Tree, items: Items): boolean {
  return tree.record !== NONE && items.length > WORTH_REMEMBERING;
}

export interface Summarizer<Part> {
  /** Whether descendants count, or children alone. */
  readonly deep: boolean;
  /** Gives the test for the indexes that are wanted. */
  select(tree: Tree): (index: number) => boolean;
  /** May look only within the nodes, which are given as indexes in the tree of `document`. */
  summarize(context: Context, indexes: Nodes, document: number): Part;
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
  const sharedPart = perTree((context, origin) => {
    const tree = context.evaluation.treeOf(origin);
    const top = indexInTree(origin);
    const skipped = towardRecord(tree, top);
    const isWanted = select(tree);
    const indexes: number[] = [];
    let visited = 1;
    for (let index = tree.firstChild(top); index !== NONE; visited++) {
      if (index !== skipped && isWanted(index)) indexes.push(index);
      index = deep && index !== skipped ? tree.following(index, top) : tree.after(index, top);
    }
    spend(context, visited);
    return summarize(context, indexes, documentOf(origin));
  });
  return (context, origin) => {
    const { tree } = context.evaluation;
    const parts = [sharedPart(context, origin)];
    if (!isInData(origin)) return parts;
    for (let node = towardRecord(tree, origin); node !== NONE; node = deep ? towardRecord(tree, node) : NONE) {
      if (select(tree)(node)) parts.push(summarize(context, [node], documentOf(origin)));
      if (deep) parts.push(sharedPart(context, node));
    }
    return parts;
  };
}

/** The nodes in lists of indexes from the tree of `origin`, each in document order. One list of the data is not copied. */
export function joinParts(evaluation: Evaluation, origin: number, parts: readonly Nodes[]): Nodes {
  const filled = parts.filter((part) => part.length > 0).map((part) => nodesIn(documentOf(origin), part));
  return filled.length > 1 ? inDocumentOrder(evaluation, filled.flat()) : (filled[0] ?? []);
}
