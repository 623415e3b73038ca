import fc from "fast-check";
import { parseFragment } from "parse5";
import { describe, expect, it } from "vitest";
import { compile } from "../../lambda/index.ts";
import { failureOf, holding, render } from "../support/merging.ts";

describe("text that stops half way through markup", () => {
  it.each([
    ['a <<template data-if="V">[[V]]</template>', "img ", "a &lt;img "],
    ['<p data-repeater="V | .">[[.]]<</p>', "b ", "<p>b &lt;b &lt;</p>"],
    ["a &[[V]]", "lt;", "a &amp;lt;"],
    ["R&[[V]] <<b>&</b>", "D", "R&D <<b>&</b>"],
    ["&#[[V]];", "169", "&#169;"],
    ['&copy<b data-if="0">a</b>[[V]]', ";", "©;"],
    ['<!--[if mso]>[[V]]<b data-if="0">a</b>><![endif]-->', "--", "<!--[if mso]>--&gt;<![endif]-->"],
  ])("%s", (template, value, output) => {
    expect(render(template, holding(value)).output).toBe(output);
  });

  it.each(["a <b", "a </b", "<!", "<!-- a >", "<?", "<script>", "<title>", "<![CDATA[ a"])(
    "a partial cannot end with %s",
    (partial) => {
      expect(failureOf(() => compile('<p data-include="p"></p>', { partials: { p: partial } }))).toMatchObject({
        name: "TemplateError",
        file: "p",
        reason: expect.stringMatching(/still open where the partial ends/),
      });
    },
  );

  it("a value cannot end the conditional comment that a layout puts around its slot", () => {
    const partials = { layout: "<!--[if mso]><p data-slot></p><![endif]--><p data-slot></p>", part: "[[V]]>" };
    const template = '<b data-layout="layout">[[V]]><i data-include="part"></i></b>';
    expect(render(template, holding("--"), { partials }).output).toBe(
      "<!--[if mso]><p><b>--&gt;<i>--&gt;</i></b></p><![endif]--><p><b>--><i>--></i></b></p>",
    );
  });

  it("a partial in an SVG title is escaped as the markup that a browser takes it for", () => {
    const partials = { p: '<a href="[[V]]">[[V]]</a><' };
    expect(render('<svg><title data-include="p"></title></svg>', holding("file:<i>"), { partials }).output).toBe(
      '<svg><title><a href="about:invalid">file:&lt;i&gt;</a>&lt;</title></svg>',
    );
  });

  it("a repeated style cannot end with half its end tag", () => {
    expect(failureOf(() => compile('<style data-repeater="V">[[.]]</</style>')).reason).toMatch(/finish this tag/);
  });

  it("lets no value write markup or an entity, whatever vanishes in between", () => {
    const open = fc.constantFrom(
      "<",
      "</",
      "<!",
      "<!-",
      "<!--",
      "</tit",
      "<b",
      "&",
      "&l",
      "&#",
      "&#x",
      "&amp",
      "--",
      "",
    );
    const close = fc.constantFrom("", ">", "->", " a>", "t;");
    // In each, ^ is the open text, V the token and $ the closing text. After a | comes the partial.
    const shapes = fc.constantFrom(
      "^V$",
      "^[[Missing]]V$",
      '^<template data-if="1">V</template>$',
      '<template data-if="1">^</template>V$',
      '^<b data-if="0">a</b>V$',
      '^<b data-each="Missing">a</b>V$',
      '<b data-if="0">a</b>^<template data-else>V</template>$',
      '<b data-if="1">a</b>^<b data-else>a</b>V$',
      '^V<b data-if="0">a</b>$',
      '^<template data-verbatim=""></template>V$',
      '<template data-each="*">V$^</template>',
      '<p data-repeater="*">V$^</p>',
      "^<!-- a -->V$",
      '^<template data-html="Missing"></template>V$',
      '<template data-include="p"></template>V$|^',
      '^<template data-include="p"></template>|V$',
      '<template data-layout="p">V$</template>|^<template data-slot></template>',
      '<template data-layout="p">^</template>|<template data-slot></template>V$',
      '<title data-repeater="*">V$^</title>',
      '<textarea data-include="p"></textarea>|^V$',
    );
    const hosts = fc.constantFrom(
      ["", ""],
      ["<svg>", "</svg>"],
      ["<title>", "</title>"],
      ["<!--[if mso]>", "<![endif]-->"],
    );
    const values = fc.constantFrom(
      "img ",
      "/title ",
      "title ",
      "le ",
      "/p ",
      "!--",
      "--",
      "-",
      "lt;",
      "t;",
      "60;",
      "3c;",
      ";",
      "?",
    );
    const walk = (node, read) => [read(node), node.childNodes?.map((child) => walk(child, read))].flat(Infinity);
    const markupOf = (node) => (node.nodeName === "#text" ? [] : [node.nodeName, node.attrs?.map(({ name }) => name)]);

    let compared = 0;
    const property = fc.property(hosts, shapes, open, close, values, ([start, end], shape, before, after, value) => {
      const [body, p = ""] = shape
        .replace(/[$^V]/g, (mark) => ({ "^": before, V: "[[$v]]", $: after })[mark])
        .split("|");
      let template: ReturnType<typeof compile>;
      try {
        template = compile(`${start}${body}${end}<hr>`, { partials: { p } });
      } catch (error) {
        return void expect(error).toMatchObject({ name: "TemplateError" });
      }
      const [harmless, actual] = ["§", value].map((v) =>
        parseFragment(template.render("<a><b/><b/></a>", { params: { v } }).output),
      );
      const only = (tree, read) => walk(tree, read).filter(Boolean);
      const textOf = (tree) => only(tree, (node) => node.value).join("");
      expect(only(actual, markupOf)).toEqual(only(harmless, markupOf));
      expect(textOf(actual)).toBe(textOf(harmless).replaceAll("§", value));
      compared++;
    });
    fc.assert(property, { seed: 13, numRuns: 4000 });
    expect(compared).toBeGreaterThan(2000);
  });
});
