import { type Excerpt, ExcerptedSource, excerptsAround } from "./excerpts.ts";
import { ATTRIBUTE, DOCUMENT_NODE, ELEMENT, NONE } from "./nodes.ts";
import { RecordView } from "./record-view.ts";
import { Tree } from "./tree.ts";

// Records go to another process as nodes, and not as XML to parse again. Each node keeps its number, links and place
// in the file, so nothing that a record sees can differ, whatever the format, DTD, schema or split that made the tree.

/** Nodes of a view, from below some tops: hidden elements, or the document node. */
export interface Piece {
  /** The tops that this piece completes, each with the sibling that it follows when it is shown. */
  readonly anchors: ReadonlyMap<number, number>;
  /** For each node: its number, tag, parent, previous sibling and offset. */
  readonly nodes: Int32Array;
  /** Of the nodes that are not elements, in order. */
  readonly texts: readonly string[];
  readonly excerpts: readonly Excerpt[];
  /** Comes with the document node. */
  readonly outline: TreeOutline | undefined;
}

interface TreeOutline {
  readonly file: string;
  readonly prolog: string;
  readonly size: number;
  readonly root: number;
  readonly names: readonly (readonly [qualified: string, uri: string])[];
  readonly idAttributes: ReadonlySet<string> | undefined;
}

const FIELDS = 5;
/** A piece takes many times the memory of its nodes while it is packed or unpacked. */
const MAX_NODES = 50_000;
/** In place of the previous sibling of an attribute or a top. */
const UNLINKED = -2;

/** The tops of all that these records see. The document node is the first. */
export function topsSeenBy(view: RecordView, records: readonly number[]): Set<number> {
  const tops = new Set([DOCUMENT_NODE]);
  for (const record of records) {
    for (let node = record; node !== NONE; node = view.tree.parent(node)) if (view.hides(node)) tops.add(node);
  }
  return tops;
}

/** Each of `tops`, with what it holds apart from hidden elements. The pieces must be added in this order. */
export function* cutPieces(view: RecordView, tops: readonly number[]): Generator<Piece> {
  const tree = view.show(NONE);
  let nodes: number[] = [];
  let outline = tops.includes(DOCUMENT_NODE) ? outlineOf(tree) : undefined;
  for (const top of tops) {
    for (let node = top; node !== NONE; node = tree.following(node, top)) {
      if (nodes.length >= MAX_NODES) {
        yield { ...describeNodes(view, nodes), outline, anchors: new Map() };
        [nodes, outline] = [[], undefined];
      }
      for (let at = node, end = tree.attributesEnd(node); at < end; at++) nodes.push(at);
    }
  }
  yield { ...describeNodes(view, nodes), outline, anchors: new Map(tops.map((top) => [top, view.anchorOf(top)])) };
}

function describeNodes(view: RecordView, numbers: readonly number[]): Pick<Piece, "nodes" | "texts" | "excerpts"> {
  const { tree } = view;
  const nodes = new Int32Array(numbers.length * FIELDS);
  const texts: string[] = [];
  const offsets: number[] = [];
  for (const [index, node] of numbers.entries()) {
    const offset = tree.kind(node) <= ELEMENT ? tree.offset(node) : NONE;
    if (offset === NONE) texts.push(tree.text(node));
    else offsets.push(offset);
    // A top that has been shown still remembers the sibling that it followed.
    const isLinked = node !== DOCUMENT_NODE && tree.kind(node) < ATTRIBUTE && !view.hides(node);
    const previous = isLinked ? tree.previous(node) : UNLINKED;
    nodes.set([node, tree.tag(node), tree.parent(node), previous, offset], index * FIELDS);
  }
  return { nodes, texts, excerpts: excerptsAround(tree.source, offsets) };
}

function outlineOf(tree: Tree): TreeOutline {
  const { source, size, root, names, idAttributes } = tree;
  const spelt = names.all.slice(1).map(({ qualified, uri }) => [qualified, uri] as const);
  return { file: source.file, prolog: source.text.slice(0, tree.offset(root)), size, root, names: spelt, idAttributes };
}

/** A view with gaps where the records of other pieces would be. Memory that is never touched costs nothing. */
export class PiecedView {
  readonly view: RecordView;
  readonly #source: ExcerptedSource;
  readonly #anchors = new Map<number, number>();
  readonly #tops = new Set<number>();

  constructor({ file, prolog, size, root, names, idAttributes }: TreeOutline) {
    this.#source = new ExcerptedSource(file, prolog);
    const tree = Object.assign(new Tree(this.#source, size), { size, root, idAttributes });
    for (const [qualified, uri] of names) tree.names.idOf(qualified, uri);
    this.view = new RecordView(tree, this.#anchors);
  }

  has(top: number): boolean {
    return this.#tops.has(top);
  }

  add({ anchors, nodes, texts, excerpts }: Piece): void {
    const { tree } = this.view;
    const textsLeft = texts.values();
    for (let at = 0; at < nodes.length; at += FIELDS) {
      const [node = 0, tag = 0, parent = 0, previous = 0, offset = 0] = nodes.subarray(at, at + FIELDS);
      tree.restore(node, tag, parent, offset === NONE ? (textsLeft.next().value ?? "") : offset);
      if (previous !== UNLINKED) tree.link(parent, previous, node);
    }
    for (const [top, anchor] of anchors) {
      this.#tops.add(top);
      if (top !== DOCUMENT_NODE) this.#anchors.set(top, anchor);
    }
    this.#source.add(excerpts);
  }
}
