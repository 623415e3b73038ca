import fc from "fast-check";
import { expect } from "vitest";
import { findBrowser } from "../../lambda/pdf/find-browser.ts";
import { withBrowser } from "../../lambda/pdf/shared-browser.ts";
import { mailWith } from "../support/documents.ts";
import { testNeeding } from "../support/pdf.ts";

const browserTest = testNeeding("Chrome or Chromium", findBrowser());
const oneOf = (...values) => fc.constantFrom(...values);
const some = (item, maxLength, separator = "") =>
  fc.array(item, { minLength: 1, maxLength, size: "max" }).map((items) => items.join(separator));
const joined = (...parts) =>
  fc.tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part))).map((all) => all.join(""));

const colour = oneOf("red", "#00f", "rgb(0, 128, 0)", "var(--ink)", "var(--none, teal)", "nonsense", "inherit");
const length = oneOf("0", "3px", "40px", "10%", "2em", "calc(1px + 2px)", "auto", "7");
const declaration = joined(
  fc.oneof(
    joined(oneOf("color", "COLOR", "background", "background-color", "border-color", "border-top-color"), ":", colour),
    joined(oneOf("margin", "margin-left", "margin-inline-start", "padding", "padding-top", "width"), ": ", length),
    oneOf("--ink: navy", "--ink: gold", "border: 1px solid", "border-top: 2px dotted red", "display: block", "bold"),
    oneOf('font: 12px/2 "A;B", serif', "line-height: 3", "font-size: 20px", "/* ; } */ font-weight: bold"),
  ),
  oneOf("", "", "", " !important"),
);
const simple = oneOf("p", "td", "div", "*", ".a", ".a", ".b", ".a.b", "#c", "td.a", ":root", "[class]", ":not(.a)");
const selector = fc.oneof(
  simple,
  simple,
  joined(simple, oneOf(" ", " > ", " + ", " ~ ", ", "), simple),
  joined(simple, oneOf(":first-child", ":hover", ":not(:hover)", "::before", ":empty", ", :unknown", ", .1")),
  oneOf("table > tr", "tbody td", ":where(.a)", ":is(#c, p)", "span, :not(:hover)"),
);
const plainRule = joined(selector, " { ", some(declaration, 3, "; "), " }\n");
const media = oneOf("(max-width: 600px)", "screen and (min-width: 601px)", "print", "screen");
const condition = fc.oneof(joined("@media ", media), joined("@media ", media), oneOf("@supports (top: 0)", "@layer x"));
const rules = some(
  fc.oneof(
    { weight: 4, arbitrary: plainRule },
    { weight: 3, arbitrary: joined(condition, " {", some(plainRule, 2), "}\n") },
    joined(simple, " { ", declaration, "; ", fc.oneof(condition, oneOf("& .a", "&.b")), " { ", declaration, " } }"),
  ),
  8,
);

const attributes = joined(
  oneOf("", ' class="a"', ' class="b"', ' class="a b"', " id=c class=a"),
  fc.oneof(fc.constant(""), fc.constant(""), joined(" style='", some(declaration, 2, ";"), "'")),
);
const paragraph = joined("<p", attributes, ">text <span", attributes, ">more</span>", oneOf("</p>", ""));
const block = fc.oneof(
  paragraph,
  joined("<div", attributes, ">", some(paragraph, 2), "</div>"),
  joined("<table", attributes, "><tr", attributes, ">", some(joined("<td", attributes, ">", paragraph), 2), "</table>"),
);
const head = fc.oneof(
  fc.constant(""),
  joined('<link rel="stylesheet" href="a.css" media="', fc.oneof(media, oneOf("all")), '">'),
  joined('<style>@import "a.css" ', fc.oneof(media, oneOf("")), ";</style>"),
);
const template = fc.record({
  body: joined(
    oneOf("<!doctype html>", ""),
    "<title></title>",
    head,
    "<style>",
    rules,
    "</style><body>",
    some(block, 3),
  ),
  files: fc.record({
    "a.css": joined(oneOf("", "@import url(css/b.css);", "@import 'css/b.css' (max-width: 600px);"), rules),
    "css/b.css": rules,
  }),
});

/** Runs in the page: every element's style, in a frame of each width. */
async function computedStyles(html) {
  const frame = document.querySelector("iframe");
  await new Promise((resolve) => {
    frame.contentDocument.open();
    frame.onload = resolve;
    frame.contentDocument.write(html);
    frame.contentDocument.close();
  });
  const wanted = /^(?:color|background-color|(?:margin|padding|border)-(?:top|left)|width|display|font-[sfw]|line-h)/;
  const names = [...getComputedStyle(frame)].filter((name) => wanted.test(name));
  return [400, 900].flatMap((width) => {
    frame.width = width;
    // Without a doctype a table takes the body's colour, and Chromium does not restyle it when that changes.
    const { body } = frame.contentDocument;
    body.getBoundingClientRect();
    body.replaceChildren(...body.childNodes);
    return [...frame.contentDocument.querySelectorAll("html, body, body *")].flatMap((element, index) => {
      const style = frame.contentWindow.getComputedStyle(element);
      return names.map((name) => `${width} px, ${element.tagName} ${index}, ${name}: ${style.getPropertyValue(name)}`);
    });
  });
}

browserTest("at 400 and 900 px, the email's computed styles are the document's", () =>
  withBrowser(async (browser) => {
    const page = await browser.newPage();
    await page.setRequestInterception(true);
    const served = { "/": "<iframe inert></iframe>" };
    page.on("request", (request) => {
      const path = new URL(request.url()).pathname;
      request.respond({ contentType: path.endsWith(".css") ? "text/css" : "text/html", body: served[path] ?? "" });
    });
    await page.goto("http://template.invalid/");

    let run = 0;
    const sameStyles = fc.asyncProperty(template, async ({ body, files }) => {
      const { html, warnings } = await mailWith({ to: "ann@example.com" }, { body, files });
      // A folder for each run keeps the browser from reusing a sheet. The email has none to draw on.
      const folder = `/${++run}/`;
      for (const [path, css] of Object.entries(files)) served[folder + path] = css;
      const expected = await page.evaluate(computedStyles, body.replace("<title>", `<base href="${folder}">$&`));
      expect(warnings).toEqual([]);
      expect(expected.length).toBeGreaterThan(100);
      expect(await page.evaluate(computedStyles, html)).toEqual(expected);
    });
    await fc.assert(sameStyles, { seed: 11, numRuns: 60, endOnFailure: true }).finally(() => page.close());
  }),
);
