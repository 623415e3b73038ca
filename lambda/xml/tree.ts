import { type Position, positionAt, type Source } from "../source.ts";
import { ExcerptedSource } from "./excerpts.ts";
import { makeName, type Name, NameTable } from "./names.ts";
import {
  ATTRIBUTE,
  DECLARATION,
  DOCUMENT,
  DOCUMENT_NODE,
  ELEMENT,
  END,
  FIELDS,
  NEXT,
  NONE,
  PARENT,
  START,
  TAG,
  TEXT,
} from "./nodes.ts";
import { Utf8Source } from "./utf8-source.ts";

const NO_FIELDS = new Int32Array(0);
const NO_NAME = makeName("", "");

let trees = 0;

/** The array of the last tree that was discarded, all zeros. Fresh memory takes longer to get than to fill. */
let spare: WeakRef<Int32Array> | undefined;

function allocate(length: number): Int32Array {
  const fields = spare?.deref();
  // A small tree may be kept for long, and must not hold on to a large array.
  if (!fields || fields.length < length || fields.length > length * 4) return new Int32Array(length);
  spare = undefined;
  return fields;
}

/**
 * A document as one array of integers, which costs the garbage collector nothing. A node is its index. Indexes follow
 * document order, and an element's attributes come straight after it.
 */
export class Tree {
  readonly source: Source;
  /** Identifies the tree to caches, which must not keep it alive. */
  readonly serial = ++trees;
  names = new NameTable();
  /** "element attribute" for each attribute that the DTD gives the type ID. */
  idAttributes: ReadonlySet<string> | undefined;
  /** The document element. */
  root = NONE;
  /** In a split, the record that is shown. */
  record = NONE;
  size = 0;
  readonly #utf8: Utf8Source | undefined;
  #fields: Int32Array;
  #strings: string[] = [];
  #previous: Int32Array | undefined;

  constructor(source: Source, expectedNodes: number) {
    this.source = source;
    this.#utf8 = source instanceof Utf8Source ? source : undefined;
    this.#fields = allocate((expectedNodes + 1) * FIELDS);
    this.add(DOCUMENT, NONE, 0, NONE);
  }

  tag(node: number): number {
    return this.#fields[node * FIELDS + TAG] ?? 0;
  }

  kind(node: number): number {
    return this.tag(node) & 7;
  }

  name(node: number): Name {
    return this.names.all[this.tag(node) >> 3] ?? NO_NAME;
  }

  parent(node: number): number {
    return this.#fields[node * FIELDS + PARENT] ?? NONE;
  }

