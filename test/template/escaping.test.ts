import fc from "fast-check";
import { parse } from "parse5";
import { SaxesParser } from "saxes";
import { describe, expect, it } from "vitest";
import { compile } from "../../lambda/index.ts";
import { failureOf, holding, render } from "../support/merging.ts";

describe("escaping", () => {
  it.each([
    ["<p>[[V]]</p>", `<&>"'`, `<p>&lt;&amp;&gt;"'</p>`],
    ["<p title='[[V]]' id=a[[V]]>", `"' `, `<p title='&quot;&#39; ' id="a&quot;&#39; ">`],
    ["<textarea>[[V]]</textarea>", "</textarea>", "<textarea>&lt;/textarea&gt;</textarea>"],
    ['<a href="[[V]]">', "\n https://example.com/?a=1&b=é ", '<a href="https://example.com/?a=1&amp;b=é">'],
    [
      '<a href="/a/[[V]]?x=1&amp;y=[[V]]#[[V]]">',
      "a/b@c+d=e?",
      '<a href="/a/a/b@c+d=e%3F?x=1&amp;y=a%2Fb%40c%2Bd%3De%3F#a%2Fb%40c%2Bd%3De%3F">',
    ],
    ['<a href="/a&#38;[[V]]">', "b/c", '<a href="/a&#38;b/c">'],
    ['<a href="mailto:[[V]]">', "a@example.com?bcc=b", '<a href="mailto:a@example.com%3Fbcc=b">'],
    ['<a href="https://example.com[[V]]">', "/a b", '<a href="https://example.com/a%20b">'],
    ['<a href="https://www.shop[[V]].example/">', "2", '<a href="https://www.shop2.example/">'],
    ['<a href="//[[V]]/a">', "example.com", '<a href="//example.com/a">'],
    ['<img src="data:image/png;base64,[[V]]">', "a+/=", '<img src="data:image/png;base64,a+/=">'],
    [
      '<img srcset="[[V]] 1x, [[V]] 2x">',
      "https://example.com/a",
      '<img srcset="https://example.com/a 1x, https://example.com/a 2x">',
    ],
    ['<p style="color:[[V]]">', " rgb(0 0 0 / 50%) ", '<p style="color:rgb(0 0 0 / 50%)">'],
    [
      '<script type="application/ld+json">"[[V]]"</script>',
      '</script>"\n',
      '<script type="application/ld+json">"\\u003c/script\\u003e\\"\\n"</script>',
    ],
    ["<!--[if mso]>[[V]]><![endif]-->", "--", "<!--[if mso]>--&gt;<![endif]-->"],
    [
      '<style>a{content:"No. [[V]]"}</style>',
      'A/1: "é"</style>',
      '<style>a{content:"No. A/1: \\22 é\\22 \\3c /style\\3e "}</style>',
    ],
    ["<style>a{content:'\\A[[V]]'}</style>", "12", "<style>a{content:'\\A 12'}</style>"],
    ['<p style="font-family:&quot;[[V]]&quot;">', "A & B's", '<p style="font-family:&quot;A &amp; B\\27 s&quot;">'],
    ['<input checked="[[V]]" value="[[V]]">', "false", '<input value="false">'],
    ['<input checked="[[V]]" hidden=[[V]]>', "true", '<input checked="true" hidden="true">'],
    ['<input a=b disabled="[[V]]"/><input CHECKED="[[Missing]]"name=c>', "0", "<input a=b /><input name=c>"],
    ['<details data-if="1" open=" [[V = 1]] "></details>', "2", "<details></details>"],
    ["<!-- [[V]] -->", "x", "<!-- [[V]] -->"],
  ])("%s", (template, value, output) => {
    expect(render(template, holding(value))).toEqual({ output, warnings: [] });
  });

  it.each([
    ['<a href="[[V]]">', "java\tscript:go()"],
    ['<a HREF="[[V]]:go()">', "javascript"],
    ['<a href="java[[V]]&colon;go()">', "script"],
    ['<a href="[[V]]">', "data:image/png;base64,AA"],
    ['<img src="[[V]]">', "data:image/svg+xml,x"],
    ['<a href="/[[V]]">', "/example.org"],
    ['<a href="[[V]]/example.org">', "\\"],
    ['<a href="[[V]]//example.org">', ""],
    ['<a href="https://example.com[[V]]">', "@example.org/"],
    ['<a href="https://example.com[[V]]/a">', ".example.org"],
    ['<td background="[[V]]">', "file:///x"],
    ['<svg><a xlink:href="[[V]]">', "javascript:go()"],
    ['<svg><title><a href="[[V]]">', "javascript:go()"],
  ])("replaces the URL of %s with %s", (template, value) => {
    const { output, warnings } = render(template, holding(value));
    expect(output).toMatch(/="about:invalid">$/);
    expect(warnings).toMatchObject([{ code: "unsafe-url" }]);
  });

  it.each(["red;top:0", "url(//example.org)", "expression(go())", "}", "/*", "\\75rl", "</style>", "'"])(
    "leaves %s out of styles",
    (value) => {
      const { output, warnings } = render('<style>a{b:[[V]]}</style><p style="b:[[V]]">', holding(value));
      expect(output).toBe('<style>a{b:}</style><p style="b:">');
      expect(warnings.map(({ code }) => code)).toEqual(["unsafe-css", "unsafe-css"]);
    },
  );

  it.each([
    "<script>go([[V]])</script>",
    "<svg><script>[[V]]</script>",
    '<script src="[[V]]"></script>',
    '<a onClick="[[V]]">',
    '<iframe srcdoc="[[V]]">',
    "<a [[V]]>",
    '<a data-[[V]]="1">',
    "<[[V]]>",
    "<h[[V]]>",
    '<script type="application/ld+json">"<!--<scr[[V]]"</script>',
    "a <[[V]]",
    "<!--[if mso]></[[V]]<![endif]-->",
    "</[[V]]>",
    "</a [[V]]>",
    "<!DOCTYPE [[V]]>",
    '<meta http-equiv="refresh" content="0;[[V]]">',
    "<title></[[V]]</title>",
    '<svg><set attributeName="href" to="[[V]]"/>',
  ])("refuses the token in %s", (template) => {
    expect(failureOf(() => compile(template))).toMatchObject({
      name: "TemplateError",
      reason: expect.stringMatching(/^A token cannot stand in/),
    });
  });

  it.each([
    [holding('<p style="x" onclick="go()">a<script>go()</script><a href="javascript:go()">b'), "<p>a<a>b</a></p>"],
    ["<a><V><![CDATA[</div><b>a &amp; b]]></V></a>", "<b>a &amp; b</b>"],
    ['<a xmlns:h="urn:h"><V>&lt;i> <h:b>a</h:b><h:p/>b</V></a>', "&lt;i&gt; <b>a</b><p></p>b"],
  ])("sanitises rich text: %s", (data, html) => {
    expect(render('<div data-html="V">sample</div>', data).output).toBe(`<div>${html}</div>`);
  });
});

