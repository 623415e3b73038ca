import { DataError } from "../errors.ts";
import { DOCUMENT_NODE, ELEMENT, NONE } from "./nodes.ts";
import type { Tree } from "./tree.ts";

/** Which elements of a document belong to some records, and so are kept from the others. */
export interface SplitPlan {
  /** Each is seen only by the records that it is or holds. */
  readonly hidden: ReadonlySet<number>;
  /** The elements that have records, or elements like them, as children. */
  readonly lists: ReadonlySet<number>;
  /** The ancestors that all records have in common, from the document node down. */
  readonly common: readonly number[];
}

/**
 * Whatever has the name and place of a record, or of an ancestor of one, is somebody's: also a customer that the split's
 * predicate left out, or that has no invoices. The siblings of a `picked` element that holds every record are not.
 */
export function planSplit(tree: Tree, records: readonly number[], picked: ReadonlySet<number>): SplitPlan {
  const common = commonAncestors(tree, records);
  const hidden = new Set<number>();
  const lists = new Set<number>();
  const queue = [{ parent: DOCUMENT_NODE, path: pathsOf(tree, records) }];
  for (const { parent, path } of queue) {
    const alike: number[] = [];
    for (let child = tree.firstChild(parent); child !== NONE; child = tree.next(child)) {
      const below = tree.kind(child) === ELEMENT ? path.find(child) : undefined;
      if (!below) continue;
      alike.push(child);
      if (below.endsAtRecord) lists.add(parent);
      else queue.push({ parent: child, path: below });
    }
    const holder = alike.find((child) => common.has(child));
    if (holder !== undefined && (alike.length === 1 || picked.has(holder))) continue;
    for (const child of alike) hidden.add(child);
  }
  return { hidden, lists, common: [...common].reverse() };
}

/** A path of names from the document node, with the ways in which the records' paths go on from it. */
class NamePath {
  endsAtRecord = false;
  readonly #tree: Tree;
  readonly #longer = new Map<string, NamePath>();

  constructor(tree: Tree) {
    this.#tree = tree;
  }

  /** A template can match a name by its spelling or by its namespace, so either makes two names the same. */
  find(element: number): NamePath | undefined {
    const { qualified, uri, local } = this.#tree.name(element);
    return this.#longer.get(qualified) ?? this.#longer.get(`{${uri}}${local}`);
  }

  extend(element: number): NamePath {
    const { qualified, uri, local } = this.#tree.name(element);
    const path = this.find(element) ?? new NamePath(this.#tree);
    for (const key of [qualified, `{${uri}}${local}`]) if (!this.#longer.has(key)) this.#longer.set(key, path);
    return path;
  }
}

function pathsOf(tree: Tree, records: readonly number[]): NamePath {
  const top = new NamePath(tree);
  const ofAncestors = new Map([[DOCUMENT_NODE, top]]);
  const pathTo = (node: number): NamePath => {
    const path = ofAncestors.get(node) ?? pathTo(tree.parent(node)).extend(node);
    ofAncestors.set(node, path);
    return path;
  };
  for (const record of records) pathTo(tree.parent(record)).extend(record).endsAtRecord = true;
  for (const [outer, path] of ofAncestors) {
    if (!path.endsAtRecord) continue;
    throw new DataError(
      `This record lies inside another <${tree.name(outer).qualified}>, so the two cannot be kept apart. ` +
        'Make "split" select one level only.',
      tree.position(records.find((record) => record > outer) ?? outer),
    );
  }
  return top;
}

/** Nearest first. What holds the first record and the last holds all between. */
function commonAncestors(tree: Tree, records: readonly number[]): Set<number> {
  const [first = DOCUMENT_NODE] = records;
  const common = new Set<number>();
  for (let at = tree.parent(records.at(-1) ?? first); at !== NONE; at = tree.parent(at)) if (at < first) common.add(at);
  return common;
}
