import { expect, it } from "vitest";
import { failureOf, render } from "../support/merging.ts";

const partials = { "sum.html": "[[running-sum($x)]] " };

it.each([
  ["adds decimals", '<template data-each="Line">[[running-sum(Price)]] </template>', "0.1 0.3 1234.8 "],
  ["follows the sort", '<template data-repeater="Line" data-sort="Qty">[[running-sum(Qty)]] </template>', "9 19 119 "],
  ["loops over values", '<template data-each="1 to 4">[[running-sum(.)]] </template>', "1 3 6 10 "],
  [
    "counts a missing node as nothing",
    '<template data-each="Line">[[running-sum(Qty[. > 9])]] </template>',
    "10 10 110 ",
  ],
  [
    "counts rounds in which it is not shown",
    '<template data-each="Line"><template data-if="position() = 3" data-let-a="Qty" data-let-b="$a * 2">[[running-sum($b)]]</template></template>',
    "238",
  ],
  [
    "works a variable out for other rounds only if it reads it",
    `<template data-each="Line"><template data-if="position() = 2"><template data-let-d="format-number(choose(Qty = 9, 1, 'x'), '0')">[[running-sum(Qty)]]</template></template></template>`,
    "19",
  ],
  ["reads let", '<template data-each="Line">[[let $q := Qty return running-sum($q)]] </template>', "10 19 119 "],
  [
    "sums groups, and starts again in each inner loop",
    '<template data-each="Line" data-group="Kind">[[running-sum($items/Qty)]]:<template data-each="$items"> [[running-sum(Qty)]]</template>;</template>',
    "110: 10 110;119: 9;",
  ],
  [
    "can be bound, tested and summed again",
    '<template data-each="Line" data-let-sum="running-sum(Qty)" data-if="running-sum(Qty) > 10">[[running-sum($sum)]] </template>',
    "29 148 ",
  ],
  [
    "keeps two uses of one partial apart",
    '<template data-each="Line[position() < 3]"><template data-let-x="Qty" data-include="sum.html"></template><template data-let-x="Price" data-include="sum.html"></template></template>',
    "10 0.1 19 0.3 ",
  ],
])("running-sum %s", (_, template, output) => {
  expect(render(template, undefined, { partials })).toEqual({ output, warnings: [] });
});

it("stays blank, with a warning, from a value that is no number", () => {
  const { output, warnings } = render('<i data-each="V">[[running-sum(.)]]</i>', "<a><V>1</V><V>1,5</V><V>2</V></a>");
  expect(output).toBe("<i>1</i><i></i><i></i>");
  expect(warnings).toMatchObject([{ code: "not-a-number", count: 2 }]);
});

it.each([
  ["[[running-sum(Line/Qty)]]", /is in none/],
  ['<i data-each="Line" data-sort="running-sum(Qty)"></i>', /sort or group key/],
  ['<i data-each="Line">[[Qty[running-sum(.) > 1] ]]</i>', /predicate/],
  ['<i data-each="Line">[[for $n in (1, 2) return running-sum(Qty * $n)]]</i>', /\$n/],
])("refuses %s", (template, reason) => {
  expect(failureOf(() => render(template))).toMatchObject({
    name: "TemplateError",
    reason: expect.stringMatching(reason),
  });
});

it("takes steps in proportion to the rows", () => {
  const data = `<a>${"<V>0.01</V>".repeat(20_000)}</a>`;
  const template = '<template data-each="V" data-let-v="." data-if="running-sum($v) = 200">[[position()]]</template>';
  expect(render(template, data, { limits: { maxRenderSteps: 20_000 * 50 } }).output).toBe("20000");
});
