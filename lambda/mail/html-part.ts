import { type Cascade, cascadeOf, compileSheet, type Match, type Style, styleOf } from "../css/cascade.ts";
import { type Element, type Page, parsePage } from "../css/page.ts";
import { backgroundColour } from "../css/properties.ts";
import { type Declaration, isClosed } from "../css/syntax.ts";
import { applyEdits, type Edit, setAttribute, startTags, type Tag } from "../css/tags.ts";
import { quote } from "../source.ts";
import { imageAttribute, type Spot, type Surroundings } from "./assets.ts";
import type { Attachment } from "./email.ts";
import { EmbeddedImages } from "./images.ts";
import { type Inlining, planInlining } from "./inline-css.ts";
import { type EmailSheet, folderOf, loadSheets, writeSheet } from "./style-sheets.ts";
import { textPart } from "./text-part.ts";

export interface EmailBody {
  readonly html: string;
  readonly text: string;
  readonly images: readonly Attachment[];
}

type Change = readonly [tag: Tag, attribute: string, value: string];

const MAY_EMBED = /\b(?:src|background)\s*=(?!\s*["']?https?:)/i;
const NOT_STYLED = new Set(["head", "title", "meta", "link", "base", "style", "script", "template"]);
const TAKES_WIDTH = new Set(["table", "td", "th", "img"]);
const TAKES_BGCOLOR = new Set(["body", "table", "tr", "td", "th"]);

/** Makes a document fit for mail clients. It is edited in place, because writing it anew would break Outlook's markup. */
export async function emailBody(html: string, surroundings: Surroundings): Promise<EmailBody> {
  const page = parsePage(html);
  const sheets = await loadSheets(page, surroundings);
  const cascade = cascadeOf(page, sheets);
  const text = textPart(page, cascade);
  const inlining = planInlining(cascade);
  const images = new EmbeddedImages(surroundings);
  const changes = await embedAttributeImages(html, images);
  const embedded = await embedCssImages(page, cascade, sheets, images);
  const written = ({ declaration }: Match): string => embedded.get(declaration) ?? declaration.value;

  for (const [element, tag] of stylable(page)) {
    const matches = cascade.get(element);
    if (!matches) continue;
    const style = inlining.styleFor(element, written);
    if (style !== undefined && !isClosed(element.attributes.get("style") ?? "")) {
      const message = `The style ${quote(element.attributes.get("style") ?? "")} leaves a quote or bracket open`;
      surroundings.warn("css-not-inlined", `${message}, so no rule can be added. Close it.`, spotOf(html, tag));
    } else if (style !== undefined) changes.push([tag, "style", style]);
    if (!TAKES_WIDTH.has(element.name) && !TAKES_BGCOLOR.has(element.name)) continue;
    changes.push(...outlookAttributes(tag, styleOf(element, cascade, isForOutlook)));
  }
  warnOfChangedMatches(page, sheets, changes, surroundings);
  const sheetEdits = editsOfSheets(cascade, inlining, written);
  const edits = [
    ...sheets.flatMap((sheet) => writeSheet(html, sheet, sheetEdits.get(sheet) ?? [])),
    ...changes.map(([tag, name, value]) => setAttribute(html, tag, name, value)),
  ];
  return { html: applyEdits(html, edits), text, images: images.parts };
}

/** A browser makes several elements of a tag such as a `<b>` that is left open, and one attribute cannot suit them all. */
function stylable({ elements }: Page): [Element, Tag][] {
  const uses = new Map<number | undefined, number>();
  for (const { tag } of elements) uses.set(tag?.start, (uses.get(tag?.start) ?? 0) + 1);
  return elements.flatMap((element): [Element, Tag][] => {
    const { name, tag } = element;
    return tag && uses.get(tag.start) === 1 && !NOT_STYLED.has(name) ? [[element, tag]] : [];
  });
}

function spotOf(html: string, tag: Tag | undefined, attribute = "style"): Spot {
  return { text: html, offset: tag?.attributes.get(attribute)?.start ?? 0 };
}

/** Goes by the tags and not by the tree, since a mail client may heed a tag that a browser drops as misplaced. */
async function embedAttributeImages(html: string, images: EmbeddedImages): Promise<Change[]> {
  const changes: Change[] = [];
  for (const tag of MAY_EMBED.test(html) ? startTags(html) : []) {
    const name = imageAttribute(tag.name);
    const url = tag.attributes.get(name)?.value;
    const cid = url && (await images.embed(url, spotOf(html, tag, name)));
    if (cid) changes.push([tag, name, cid]);
  }
  return changes;
}

/** The new values of the declarations that name images. A rule that nothing matches adds no part to the message. */
async function embedCssImages(page: Page, cascade: Cascade, sheets: readonly EmailSheet[], images: EmbeddedImages) {
  const values = new Map<Declaration, string>();
  for (const [element, matches] of cascade) {
    for (const match of matches) {
      const { declaration } = match;
      if (!/url\(/i.test(declaration.value) || values.has(declaration)) continue;
      const sheet = sheets.find((candidate) => candidate === match.sheet);
      const spot = sheet?.spotAt(declaration.start) ?? spotOf(page.html, element.tag);
      values.set(declaration, await images.embedInCss(declaration.value, spot, sheet && folderOf(sheet)));
    }
  }
  return values;
}

function isForOutlook({ isCertain, declaration }: Match): boolean {
  return isCertain && ["width", "background", "background-color"].includes(declaration.name);
}

/** Outlook for Windows goes by these. Any CSS beats them, so other clients are not affected. */
function outlookAttributes(tag: Tag, style: Style): Change[] {
  const { name, attributes } = tag;
  const changes: Change[] = [];
  const [, number = "0", unit] = /^(\d*\.?\d+)(px|pt|%)$/i.exec(style.get("width") ?? "") ?? [];
  // Outlook takes an image's percentage to be of the image's own size.
  if (TAKES_WIDTH.has(name) && +number > 0 && !(name === "img" && unit === "%")) {
    const pixels = Math.round(+number * (unit === "pt" ? 4 / 3 : 1));
    changes.push([tag, "width", unit === "%" ? `${number}%` : String(pixels)]);
  }
  const colour = backgroundColour([...style].findLast(([property]) => property !== "width")?.[1] ?? "");
  if (TAKES_BGCOLOR.has(name) && colour) changes.push([tag, "bgcolor", colour]);
  return changes.filter(([, attribute]) => !attributes.has(attribute));
}

function editsOfSheets(cascade: Cascade, { promoted }: Inlining, written: (match: Match) => string) {
  const edits = new Map<Match["sheet"], Edit[]>();
  const seen = new Set<number>();
  for (const matches of cascade.values()) {
    for (const match of matches) {
      const { declaration, sheet, order } = match;
      if (!sheet || seen.has(order) || (!promoted.has(order) && written(match) === declaration.value)) continue;
      seen.add(order);
      const { name, start, end, isImportant } = declaration;
      const text = `${name}: ${written(match)}${isImportant || promoted.has(order) ? " !important" : ""}`;
      edits.set(sheet, [...(edits.get(sheet) ?? []), { start, end, text }]);
    }
  }
  return edits;
}

/** A selector such as `td[width]` may match other elements once the changes are made. This makes them, to find out. */
function warnOfChangedMatches(
  { elements, hasQuirks }: Page,
  sheets: readonly EmailSheet[],
  changes: readonly Change[],
  { warn }: Surroundings,
): void {
  const watched = sheets.flatMap((sheet) =>
    compileSheet(sheet.css).rules.flatMap(({ compiled, declarations }) =>
      compiled
        .filter(({ text }) => /\[(?:style|width|bgcolor|src|background)\b/i.test(text))
        .map((selector) => ({
          selector,
          spot: sheet.spotAt(declarations[0]?.start ?? 0),
          before: elements.map((element) => selector.matches(element, hasQuirks)),
        })),
    ),
  );
  if (watched.length === 0) return;
  const byStart = new Map(elements.map((element) => [element.tag?.start, element]));
  for (const [{ start }, name, value] of changes) byStart.get(start)?.attributes.set(name, value);
  for (const { selector, spot, before } of watched) {
    if (elements.every((element, place) => selector.matches(element, hasQuirks) === before[place])) continue;
    const message = `${quote(selector.text)} tests an attribute that the email changes, so it selects other elements there.`;
    warn("css-not-inlined", `${message} Select by class.`, spot);
  }
}