describe("whatever the data holds", () => {
  const hostile = fc
    .array(
      fc.oneof(
        fc.constantFrom(
          ..."<>\"'&=/\\ \n\r-]`;{}",
          "-->",
          "--!>",
          "]]>",
          "<!--",
          "</title>",
          "</style>",
          "</script>",
          "<b x=",
          "javascript:",
          "[[V]]",
        ),
        fc.string({ unit: "grapheme", maxLength: 3 }),
      ),
      { maxLength: 8 },
    )
    .map((parts) => parts.join(""));

  it("an HTML parser finds the same elements and attributes", () => {
    const template =
      compile(`<title>[[V]]</title><style>a{b:[[V]] "[[V]]" url([[V]])}</style><script type="application/ld+json">{"a":"[[V]]"}</script>
      <p a="[[V]]" b='[[V]]' c=[[V]] d=x[[V]] style="e:[[V]] '[[V]]' url('[[V]]')">[[V]]<a href=[[V]]></a><img src='/[[V]]?[[V]]'><textarea>[[V]]</textarea>
      <!--[if mso]>[[V]]><v:rect href="[[V]]" fill=[[V]]>[[V]]<![endif]--><![CDATA[ [[V]] ]]><svg><title>[[V]]</title><text x="[[V]]">[[V]]</text></svg><hr>`);
    const structure = (node) => [
      node.nodeName,
      node.attrs?.map(({ name }) => name),
      node.childNodes?.filter(({ nodeName }) => nodeName !== "#text").map(structure),
    ];
    const structureFor = (value) => structure(parse(template.render(holding(value)).output));
    const harmless = structureFor("x");
    fc.assert(
      fc.property(hostile, (value) => void expect(structureFor(value)).toEqual(harmless)),
      { seed: 2, numRuns: 1000 },
    );
  });

  it("an XML parser reads the same value back", () => {
    const template = compile("<r a='[[V]]'><e>[[V]]></e><e><![CDATA[[[V]]>]]></e></r>", { format: "xml" });
    fc.assert(
      fc.property(hostile, (value) => {
        const found = [];
        const parser = new SaxesParser();
        parser.on("opentag", ({ attributes }) => found.push(attributes.a ?? ""));
        for (const event of ["text", "cdata"]) parser.on(event, (text) => found.push(found.pop() + text));
        parser.write(template.render(holding(value)).output).close();
        // CDATA cannot escape a carriage return, which a parser reads as a line feed.
        expect(found).toEqual([value, `${value}>`, `${value.replace(/\r\n?/g, "\n")}>`]);
      }),
      { seed: 3, numRuns: 500 },
    );
  });
});
