import fc from "fast-check";
import { AXES } from "../../lambda/xpath/syntax.ts";

// A file is a tree of owners: each holds data of its own, and the owners of the next level. The last are the records.

const LEVELS = ["Region", "Customer", "Invoice"];
const key = fc.constantFrom("a", "b", "c");

/** A long list makes look-ups costly enough to be kept from one record to the next. */
const item = (name) =>
  fc.record({ name: fc.constant(name), id: key, copies: fc.constantFrom(1, 1, 2, 70), value: key });
const ownData = fc.array(fc.oneof(item("Item"), item("n:Item"), item("List")), { maxLength: 2 });

function owner(levels) {
  const members = levels.length === 0 ? fc.constant([]) : fc.array(owner(levels.slice(1)), { maxLength: 3 });
  return fc.record({ id: key, before: ownData, members, after: ownData });
}

function itemXml({ name, id, copies, value }) {
  if (name === "List") return `<List>${itemXml({ name: "Item", id, copies, value })}<Item id="b">c</Item></List>`;
  return `<${name} id="${id}">${value}</${name}>`.repeat(copies);
}

export function toXml({ id, before, members, after }, [name, ...below]) {
  const content = [...before.map(itemXml), ...members.map((member) => toXml(member, below)), ...after.map(itemXml)];
  return `<${name} xmlns:n="urn:${id}" id="${id}">${content.join("")}</${name}>`;
}

function toObject({ id, before, members, after }, [, next, ...below]) {
  const items = (list) => list.flatMap(({ id, copies, value }) => Array(copies).fill({ "@id": id, Value: value }));
  const inner = members.map((member) => toObject(member, [next, ...below]));
  return { "@id": id, Item: items(before), ...(next && { [next]: inner }), List: { Item: items(after) } };
}

export const FORMATS = {
  xml: toXml,
  json: (root, names) => JSON.stringify({ Run: toObject(root, names) }),
};

/** For each record, the tree without the other records and their owners. */
export function eachAlone(node, depth) {
  if (depth === 0) return [node];
  return node.members.flatMap((member) => eachAlone(member, depth - 1).map((one) => ({ ...node, members: [one] })));
}

const step = fc
  .tuple(
    fc.constantFrom(...AXES, "child", "child", "descendant", "parent"),
    fc.constantFrom("*", "*", "node()", "Item", "Item", "List", "n:Item", "Customer", "Invoice"),
    fc.constantFrom(
      ...["", "", "", "", "[1]", "[last()]", "[@id = 'b']", "[@id = current()/@id]", "[. = current()/Item]"],
      ...["[../@id = current()/../@id]", "[Item and @id = current()/@id]", "[*/*/@id = current()/@id][2]"],
    ),
  )
  .map(([axis, name, predicate]) => `${axis}::${name}${predicate}`);
const start = fc.constantFrom("", "../", "../", "/", "/*/", "//", "*/", "id('a b')/", "id(@id)/", "/*/List/");
const path = fc
  .tuple(start, fc.array(step, { minLength: 1, maxLength: 2 }))
  .map(([from, steps]) => from + steps.join("/"));
export const expression = fc.oneof(
  path,
  path,
  fc.tuple(path, path).map((paths) => `(${paths.join(" | ")})`),
);

export const tokens = (selected) =>
  `<p>[[count(${selected})]] [[${selected}]] [[name(${selected})]] [[Item = ${selected}]]` +
  `<i data-each="(${selected})[position() mod 23 &lt; 4]">[[name()]][[count(../*)]]</i></p>`;

export const files = fc
  .integer({ min: 1, max: LEVELS.length })
  .chain((depth) => fc.record({ levels: fc.constant(LEVELS.slice(-depth)), root: owner(LEVELS.slice(-depth)) }))
  .filter(({ levels, root }) => eachAlone(root, levels.length).length > 1);
