import { ELEMENT } from "../../xml/nodes.ts";
import type { Tree } from "../../xml/tree.ts";
import { writeNode } from "../../xml/write.ts";
import { indexInTree } from "../../xpath/documents.ts";
import { isNode } from "../../xpath/items.ts";
import { type Filler, readOf } from "./site.ts";

/** Sanitising a character takes about as long as visiting this many nodes. */
const STEPS_PER_CHARACTER = 2;

export const htmlDirective: Filler = (attribute, site) => {
  const { file, tag } = site;
  if (file.contentOf(tag) !== "markup")
    throw file.fault(`<${tag.name}> cannot hold markup. Use a [[token]] in it.`, attribute.start);
  const read = readOf(attribute, site);
  const evaluate = read.any("optional").value;
  const textOf = read.string();
  return (context, output) => {
    const { evaluation } = context;
    const value = evaluate(context);
    const item = typeof value === "object" ? value[0] : undefined;
    const markup =
      item !== undefined && isNode(item) ? childMarkup(evaluation.treeOf(item), indexInTree(item)) : undefined;
    const html = markup ?? textOf(context);
    evaluation.spend(html.length * STEPS_PER_CHARACTER, read.place);
    output.add(output.sanitize(html, read.place, evaluation));
    return true;
  };
};

/** Where the rich text is child elements, as in Atom or InfoPath. Their prefixes are dropped. */
function childMarkup(tree: Tree, node: number): string | undefined {
  const children = tree.children(node);
  if (!children.some((child) => tree.kind(child) === ELEMENT)) return undefined;
  return children
    .map((child) => writeNode(tree, child))
    .join("")
    .replace(/(<\/?)[^\s<>/:!?]+:/g, "$1");
}
