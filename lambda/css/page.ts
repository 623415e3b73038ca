import { type DefaultTreeAdapterTypes as Html, parse, parseFragment } from "parse5";
import type { Span, Tag } from "./tags.ts";

export interface Element extends Span {
  readonly kind: "element";
  readonly name: string;
  readonly attributes: Map<string, string>;
  /** Undefined where the browser supplies the element, as it does a missing `<tbody>`. */
  readonly tag: Tag | undefined;
  readonly endTagStart: number | undefined;
  readonly parent: Element | undefined;
  readonly children: Node[];
}

export interface Characters extends Span {
  readonly kind: "text" | "comment";
  readonly text: string;
  readonly parent: Element | undefined;
}

export type Node = Element | Characters;

/** The tree that a browser builds, with each node's place in the HTML, so that the HTML can be edited in place. */
export interface Page {
  readonly html: string;
  readonly roots: readonly Node[];
  /** In document order. */
  readonly elements: readonly Element[];
  /** Whether it lacks a modern doctype. */
  readonly hasQuirks: boolean;
}

/** Chromium too makes siblings of whatever nests deeper. It keeps a walk of the tree within the stack. */
const MAX_DEPTH = 512;
const OPTIONS = { sourceCodeLocationInfo: true, scriptingEnabled: false };

export function parsePage(html: string): Page {
  // A byte order mark would count as text, and so hide the doctype.
  const document = parse(html.replace(/^\ufeff/, " "), OPTIONS);
  return pageOf(html, document, document.mode === "quirks");
}

/** For HTML that may stand anywhere, in a table for instance. */
export function parsePartOfPage(html: string): Page {
  return pageOf(html, parseFragment(html, OPTIONS), false);
}

export function textOf(node: Node): string {
  if (node.kind === "element") return node.children.map(textOf).join("");
  return node.kind === "text" ? node.text : "";
}

function pageOf(html: string, root: Html.ParentNode, hasQuirks: boolean): Page {
  const roots: Node[] = [];
  const elements: Element[] = [];
  const waiting: [Html.ChildNode, Element | undefined, number][] = [];
  const enqueue = ({ childNodes }: Html.ParentNode, parent: Element | undefined, depth: number): void => {
    for (const child of childNodes.toReversed()) waiting.push([child, parent, depth]);
  };
  enqueue(root, undefined, 0);
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const [parsed, parent, depth] = next;
    const siblings = parent?.children ?? roots;
    const { startOffset: start = 0, endOffset: end = 0 } = parsed.sourceCodeLocation ?? {};
    if ("value" in parsed) siblings.push({ kind: "text", text: parsed.value, parent, start, end });
    if ("data" in parsed) siblings.push({ kind: "comment", text: parsed.data, parent, start, end });
    if (!("tagName" in parsed)) continue;
    const attributes = new Map<string, string>();
    for (const { name, value } of parsed.attrs) attributes.set(name, value);
    const name = parsed.tagName.toLowerCase();
    const [tag, endTagStart] = [tagOf(parsed), parsed.sourceCodeLocation?.endTag?.startOffset];
    const element: Element = { kind: "element", name, attributes, tag, endTagStart, parent, children: [], start, end };
    siblings.push(element);
    elements.push(element);
    enqueue(parsed, depth < MAX_DEPTH ? element : parent, depth + 1);
  }
  return { html, roots, elements, hasQuirks };
}

function tagOf({ tagName, attrs, sourceCodeLocation }: Html.Element): Tag | undefined {
  if (!sourceCodeLocation?.startTag) return undefined;
  const attributes = new Map<string, Span & { value: string }>();
  for (const { name, value } of attrs) {
    const place = sourceCodeLocation.attrs?.[name];
    if (place) attributes.set(name, { value, start: place.startOffset, end: place.endOffset });
  }
  const { startOffset, endOffset } = sourceCodeLocation.startTag;
  return { name: tagName, attributes, start: startOffset, end: endOffset };
}
