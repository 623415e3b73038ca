import type { XmlData } from "../../../../lambda/xml/data.ts";
import { ELEMENT, TEXT } from "../../../../lambda/xml/nodes.ts";
import type { Tree } from "../../../../lambda/xml/tree.ts";

/** An element by its local names, since form tools choose their prefixes freely. */
export interface Element {
  readonly name: string;
  readonly uri: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly content: readonly (Element | string)[];
  readonly children: readonly Element[];
}

export function elementOf(data: XmlData): Element {
  return read(data.open(), data.node);
}

function read(tree: Tree, node: number): Element {
  const { local, uri } = tree.name(node);
  const content = tree.children(node).flatMap((child): (Element | string)[] => {
    if (tree.kind(child) === ELEMENT) return [read(tree, child)];
    return tree.kind(child) === TEXT ? [tree.text(child)] : [];
  });
  return {
    name: local,
    uri,
    attributes: Object.fromEntries(tree.attributes(node).map((one) => [tree.name(one).local, tree.text(one)])),
    content,
    children: content.filter((part) => typeof part !== "string"),
  };
}

export function childrenNamed(parent: Element | undefined, name: string): Element[] {
  return parent?.children.filter((child) => child.name === name) ?? [];
}

export function childNamed(parent: Element | undefined, name: string): Element | undefined {
  return parent?.children.find((child) => child.name === name);
}

/** The outermost ones. */
export function descendantsNamed(parent: Element, name: string): Element[] {
  return parent.children.flatMap((child) => (child.name === name ? [child] : descendantsNamed(child, name)));
}

export function textOf(element: Element | undefined): string {
  return element?.content.map((part) => (typeof part === "string" ? part : textOf(part))).join("") ?? "";
}

/** Names below the submission's document element. */
export type Path = readonly string[];

/** Where the steps lead from `context`. */
export function pathFrom(context: Path, steps: readonly string[], rootName: string): Path {
  const isAbsolute = steps[0] === "";
  const path = isAbsolute ? [] : [...context];
  for (const step of isAbsolute ? steps.slice(steps[1] === rootName ? 2 : 1) : steps) {
    if (step === "..") path.pop();
    else if (step !== "." && step !== "") path.push(step);
  }
  return path;
}

/** The local names of a path's steps, without predicates. Nothing, if the expression is more than a path. */
export function stepsOf(expression: string): string[] | undefined {
  let path = expression.trim().replace(/^current\(\)/, ".");
  for (let before = ""; before !== path; ) [before, path] = [path, path.replace(/\[[^[\]]*\]/g, "")];
  const steps = path.split("/").map((step) => step.trim().replace(/^[^:(]+:/, ""));
  return steps.every((step) => /^[\p{L}\p{M}\p{N}_.-]*$/u.test(step)) ? steps : undefined;
}
