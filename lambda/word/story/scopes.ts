import type { Marker } from "../../template/markers/marker.ts";
import { type Element, isElement, isMarkerNode, type MarkerNode } from "../package/elements.ts";

/** One branch of a block: all that is in it is written equally often. */
export interface Scope {
  /** Undefined for the whole document. */
  readonly head: MarkerNode | undefined;
  readonly outer: Scope | undefined;
  /** The loops that it is or stands in, outermost first. */
  readonly loops: readonly Scope[];
}

export type Scopes = ReadonlyMap<Element, Scope>;

/** The scope of every element, in the document's order, once the blocks are placed. */
export function scopesOf(root: Element): Scopes {
  const scopes = new Map<Element, Scope>();
  const visit = (element: Element, around: Scope): void => {
    scopes.set(element, around);
    let scope = around;
    for (const node of element.children) {
      if (isElement(node)) visit(node, scope);
      else if (isMarkerNode(node)) scope = scopeAfter(node, scope);
    }
  };
  visit(root, { head: undefined, outer: undefined, loops: [] });
  return scopes;
}

function scopeAfter(head: MarkerNode, scope: Scope): Scope {
  const kind: Marker["kind"] = head.marker.kind;
  const outer = kind === "else" || kind === "end" ? (scope.outer ?? scope) : scope;
  if (kind !== "each" && kind !== "if" && kind !== "else") return outer;
  const loops = [...outer.loops];
  const inner = { head, outer, loops };
  if (kind === "each") loops.push(inner);
  return inner;
}
