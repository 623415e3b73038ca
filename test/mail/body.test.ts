import { describe, expect, test } from "vitest";
import { mailWith, PNG } from "../support/documents.ts";
import { holding, render } from "../support/merging.ts";

const mailOf = (body, files, data) => mailWith({ to: "ann@example.com" }, { body, files, data });
const textOf = async (body) => (await mailOf(body)).text.replaceAll("\r", "").trimEnd();
const richText = (html) => render('<template data-html="V"></template>', holding(html)).output;
const placesOf = ({ warnings }) => warnings.map(({ code, file, line }) => `${code} ${file.split("/").at(-1)}:${line}`);

describe.each([
  "display: none",
  "DISPLAY:/**/NONE !important; display: block",
  "visibility: hidden",
  "opacity: 0.0",
  "mso-hide: all",
  "font-size: 0",
  "font: 0/0 a",
  "color: transparent",
  "max-height: 0; overflow: hidden",
  "width: 1px; height: 1px; overflow: hidden",
  "position: absolute; left: -9999px",
  "--show: none; display: var(--show)",
  "display: none; display: -moz-box",
  "display: none; display: block\\9",
  "visibility: hidden; visibility: none",
])("what %s hides", (css) => {
  const inline = `<div style="${css}">se<b>cr</b>et</div>shown`;
  const byClass = `<style>div.x { ${css} }</style><div class="x">se<b>cr</b>et</div>shown`;

  test.each([inline, byClass])("is in neither the text part nor rich text (%#)", async (html) => {
    expect(await textOf(html)).toBe("shown");
    expect(richText(html).replace(/<.*?>| /g, "")).toBe("shown");
  });
});

test.each([
  ["$19<sup>99</sup> H<sub>2</sub>O 1<sup>st</sup> Acme<sup>®</sup> 10<sup>2</sup>5", "$19^99 H_2O 1st Acme® 10^2 5"],
  ['$19<span style="vertical-align: super">99</span>', "$19^99"],
  ["<s>$<b>80</b> </s>$60 <del>a<br>b</del>", "~~$80~~ $60 ~~a~~\n~~b~~"],
  ["<style>.was { text-decoration: red line-through }</style><i class=was>$80</i>$60", "~~$80~~$60"],
  ['<p style="white-space: pre-line">1  Quay St\n  Bristol</p><pre>a  b\n c</pre>', "1 Quay St\nBristol\n\na  b\n c"],
  ["<style>i { display: block }</style><i>1</i><i>2</i>", "1\n2"],
  ["<style>i { display: table-cell }</style><i>1</i> <i>2</i>", "1 | 2"],
  ["<table><tr><td>Tea<br>green<td>2<tr><td>Jam<td>3</table>", "Tea\ngreen | 2\nJam | 3"],
  ["<table><tr><td><div>Tea</div>green<td>2<tr><td>Jam<td>3</table>", "Tea\ngreen\n2\n\nJam | 3"],
  ["<table><tr><td>Tea<br>green<td>2<br>tins<tr><td>Jam<td>3</table>", "Tea\ngreen\n2\ntins\n\nJam | 3"],
  ['<div style="display: flex"><i>1</i><i>2</i></div>', "1 | 2"],
  ['1<i style="margin-left: 1em">2</i><i style="float: right">3</i><i style="display: inline-block">4</i>', "1 2 3 4"],
  ['<style>i + i::before { content: "\\2013" }</style><i>1</i><i>2</i>', "1–2"],
  ['<style>i::before { content: "a\\\\b \\- c" }</style><i>1</i>', "a\\b - c1"],
  ['<div style="font-size: 0">a<p style="font-size: 9px">b</p></div>', "b"],
  ['<div style="visibility: hidden">a<p style="visibility: visible">b</p></div><p hidden>c</p>', "b"],
  [
    "<style>.wide { display: none } @media (min-width: 30em) { .wide { display: block } p { display: none } }</style>" +
      "<div class=wide>wide</div><p>narrow</p>",
    "wide",
  ],
  [
    '<body><!--[if mso]><v:rect>Pay</v:rect><![endif]--><a href="https://a.example" style="mso-hide: all">Pay</a>',
    "Pay <https://a.example>",
  ],
  [
    "<ol start=3><li>a<ul><li>b</ul><li hidden>c<li>d</ol><blockquote>e<br>f</blockquote>",
    " 3. a\n     * b\n 4. d\n\n> e\n> f",
  ],
  [`${"<span>".repeat(5000)}deep`, "deep"],
  ['<p style="white-space: pre-wrap; white-space: -moz-pre-wrap; white-space: -pre-wrap">a\nb', "a\nb"],
  ['<p style="white-space-collapse: preserve-breaks">a\nb', "a\nb"],
  [
    '$19<small style="vertical-align: top">99</small> $5<i style="position: relative; bottom: 4px; font-size: 60%">50</i>',
    "$19^99 $5^50",
  ],
  ['$19<small>99</small> <b style="font-size: 30px">5</b><b style="font-size: 12px">50</b>', "$19 99 5 50"],
  [
    '<b style="font-size: 12px">1</b><b style="font-size: 12px">0</b> A<small>CME</small> $1<small>.50</small>',
    "10 ACME $1.50",
  ],
  ['<div style="font-size: 0">a<font size=3>b</font><button>c</button></div>', "b c"],
  ['<div style="color: transparent">a<font color=red>b</font></div>', "b"],
  ['<div style="height: 0; min-height: 2em; overflow: hidden">a</div>', "a"],
  ['<div style="height: 0; padding-bottom: 56%; overflow: hidden">a</div>', "a"],
  ['<div style="max-height: 0; padding: 0 20px; overflow: hidden">a</div>b', "b"],
  [
    '<style>b::before { content: "\\2212" "$" } b::after { content: " " attr(title) }</style><b title=net>5</b>',
    "−$5 net",
  ],
  [
    "<input type=checkbox checked>Yes <input type=radio>No <input value=Ann><input type=hidden value=x>",
    "[x] Yes [ ] No Ann",
  ],
  ["<select><option>A<option selected>B</select> <select><optgroup><option>C<option>D</select>", "B C"],
  ["<svg><desc>a</desc><text>1</text><text>2</text></svg><desc>b</desc>", "1 2 b"],
  ["<ol reversed><li>a<li>b</ol>", " 2. a\n 1. b"],
  ["<table><tr><th>Debit<th>Credit<tr><td>5<td><tr><td><td>6</table>", "Debit | Credit\n5\n| 6"],
  ["<table><thead><tr><td><td><td>Q1<td>Q2<tbody><tr><td><td>Tea<td>1<td>2</table>", "| Q1 | Q2\nTea | 1 | 2"],
  ["<table><tr><td>Dear Ann<td><tr><td><td>Goodbye</table>", "Dear Ann\nGoodbye"],
])("the text part keeps apart what the page does (%#)", async (body, text) => {
  expect(await textOf(body)).toBe(text);
});

