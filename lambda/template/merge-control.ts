import { DOMParser, type Document, type Element, Node, XMLSerializer } from "@xmldom/xmldom";
import { InvalidJob } from "../errors.ts";
import { type Limits, limitsOf } from "../limits.ts";
import type { XmlData } from "../xml/data.ts";
import { readXml } from "../xml/read.ts";
import type { CompiledTemplate } from "./compile.ts";
import { compileWithOptions, type Options } from "./merge.ts";
import { Rendering } from "./rendering.ts";
import type { Warning } from "./warnings.ts";

/** The same engine as `compile`, for code that holds `@xmldom/xmldom` documents. Its inputs are never changed. */
export class MergeControl {
  /** Those of the last merge. */
  warnings: Warning[] = [];
  readonly #template: CompiledTemplate;
  readonly #options: Options;
  readonly #isHtml: boolean;

  constructor(templateDocument: Document, options: Omit<Options, "format"> = {}) {
    this.#isHtml = templateDocument.type === "html";
    this.#options = options;
    const source = new XMLSerializer().serializeToString(templateDocument);
    this.#template = compileWithOptions(source, { ...options, format: this.#isHtml ? "html" : "xml" });
  }

  /** Paths start at `data`, and can reach the rest of its document. */
  doMerge(data: Element | Document): Document {
    const element = "documentElement" in data ? data.documentElement : data;
    if (!element) throw new InvalidJob("The data document has no root element. Pass the element to merge.");
    const limits = limitsOf(this.#options);
    const rendering = new Rendering(readElement(element, limits), { ...this.#options, limits });
    const output = this.#template.renderIn(rendering);
    this.warnings = rendering.warnings;
    // By default xmldom turns U+2028 and U+0085 in a value into line feeds.
    return new DOMParser({ normalizeLineEndings: (text) => text }).parseFromString(
      output,
      this.#isHtml ? "text/html" : "text/xml",
    );
  }
}

/** Reads the element's whole tree, and finds the element in it by its place among its siblings at each level. */
function readElement(element: Element, limits: Limits): XmlData {
  const route: number[] = [];
  let top: Node = element;
  for (; top.parentNode?.nodeType === Node.ELEMENT_NODE; top = top.parentNode) route.unshift(elementsBefore(top));
  const tree = readXml(new XMLSerializer().serializeToString(top), { file: "data", limits }).open();
  const node = route.reduce((parent, index) => tree.elements(parent)[index] ?? parent, tree.root);
  return { node, open: () => tree };
}

function elementsBefore(node: Node): number {
  let count = 0;
  for (let sibling = node.previousSibling; sibling; sibling = sibling.previousSibling) {
    if (sibling.nodeType === Node.ELEMENT_NODE) count++;
  }
  return count;
}
