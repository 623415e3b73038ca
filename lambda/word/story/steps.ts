import type { Step } from "../../template/markers/compile-steps.ts";
import { action, type Cut, RESUME } from "../output.ts";
import { type Element, isElement, isMarkerNode, type Node } from "../package/elements.ts";
import type { Cuts } from "./blocks.ts";
import { CONTAINERS, PROPERTIES, RANGE_MARKS, sectionOf, WRAPPERS } from "./content.ts";

const START_BLOCK = action((output) => output.startBlock());
const DIVERT = action((output) => output.divert());
const DEFER = action((output) => output.deferWrapper());
const ENDED_PARAGRAPH = action((output) => {
  output.endsInParagraph = true;
});
const NO_PARAGRAPH_YET = action((output) => {
  output.endsInParagraph = false;
});

/** A story as the steps that write it. */
export function stepsOf(root: Element, cuts: Cuts): Step[] {
  const steps: Step[] = [];

  function write(node: Node): void {
    if (!isElement(node)) steps.push(isMarkerNode(node) ? node.marker : node);
    else if (CONTAINERS.has(node.name) && (varies(node) || mayLackParagraph(node))) writeContainer(node);
    else {
      steps.push(...node.startTag());
      for (const child of node.children) write(child);
      steps.push(node.endTag());
    }
  }

  function writeContainer(container: Element): void {
    const section = container.child("w:sectPr");
    const filler = `<${container.prefix}p/>`;
    steps.push(...container.startTag(), NO_PARAGRAPH_YET);
    for (const child of container.children) if (child !== section) writeBlock(child);
    steps.push(
      action((output) => {
        output.finishParagraph();
        if (!output.endsInParagraph) output.add(filler);
      }),
    );
    if (section) write(section);
    steps.push(container.endTag());
  }

  /** Something in a container or table whose content varies. */
  function writeBlock(node: Node): void {
    if (!isElement(node) || PROPERTIES.has(node.name) || RANGE_MARKS.has(node.name) || node.name === "w:proofErr")
      write(node);
    else if (isWrapper(node)) writeWrapper(node);
    else {
      const cut = cuts.get(node);
      if (cut) writeCut(node, cut);
      else {
        steps.push(START_BLOCK);
        write(node);
      }
      steps.push(node.name === "w:p" ? ENDED_PARAGRAPH : NO_PARAGRAPH_YET);
    }
  }

  function writeWrapper(wrapper: Element): void {
    const isProperties = (node: Node): boolean => isElement(node) && PROPERTIES.has(node.name);
    const [endTag, isTable] = [wrapper.endTag(), wrapper.name === "w:tbl"];
    steps.push(DIVERT, ...wrapper.startTag());
    for (const child of wrapper.children) if (isProperties(child)) write(child);
    steps.push(DEFER);
    for (const child of wrapper.children) if (!isProperties(child)) writeBlock(child);
    steps.push(
      action((output) => {
        if (output.endWrapper(endTag) && isTable) output.endsInParagraph = false;
      }),
    );
  }

  /** Stretches of one paragraph that come out next to each other are one paragraph again. */
  function writeCut(paragraph: Element, cut: Cut): void {
    const properties = paragraph.child("w:pPr");
    const endTag = paragraph.endTag();
    const canJoin = !sectionOf(paragraph);
    steps.push(
      action((output) => {
        const joins = canJoin && output.continuesParagraph(cut);
        if (!joins) output.startBlock();
        output.skipIf(joins);
      }),
      ...paragraph.startTag(),
    );
    if (properties) write(properties);
    steps.push(RESUME);
    for (const child of paragraph.children) if (child !== properties) write(child);
    steps.push(cut.until === undefined ? endTag : action((output) => output.suspendParagraph(cut, endTag)));
  }

  write(root);
  return steps;
}

function isWrapper({ name }: Element): boolean {
  return name === "w:tbl" || WRAPPERS.has(name);
}

/** A cell's last paragraph is gone if it held only the marker of a block of rows. */
function mayLackParagraph(container: Element): boolean {
  return container.name === "w:tc" && (!container.child("w:p") || container.elements.some(isWrapper));
}

/** Whether markers stand among its paragraphs, or among the rows of its tables. */
function varies(element: Element): boolean {
  return element.children.some((node) => isMarkerNode(node) || (isElement(node) && isWrapper(node) && varies(node)));
}