test.each([
  ['<span style="text-decoration: line-through">$80</span> $60', "<span><s>$80</s></span> $60"],
  ['<s style="color: red">$80</s> 19<i style="vertical-align: super">99</i>', "<s>$80</s> 19<i><sup>99</sup></i>"],
  ['<span style="display: none"/>a<img hidden src="a.png"><br/>b<template>c</template>', "a<br />b"],
  ["<tr hidden><td>a<tr><td>b</td></tr>", "<tr><td>b</td></tr>"],
  ["<p><b hidden>a<p>b</b>c", "<p></p><p>c</p>"],
  [
    "<html><head><style>body.mail .x { display: none }</style></head><body class=mail><p class=x>a</p>b</body></html>",
    "b",
  ],
  ['<body style="text-decoration: line-through">$80</body>', "<s>$80</s>"],
  ['<p title="t"style="display: none">a</p>b', "b"],
  ['<p title="t"hidden>a</p>b', "b"],
  ["<noframes>a</noframes><svg><desc>b</desc></svg>c", "c"],
  ["<details><summary>a</summary>b</details>", "<div><div>a</div></div>"],
  ["<section>1</section><center>2</center>", "<div>1</div><div>2</div>"],
  ['<b style="display: block">1</b><b style="display: block">2</b>', " <b>1</b>  <b>2</b> "],
])("rich text keeps the meaning of %s", (html, expected) => {
  expect(richText(html)).toBe(expected);
});