  firstChild(node: number): number {
    return this.kind(node) <= ELEMENT ? (this.#fields[node * FIELDS + END] ?? NONE) : NONE;
  }

  /** The next sibling. */
  next(node: number): number {
    return this.#fields[node * FIELDS + NEXT] ?? NONE;
  }

  /** The previous sibling. Few templates look backwards, so these links are made on first use. */
  previous(node: number): number {
    this.#previous ??= this.#linkBackwards();
    return this.#previous[node] ?? NONE;
  }

  /** The node after `node` in document order, not leaving `within`. Attributes are left out. */
  following(node: number, within: number): number {
    const child = this.firstChild(node);
    return child === NONE ? this.after(node, within) : child;
  }

  /** Like `following`, but skips what `node` holds. */
  after(node: number, within: number): number {
    for (let at = node; at !== within; at = this.parent(at)) {
      const next = this.next(at);
      if (next !== NONE) return next;
    }
    return NONE;
  }

  children(node: number): number[] {
    const found: number[] = [];
    for (let child = this.firstChild(node); child !== NONE; child = this.next(child)) found.push(child);
    return found;
  }

  elements(node: number): number[] {
    return this.children(node).filter((child) => this.kind(child) === ELEMENT);
  }

  attributes(node: number): number[] {
    return this.#attached(node, ATTRIBUTE);
  }

  declarations(node: number): number[] {
    return this.#attached(node, DECLARATION);
  }

  /** The index after the last attribute or declaration of `node`. */
  attributesEnd(node: number): number {
    let end = node + 1;
    if (this.kind(node) !== ELEMENT) return end;
    while (this.kind(end) === ATTRIBUTE || this.kind(end) === DECLARATION) end++;
    return end;
  }

  /** XPath's string value. */
  text(node: number): string {
    if (this.kind(node) > ELEMENT) return this.#ownText(node);
    let text = "";
    for (let at = this.firstChild(node); at !== NONE; at = this.following(at, node)) {
      if (this.kind(at) === TEXT) text += this.#ownText(at);
    }
    return text;
  }

  /** Where the start tag of the element, or of the element that holds the node, begins in the source. */
  offset(node: number): number {
    const element = this.kind(node) <= ELEMENT ? node : this.parent(node);
    const start = this.#fields[element * FIELDS + START] ?? 0;
    return this.#utf8?.offsetOf(start) ?? start;
  }

  position(node: number): Position {
    const { source } = this;
    const offset = this.offset(node);
    return source instanceof ExcerptedSource ? source.position(offset) : positionAt(source, offset);
  }

  /** A stretch of the source. Here and in `add`, offsets into a `Utf8Source` count bytes, and span only ASCII. */
  stretch(start: number, end: number): string {
    return this.#utf8 === undefined ? this.source.text.slice(start, end) : this.#utf8.ascii(start, end);
  }

  /** Adds a node without linking it to its siblings. An element's `start` is that of its start tag. */
  add(tag: number, parent: number, start: number, end: number): number {
    const at = this.size * FIELDS;
    if (at === this.#fields.length) this.#grow();
    const fields = this.#fields;
    fields[at + TAG] = tag;
    fields[at + PARENT] = parent;
    fields[at + NEXT] = NONE;
    fields[at + START] = start;
    fields[at + END] = end;
    return this.size++;
  }

  /** Like `add`, for a node whose text is not a plain stretch of the source. */
  addWithText(tag: number, parent: number, text: string): number {
    return this.add(tag, parent, ~(this.#strings.push(text) - 1), 0);
  }

  /** Like `add`, for a node of another tree that keeps its number. `content` is its text, or an element's offset. */
  restore(node: number, tag: number, parent: number, content: string | number): void {
    const start = typeof content === "string" ? ~(this.#strings.push(content) - 1) : content;
    this.#fields.set([tag, parent, NONE, start, NONE], node * FIELDS);
  }

  appendText(node: number, more: string): void {
    const text = this.#ownText(node) + more;
    const start = this.#fields[node * FIELDS + START] ?? 0;
    if (start < 0) this.#strings[~start] = text;
    else this.#fields[node * FIELDS + START] = ~(this.#strings.push(text) - 1);
  }

  /** Makes `node` follow `previous` among the children of `parent`. Either may be `NONE`. */
  link(parent: number, previous: number, node: number): void {
    this.#fields[previous === NONE ? parent * FIELDS + END : previous * FIELDS + NEXT] = node;
    if (this.#previous && node !== NONE) this.#previous[node] = previous;
  }

  /** A tree whose links can change without touching this one. */
  copy(): Tree {
    const copy = new Tree(this.source, 0);
    copy.#fields = this.#fields.slice(0, this.size * FIELDS);
    copy.#strings = [...this.#strings];
    const { names, idAttributes, root, size } = this;
    return Object.assign(copy, { names, idAttributes, root, size });
  }

  /** Hands the tree's memory on to the next one. This one must not be used again. */
  discard(): void {
    spare = new WeakRef(this.#fields.fill(0, 0, this.size * FIELDS));
    this.#fields = NO_FIELDS;
    this.size = 0;
  }

  #ownText(node: number): string {
    const start = this.#fields[node * FIELDS + START] ?? 0;
    if (start < 0) return this.#strings[~start] ?? "";
    return this.stretch(start, this.#fields[node * FIELDS + END] ?? 0);
  }

  #attached(node: number, kind: number): number[] {
    const found: number[] = [];
    for (let at = node + 1, end = this.attributesEnd(node); at < end; at++) if (this.kind(at) === kind) found.push(at);
    return found;
  }

  #linkBackwards(): Int32Array {
    const previous = new Int32Array(this.size).fill(NONE);
    // By index, to take in what the hidden records of a split hold. Where they were not restored, all is zero.
    for (let node = DOCUMENT_NODE; node < this.size; node++) {
      if (this.next(node) > DOCUMENT_NODE) previous[this.next(node)] = node;
    }
    return previous;
  }

  #grow(): void {
    const larger = new Int32Array(this.#fields.length * 2);
    larger.set(this.#fields);
    this.#fields = larger;
  }
}
