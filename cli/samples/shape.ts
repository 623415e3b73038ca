import type { Shape } from "../../lambda/template/unmatched-paths.ts";
import type { XmlData } from "../../lambda/xml/data.ts";
import type { Name } from "../../lambda/xml/names.ts";
import { ELEMENT, TEXT } from "../../lambda/xml/nodes.ts";
import type { Tree } from "../../lambda/xml/tree.ts";

export interface SampleAttribute extends Name {
  readonly values: string[];
}

/** All the elements that one path selects in the samples, folded into one. */
export interface SampleShape extends Shape {
  readonly children: SampleShape[];
  readonly attributes: SampleAttribute[];
  /** Each element's own text, trimmed. */
  readonly values: string[];
  /** How many of the parent's elements hold one of these. */
  holders: number;
  /** Some parent holds more than one. */
  repeated: boolean;
  /** Some element has text on both sides of a child, as a sentence with markup does. */
  prose: boolean;
}

/** Decides which names are the same. */
type Identify = (name: Name) => string;

/** As a path without declared namespaces sees it. */
export const bySpelling: Identify = (name) => name.qualified;
export const bySpellingAndUri: Identify = (name) => `${name.qualified} ${name.uri}`;

/** One shape for each kind of context element among the samples. */
export function shapesOfSamples(samples: readonly XmlData[], identify: Identify): SampleShape[] {
  const roots: SampleShape[] = [];
  const folder = new ShapeFolder(identify);
  for (const sample of samples) {
    const tree = sample.open();
    folder.addSiblings(tree, [sample.node], roots);
  }
  return roots;
}

class ShapeFolder {
  readonly #identify: Identify;
  readonly #indexes = new Map<SampleShape[], Map<string, SampleShape>>();

  constructor(identify: Identify) {
    this.#identify = identify;
  }

  addSiblings(tree: Tree, elements: Iterable<number>, shapes: SampleShape[]): void {
    const seen = new Set<SampleShape>();
    for (const element of elements) {
      const shape = this.#shapeNamed(tree.name(element), shapes);
      if (seen.has(shape)) shape.repeated = true;
      else shape.holders++;
      seen.add(shape);
      this.#addAttributes(tree, element, shape);
      this.#addContent(tree, element, shape);
    }
  }

  #shapeNamed(name: Name, shapes: SampleShape[]): SampleShape {
    const index = this.#indexes.get(shapes) ?? new Map<string, SampleShape>();
    this.#indexes.set(shapes, index);
    let shape = index.get(this.#identify(name));
    if (!shape) {
      shape = { name, children: [], attributes: [], values: [], holders: 0, repeated: false, prose: false };
      index.set(this.#identify(name), shape);
      shapes.push(shape);
    }
    return shape;
  }

  #addAttributes(tree: Tree, element: number, shape: SampleShape): void {
    for (const node of tree.attributes(element)) {
      const name = tree.name(node);
      const value = tree.text(node).trim();
      const known = shape.attributes.find((attribute) => this.#identify(attribute) === this.#identify(name));
      if (known) known.values.push(value);
      else shape.attributes.push({ ...name, values: [value] });
    }
  }

  #addContent(tree: Tree, element: number, shape: SampleShape): void {
    const texts: string[] = [];
    const elements: number[] = [];
    for (const child of tree.children(element)) {
      if (tree.kind(child) === ELEMENT) elements.push(child);
      else if (tree.kind(child) === TEXT && /\S/.test(tree.text(child))) texts.push(tree.text(child));
    }
    shape.values.push(texts.join("").trim());
    if (elements.length === 0) return;
    if (texts.length > 1) shape.prose = true;
    this.addSiblings(tree, elements, shape.children);
  }
}
