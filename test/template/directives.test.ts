import { describe, expect, it } from "vitest";
import { failureOf, order, render } from "../support/merging.ts";

const list = (...values) => `<a>${values.map((value) => `<V>${value}</V>`).join("")}</a>`;

describe("directives", () => {
  it.each([
    [
      '<ul id="[[@id]]" data-repeater="Line"><li>[[Item]]</li></ul>',
      '<ul id="7"><li>pen</li><li>Éclair</li><li>desk</li></ul>',
    ],
    [
      '<p data-repeater="Line[1]"><i data-repeater="*">[[position()]]/[[last()]] </i></p>',
      "<p><i>1/4 2/4 3/4 4/4 </i></p>",
    ],
    ['<img data-each="Line[Qty > 9]" alt="[[Item]]">', '<img alt="pen"><img alt="desk">'],
    ['<template data-each="Line/@sku">[[.]],</template>', "p,e,d,"],
    ['<i data-if="$n > 9" data-let-n="Qty" data-each="Line">[[$n]]</i>', "<i>10</i><i>100</i>"],
    ['<i data-let-a="1" data-let-b="$a + 1"><b data-let-a="$b + 1">[[$a]]</b>[[$a]]</i>', "<i><b>3</b>1</i>"],
    ['<i data-let-lineCount="count(Line)" DATA-LET-N="2">[[$lineCount]][[$n]]</i>', "<i>32</i>"],
    [
      '<p data-each="Line" data-group="Kind">[[position()]] [[$key]] [[Item]] [[sum($items/Qty)]]</p>',
      "<p>1 office pen 110</p><p>2 food Éclair 9</p>",
    ],
    [
      '<p data-each="Line" data-sort="sum($items/Qty)" data-group="Kind" data-repeater="$items">[[@sku]]</p>',
      "<p>e</p><p>pd</p>",
    ],
    ['<p data-repeater="Line" data-sort="concat(Kind, \', \') DESC, Qty desc">[[@sku]]</p>', "<p>dpe</p>"],
    ['<a data-if="Paid">1</a> <b data-else data-if="Rush">2</b> <i data-else>3</i>', " <b>2</b> "],
    ['<a data-if="Rush">1</a><b data-else data-if="Paid">2</b><i data-else>3</i>', "<a>1</a>"],
    [
      '<a data-if="Paid">1</a><!-- c -->[[@id]]<b data-else data-if="Note">2</b><i data-else>3</i>',
      "<!-- c -->7<i>3</i>",
    ],
    ['<ul data-repeater="Gift">x</ul><p data-else>none</p>', "<ul></ul><p>none</p>"],
    ['<a data-each="Line" data-if="Qty > 500">x</a><p data-else>none</p>', "<p>none</p>"],
    [
      '<p data-each="Line"><a data-if="Qty > 9">y</a><a data-else>n</a></p>',
      "<p><a>y</a></p><p><a>n</a></p><p><a>y</a></p>",
    ],
    [
      '<p data-verbatim id="[[@id]]">[[x <i data-if="no" title="[[">[[y]]</i></p>[[@id]]',
      '<p id="7">[[x <i data-if="no" title="[[">[[y]]</i></p>7',
    ],
    ['<li data-verbatim>[[a]]<li title="[[@id]]">', '<li>[[a]]<li title="7">'],
    ["<script data-verbatim>go([[1, 2]])</script>", "<script>go([[1, 2]])</script>"],
    ["<p data-if=\"Note != '[['\" data-id='1'>x</p>", "<p data-id='1'>x</p>"],
  ])("renders %s", (template, output) => {
    expect(render(template)).toEqual({ output, warnings: [] });
  });

  it.each([
    ["<p data-else>x</p>", /right after/],
    ['<p data-if="a"></p><hr><p data-else></p>', /right after/],
    ['<p data-if="a"></p><p data-else="b"></p>', /data-else data-if/],
    ['<div><span data-if="a">x</div>', /no end tag/],
    ['<br data-repeater="a">', /data-each/],
    ['<p data-repeater="a" data-html="b"></p>', /both supply/],
    ['<p data-if="a" data-if="b"></p>', /twice/],
    ['<p data-sort="a"></p>', /belongs to a loop/],
    ['<p data-let-="1"></p>', /needs a name/],
    ['<p data-if="a"><div>b</div></p>', /Make it a <div>/],
    ['<p data-include="[[a]].html"></p>', /fixed path/],
    ['<p data-include="gone.html"></p>', /no partial "gone.html"/],
    ['<style data-html="a"></style>', /cannot hold markup/],
  ])("refuses %s", (template, message) => {
    expect(failureOf(() => render(template))).toMatchObject({
      name: "TemplateError",
      line: 1,
      message: expect.stringMatching(message),
    });
  });
});

