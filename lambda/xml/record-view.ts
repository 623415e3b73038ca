import { ELEMENT, NONE, TEXT } from "./nodes.ts";
import type { SplitPlan } from "./split-plan.ts";
import type { Tree } from "./tree.ts";

/**
 * A copy of a document with every hidden element unlinked. Showing a record links it and its ancestors in again, which
 * takes the same time however many others there are.
 */
export class RecordView {
  readonly tree: Tree;
  /** For each hidden element, the sibling that it follows when it is shown. */
  readonly #anchors: Map<number, number>;

  /** The elements in `anchors` are already unlinked. */
  constructor(tree: Tree, anchors: Map<number, number>) {
    this.tree = tree;
    this.#anchors = anchors;
  }

  static of(whole: Tree, { hidden, lists }: Pick<SplitPlan, "hidden" | "lists">): RecordView {
    const view = new RecordView(whole.copy(), new Map());
    for (const parent of new Set(Array.from(hidden, (node) => whole.parent(node)))) {
      view.#unlink(parent, hidden, !lists.has(parent));
    }
    return view;
  }

  /** `NONE` shows no record. */
  show(record: number): Tree {
    const { tree } = this;
    if (record === tree.record) return tree;
    this.#eachHidden(tree.record, (parent, anchor, node) => {
      tree.link(parent, anchor, tree.next(node));
      tree.link(parent, node, NONE);
    });
    this.#eachHidden(record, (parent, anchor, node) => {
      tree.link(parent, node, anchor === NONE ? tree.firstChild(parent) : tree.next(anchor));
      tree.link(parent, anchor, node);
    });
    tree.record = record;
    return tree;
  }

  hides(node: number): boolean {
    return this.#anchors.has(node);
  }

  anchorOf(node: number): number {
    return this.#anchors.get(node) ?? NONE;
  }

  #eachHidden(record: number, relink: (parent: number, anchor: number, node: number) => void): void {
    for (let node = record; node !== NONE; node = this.tree.parent(node)) {
      const anchor = this.#anchors.get(node);
      if (anchor !== undefined) relink(this.tree.parent(node), anchor, node);
    }
  }

  /**
   * Comments beside a hidden element may speak of it, and the white space between two would tell how many there are.
   * `indented` keeps the other white space, which a file with just one of them has too.
   */
  #unlink(parent: number, hidden: ReadonlySet<number>, indented: boolean): void {
    const { tree } = this;
    let kept = NONE;
    let space = NONE;
    let afterHidden = false;
    const keep = (node: number): void => {
      if (node === NONE) return;
      tree.link(parent, kept, node);
      kept = node;
    };
    for (const child of tree.children(parent)) {
      tree.link(parent, child, NONE);
      if (!isContent(tree, child)) {
        if (indented && tree.kind(child) === TEXT) space = child;
        continue;
      }
      if (!(afterHidden && hidden.has(child))) keep(space);
      space = NONE;
      afterHidden = hidden.has(child);
      if (afterHidden) this.#anchors.set(child, kept);
      else keep(child);
    }
    keep(space);
    tree.link(parent, kept, NONE);
  }
}

/** An element, or text that is more than white space. */
export function isContent(tree: Tree, node: number): boolean {
  return tree.kind(node) === ELEMENT || (tree.kind(node) === TEXT && tree.text(node).trim() !== "");
}
