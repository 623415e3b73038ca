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
    "[[sum(Line/(Price * 2))]] [[Line ! Item ! upper-case(.)]] [[(for $l in Line return $l)/Item]] [[*:Line/*:Item]]",
    "[[(Line, Part)/Title]] [[(if (Total) then Line else ())/Item]] [[reverse(Line)[1]/@sku]] [[parse-xml(Total)/a[/a/b]]]",
    '<p data-let-order="." data-each="1 to 3">[[.]] [[/Order/Total]] [[$order/Line[current()]/Item]]</p>',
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
    ["[[sum(Line/(Prise * 2))]]", '"Price"'],
    ["[[Line ! upper-case(Total)]]", '"../Total"'],
    ["[[for $l in Line, $p in $l/Prise return $p/x]]", '"Price"'],
    ["[[let $l := Line return $l/Itme]]", '"Item"'],
    ["[[some $l in Line satisfies $l/sku]]", '"@sku"'],
    ["[[if (Total) then 1 else (2, Totl)]]", '"Total"'],
    ["[[(Line except Line[1])/Prise]]", '"Price"'],
    ['<p data-each="subsequence(Line, 2)">[[Prise]]</p>', '"Price"'],
    ['<p data-eahc="Line"></p>', "data-each"],
    ['<p data-unless="Total"></p>', "data-if"],
  ])("reports one fault in %s", (template, advice) => {
    expect(findings(template)).toEqual([expect.stringContaining(`Did you mean ${advice}`)]);
  });

  it.each([
    ['<p data-each="tokenize(Total)">[[Total]]</p>', '"." is a value here'],
    ["[[(1 to 3) ! Line[1]]]", '"." is a value here'],
    ["[[Total | currency]]", "Write format-currency("],
    ["[[Tax]]", "Correct the path"],
  ])("explains %s", (template, advice) => {
    expect(findings(template)).toEqual([expect.stringContaining(advice)]);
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
