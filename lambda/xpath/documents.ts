import { DOCUMENT_NODE, SPAN } from "../xml/nodes.ts";
import type { Tree } from "../xml/tree.ts";

// In an expression, a node is one number: its index in its tree, plus the number of its document's node. That is zero for
// the data, whose nodes are therefore their indexes. So two nodes are the same if their numbers are, and numbers follow
// document order, with the data first and other documents in the order in which they were opened.

export function isInData(node: number): boolean {
  return node < SPAN;
}

/** The node's index in its own tree, which is what the methods of `Tree` take. */
export function indexInTree(node: number): number {
  return node < SPAN ? node : node % SPAN;
}

/** The document node above `node`. Added to an index in the same tree, it gives a node. */
export function documentOf(node: number): number {
  return node < SPAN ? DOCUMENT_NODE : node - (node % SPAN);
}

/** The nodes that some indexes stand for in `document`. For the data, that is the very same list. */
export function nodesIn(document: number, indexes: readonly number[]): readonly number[] {
  return document === DOCUMENT_NODE ? indexes : indexes.map((index) => document + index);
}

/** The documents that one evaluation has opened besides the data. Their trees must not change. */
export class Documents {
  readonly #trees: (() => Tree)[] = [];
  readonly #opened = new Map<Tree, number>();

  /** The document node of `tree`, which is the same each time. */
  open(tree: Tree): number {
    const document = this.#opened.get(tree) ?? this.add(() => tree);
    this.#opened.set(tree, document);
    return document;
  }

  /** The node of a further document. Its tree is asked for whenever it is needed, so it need not stay in memory. */
  add(tree: () => Tree): number {
    return this.#trees.push(tree) * SPAN;
  }

  treeOf(node: number): Tree {
    const tree = this.#trees[Math.floor(node / SPAN) - 1];
    if (!tree) throw new RangeError(`Node ${node} belongs to another evaluation.`);
    return tree();
  }
}
