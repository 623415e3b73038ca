import fc from "fast-check";
import { parseFragment } from "parse5";
import { describe, expect, it } from "vitest";
import { compile } from "../../lambda/index.ts";
import { DEFAULT_LIMITS } from "../../lambda/limits.ts";
import { HEADER_URLS } from "../../lambda/mail/headers.ts";
import { compileText, renderUrls } from "../../lambda/template/fields.ts";
import { Rendering } from "../../lambda/template/rendering.ts";
import { readXml } from "../../lambda/xml/read.ts";
import { failureOf, render } from "../support/merging.ts";

const named = ([A, B, C]) => ({ params: { A, B, C } });
const tokens = (text) => text.replace(/\{([ABC])\}/g, "[[$$$1]]");
const fill = (template, ...values) => render(tokens(template), "<a/>", named(values));

describe("a URL in an attribute", () => {
  it.each([
    ["{A}&amp;e={B}", ["https://example.com/?id=7", "a+b@c"], "https://example.com/?id=7&amp;e=a%2Bb%40c"],
    ["{A}{B}", ["https://example.com", "/reset?token=a%2Fb#c"], "https://example.com/reset?token=a%2Fb#c"],
    ["{A}{B}", ["https://example.com/", "a b?"], "https://example.com/a%20b%3F"],
    ["{A}{B}", ["", "/reset?token=abc"], "/reset?token=abc"],
    ["{A}:{B}/x", ["http://localhost", "8080"], "http://localhost:8080/x"],
    ["{A}://{B}/x", ["https", "example.com"], "https://example.com/x"],
    ["https://example.com{A}", ["/café?x=1"], "https://example.com/caf%C3%A9?x=1"],
    ["https://example.com{A}", ["/Why not?.pdf"], "https://example.com/Why%20not%3F.pdf"],
    ["https://example.com{A}", ["?q=a b&n=1"], "https://example.com?q=a%20b&amp;n=1"],
    ["https://example.com{A}.html", ["/a"], "https://example.com/a.html"],
    ["https://example.com{A}@2x.png", ["/logo"], "https://example.com/logo@2x.png"],
    ["https://example.com/o/{A}", ["\n 42\n"], "https://example.com/o/42"],
    ["https://{A}/x", ["example.com:8443"], "https://example.com:8443/x"],
    ["https://{A}/x", ["[::1]:8443"], "https://[::1]:8443/x"],
    ["https://{A}/x", ["bücher.example"], "https://b%C3%BCcher.example/x"],
    ["https://{A}", ["www.example.com/shop?a=1"], "https://www.example.com/shop?a=1"],
    ["https://{A}{B}", ["example.com", "/a?b"], "https://example.com/a?b"],
    ["https://{A}{B}.example.com{C}.html", ["", "eu", "/a"], "https://eu.example.com/a.html"],
    ["http://server{A}/", ["2"], "http://server2/"],
    ["http://server{A}/", ["/a"], "http://server/a/"],
    ["https://cdn{A}.{B}/x", ["1", "example.com"], "https://cdn1.example.com/x"],
    ["https://{A}{B}/", ["shop.", "example.com"], "https://shop.example.com/"],
    ["https://{A}{B}/", ["shop", ".example.com:81"], "https://shop.example.com:81/"],
    ["https://{A}{B}/", ["example.com", "/a"], "https://example.com/a/"],
    ["https://example.{A}/", ["co.uk"], "https://example.co.uk/"],
    ["https://{A}:{B}@example.com/", ["a@b", "c/d"], "https://a%40b:c%2Fd@example.com/"],
    ["http{A}://example.com/", ["s"], "https://example.com/"],
    ["https:{A}", ["//example.com/a.png?v=1"], "https://example.com/a.png?v=1"],
    ["sms:{A}?body={B}", ["+15550100", "a&b"], "sms:+15550100?body=a%26b"],
    ["myapp://reset/{A}", ["a b"], "myapp://reset/a%20b"],
    ["/a?b=1&{A}=2&reg{B}=3", ["copy", "ion"], "/a?b=1&copy=2&region=3"],
    ["/a?b=1&{A}", ["copy"], "/a?b=1&amp;copy"],
  ])("%s with %j", (url, values, expected) => {
    expect(fill(`<a href="${url}">`, ...values)).toEqual({ output: `<a href="${expected}">`, warnings: [] });
  });

  it.each([
    ["https://{A}.example.com/", ["example.net/"], "in a host"],
    ["https://{A}.example.com/", ["a:1"], "in a host"],
    ["https://{A}/{B}", ["", "example.net"], "in a host"],
    ["https://example.com:{A}/", ["1@example.net"], "in a port"],
    ["https://localhost{A}", [".example.net"], "straight after a host"],
    ["https://localhost{A}/", ["2"], "straight after a host"],
    ["http://server{A}", ["2"], "straight after a host"],
    ["http://server{A}/", [".example.net"], "that adds to a host"],
    ["http://server{A}{B}/", ["2", ".example.net"], "that adds to a host"],
    ["http://server:80{A}/", ["80"], "straight after a host"],
    ["https://{A}{B}/", ["example.com", ".example.net"], "straight after a host"],
    ["{A}{B}/", ["http://server", "2"], "straight after a host"],
    ["{A}.{B}", ["https://example.com", "example.net"], "straight after a host"],
    ["https://example.com{A}.html", [""], "another host"],
    ["{A}/{B}", ["/", "example.net"], "another host"],
    ["{A}{B}", ["", "//example.net"], "another host"],
    ["{A}", ["myapp://reset"], "only the template"],
    ["javascript:go('{A}')", ["a"], "as code"],
    ["data:text/html,{A}", ["a"], "raster image"],
    ["data:image/svg+xml,{A}", ["a"], "raster image"],
  ])("%s refuses %j", (url, values, reason) => {
    expect(fill(`<a href="${url}">`, ...values)).toMatchObject({
      output: '<a href="about:invalid">',
      warnings: [{ code: "unsafe-url", message: expect.stringContaining(reason) }],
    });
  });
});

