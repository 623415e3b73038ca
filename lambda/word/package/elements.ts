import type { Step } from "../../template/markers/compile-steps.ts";
import type { Marker } from "../../template/markers/marker.ts";
import { escapeXmlAttribute } from "../../xml/write.ts";

/** Something that is compiled where it stands, such as a value. */
export type Dynamic = Exclude<Step, string | Marker>;

/** XML as it was written, or what has taken a token's place in it. */
export type Node = Element | string | MarkerNode | Dynamic;

export interface MarkerNode {
  readonly marker: Marker;
  parent: Element;
}

export interface Attribute {
  readonly name: string;
  readonly written: string;
  readonly value: string | Dynamic;
}

/** An element that keeps its tags as they were written, so that whatever is not merged comes out as it was. */
export class Element {
  /** With the usual prefix of its namespace, whichever the file uses. */
  readonly name: string;
  /** The file's own prefix, with its colon, for making more elements of the same namespace. */
  readonly prefix: string;
  parent: Element | undefined;
  children: Node[] = [];
  /** The characters directly inside it. */
  text = "";
  readonly #tag: string;
  #attributes: readonly Attribute[];
  /** Undefined once an attribute has changed. */
  #written: string | undefined;

  constructor(name: string, tag: string, attributes: readonly Attribute[] = [], written?: string) {
    this.name = name;
    this.prefix = tag.slice(0, tag.indexOf(":") + 1);
    this.#tag = tag;
    this.#attributes = attributes;
    this.#written = written;
  }

  get(name: string): string | undefined {
    for (const attribute of this.#attributes)
      if (attribute.name === name && typeof attribute.value === "string") return attribute.value;
    return undefined;
  }

  /** A dynamic value escapes what it writes. */
  set(name: string, value: string | Dynamic): void {
    const known = this.#attributes.find((attribute) => attribute.name === name);
    const changed = { name, written: known?.written ?? name.replace(/^w:/, this.prefix), value };
    this.#attributes = known
      ? this.#attributes.with(this.#attributes.indexOf(known), changed)
      : [...this.#attributes, changed];
    this.#written = undefined;
  }

  unset(name: string): void {
    if (!this.#attributes.some((attribute) => attribute.name === name)) return;
    this.#attributes = this.#attributes.filter((attribute) => attribute.name !== name);
    this.#written = undefined;
  }

  get elements(): Element[] {
    return this.children.filter(isElement);
  }

  child(name: string): Element | undefined {
    return this.children.find((node): node is Element => isElement(node) && node.name === name);
  }

  /** Every element below this one, in the document's order. `enter` says whose content to take in. */
  descendants(enter?: (element: Element) => boolean, found: Element[] = []): Element[] {
    for (const node of this.children) {
      if (!isElement(node)) continue;
      found.push(node);
      if (!enter || enter(node)) node.descendants(enter, found);
    }
    return found;
  }

  /** The nearest element of that name around this one. */
  closest(name: string): Element | undefined {
    return this.parent?.name === name ? this.parent : this.parent?.closest(name);
  }

  splice(start: number, count: number, nodes: readonly Node[]): void {
    for (const node of nodes) if (typeof node === "object") node.parent = this;
    this.children = this.children.slice(0, start).concat(nodes, this.children.slice(start + count));
  }

  fill(nodes: readonly Node[]): this {
    this.splice(0, this.children.length, nodes);
    return this;
  }

  replaceWith(nodes: readonly Node[]): void {
    const index = this.parent?.children.indexOf(this) ?? -1;
    if (index >= 0) this.parent?.splice(index, 1, nodes);
  }

  remove(): void {
    this.replaceWith([]);
  }

  /** Whether it holds a value or a marker anywhere. */
  isDynamic(): boolean {
    return (
      this.#attributes.some(({ value }) => typeof value !== "string") ||
      this.children.some((node) => (isElement(node) ? node.isDynamic() : typeof node !== "string"))
    );
  }

  /** The same tags, around nothing. */
  emptyCopy(): Element {
    return new Element(this.name, this.#tag, this.#attributes, this.#written);
  }

  /** Of an element that holds no markers. */
  copy(): Element {
    return this.emptyCopy().fill(this.children.map((node) => (isElement(node) ? node.copy() : node)));
  }

  /** A new element of this one's namespace. */
  create(name: string): Element {
    return new Element(name, this.prefix + name.slice(name.indexOf(":") + 1));
  }

  startTag(): (string | Dynamic)[] {
    const isEmpty = this.#isSelfClosed();
    if (this.#written !== undefined) return [isEmpty ? this.#written : this.#written.replace(/\/>$/, ">")];
    const attributes = this.#attributes.flatMap(({ written, value }) => [
      ` ${written}="`,
      typeof value === "string" ? escapeXmlAttribute(value) : value,
      '"',
    ]);
    return [`<${this.#tag}`, ...attributes, isEmpty ? "/>" : ">"];
  }

  endTag(): string {
    return this.#isSelfClosed() ? "" : `</${this.#tag}>`;
  }

  /** Of an element that holds nothing dynamic. */
  toString(): string {
    return [...this.startTag(), ...this.children, this.endTag()].join("");
  }

  #isSelfClosed(): boolean {
    return this.children.length === 0 && (this.#written?.endsWith("/>") ?? true);
  }
}

export function isElement(node: Node | undefined): node is Element {
  return node instanceof Element;
}

export function isMarkerNode(node: Node | undefined): node is MarkerNode {
  return typeof node === "object" && !isElement(node);
}

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\r\n';
