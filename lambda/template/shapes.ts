import { sameOrNearest } from "../suggest.ts";
import type { Name, Namespaces } from "../xml/names.ts";
import { nameMatches } from "../xpath/matcher.ts";
import type { Step } from "../xpath/syntax.ts";

/** What an element can hold, going by samples or a schema. */
export interface Shape {
  readonly name: Name;
  /** May lead back to this shape. */
  readonly children: readonly Shape[];
  readonly attributes: readonly (Name & Pick<Shape, "values">)[];
  /** Its texts in the samples. */
  readonly values?: readonly string[];
  /** It may hold anything else as well. */
  readonly open?: boolean;
}

/** A shape at one place in the document. An attribute is a shape that holds nothing. */
interface Spot {
  readonly shape: Shape;
  readonly parent: Spot | undefined;
}

/** Where a path can lead. Undefined if that cannot be known. */
export type Reach = readonly Spot[] | undefined;

/** The document node and the root element of a document with this shape. */
export function topOf(shape: Shape): { readonly document: Reach; readonly root: Reach } {
  const name = { qualified: "", prefix: "", local: "", uri: "" };
  const document = { shape: { name, children: [shape], attributes: [] }, parent: undefined };
  return { document: [document], root: [{ shape, parent: document }] };
}

/** Where `/` leads from there. */
export function documentsOf(spots: readonly Spot[]): Spot[] {
  return [...new Set([...spots, ...ancestors(spots)])].filter(({ parent }) => !parent);
}

/** Follows the steps of a path through shapes instead of nodes. */
export class ShapeWalker {
  step(from: readonly Spot[], { axis, test }: Step, namespaces: Namespaces): Reach {
    const candidates = this.#along(from, axis);
    // Shapes say nothing of text and comments, which node() on the child axis includes.
    if (!candidates || (test.kind === "type" && (test.type !== "node" || axis === "child"))) return undefined;
    const found = candidates.filter(({ shape }) => nameMatches(test, shape.name, namespaces));
    const holders = axis.endsWith("sibling")
      ? parents(from)
      : axis.startsWith("descendant")
        ? [...from, ...candidates]
        : from;
    const mayHoldMore = !/^(?:ancestor|parent|self)/.test(axis) && holders.some(({ shape }) => shape.open);
    if (mayHoldMore && (found.length === 0 || test.kind === "type" || test.local === "*")) return undefined;
    return [...new Map(found.map((spot) => [spot.shape, spot])).values()];
  }

  /** Why `name` cannot be found from there, and what may have been meant. */
  explain(from: readonly Spot[], name: string, inData: boolean): string {
    const own = from.flatMap(({ shape }) => namesIn(shape));
    const paths = new Map(own.map((candidate) => [candidate, candidate]));
    const offer = (spots: readonly Spot[], prefix: (spot: Spot) => string): void => {
      for (const spot of spots)
        for (const one of namesIn(spot.shape)) if (!paths.has(one)) paths.set(one, prefix(spot) + one);
    };
    offer(descendants(from), (spot) => pathBetween(from, spot));
    offer(parents(from), () => "../");
    if (own.includes(name)) paths.delete(name);
    const match = sameOrNearest(name, paths.keys());
    const holder = from[0]?.parent ? `<${from[0].shape.name.qualified}>` : "the document";
    const otherwise = `Correct the path, or ${inData ? "add a sample that has it" : "the file that doc() reads"}.`;
    const remedy = match ? `Did you mean "${paths.get(match)}"?` : otherwise;
    return `${holder} has no ${name}. ${remedy}`;
  }

  #along(from: readonly Spot[], axis: Step["axis"]): Reach {
    switch (axis) {
      case "self":
        return from;
      case "child":
        return from.flatMap(childrenOf);
      case "attribute":
        return from.flatMap((parent) =>
          parent.shape.attributes.map((name) => ({
            shape: { name, children: [], attributes: [], values: name.values },
            parent,
          })),
        );
      case "descendant":
        return descendants(from);
      case "descendant-or-self":
        return [...from, ...descendants(from)];
      case "following-sibling":
      case "preceding-sibling":
        return parents(from).flatMap(childrenOf);
      case "parent":
        return parents(from);
      case "ancestor":
        return ancestors(from);
      case "ancestor-or-self":
        return [...from, ...ancestors(from)];
      default:
        return undefined;
    }
  }
}

function childrenOf(parent: Spot): Spot[] {
  return parent.shape.children.map((shape) => ({ shape, parent }));
}

function parents(spots: readonly Spot[]): Spot[] {
  return spots.flatMap(({ parent }) => parent ?? []);
}

function ancestors(spots: readonly Spot[]): Spot[] {
  const above = parents(spots);
  return above.length === 0 ? [] : [...above, ...ancestors(above)];
}

/** Each shape once, nearest first. */
function descendants(spots: readonly Spot[]): Spot[] {
  const found = new Map(spots.flatMap(childrenOf).map((spot) => [spot.shape, spot]));
  for (const spot of found.values()) {
    for (const child of childrenOf(spot)) if (!found.has(child.shape)) found.set(child.shape, child);
  }
  return [...found.values()];
}

function namesIn({ children, attributes }: Shape): string[] {
  return [...children.map(({ name }) => name.qualified), ...attributes.map(({ qualified }) => `@${qualified}`)];
}

function pathBetween(origins: readonly Spot[], spot: Spot): string {
  return spot.parent && !origins.includes(spot)
    ? `${pathBetween(origins, spot.parent)}${spot.shape.name.qualified}/`
    : "";
}