describe("URLs among other text", () => {
  it.each([
    [
      '<img srcset="{A} 1x,{B} 2x">',
      ["a b.png", "https://example.com/b"],
      '<img srcset="a%20b.png 1x,https://example.com/b 2x">',
    ],
    ['<img srcset="{A}">', ["a.png 1x, b.png 2x"], '<img srcset="a.png 1x, b.png 2x">'],
    ['<img srcset="/w_1,h_2/{A} {B}w">', ["a,b", "640"], '<img srcset="/w_1,h_2/a%2Cb 640w">'],
    ['<p style="a:url({A})">', ["/a (1).png?b&c"], '<p style="a:url(/a%20%281%29.png?b&amp;c)">'],
    [
      '<p style="a:url(&quot;{A}&quot;)">',
      ["data:image/png;base64,AA=="],
      '<p style="a:url(&quot;data:image/png;base64,AA==&quot;)">',
    ],
    ["<style>a{b:URL( '/{A}?c&d={B}' )}</style>", ["it's", "&"], "<style>a{b:URL( '/it%27s?c&d=%26' )}</style>"],
  ])("%s with %j", (template, values, output) => {
    expect(fill(template, ...values)).toEqual({ output, warnings: [] });
  });

  it.each([
    ['<img srcset="{A} 1x, /{A} 2x, b 3x">', "/x", '<img srcset="/x 1x, about:invalid 2x, b 3x">'],
    ['<img srcset="{A}">', "a.png 1x,file:///b 2x", '<img srcset="about:invalid">'],
    [
      '<style>@import "/{A}.css";a{b:url(//a.example{A}),url(/{A})}</style>',
      "/x",
      '<style>@import "about:invalid";a{b:url(//a.example/x),url(about:invalid)}</style>',
    ],
    [
      `<p style="a:image-set('{A}' 1x);b:'&lt;'">`,
      "file:///x",
      `<p style="a:image-set(&#39;about:invalid' 1x);b:'&lt;'">`,
    ],
  ])("%s loses only the URL that %s spoils", (template, value, expected) => {
    const { output, warnings } = fill(template, value);
    expect(output).toBe(expected);
    expect(new Set(warnings.map(({ code }) => code))).toEqual(new Set(["unsafe-url"]));
  });

  it("refuses a token after a backslash in a CSS URL", () => {
    expect(failureOf(() => compile("<style>a{b:url(/\\[[V]])}</style>")).reason).toMatch(/after a backslash/);
  });

  it.each([
    ["<{A}{B}>", ["https://example.com", "/u?t=1"], "<https://example.com/u?t=1>", []],
    ["{A}", ["<mailto:a@example.com>, <https://example.com/u>"], "<mailto:a@example.com>, <https://example.com/u>", []],
    ["<mailto:{A}> (Ask {B})", ["a@example.com", "Al) <b>"], "<mailto:a@example.com> (Ask Al b)", []],
    ["<https://example.com{A}>, <mailto:a@b>", ["@example.net"], "<about:invalid>, <mailto:a@b>", ["unsafe-url"]],
  ])("the header %s with %j", (header, values, expected, codes) => {
    const { output, warnings } = headerOf(tokens(header))(values);
    expect([output, warnings.map(({ code }) => code)]).toEqual([expected, codes]);
  });
});

function headerOf(text) {
  const compiled = compileText(text, { source: { file: "manifest", text }, offset: 0 });
  const data = readXml("<a/>", { file: "data", limits: DEFAULT_LIMITS });
  return (values) => {
    const rendering = new Rendering(data, named(values));
    return { output: renderUrls(compiled, HEADER_URLS, rendering), warnings: rendering.warnings };
  };
}

