import { DOMParser } from "@xmldom/xmldom";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import xpath from "xpath";
import { render } from "../support/merging.ts";
import { documents, NAME, oneOf, spell } from "./generators.ts";

const evaluate = (expression, data) => render(`[[${expression}]]`, data).output;

/**
 * Where `xpath` 0.1.0 departs from the standard. The generators below stay clear of these, and each has its right value here.
 */
const REFERENCE_DEFECTS = [
  [
    "refuses names that look like operators or are not ASCII",
    "concat(Județ, div, *, count (div))",
    "<a><Județ>1</Județ><div>2</div></a>",
    "1211",
  ],
  ["counts namespace declarations as attributes", "count(@*)", '<a xmlns:p="urn:p" b="1"/>', "1"],
  ["compares a boolean with each node, not with the set", "true() >= none", "<a/>", "true"],
  ["splits emoji", "concat(string-length(.), substring(., 1, 1))", "<a>😀b</a>", "2😀"],
  ["garbles small negative numbers", "0 - 0.00000012", "<a/>", "-0.00000012"],
  ["gives an attribute no following nodes", "count(@b/following::*)", '<a b="1"><c/></a>', "1"],
  ["keeps CDATA apart from the text around it", "count(text())", "<a>x<![CDATA[y]]>z</a>", "1"],
];

describe("XPath", () => {
  it.each(REFERENCE_DEFECTS)("is right where the reference %s", (_, expression, data, output) => {
    expect(evaluate(expression, data)).toBe(output);
  });

  it.each([
    ["string-join(b/namespace::*, ' ')", "http://www.w3.org/XML/1998/namespace urn:2"],
    ["name((b/c | b/namespace::p)[1])", "p"],
    ["count(//*[lang('EN')])", "2"],
    ["concat(processing-instruction('go'), count(processing-instruction('stop')), comment())", "now0note"],
    ["concat(name(b/@p:x), local-name(b/@p:x), namespace-uri(b/@p:x))", "p:xxurn:2"],
    ["name(id('none k'))", "c"],
    [
      "concat(substring('12345', 1.5, 2.6), substring('12345', -42, 1 div 0), substring('12345', -1 div 0, 1 div 0))",
      "23412345",
    ],
    ["concat(round(-2.5), round(2.5), -5 mod 2)", "-23-1"],
  ])("evaluates %s", (expression, output) => {
    const data =
      '<a xmlns:p="urn:1"><?go now?><!--note--><b xmlns:p="urn:2" p:x="1" xml:lang="en-GB"><c xml:id="k"/></b></a>';
    expect(evaluate(expression, data)).toBe(output);
  });
});

const AXES = [
  "ancestor",
  "ancestor-or-self",
  "child",
  "descendant",
  "descendant-or-self",
  "following",
  "following-sibling",
  "parent",
  "preceding",
  "preceding-sibling",
  "self",
];

const expressions = fc.letrec((tie) => {
  const nested = (...choices) => fc.oneof({ maxDepth: 3, depthIdentifier: "expression" }, ...choices);
  const [elements, nodes, number, string, boolean, any] = [
    "elements",
    "nodes",
    "number",
    "string",
    "boolean",
    "any",
  ].map(tie);
  const value = fc.oneof(nodes, nodes, number, string);
  const step = fc.oneof(NAME, oneOf("*"), spell`${oneOf(...AXES)}::${oneOf("a", "b", "*", "*")}`);
  const predicate = nested(
    oneOf("1", "2", "last()", "position() < 3", "@k", "@k = current()/@k", "current()//@k = *"),
    boolean,
    any,
  );
  const filtered = fc.oneof(step, spell`${step}[${predicate}]`, spell`${step}[${predicate}][${predicate}]`);
  return {
    elements: nested(
      step,
      spell`//${filtered}`,
      filtered,
      spell`${elements}${oneOf("/", "//")}${filtered}`,
      spell`(${elements} | ${elements})`,
      spell`(${elements})[${predicate}]`,
    ),
    nodes: nested(
      oneOf(".", "@k", "../@n"),
      elements,
      spell`${elements}/${oneOf("@k", "@n", "text()", "node()", "comment()", "..")}`,
    ),
    number: nested(
      oneOf("0", "1", "2.5", "position()", "last()"),
      spell`${oneOf("count", "sum", "number")}(${nodes})`,
      spell`(${any} ${oneOf("+", "-", "*", "mod")} ${any})`,
      spell`${oneOf("floor", "ceiling", "round", "-")}(${any})`,
      spell`string-length(${string})`,
    ),
    string: nested(
      oneOf("'x'", "''", "'2'", "name()"),
      spell`${oneOf("string", "name", "normalize-space")}(${nodes})`,
      spell`${oneOf("concat", "substring-before", "substring-after")}(${string}, ${string})`,
      spell`substring(${string}, ${oneOf("0", "1", "2.5")}, ${oneOf("1", "2")})`,
      spell`translate(${string}, 'x12', 'yz')`,
    ),
    boolean: nested(
      oneOf("true()", "false()"),
      { arbitrary: spell`(${value} ${oneOf("=", "!=", "<", "<=", ">", ">=")} ${value})`, weight: 4 },
      spell`(${boolean} ${oneOf("=", "!=", "<")} ${fc.oneof(number, string, boolean)})`,
      spell`(${any} ${oneOf("and", "or")} ${any})`,
      spell`${oneOf("not", "boolean")}(${any})`,
      spell`${oneOf("contains", "starts-with")}(${string}, ${string})`,
    ),
    any: fc.oneof(nodes, nodes, number, string, boolean),
  };
});

describe("XPath beside the xpath package on xmldom", () => {
  function reference(expression, xml) {
    const node = new DOMParser().parseFromString(xml, "text/xml").documentElement;
    return xpath.parse(expression).evaluate({ node, functions: { current: () => node } });
  }
  const agree = (expression, check) => fc.assert(fc.property(expression, documents, check), { seed: 4, numRuns: 1500 });

  it("selects the same elements in the same order", () => {
    agree(expressions.elements, (expression, xml) => {
      const expected = reference(expression, xml)
        .nodeset()
        .toArray()
        .map((element) => element.getAttribute("n"));
      const template = `<template data-each="${expression}">[[@n]] </template>|[[(${expression})/@n]]|[[boolean(${expression})]]`;
      expect(render(template, xml).output).toBe(
        `${expected.map((n) => `${n} `).join("")}|${expected[0] ?? ""}|${expected.length > 0}`,
      );
    });
  });

  it("gives the same values", () => {
    agree(expressions.any, (expression, xml) => {
      const expected = reference(expression, xml).stringValue();
      expect(evaluate(expression, xml)).toBe(/^(?:NaN|-?Infinity)$/.test(expected) ? "" : expected);
    });
  });
});
