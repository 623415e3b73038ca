import fc from "fast-check";
import { expect, it } from "vitest";
import { merge } from "../../lambda/index.ts";
import { codesIn, pngIn } from "../support/codes.ts";
import { failureOf, render } from "../support/merging.ts";

const FORMATS = { qr: "QRCode", code128: "Code128", ean13: "EAN13", datamatrix: "DataMatrix", pdf417: "PDF417" };

function draw(kind, text) {
  const call = kind === "qr" ? "qr-code($text)" : `barcode($text, '${kind}')`;
  return pngIn(merge(`<img src="[[${call}]]">`, "<a/>", { params: { text }, strict: true }));
}

const TEXTS = [
  "7",
  " INV-2026/0042 ^FNC1 ^065 ",
  "BCD\n002\n1\nSCT\n\nZoë Müller\nDE89370400440532013000\nEUR12.30",
  "東京 ^ 🧾",
];

it.each([
  ...["qr", "datamatrix", "pdf417"].flatMap((kind) => TEXTS.map((text) => [kind, text])),
  ["code128", TEXTS[1]],
  ["code128", "00340434161094042557"],
  ["ean13", "4006381333931"],
])("a reader gets back from %s the text %j", async (kind, text) => {
  expect(await codesIn(draw(kind, text))).toEqual([[FORMATS[kind], text]]);
});

it.each(["qr", "datamatrix", "pdf417", "code128"])("%s keeps any text that it takes", async (kind) => {
  const unit = kind === "code128" ? "grapheme-ascii" : "grapheme";
  const texts = fc.string({ unit, minLength: 2, maxLength: 20 }).filter((text) => text.trim());
  const property = fc.asyncProperty(texts, async (text) => {
    expect(await codesIn(draw(kind, text))).toEqual([[FORMATS[kind], text]]);
  });
  await fc.assert(property, { seed: 1, numRuns: 25 });
});

it("adds the check digit to twelve digits of an EAN", async () => {
  expect(await codesIn(draw("ean13", " 400638133393 "))).toEqual([["EAN13", "4006381333931"]]);
});

it.each([
  ["ean13", "4006381333932", /check digit/],
  ["ean13", "4006381333931 12", /13 digits/],
  ["code128", "Zoë", /U\+00EB/],
  ["code128", "a".repeat(501), /holds 500/],
  ["qr", "a".repeat(2332), /holds 2,331/],
  ["qr", "1".repeat(1e6), /holds 2,331/],
  ["datamatrix", "é".repeat(900), /Shorten/],
  ["pdf417", "é".repeat(700), /Shorten/],
])("%s refuses text that it cannot hold (%#)", (kind, text, reason) => {
  const error = failureOf(() => draw(kind, text));
  expect(error).toMatchObject({ name: "DataError", line: 1, reason: expect.stringMatching(reason) });
});

it("draws each row's own code", async () => {
  const { output } = render('<img data-each="Line" src="[[qr-code(Kind)]]">');
  const found = await Promise.all(output.split("><").map((tag) => codesIn(pngIn(tag))));
  expect(found.map(([[, text]]) => text)).toEqual(["office", "food", "office"]);
});

it("draws nothing for a missing value, and says so", () => {
  expect(render("[[qr-code(Gone)]]")).toMatchObject({ output: "", warnings: [{ code: "missing-value" }] });
});

it.each([
  ["code-128", /Did you mean "code128"/],
  ["qr", /qr-code\(text\)/],
])("refuses the kind %s when it compiles", (kind, reason) => {
  const error = failureOf(() => render(`[[barcode(Gone, '${kind}')]]`));
  expect(error).toMatchObject({ name: "TemplateError", reason: expect.stringMatching(reason) });
});

it("stops drawing when time is up", () => {
  const options = { limits: { maxRenderMs: 1 } };
  expect(failureOf(() => render('<img data-each="1 to 999" src="[[qr-code(.)]]">', "<a/>", options)).name).toBe(
    "LimitExceeded",
  );
});
