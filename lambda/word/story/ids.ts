import { markerFault } from "../../template/markers/marker.ts";
import { escapeXmlAttribute } from "../../xml/write.ts";
import { action, RESUME } from "../output.ts";
import type { Dynamic, Element } from "../package/elements.ts";
import { dropOptionalIds } from "./content.ts";
import type { Scope, Scopes } from "./scopes.ts";

/** The attribute that holds an element's id, which must be unique across all parts. */
const ID_ATTRIBUTES = new Map([
  ["wp:docPr", "id"],
  ["w:id", "w:val"],
  ["w:tblGridChange", "w:id"],
]);

const RANGE_ENDS = new Map([
  ["w:bookmarkStart", "w:bookmarkEnd"],
  ["w:permStart", "w:permEnd"],
]);

const COMMENT_MARKS = ["w:commentRangeStart", "w:commentRangeEnd"];

/** Word cuts a longer one short. */
const MAX_BOOKMARK_NAME = 40;

/** Every id in a part, of whatever kind. */
export function idsIn(root: Element): string[] {
  return root
    .descendants()
    .map((one) => (one.name === "w:id" ? one.get("w:val") : (one.get("w:id") ?? one.get("id"))))
    .filter((id) => id !== undefined);
}

/** Gives each copy of what repeats ids of its own, and keeps ranges whole where a block would cut them. */
export function renewIds(scopes: Scopes): void {
  const byId = new Map<string, Element>();
  for (const element of scopes.keys()) {
    const id = element.get("w:id");
    if (id !== undefined) byId.set(`${element.name} ${id}`, element);
  }
  const ends = rangeEnds([...scopes.keys()]);
  for (const [element, scope] of scopes) {
    const partner = (name: string): Element | undefined => byId.get(`${name} ${element.get("w:id")}`);
    if (RANGE_ENDS.has(element.name)) keepRange(element, ends.get(element), scopes);
    else if (COMMENT_MARKS.includes(element.name)) {
      // A comment needs only its reference, so a range that is not written along with that can go.
      const all = [...COMMENT_MARKS, "w:commentReference"].map(partner);
      if (!all.every((one) => one && scopes.get(one) === scope)) element.remove();
      else if (repeats(scope)) writeOnce(element);
    } else if (repeats(scope)) renewOwnIds(element);
  }
}

/** The two copies of a text box have the same ids, so a range ends at the next end that has its id. */
function rangeEnds(elements: readonly Element[]): Map<Element, Element> {
  const open = new Map<string, Element>();
  const ends = new Map<Element, Element>();
  for (const element of elements) {
    const endName = RANGE_ENDS.get(element.name);
    const key = `${endName ?? element.name} ${element.get("w:id")}`;
    const start = open.get(key);
    if (endName) open.set(key, element);
    else if (start) ends.set(start, element);
  }
  return ends;
}

/** These keep their content in a part of their own, which belongs to one drawing. */
const DRAWN_FROM_PART = /\/(?:chart|chartex|diagram)$/;

export function refuseRepeatedCharts(scopes: Scopes): void {
  for (const [element, { loops }] of scopes) {
    const head = element.name === "a:graphicData" ? loops.at(-1)?.head : undefined;
    if (!head || !DRAWN_FROM_PART.test(element.get("uri") ?? "")) continue;
    throw markerFault(
      head.marker,
      "This loop holds a chart or SmartArt, which cannot be repeated. Move it out, or cut it and paste it as a picture.",
    );
  }
}

function repeats(scope: Scope | undefined): boolean {
  return scope !== undefined && scope.loops.length > 0;
}

function renewOwnIds(element: Element): void {
  dropOptionalIds(element);
  const attribute = ID_ATTRIBUTES.get(element.name);
  if (attribute) renew(element, attribute);
  else if (element.name === "w:commentReference" || element.name === "v:shapetype") writeOnce(element);
  else if (element.name.startsWith("v:")) {
    element.unset("o:spid");
    const object = element.parent?.child("o:OLEObject");
    if (renew(element, "id", "shape") && object) object.set("ShapeID", latestId(element));
  }
}

/** False if the element has no such attribute. */
export function renew(element: Element, attribute: string, prefix = ""): boolean {
  const original = element.get(attribute);
  if (original === undefined) return false;
  const written = escapeXmlAttribute(original);
  element.set(
    attribute,
    action((output) => output.add(output.additions.nextId(element, written, prefix))),
  );
  return true;
}

/** The id that `renew` last gave to the element. */
export function latestId(element: Element): Dynamic {
  return action((output) => output.add(output.additions.latestId(element) ?? ""));
}

function writeOnce(element: Element): void {
  const skipCopies = action((output) => output.skipIf(output.additions.nextId(element, "") !== ""));
  element.replaceWith([skipCopies, element, RESUME]);
}

function keepRange(start: Element, end: Element | undefined, scopes: Scopes): void {
  const [startScope, endScope] = [scopes.get(start), end && scopes.get(end)];
  let scope = startScope;
  if (end && startScope !== endScope) {
    // It shrinks to the end that is written more surely.
    const [kept, moved] = depthOf(startScope) <= depthOf(endScope) ? [start, end] : [end, start];
    moved.remove();
    kept.replaceWith([start, end]);
    scope = scopes.get(kept);
  }
  if (!repeats(scope)) return;
  const name = start.get("w:name");
  renew(start, "w:id");
  end?.set("w:id", latestId(start));
  if (name === undefined) return;
  // The name may be written before the id, so its copies are counted apart.
  const naming = {};
  start.set(
    "w:name",
    action((output) => {
      const copy = output.additions.nextId(naming, "", "_");
      output.add(escapeXmlAttribute(name.slice(0, copy ? MAX_BOOKMARK_NAME - copy.length : undefined)) + copy);
    }),
  );
}

function depthOf(scope: Scope | undefined): number {
  return scope ? 1 + depthOf(scope.outer) : 0;
}
