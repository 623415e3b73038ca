import { SaxesParser, type SaxesTagNS } from "saxes";
import { messageOf } from "../../errors.ts";
import type { Step } from "../../template/markers/compile-steps.ts";
import type { Marker } from "../../template/markers/marker.ts";
import { escapeXmlAttribute } from "../../xml/write.ts";
import { damaged } from "./zip.ts";

/** Something that is compiled where it stands, such as a value. */
export type Dynamic = Exclude<Step, string | Marker>;

/** XML as it was written, or what has taken a token's place in it. */
export type Node = Element | string | MarkerNode | Dynamic;

export interface MarkerNode {
  readonly marker: Marker;
  parent: Element;
}

interface Attribute {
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
    const value = this.#attributes.find((attribute) => attribute.name === name)?.value;
    return typeof value === "string" ? value : undefined;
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

const PREFIXES = new Map([
  ...Object.entries({
    w: "wordprocessingml/2006/main",
    r: "officeDocument/2006/relationships",
    wp: "drawingml/2006/wordprocessingDrawing",
    a: "drawingml/2006/main",
    pic: "drawingml/2006/picture",
    mc: "markup-compatibility/2006",
  }).flatMap(([prefix, path]) => [
    [`http://schemas.openxmlformats.org/${path}`, `${prefix}:`] as const,
    // Word's "Strict Open XML Document".
    [`http://purl.oclc.org/ooxml/${path.replace("2006/", "")}`, `${prefix}:`] as const,
  ]),
  ["http://schemas.microsoft.com/office/word/2010/wordml", "w14:"],
  ["http://schemas.microsoft.com/office/word/2012/wordml", "w15:"],
  ["http://schemas.microsoft.com/office/word/2010/wordprocessingDrawing", "wp14:"],
  ["urn:schemas-microsoft-com:vml", "v:"],
  ["urn:schemas-microsoft-com:office:office", "o:"],
  ["http://schemas.openxmlformats.org/package/2006/relationships", ""],
  ["http://schemas.openxmlformats.org/package/2006/content-types", ""],
]);

/** Far beyond any real document, and far within the stack. */
const MAX_DEPTH = 500;

// See the note on the same class in xml/parser.ts.
class Parser extends SaxesParser<{ xmlns: true }> {}

/** The root element of a part. `file` is the .docx. */
export function parsePart(text: string, part: string, file: string): Element {
  const parser = new Parser({ xmlns: true });
  const top = new Element("", "");
  let open = top;
  let depth = 0;
  let copiedTo = 0;
  /** Keeps what stands before the tag that has just been read, and gives the tag. */
  const takeTag = (): string => {
    const start = text.lastIndexOf("<", parser.position - 1);
    if (start > copiedTo) open.children.push(text.slice(copiedTo, start));
    copiedTo = parser.position;
    return text.slice(start, copiedTo);
  };
  const addText = (characters: string): void => {
    open.text += characters;
  };
  parser.on("doctype", () => parser.fail("it has a DOCTYPE"));
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("opentag", (tag) => {
    if (++depth > MAX_DEPTH) parser.fail(`its elements nest more than ${MAX_DEPTH} deep`);
    const element = new Element(usualName(tag), tag.name, attributesOf(tag), takeTag());
    element.parent = open;
    open.children.push(element);
    open = element;
  });
  parser.on("closetag", ({ isSelfClosing }) => {
    if (!isSelfClosing) takeTag();
    depth--;
    open = open.parent ?? top;
  });
  try {
    parser.write(text).close();
  } catch (error) {
    throw damaged(`${part} is not XML that Word reads (${messageOf(error).replace(/\.$/, "")})`, file);
  }
  const [root = top] = top.elements;
  root.parent = undefined;
  return root;
}

function usualName({ uri, local, name }: Pick<SaxesTagNS, "uri" | "local" | "name">): string {
  const prefix = PREFIXES.get(uri);
  return prefix === undefined ? name : prefix + local;
}

function attributesOf({ attributes }: SaxesTagNS): Attribute[] {
  return Object.values(attributes).map((one) => ({ name: usualName(one), written: one.name, value: one.value }));
}

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\r\n';
