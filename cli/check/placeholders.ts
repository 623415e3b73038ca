import { likelyExtension } from "../../lambda/job/loading/body.ts";
import { MANIFEST_FILE } from "../../lambda/job/loading/files.ts";
import type { LoadedTemplate } from "../../lambda/job/loading/load.ts";
import { type Position, positionAt, quote } from "../../lambda/source.ts";
import { findOpener, tokenEnd } from "../../lambda/template/tokens.ts";
import { decodeText } from "../../lambda/xml/decode.ts";
import { bodiesOf } from "./bodies.ts";
import type { Findings } from "./findings.ts";

const PLACEHOLDERS: readonly (readonly [tool: string, pattern: RegExp])[] = [
  // SES itself replaces {{ses:openTracker}}.
  ["Handlebars, Liquid or Jinja", /\{\{\{?(?!ses:|\{)[^{}]{1,200}\}\}\}?|\{%[^%]{1,200}%\}/g],
  ["Mailchimp", /\*\|[A-Za-z][^|\n]{0,100}\|\*/g],
  ["Salesforce Marketing Cloud", /%%[A-Za-z_=][^%\n]{0,200}%%/g],
  ["FreeMarker, Velocity or JavaScript", /\$\{\s*[A-Za-z_][^{}\n]{0,200}\}/g],
  ["EJS or ERB", /<%[^%]{1,200}%>/g],
];

/** Scripts, and comments other than Outlook's conditionals. */
const UNSEEN = /<!--(?!\[if|>|<!\[endif).*?-->|<script\b.*?<\/script>/gis;
/** Braces in a stylesheet's attributes are XSLT's own. */
const ATTRIBUTE_WITH_BRACES = /=\s*(?:"[^"<{]*\{[^"<]*"|'[^'<{]*\{[^'<]*')/g;
/** A file that was made for another tool has dozens. */
const MAX_NOTES_IN_FILE = 10;

/** Notes what another tool would have filled in, and readers would now see as it stands. */
export async function noteLeftoverPlaceholders(
  template: LoadedTemplate,
  loaded: ReadonlyMap<string, Uint8Array>,
  findings: Findings,
): Promise<void> {
  const files = new Map(bodiesOf(template).flatMap(({ files }) => [...files]));
  const manifest = loaded.get(template.folder.describe(MANIFEST_FILE));
  if (manifest) files.set(MANIFEST_FILE, manifest);
  for (const [path, content] of files) {
    const file = template.folder.describe(path);
    if (likelyExtension(path) === "docx") {
      const { textOfDocx } = await import("../../lambda/word/text.ts");
      note(withoutTokens(textOfDocx(content)), () => ({ file }), findings);
    } else {
      const source = { file, text: decodeText(content, file) };
      note(literalText(source.text, path), (offset) => positionAt(source, offset), findings);
    }
  }
}

function note(text: string, positionOf: (offset: number) => Position, findings: Findings): void {
  const found = PLACEHOLDERS.flatMap(([tool, pattern]) =>
    Array.from(text.matchAll(pattern), ({ 0: written, index }) => ({ tool, written, index })),
  ).sort((a, b) => a.index - b.index);
  for (const [place, { tool, written, index }] of found.slice(0, MAX_NOTES_IN_FILE).entries()) {
    const unlisted = place === MAX_NOTES_IN_FILE - 1 ? found.length - MAX_NOTES_IN_FILE : 0;
    const message =
      `${quote(written)} looks like a placeholder of ${tool}, and readers will see it as it stands. ` +
      `Write a [[token]] or a directive in its place.${unlisted > 0 ? ` This file has ${unlisted} more.` : ""}`;
    findings.add("note", { code: "foreign-placeholder", message, ...positionOf(index) });
  }
}

/** With spaces for all that is not copied out for a reader, so that the offsets stay. */
function literalText(text: string, path: string): string {
  if (/\.xslt?$/i.test(path)) return text.replace(UNSEEN, blank).replace(ATTRIBUTE_WITH_BRACES, blank);
  return withoutTokens(/\.(?:x?html?|xml)$/i.test(path) ? text.replace(UNSEEN, blank) : text);
}

function withoutTokens(text: string): string {
  let result = "";
  for (let start = findOpener(text, 0); start >= 0; start = findOpener(text, result.length)) {
    const end = tokenEnd(text, start);
    if (end === undefined) break;
    result += text.slice(result.length, start) + blank(text.slice(start, end));
  }
  return result + text.slice(result.length);
}

function blank(text: string): string {
  return " ".repeat(text.length);
}
