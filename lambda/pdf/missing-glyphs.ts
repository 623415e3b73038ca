import type { Page } from "puppeteer-core";
import type { Surroundings } from "../mail/assets.ts";
import { codePointName } from "../source.ts";

const MAX_NAMED = 20;

/** Warns of the characters that are printed as boxes, because neither the template's fonts nor the machine's have them. */
export async function warnOfMissingGlyphs(page: Page, html: string, { warn }: Surroundings): Promise<void> {
  const missing = await page.evaluate(findMissingGlyphs);
  const [first] = missing;
  if (first === undefined) return;
  const named = missing.slice(0, MAX_NAMED).map((sign) => `${sign} (${codePointName(sign.codePointAt(0) ?? 0)})`);
  const more = missing.length > MAX_NAMED ? ` and ${missing.length - MAX_NAMED} more` : "";
  const offset = offsetOf(first, html);
  warn(
    "missing-glyph",
    `No font has ${named.join(", ")}${more}, so the PDF shows a box for each. ` +
      "Put a font that has them in the template's folder, and name it in @font-face and font-family.",
    offset < 0 ? undefined : { text: html, offset },
  );
}

/** It may be written as itself, as a character reference or as a CSS escape. */
function offsetOf(character: string, html: string): number {
  const code = character.codePointAt(0) ?? 0;
  const hex = code.toString(16);
  return html.search(new RegExp(`\\u{${hex}}(?![^<]*</title)|&#0*${code};|(?:&#x|\\\\)0*${hex}\\b`, "iu"));
}

/**
 * Runs in the page, so it can use nothing outside itself. No interface tells whether a font has a character: each is
 * drawn, and compared with a code point that no font has.
 */
function findMissingGlyphs(): string[] {
  const SIZE = 32;
  const charactersByFont = new Map<string, Set<string>>();
  const collect = (text: string, element: Element, part?: string): void => {
    const characters = text.match(/[^\p{ASCII}\p{Z}\p{Cc}\p{Cf}\p{Default_Ignorable_Code_Point}]/gu);
    if (!characters || element.closest("style, script, title")) return;
    const { fontStyle, fontWeight, fontFamily, fontSize, visibility } = getComputedStyle(element, part);
    if (!element.checkVisibility({ opacityProperty: true }) || visibility !== "visible" || fontSize === "0px") return;
    const font = `${fontStyle} ${fontWeight} ${SIZE / 2}px ${fontFamily}`;
    const known = charactersByFont.get(font) ?? new Set();
    for (const character of characters) known.add(character);
    charactersByFont.set(font, known);
  };
  const rules = [...document.styleSheets].flatMap((sheet) =>
    sheet.href ? ["content:"] : sheet.ownerNode?.textContent,
  );
  const parts = /content\s*:|@import/i.test(rules.join()) ? ["::before", "::after"] : [];
  for (const element of document.querySelectorAll("body, body *")) {
    for (const node of element.childNodes) if (node instanceof Text) collect(node.data, element);
    if (element instanceof HTMLInputElement) collect(element.value, element);
    for (const part of parts) collect(getComputedStyle(element, part).content, element, part);
  }

  const canvas = new OffscreenCanvas(SIZE, SIZE).getContext("2d", { willReadFrequently: true });
  if (!canvas) return [];
  const picture = (character: string): string => {
    canvas.clearRect(0, 0, SIZE, SIZE);
    canvas.fillText(character, SIZE / 4, SIZE * 0.75);
    return canvas.getImageData(0, 0, SIZE, SIZE).data.join();
  };
  const missing = new Set<string>();
  for (const [font, characters] of charactersByFont) {
    canvas.font = font;
    const [box, { width }] = [picture("\u{10ffff}"), canvas.measureText("\u{10ffff}")];
    for (const character of characters) {
      if (canvas.measureText(character).width === width && picture(character) === box) missing.add(character);
    }
  }
  return [...missing];
}