describe("CSS", () => {
  test("is inlined, and a media query that beat it still does", async () => {
    const { html } = await mailOf(
      "<style>p { color: red } @media (max-width: 600px) { p { color: blue } }</style><p>a",
    );
    expect(html).toContain('{ p { color: blue !important} }</style><p style="color: red;">');
  });

  test("is left in the sheet where !important would make a rule beat too much", async () => {
    const body = '<style>p { color: red } i, p:hover { color: blue }</style><p>a<i style="color: green">b</i>';
    expect((await mailOf(body)).html).toContain('i, p:hover { color: blue }</style><p>a<i style="color: green">');
  });

  test("keeps the order of shorthands, and what follows a bad declaration", async () => {
    const css = "p { margin: 0; margin-top: 5px } .a { bold; margin: 1px }";
    const { html, warnings } = await mailOf(`<style>${css}</style><p class=a style="bold;top:0;">a`);
    expect([/style="(.*)"/.exec(html)[1], warnings]).toEqual(["margin-top: 5px;margin: 1px;top: 0;", []]);
  });

  test("follows imports from the folder of each sheet, even in a circle", async () => {
    const files = {
      "css/a.css": '@import "b.css";',
      "css/b.css": '@import "a.css"; p { background: url(tile.png) }',
      "css/tile.png": PNG,
    };
    const { html, attachments } = await mailOf('<style>@import "css/a.css";</style><p>a', files);
    expect(html).toContain('<p style="background: url(cid:image1@xml-merge);">');
    expect([html.includes("@import"), attachments.length]).toEqual([false, 1]);
  });

  test("gives Outlook its attributes, unless they are written", async () => {
    const { html } = await mailOf(`<style>table { width: 100%; background: #eee } td { width: 30px }</style>
      <table><tr style="background: red nonsense"><td style="background-color: rgb(0, 0, 255)"><td width="5"></table>`);
    expect(html.match(/(?:width|bgcolor)="[^"]*"/g).join(" ")).toBe(
      'width="100%" bgcolor="#eeeeee" width="30" bgcolor="#0000ff" width="5"',
    );
  });
});

test("each data: image becomes one part", async () => {
  const url = `data:image/png;base64,${PNG.toString("base64")}`;
  const body = `<img src="${url}"><img src="a.png"><p style="background: url('${url}')"><img src="data:image/svg+xml,%3Csvg/%3E">`;
  const { html, attachments } = await mailOf(body, { "a.png": PNG });
  expect(attachments.map(({ filename, content }) => [filename, Buffer.from(content)])).toEqual([
    ["image1.png", PNG],
    ["image2.svg", Buffer.from("<svg/>")],
  ]);
  expect([html.includes("data:"), html.match(/cid:image1@/g).length]).toEqual([false, 3]);
});

test("a warning gives the file and line of its cause", async () => {
  const body = `<p data-each="*">\n[[.]]</p><link rel="stylesheet" href="a.css">
    <div data-include="part.html"></div>
    <img alt="" src="[[B]]">
    <style>
    @import "https://example.com/theme.css";
    td[width] { color: red }</style><table><td style="width: 5px"></table>`;
  const files = { "a.css": '\n\n@import "gone.css";', "part.html": '<p>gone.png</p>\n<img src="gone.png">' };
  expect(placesOf(await mailOf(body, files, "<a><B>b.png</B><C/><C/></a>")).sort()).toEqual([
    "css-not-inlined template.html:6",
    "css-not-inlined template.html:7",
    "missing-asset a.css:3",
    "missing-asset part.html:2",
    "missing-asset template.html:4",
  ]);
});

test("rich text keeps a template hidden inside a hidden element", () => {
  expect(richText('<span style="display: none">a<template>b</template></span>c')).toBe("c");
});

describe("nested rules", () => {
  const nested = (selector, depth) =>
    `<style>\n${`${selector} {`.repeat(depth)} display: none ${"}".repeat(depth)} i { display: none }</style>` +
    `${"<div>".repeat(depth)}a${"</div>".repeat(depth)}<i>b</i>`;
  const EXCESSIVE = [nested("div, p", 12), nested("div", 22)];

  test("are read", async () => {
    const html = nested("div, p", 4);
    expect(richText(html).replace(/<.*?>/g, "")).toBe("");
    expect((await mailOf(html)).warnings).toEqual([]);
  });

  test.each(EXCESSIVE)("that are too many to read give rich text a warning, and spoil no others (%#)", (html) => {
    const { output, warnings } = render('<template data-html="V"></template>', holding(html));
    expect([output.replace(/<.*?>/g, ""), warnings.map(({ code }) => code)]).toEqual(["a", ["unread-css"]]);
  });

  test.each(EXCESSIVE)("that are too many to read give an email a warning, and spoil no others (%#)", async (html) => {
    const mail = await mailOf(html);
    expect([mail.text.trim(), placesOf(mail)]).toEqual(["a", ["css-not-inlined template.html:2"]]);
  });
});
