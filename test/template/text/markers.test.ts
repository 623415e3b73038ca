import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compile, merge } from "../../../lambda/index.ts";

const data = `<O><Paid>false</Paid><L><N>Tea</N><K>b</K><V>4</V></L><L><N>R&amp;D</N><K>a</K><V>10</V></L><L><N>&lt;i></N><K>b</K><V>1</V></L></O>`;
const text = (template, options = {}) => merge(template, data, { format: "text", ...options });

describe("markers", () => {
  it.each([
    ["[[#each L]][[N]];[[#end]]", "Tea;R&D;<i>;"],
    ["[[#each L #sort V desc]][[V]] [[#end]]", "10 4 1 "],
    ["[[#each L #sort K, V]][[V]] [[#end]]", "10 1 4 "],
    ["[[#each L #sort $key #group K]][[$key]][[count($items)]][[#end]]", "a1b2"],
    ["[[#each L[N != '#sort x'] (: #group :)]].[[#end]]", "..."],
    ["[[#each 1 to 3]][[.]][[#end]]", "123"],
    ["[[#each Gift]]x[[#else if Paid]]y[[#else]]z[[#end]]", "z"],
    ["[[#if L]][[#if Paid]]a[[#else]]b[[#end if]][[#else]]c[[#end]]", "b"],
    ["[[ #IF Paid ]]a[[#Else If L]]b[[#End]]", "b"],
    ["[[#let n = 1]][[#if L]][[#let n = $n + 1]][[$n]][[#end]][[$n]]", "21"],
    ["[[#let n = 1]][[#if Paid]][[#let n = 2]][[#else]][[$n]][[#end]]", "1"],
    ["[[#let Big = L[V > 3]]][[#each $Big]][[N]][[#end]]", "TeaR&D"],
    ["[['[[']]#end]] <!-- [[L/N]] --> <p data-if='x'>", "[[#end]] <!-- Tea --> <p data-if='x'>"],
  ])("%s gives %s", (template, output) => expect(text(template)).toBe(output));

  it.each([
    ["a\n  [[#if L]] [[#let x = 1]]\t\nb\n[[#end]]", "a\nb\n"],
    ["a\r\n[[#if L]]\r\nb\r\n[[#end]]\r\nc", "a\r\nb\r\nc"],
    ["[[#each L\n  #sort V]]\n[[V]]\n[[#end]]\n", "1\n4\n10\n"],
    ["a\n\n[[#if Paid]]b[[#end]]\n[['']]\nc", "a\n\n\n\nc"],
  ])("leaves nothing of a line of markers in %j", (template, output) => expect(text(template)).toBe(output));

  it.each([
    ["a\n [[#each L]]x", /:2:2: This #each is never closed/],
    ["[[#each L]][[#if V]]x[[#end each]]", /:1:22: The block that ends here is an #if/],
    ["x[[#end]]", /:1:2: This #end belongs to no/],
    ["[[#else]]", /This #else belongs to no/],
    ["[[#if a]][[#else]][[#else]][[#end]]", /:1:19: This #else follows another/],
    ["[[#if a]][[#else b]][[#end]]", /#else if/],
    ["[[#if ]][[#end]]", /needs a condition/],
    ["[[#each #sort a]][[#end]]", /needs a path/],
    ["[[#each L #sort a #sort b]][[#end]]", /twice/],
    ["[[#each L #where a]][[#end]]", /:1:11: "#where" is no part of a loop/],
    ["[[#each L #sort a, b +]][[#end]]", /:1:2\d: /],
    ["[[#eahc L]]", /Did you mean "each"/],
    ["[[#endif]]", /Write \[\[#end\]\]/],
    ["[[#let x]]", /needs a name and a value/],
    ["[[#let 1x = 2]]", /starts with a letter/],
    ["[[#include]]", /fixed path/],
    ["\n[[#include a.txt]]", /:2:1: There is no partial "a.txt"/],
    ["[[#if a]]".repeat(101), /nest more than 100 deep/],
    ["[[#let a = 1]]".repeat(501), /More than 500 variables/],
  ])("refuses %.60s", (template, message) => {
    expect(() => text(template)).toThrow(expect.objectContaining({ name: "TemplateError" }));
    expect(() => text(template)).toThrow(message);
  });

  it("includes partials, in the context and with the variables of the marker", () => {
    const partials = { "parts/row.txt": "[[#include 'mark.txt']] [[N]]", "parts/mark.txt": "[[$mark]]" };
    const template = "[[#let mark = '*']]\n[[#each L]]\n  [[#include parts/row.txt]]\n[[#end]]\n";
    expect(text(template, { partials })).toBe("* Tea\n* R&D\n* <i>\n");
    expect(() => text("[[#include a]]", { partials: { a: "[[#include a]]" } })).toThrow(/maxIncludeDepth/);
  });

  it("warns of a missing value, or fails if strict", () => {
    const template = compile("[[#each L]]\n[[Nmae]]\n[[#end]]", { format: "text" });
    expect(template.render(data).warnings).toMatchObject([{ code: "missing-value", line: 2, count: 3 }]);
    expect(() => template.render(data, { strict: true })).toThrow(expect.objectContaining({ name: "DataError" }));
  });

  it("means what the directives mean", () => {
    const { run } = fc.letrec((tie) => {
      const wrap = (marker, attributes, [inner, innerHtml], otherwise) => [
        `[[${marker}]]${inner}${otherwise ? `[[#else]]${otherwise[0]}` : ""}[[#end]]`,
        `<template ${attributes}>${innerHtml}</template>${otherwise ? `<template data-else>${otherwise[1]}</template>` : ""}`,
      ];
      const otherwise = fc.option(tie("run"));
      const pick = (...choices) => fc.constantFrom(...choices);
      const step = fc.oneof(
        { maxDepth: 3, depthIdentifier: "step" },
        pick("x", "[[V]]", "[[position()]]/[[last()]]", "[[$key]]", "[[$v]]").map((one) => [one, one]),
        fc
          .tuple(
            pick("/O/L", "Gift", "1 to 2"),
            pick("", "/O/Paid", "position() mod 2"),
            pick("", "position() desc"),
            tie("run"),
            otherwise,
          )
          .map(([select, group, sort, inner, other]) =>
            wrap(
              `#each ${select}${group && ` #group ${group}`}${sort && ` #sort ${sort}`}`,
              `data-each="${select}"${group && ` data-group="${group}"`}${sort && ` data-sort="${sort}"`}`,
              inner,
              other,
            ),
          ),
        fc
          .tuple(pick("/O/Paid", "position() = 1", "/O/L"), tie("run"), otherwise)
          .map(([test, inner, other]) => wrap(`#if ${test}`, `data-if="${test}"`, inner, other)),
        tie("run").map((inner) => wrap("#if true()]][[#let v = position()", 'data-let-v="position()"', inner)),
      );
      const steps = fc.array(step, { maxLength: 3, depthIdentifier: "step" });
      return { run: steps.map((all) => [0, 1].map((side) => all.map((one) => one[side]).join(""))) };
    });
    const outcome = (template, format) => {
      try {
        const { output, warnings } = compile(template, { format, params: { key: "k", v: "v" } }).render(data);
        return { output, warnings: warnings.map(({ code, count }) => [code, count]) };
      } catch (error) {
        return error.reason;
      }
    };
    fc.assert(
      fc.property(run, ([markers, directives]) => {
        expect(outcome(markers, "text")).toEqual(outcome(directives, "html"));
      }),
      { seed: 3, numRuns: 200 },
    );
  });
});

describe("an unclosed token", () => {
  it.each(["text", "csv", "ics", "html"])("in %s is offered data-verbatim only if that works", (format) => {
    const ending = format === "html" ? /data-verbatim\.$/m : /write \[\['\[\['\]\]\.$/m;
    expect(() => merge("[[N", data, { format })).toThrow(ending);
  });
});

describe("in markup", () => {
  it("a marker is refused, with the directive to use", () => {
    expect(() => merge("<p>[[#each L]][[#end]]</p>", data)).toThrow(/:1:6: Markers are for .* data-each/);
  });

  it.each(["html", "xml"])("a .txt partial with markers is text, all of it escaped for %s", (format) => {
    const partials = { "a.txt": "[[#each L]]\n[[#include b.txt]]\n[[#end]]\n", "b.txt": "<b> [[N]]" };
    expect(merge('<pre data-include="a.txt"></pre>', data, { format, partials })).toBe(
      "<pre>&lt;b&gt; Tea\n&lt;b&gt; R&amp;D\n&lt;b&gt; &lt;i&gt;\n</pre>",
    );
  });

  it("one without markers is markup", () => {
    const partials = { "a.txt": "<b data-each='L'>[[V]]</b><i data-verbatim>[[#x]]</i>" };
    expect(merge('<p data-include="a.txt"></p>', data, { partials })).toBe(
      "<p><b>4</b><b>10</b><b>1</b><i>[[#x]]</i></p>",
    );
  });
});