describe("truth", () => {
  const isKept = (element, test = "V") =>
    render(`<i data-if="${test}"></i>`, `<a xmlns:i="http://www.w3.org/2001/XMLSchema-instance">${element}</a>`)
      .output !== "";

  it.each([
    "",
    "<V/>",
    "<V> </V>",
    "<V>false</V>",
    "<V> FALSE </V>",
    "<V>0</V>",
    "<V>-0.00</V>",
    '<V i:nil="true"/>',
    '<V c="EUR">0</V>',
    '<V xmlns=""/>',
  ])("is false for %s", (element) =>
    expect([isKept(element), isKept(element, "not(V)"), isKept(element, "V or V")]).toEqual([false, true, false]),
  );

  it.each(["<V>true</V>", "<V>no</V>", "<V>0.01</V>", "<V><W/></V>", '<V id="1"/>', "<V/><V>1</V>"])(
    "is true for %s",
    (element) => {
      expect(isKept(element)).toBe(true);
    },
  );

  it("is existence in boolean() and in predicates", () => {
    expect([isKept("<V>false</V>", "boolean(V)"), isKept("<V>false</V>", "count(self::*[V]) = 1")]).toEqual([
      true,
      true,
    ]);
  });

  it("reads a param as it reads a node", () => {
    expect(render('<a data-if="$a"></a><b data-if="$b"></b>', order, { params: { a: "false", b: "yes" } }).output).toBe(
      "<b></b>",
    );
  });
});

describe("sorting", () => {
  it.each([
    [["10", "", "9", "-1.5"], ".", "en-US", "|-1.5|9|10|"],
    [["10", "", "9"], ". desc", "en-US", "10|9||"],
    [["10", "x", "9"], ".", "en-US", "10|9|x|"],
    [["z", "ä", "B", "a"], ".", "de", "a|ä|B|z|"],
    [["z", "ä", "B", "a"], ".", "sv", "a|B|z|ä|"],
    [["1.0", "01", "1"], ". desc", "en-US", "1.0|01|1|"],
    [
      ["12345678901234567892", "12345678901234567891", "5"],
      ".",
      "en-US",
      "5|12345678901234567891|12345678901234567892|",
    ],
  ])("orders %j by %s in %s", (values, key, locale, output) => {
    expect(
      render(`<template data-each="V" data-sort="${key}">[[.]]|</template>`, list(...values), { locale }).output,
    ).toBe(output);
  });

  it("takes an element named desc as a key", () => {
    const data = "<a><V><desc>b</desc></V><V><desc>a</desc></V></a>";
    expect(render('<p data-repeater="V" data-sort="desc">[[desc]]</p>', data).output).toBe("<p>ab</p>");
  });
});

describe("partials", () => {
  const partials = {
    "parts/row.html": '[[$label]]<b data-include="../name.html"/>',
    "./name.html": "[[Item]]",
    "page.html": '<h1>[[$title]]</h1><main data-layout="frame.html"><div data-slot>sample</div></main>',
    "frame.html": "<body data-slot></body>",
    "tree.html": '[[@n]]<ul data-if="N" data-repeater="N"><li data-include="tree.html"></li></ul>',
    "site.css": "p > a { color: [[Customer/Name]]; margin: [[concat(1, ';')]] }",
    "broken.html": "\n[[a b]]",
  };
  const output = (template, data = order) => render(template, data, { partials }).output;

  it("resolves a path from the file that names it, and passes on the context and variables", () => {
    expect(output('<p data-each="Line[1]" data-let-label="\'#\'" data-include="parts/row.html">sample</p>')).toBe(
      "<p>#<b>pen</b></p>",
    );
  });

  it("nests layouts", () => {
    expect(output('<template data-layout="page.html" data-let-title="@id">[[Rush]]</template>')).toBe(
      "<h1>7</h1><body><main><div>true</div></main></body>",
    );
  });

  it("lets a partial include itself to walk a tree", () => {
    expect(output('<template data-include="tree.html"/>', '<N n="1"><N n="2"><N n="3"/></N></N>')).toBe(
      "1<ul><li>2<ul><li>3</li></ul></li></ul>",
    );
  });

  it("escapes a partial for the element that it goes into", () => {
    expect(output('<style data-include="site.css"></style>')).toBe("<style>p > a { color: Ana; margin:  }</style>");
  });

  it("names the partial that has the fault", () => {
    expect(failureOf(() => output('<p data-include="broken.html"></p>'))).toMatchObject({
      file: "broken.html",
      line: 2,
    });
  });

  it("refuses a layout that would drop the content", () => {
    expect(failureOf(() => output('<p data-layout="name.html">x</p>')).message).toMatch(/has no data-slot/);
  });
});
