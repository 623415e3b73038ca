import { expect, it } from "vitest";
import { compile } from "../../lambda/index.ts";
import { failureOf, render } from "../support/merging.ts";

const partials = {
  "kinds.xml": '<Kinds><Kind id="office">Büro</Kind><Kind id="food">R&amp;R</Kind></Kinds>',
  "rates.json": '{ "Rates": { "EUR": 1.1 } }',
  "parts/row.html": "[[doc('own.xml')]] [[count(doc('../kinds.xml') | $kinds)]]",
  "parts/own.xml": Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>', "latin1"),
};

it.each([
  [
    `<i data-each="Line">[[doc('kinds.xml')/Kinds/Kind[@id = current()/Kind] ]]</i>`,
    "<i>Büro</i><i>R&amp;R</i><i>Büro</i>",
  ],
  ["[[doc('./rates.json')/Rates/EUR * 3]]", "3.3"],
  [`<i data-let-kinds="doc('kinds.xml')" data-include="parts/row.html"></i>`, "<i>é 1</i>"],
  [
    `<i data-let-order="." data-repeater="doc('kinds.xml')//Kind">[[count($order/Line[Kind = current()/@id])]]</i>`,
    "<i>21</i>",
  ],
])("%s", (template, output) => {
  const compiled = compile(template, { partials });
  const data = "<a><Line><Kind>office</Kind></Line><Line><Kind>food</Kind></Line><Line><Kind>office</Kind></Line></a>";
  for (const _ of [1, 2]) expect(compiled.render(data)).toEqual({ output, warnings: [] });
});

it("explains a path that finds nothing in the file", () => {
  const warnings = [{ code: "missing-value", message: expect.stringContaining('Did you mean "EUR"?') }];
  expect(render("[[doc('rates.json')/Rates/EURO]]", undefined, { partials })).toMatchObject({ output: "", warnings });
});

it.each([
  ["doc(@file)", {}, "template", /fixed path/],
  ["doc('gone.xml')", {}, "template", /no file "gone.xml"/],
  ["doc('a.xml')", { "a.xml": "<a><b></a>" }, "a.xml", /<b>/],
  ["doc('a.json')", { "a.json": "{,}" }, "a.json", /JSON/],
])("refuses %s when it compiles", (call, partials, file, reason) => {
  const error = failureOf(() => compile(`[[${call}]]`, { partials }));
  expect(error).toMatchObject({ name: "TemplateError", file, line: 1, reason: expect.stringMatching(reason) });
});

it.each([
  "doc('codes.xml')/Codes/Code[@id = current()]/@name",
  "doc('codes.xml')//Code[@id = current()]/@name",
  "doc('codes.json')/Codes/Code[id = current()]/name",
  "$codes[@id = current()]/@name",
])("looks %s up by an index", (path) => {
  const ids = Array.from({ length: 3000 }, (_, index) => `c${index}`);
  const partials = {
    "codes.xml": `<Codes>${ids.map((id) => `<Code id="${id}" name="${id}!"/>`).join("")}</Codes>`,
    "codes.json": JSON.stringify({ Codes: { Code: ids.map((id) => ({ id, name: `${id}!` })) } }),
  };
  const template = `<template data-let-codes="doc('codes.xml')/*/*" data-repeater="V">[[${path}]]</template>`;
  const data = `<a>${ids.map((id) => `<V>${id}</V>`).join("")}</a>`;
  expect(render(template, data, { partials, limits: { maxRenderSteps: 3000 * 100 } }).output).toBe(`${ids.join("!")}!`);
});
