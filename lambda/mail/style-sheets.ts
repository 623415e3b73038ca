import { posix } from "node:path";
import { compileSheet, type Sheet } from "../css/cascade.ts";
import { type Element, type Page, textOf } from "../css/page.ts";
import { mediaConditions } from "../css/syntax.ts";
import { applyEdits, type Edit } from "../css/tags.ts";
import { quote } from "../source.ts";
import { decodeText } from "../xml/decode.ts";
import { localPath, type Spot, type Surroundings } from "./assets.ts";

export interface EmailSheet extends Sheet {
  /** The `<style>` or `<link>` that brings it into the document. */
  readonly owner: Element;
  /** From the template's folder. Undefined for the content of a `<style>`. */
  readonly path: string | undefined;
  /** The conditions of the `@import` rules that lead to it. */
  readonly wrappers: readonly string[];
  spotAt(offset: number): Spot;
}

/** Sheets that import each other twice over would otherwise double at every step. */
const MAX_SHEETS = 200;
/** A client that ignores such a sheet falls back to the next font, as the designer meant. */
const FONT_SERVICE = /font|typekit|typography/i;

/** The page's style sheets in the order of the cascade, with those that it links to or imports from its template. */
export async function loadSheets(page: Page, { findAsset, warn }: Surroundings): Promise<EmailSheet[]> {
  let count = 0;

  const follow = async (url: string, spot: Spot, from: EmailSheet, trail: readonly string[]): Promise<EmailSheet[]> => {
    const path = localPath(url, folderOf(from));
    if (path === undefined) {
      const message = `The style sheet ${quote(url)} cannot be inlined, and most mail clients will not fetch it.`;
      if (url && !FONT_SERVICE.test(url)) warn("css-not-inlined", `${message} Put it in the template's folder.`, spot);
      return [];
    }
    if (trail.includes(path)) return [];
    if (++count > MAX_SHEETS) {
      warn("css-not-inlined", `An email can use ${MAX_SHEETS} style sheets, so some are left out. Join them.`, spot);
      return [];
    }
    const asset = await findAsset(path);
    if (asset?.contentType !== "text/css") {
      warn("missing-asset", `The style sheet ${quote(path)} is not in the template's folder.`, spot);
      return [];
    }
    const css = decodeText(asset.content, asset.file);
    const spotAt = (offset: number): Spot => ({ file: asset.file, text: css, offset });
    return withImports({ ...from, css, path, spotAt }, [...trail, path]);
  };

  const withImports = async (sheet: EmailSheet, trail: readonly string[]): Promise<EmailSheet[]> => {
    const { imports, tooNestedAt } = compileSheet(sheet.css);
    if (tooNestedAt !== undefined) {
      const message =
        "These rules nest too much to be inlined, and the text part shows what they hide. Nest them less.";
      warn("css-not-inlined", message, sheet.spotAt(tooNestedAt));
    }
    const imported = imports.map(({ url, conditions, start }) => {
      const under = { conditions: [...sheet.conditions, ...conditions], wrappers: [...sheet.wrappers, ...conditions] };
      return follow(url, sheet.spotAt(start), { ...sheet, ...under }, trail);
    });
    return [...(await Promise.all(imported)).flat(), sheet];
  };

  const loading = page.elements.filter(bringsSheet).map((owner) => {
    const { start, end } = owner.children[0] ?? { start: owner.start, end: owner.start };
    const css = owner.children.length > 1 ? textOf(owner) : page.html.slice(start, end);
    const conditions = mediaConditions(owner.attributes.get("media"));
    const spotAt = (offset: number): Spot => ({ text: page.html, offset: start + offset });
    const sheet = { css, conditions, owner, path: undefined, wrappers: [], spotAt };
    if (owner.name === "style") return withImports(sheet, []);
    return follow(owner.attributes.get("href") ?? "", spotAt(0), sheet, []);
  });
  return (await Promise.all(loading)).flat();
}

export function folderOf({ path }: EmailSheet): string {
  return posix.dirname(path ?? ".");
}

/**
 * Writes a sheet into the HTML with `changes` made to it. Mail clients follow no links, so each file becomes a `<style>`
 * of its own, in which a fault can spoil no other.
 */
export function writeSheet(html: string, sheet: EmailSheet, changes: readonly Edit[]): Edit[] {
  const { css, owner, path, wrappers } = sheet;
  const { imports } = compileSheet(css);
  const remote = imports.filter(({ url }) => localPath(url) === undefined);
  const removed = imports.filter((rule) => wrappers.length > 0 || !remote.includes(rule));
  const edits = [...changes, ...removed.map(({ start, end }) => ({ start, end, text: "" }))];
  if (path === undefined) {
    const { offset } = sheet.spotAt(0);
    return edits.map(({ start, end, text }) => ({ start: offset + start, end: offset + end, text }));
  }
  const hoisted = wrappers.length > 0 ? remote.map(({ start, end }) => css.slice(start, end)).join("") : "";
  const content = wrappers.reduceRight((inner, wrapper) => `${wrapper} {\n${inner}\n}`, applyEdits(css, edits));
  const media = owner.tag?.attributes.get("media");
  const startTag = media ? `<style ${html.slice(media.start, media.end)}>` : "<style>";
  const text = `${startTag}${(hoisted + content).replace(/<\/(?=style)/gi, "<\\/")}</style>`;
  const replacesLink = owner.name === "link" && path === localPath(owner.attributes.get("href") ?? "");
  return [{ start: owner.start, end: replacesLink ? owner.end : owner.start, text }];
}

function bringsSheet({ name, attributes }: Element): boolean {
  if (name === "style") return /^(?:text\/css)?$/i.test(attributes.get("type") ?? "");
  return name === "link" && /^\s*stylesheet\s*$/i.test(attributes.get("rel") ?? "") && !attributes.has("disabled");
}
