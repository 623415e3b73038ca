import fc from "fast-check";
import { expect, test } from "vitest";
import { openData } from "../../lambda/job/produce/open-data.ts";
import { produce } from "../../lambda/job/produce/produce.ts";
import { writeXml } from "../../lambda/xml/write.ts";
import { AXES } from "../../lambda/xpath/syntax.ts";
import { loadNote } from "../support/documents.ts";

// A file is a tree of owners: each holds data of its own, and the owners of the next level. The last are the records.
// Each record is compared with a file that holds it alone and is not split at all.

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

function toXml({ id, before, members, after }, [name, ...below]) {
  const content = [...before.map(itemXml), ...members.map((member) => toXml(member, below)), ...after.map(itemXml)];
  return `<${name} xmlns:n="urn:${id}" id="${id}">${content.join("")}</${name}>`;
}

function toObject({ id, before, members, after }, [, next, ...below]) {
  const items = (list) => list.flatMap(({ id, copies, value }) => Array(copies).fill({ "@id": id, Value: value }));
  const inner = members.map((member) => toObject(member, [next, ...below]));
  return { "@id": id, Item: items(before), ...(next && { [next]: inner }), List: { Item: items(after) } };
}

const FORMATS = {
  xml: toXml,
  json: (root, names) => JSON.stringify({ Run: toObject(root, names) }),
};

/** For each record, the tree without the other records and their owners. */
function eachAlone(node, depth) {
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
const expression = fc.oneof(
  path,
  path,
  fc.tuple(path, path).map((paths) => `(${paths.join(" | ")})`),
);

const tokens = (selected) =>
  `<p>[[count(${selected})]] [[${selected}]] [[name(${selected})]] [[Item = ${selected}]]` +
  `<i data-each="(${selected})[position() mod 23 &lt; 4]">[[name()]][[count(../*)]]</i></p>`;

async function open(setup, content, format) {
  const template = await loadNote(setup);
  const { records } = await openData(template, { content, file: `data.${format}` });
  return records.map((record) => ({ record, render: async () => (await produce(template, record)).document.content }));
}

const files = fc
  .integer({ min: 1, max: LEVELS.length })
  .chain((depth) => fc.record({ levels: fc.constant(LEVELS.slice(-depth)), root: owner(LEVELS.slice(-depth)) }))
  .filter(({ levels, root }) => eachAlone(root, levels.length).length > 1);

test.each(["xml", "json"])(
  "a record of %s renders as a file that holds it alone",
  async (format) => {
    const property = fc.asyncProperty(
      files,
      fc.array(expression, { minLength: 12 }),
      async ({ levels, root }, paths) => {
        const write = (tree) => FORMATS[format](tree, ["Run", ...levels]);
        const split = levels.join("/");
        const body = `[[@id]]${paths.map(tokens).join("")}`;
        const records = await open({ body, manifest: { split } }, write(root), format);
        const unsplit = await loadNote({ body: `<template data-each="${split}">${body}</template>` });

        for (const [index, alone] of [...eachAlone(root, levels.length).entries()].reverse()) {
          const [whole] = (await openData(unsplit, { content: write(alone), file: `data.${format}` })).records;
          expect(await records[index].render()).toBe((await produce(unsplit, whole)).document.content);
          expect(records[index].record.asFile().content).toContain(`\n${writeXml(whole.data)}\n`);
        }
      },
    );
    await fc.assert(property, { seed: 11, numRuns: 15, endOnFailure: true });
  },
  60_000,
);

test("a stylesheet, and the record's hash, see what a file that holds it alone gives them", async () => {
  const stylesheet = `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
    <xsl:template match="/"><xsl:copy-of select="."/></xsl:template></xsl:stylesheet>`;
  const setup = { body: null, files: { "template.xsl": stylesheet } };
  const property = fc.asyncProperty(files, async ({ levels, root }) => {
    const manifest = { split: levels.join("/") };
    const write = (tree) => toXml(tree, ["Run", ...levels]);
    const records = await open({ ...setup, manifest }, write(root), "xml");
    for (const [index, alone] of eachAlone(root, levels.length).entries()) {
      const [whole] = await open(setup, write(alone), "xml");
      expect(await records[index].render()).toBe(await whole.render());
      const [only] = await open({ manifest }, write(alone), "xml");
      expect(records[index].record.fingerprint()).toBe(only.record.fingerprint());
    }
  });
  await fc.assert(property, { seed: 11, numRuns: 8, endOnFailure: true });
}, 60_000);
