import type { Source } from "../source.ts";
import { type Declaration, declaredPrefix, NamespaceScope } from "./names.ts";
import { ATTRIBUTE, DECLARATION, DOCUMENT_NODE, ELEMENT, NONE, TEXT, tagOf } from "./nodes.ts";
import { Tree } from "./tree.ts";

export interface Attribute {
  readonly name: string;
  readonly value: string;
  /** Where the source has exactly this value, if it does. */
  readonly start?: number | undefined;
}

export const NO_ATTRIBUTES: readonly Attribute[] = [];
const FEW_ATTRIBUTES = 12;

/** The first name that comes twice, which the builder's caller must refuse. */
export function repeatedName(attributes: readonly Attribute[]): string | undefined {
  if (attributes.length < 2) return undefined;
  // Most tags have a few, and comparing those is quicker than making a set.
  if (attributes.length <= FEW_ATTRIBUTES) {
    return attributes.find(({ name }, index) => attributes.findIndex((other) => other.name === name) < index)?.name;
  }
  const seen = new Set<string>();
  for (const { name } of attributes) {
    if (seen.has(name)) return name;
    seen.add(name);
  }
  return undefined;
}

interface Declaring {
  readonly element: number;
  readonly outerScope: NamespaceScope;
  readonly outer: Declaring | undefined;
}

/** A generous guess, since memory that is never touched costs nothing. The tree grows if it is too low. */
const CHARACTERS_PER_NODE = 8;

/** Makes a tree from the parts of a document, given in order. */
export class TreeBuilder {
  readonly tree: Tree;
  /** The innermost open element. */
  parent = DOCUMENT_NODE;
  /** The last child of `parent` so far. */
  previous = NONE;
  /** How many elements are open. */
  depth = 0;
  #scope: NamespaceScope;
  /** The open elements that declare namespaces, innermost first. */
  #declaring: Declaring | undefined;

  constructor(source: Source, length = source.text.length) {
    this.tree = new Tree(source, Math.ceil(length / CHARACTERS_PER_NODE));
    this.#scope = new NamespaceScope(this.tree.names);
  }

  /** `offset` is where the start tag begins. */
  open(name: string, attributes: readonly Attribute[], offset: number): void {
    const { tree, parent } = this;
    if (attributes.length > 0) this.#declare(attributes);
    const element = tree.add(tagOf(ELEMENT, this.#scope.elementName(name)), parent, offset, NONE);
    if (attributes.length > 0) this.#attach(element, attributes);
    if (parent === DOCUMENT_NODE) tree.root = element;
    tree.link(parent, this.previous, element);
    this.parent = element;
    this.previous = NONE;
    this.depth++;
  }

  close(): void {
    const element = this.parent;
    if (this.#declaring !== undefined && this.#declaring.element === element) {
      this.#scope = this.#declaring.outerScope;
      this.#declaring = this.#declaring.outer;
    }
    this.previous = element;
    this.parent = this.tree.parent(element);
    this.depth--;
  }

  /** `start` is where the source has exactly this text, or `NONE`. Neighbouring text becomes one node. */
  text(text: string, start: number): void {
    const { tree, parent, previous } = this;
    if (parent === DOCUMENT_NODE || text === "") return;
    if (previous !== NONE && tree.kind(previous) === TEXT) tree.appendText(previous, text);
    else if (start === NONE) this.#append(tree.addWithText(TEXT, parent, text));
    else this.#append(tree.add(TEXT, parent, start, start + text.length));
  }

  /** Like `text`, for a stretch of the source that is not empty and lies within the root. */
  sourceText(start: number, end: number): void {
    const { tree, previous } = this;
    if (previous !== NONE && tree.kind(previous) === TEXT) tree.appendText(previous, tree.stretch(start, end));
    else this.#append(tree.add(TEXT, this.parent, start, end));
  }

  /** A comment or a processing instruction. */
  aside(kind: number, name: string, text: string): void {
    this.#append(this.tree.addWithText(tagOf(kind, this.tree.names.idOf(name, "")), this.parent, text));
  }

  /** Enters the scope of the element that comes next, if it declares any namespace. */
  #declare(attributes: readonly Attribute[]): void {
    let declarations: Declaration[] | undefined;
    for (const { name, value } of attributes) {
      const prefix = declaredPrefix(name);
      if (prefix === undefined) continue;
      declarations ??= [];
      declarations.push([prefix, value]);
    }
    if (!declarations) return;
    this.#declaring = { element: this.tree.size, outerScope: this.#scope, outer: this.#declaring };
    this.#scope = this.#scope.declare(declarations);
  }

  #attach(element: number, attributes: readonly Attribute[]): void {
    for (const { name, value, start } of attributes) {
      const tag = tagOf(declaredPrefix(name) === undefined ? ATTRIBUTE : DECLARATION, this.#scope.attributeName(name));
      if (start === undefined) this.tree.addWithText(tag, element, value);
      else this.tree.add(tag, element, start, start + value.length);
    }
  }

  #append(node: number): void {
    this.tree.link(this.parent, this.previous, node);
    this.previous = node;
  }
}
