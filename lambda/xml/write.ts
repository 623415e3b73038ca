import { Chunks } from "./chunks.ts";
import type { XmlData } from "./data.ts";
import { COMMENT, DOCUMENT_NODE, ELEMENT, NONE, TEXT } from "./nodes.ts";
import type { Tree } from "./tree.ts";

const ESCAPES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

function reference(character: string): string {
  return ESCAPES[character] ?? `&#${character.charCodeAt(0)};`;
}

/**
 * `text` with a reference for each character that the global `special` matches. Searching is several times as quick as
 * `replace` with a function.
 */
export function withReferences(text: string, special: RegExp): string {
  let escaped = "";
  let from = 0;
  for (special.lastIndex = 0; special.test(text); from = special.lastIndex) {
    const at = special.lastIndex - 1;
    escaped += text.slice(from, at) + reference(text.charAt(at));
  }
  return from === 0 ? text : escaped + text.slice(from);
}

export function escapeXmlText(text: string): string {
  return withReferences(text, /[&<>\r]/g);
}

/** For a value in either kind of quotes. A parser would turn a literal tab or line break into a space. */
export function escapeXmlAttribute(text: string): string {
  return withReferences(text, /[&<>"'\t\n\r]/g);
}

export interface WriteOptions {
  /** Keeps each element on its source line, so that another parser's line numbers hold for the original file. */
  readonly keepLines?: boolean;
}

/** The document as this data sees it, with entities expanded and without a declaration or DOCTYPE. */
export function writeXml(data: XmlData, options: WriteOptions = {}): string {
  return writeNode(data.open(), DOCUMENT_NODE, options);
}

/** A node with all that it holds. */
export function writeNode(tree: Tree, top: number, { keepLines = false }: WriteOptions = {}): string {
  const lineBreaksBefore = keepLines ? lineCounter(tree) : () => "";
  const output = new Chunks();
  let node = top === DOCUMENT_NODE ? tree.firstChild(top) : top;
  while (node !== NONE) {
    const isElement = tree.kind(node) === ELEMENT;
    output.add(isElement ? startTag(tree, node, lineBreaksBefore(node)) : leaf(tree, node, keepLines));
    const next = tree.following(node, top);
    const stillOpen = next === NONE ? tree.parent(top) : tree.parent(next);
    for (let open = node; open !== stillOpen; open = tree.parent(open)) {
      if (tree.kind(open) === ELEMENT && tree.firstChild(open) !== NONE) output.add(`</${tree.name(open).qualified}>`);
    }
    node = next;
  }
  return output.join();
}

export function startTag(tree: Tree, element: number, padding = ""): string {
  let tag = `<${tree.name(element).qualified}`;
  for (let at = element + 1, end = tree.attributesEnd(element); at < end; at++) {
    tag += ` ${tree.name(at).qualified}="${escapeXmlAttribute(tree.text(at))}"`;
  }
  return tag + padding + (tree.firstChild(element) === NONE ? "/>" : ">");
}

function leaf(tree: Tree, node: number, onOneLine: boolean): string {
  const text = tree.text(node);
  if (tree.kind(node) === TEXT) return onOneLine ? text.replace(/[&<>\r\n]/g, reference) : escapeXmlText(text);
  const body = onOneLine ? text.replaceAll("\n", " ") : text;
  return tree.kind(node) === COMMENT ? `<!--${body}-->` : `<?${tree.name(node).qualified}${body && " "}${body}?>`;
}

/** Gives the line breaks that the source has between the element it was last asked about and this one. */
function lineCounter(tree: Tree): (element: number) => string {
  const { text } = tree.source;
  let nextBreak = text.indexOf("\n");
  return (element) => {
    const offset = tree.offset(element);
    let breaks = "";
    for (; nextBreak >= 0 && nextBreak < offset; nextBreak = text.indexOf("\n", nextBreak + 1)) breaks += "\n";
    return breaks;
  };
}