describe("no value changes the origin that the template or a first value gave", () => {
  const BASE = "https://base.example/a/b";
  const originOf = (url) => (URL.canParse(url, BASE) ? new URL(url, BASE).origin : "unreadable");

  /** Fails unless the CSS is still one declaration with one well-formed URL. */
  function urlsInCss(css) {
    const [, quoted, bare] = /^a\{background:url\((?:"([^"\n]*)"|((?:\\\w+ |[^\s"'()\\])*))\)\}$/.exec(css);
    return [(quoted ?? bare).replace(/\\([\da-f]+) ?/gi, (_, hex) => String.fromCodePoint(Number.parseInt(hex, 16)))];
  }
  const inMarkup = (around, read) => (url) => {
    const template = compile(around(url));
    return (values) => {
      const { output, warnings } = template.render("<a/>", named(values));
      return { urls: read(parseFragment(output).childNodes[0]), warnings };
    };
  };
  const attribute = (element) => element.attrs[0].value;
  const entities = (url) => url.replaceAll("/", "&#47;").replaceAll(":", "&colon;").replaceAll(".", "&period;");
  const forCss = (url) => url.replace(/[\\\t\n]/g, (found) => `\\${found.charCodeAt(0).toString(16)} `);
  const unbroken = (url) => url.replace(/[\t\n]/g, "");
  const places = {
    href: inMarkup(
      (url) => `<a href="${url}">`,
      (a) => [attribute(a)],
    ),
    "src with entities": inMarkup(
      (url) => `<img src='${entities(url)}'>`,
      (img) => [attribute(img)],
    ),
    ping: inMarkup(
      (url) => `<a ping="/a ${unbroken(url)}">`,
      (a) => attribute(a).split(/ +/).slice(1),
    ),
    srcset: inMarkup(
      (url) => `<img srcset="a.png 1x,${unbroken(url)} 2x">`,
      (img) => /^a\.png 1x,(?!,)(\S*)(?<!,) 2x$/.exec(attribute(img)).slice(1),
    ),
    "style attribute": inMarkup(
      (url) => `<p style="background:url(&quot;${entities(forCss(url))}&quot;)">`,
      (p) => urlsInCss(`a{${attribute(p)}}`),
    ),
    "style element": inMarkup(
      (url) => `<style>a{background:url(${forCss(url)})}</style>`,
      (style) => urlsInCss(style.childNodes[0].value),
    ),
    "List- header": (url) => {
      const header = headerOf(`<${unbroken(url)}>`);
      return (values) => {
        const { output, warnings } = header(values);
        return { urls: Array.from(output.matchAll(/<([^>]*)>/g), ([, found]) => found), warnings };
      };
    },
  };

  // biome-ignore format: a table
  const origins = fc.constantFrom(
    "https://example.com", "HTTP://example.com:8080", "https://u:p@example.com", "//example.com", "https://localhost",
    "https:\\\\example.com", "ht\ttps:/\n/example.com", "http://127.0.0.1", "http://[::1]", "https://example.com/",
    "https://example.com?", "/", "\\", "a", "./", "#",
  );
  // biome-ignore format: a table
  const endings = fc.constantFrom(
    "{B}", "{B}{C}", "{B}/{C}", "{B}.html", "{B}.{C}", "{B}\t{C}", "{B}@2x.png", "{B}?a={C}", "/{B}{C}", "{B}\\{C}", "{B}#{C}",
  );
  const value = fc.option(
    fc
      .array(
        fc.constantFrom(..."/\\@:.?#%,&;()'\"<> \t\n\u0001。é", "//", "evil.example", "https:", "80", "%2f", "&#47;"),
        { maxLength: 4 },
      )
      .map((parts) => parts.join("")),
    { nil: undefined },
  );

  it.each(Object.keys(places))("in %s", (place) => {
    let kept = 0;
    const property = fc.property(origins, fc.boolean(), endings, value, value, (origin, isValue, ending, b, c) => {
      // "/" and "/" are the template's own "//", and only an attribute keeps a first value's backslashes and tabs.
      fc.pre(isValue ? !/[\\\t]/.test(origin) || place === "href" : !/^[/\\]{2}\{/.test(origin + ending));
      const { urls, warnings } = places[place](tokens((isValue ? "{A}" : origin) + ending))([origin, b, c]);
      const refused = warnings.some(({ code }) => code === "unsafe-url");
      if (refused) expect(urls).toEqual(["about:invalid"]);
      else expect(urls.map(originOf)).toEqual([originOf(origin)]);
      if (!refused) kept++;
    });
    fc.assert(property, { seed: 11, numRuns: 400 });
    expect(kept).toBeGreaterThan(130);
  });

  it.each(Object.keys(places))("nor leaves the template's domain, in %s", (place) => {
    const urls = fc.constantFrom(
      "https://{A}.example.com/{B}",
      "//a{A}{B}.example.com{C}",
      "https://{A}:{B}@a.example.com{C}",
    );
    const property = fc.property(urls, value, value, value, (url, ...values) => {
      const found = places[place](tokens(url))(values).urls.map(originOf);
      expect(found).toEqual([expect.stringMatching(/\.example\.com$|^null$|^unreadable$/)]);
    });
    fc.assert(property, { seed: 12, numRuns: 200 });
  });
});
