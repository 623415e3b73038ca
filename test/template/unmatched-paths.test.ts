import { describe, expect, it } from "vitest";
import { compileSplit } from "../../lambda/template/fields.ts";
import { compileWithOptions } from "../../lambda/template/merge.ts";
import { findUnmatchedPaths } from "../../lambda/template/unmatched-paths.ts";
import { makeName } from "../../lambda/xml/names.ts";

const shape = (name, children = [], attributes = [], open = false) => ({
  name: makeName(name, ""),
  children,
  attributes: attributes.map((attribute) => makeName(attribute, "")),
  open,
});
const part = shape("Part", [shape("Title")]);
part.children.push(part);
const root = shape("Order", [
  shape("Total"),
  shape("Line", [shape("Item"), shape("Price")], ["sku"]),
  shape("Extra", [], [], true),
  part,
]);

const findings = (template, partials = {}, within = undefined) =>
  findUnmatchedPaths(compileWithOptions(template, { partials }).outline, root, { within }).map(
    ({ message }) => message,
  );

describe("checking paths without data", () => {
  it.each([
    '<p data-each="Line[@sku = current()/Total]" data-sort="Price desc" data-group="Item">[[sum($items/Price)]] [[$key]] [[../Total]]</p>',
    '<p data-let-all="Line | Part">[[$all/Title]] [[$all[Item]/Price]] [[$param/Anything]]</p>',
    "[[//Title]] [[/Order/Part/Part/Part/Title]] [[Line/Item/text()]] [[Line/@sku/../Item]] [[Extra/Any/Thing]] [[//Unknown]]",
    '<p data-id="1" data-role="x" data-size="2" data-src="y" data-start="0">',
  ])("accepts %s", (template) => {
    expect(findings(template)).toEqual([]);
  });

  it.each([
    ['<p data-if="false()">[[Totl]]</p>', '"Total"'],
    ['<p data-each="Lines">[[Item]] [[Price]]</p>', '"Line"'],
    ['<p data-each="Line">[[Total]]</p>', '"../Total"'],
    ["[[count(Line[sku = 1])]]", '"@sku"'],
    ["[[default(Price, 0)]]", '"Line/Price"'],
    ['<p data-repeater="Line" data-sort="Item, price"></p>', '"Price"'],
    ['<p data-eahc="Line"></p>', "data-each"],
    ['<p data-unless="Total"></p>', "data-if"],
  ])("reports one fault in %s", (template, advice) => {
    expect(findings(template)).toEqual([expect.stringContaining(`Did you mean ${advice}`)]);
  });

  it("follows partials, also those that include themselves", () => {
    const partials = { part: '[[Titel]]<p data-each="Part" data-include="part"></p>' };
    expect(findings('<p data-each="Part" data-include="part"></p>', partials)).toEqual([
      expect.stringContaining('"Title"'),
    ]);
  });

  it("starts at the records of a split", () => {
    const split = compileSplit("Line", { source: { file: "template.json", text: "Line" }, offset: 0 });
    expect(findings("[[Item]] [[Line]]", {}, split.outline)).toEqual([expect.stringContaining("<Line> has no Line")]);
  });
});
