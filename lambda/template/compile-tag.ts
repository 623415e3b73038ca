import type { Evaluate } from "../xpath/expression.ts";
import { intendedDirective } from "./directives/names.ts";
import { attributePieces } from "./escape/contexts.ts";
import { BOOLEAN_ATTRIBUTES, VOID_ELEMENTS } from "./markup/html-rules.ts";
import type { Attribute, StartTag } from "./markup/items.ts";
import { attributeValue } from "./markup/start-tag.ts";
import { type Piece, sequence } from "./output.ts";
import type { SourceFile } from "./source-file.ts";

/** A start tag as written, less its directives. `filled` says that a directive gives the element content. */
export function startTagPieces(tag: StartTag, file: SourceFile, filled = false): Piece[] {
  const { text } = file.source;
  const pieces: Piece[] = [text.slice(tag.start, tag.nameEnd)];
  let at = tag.nameEnd;
  let endsUnquoted = false;
  let justRemoved = false;
  // A directive is removed with the space before it. Put one back where its neighbours would otherwise join up, as in
  // `<a b=c data-if="d"/>`, whose "/" would become part of the value c.
  const gap = (end: number): string => {
    const written = text.slice(at, end);
    const touches = justRemoved && (written === "" || (endsUnquoted && written.startsWith("/")));
    return touches ? ` ${written}` : written;
  };
  for (const attribute of tag.attributes) {
    const removed = tag.directives.includes(attribute);
    const condition = removed ? undefined : conditionOf(attribute, tag, file);
    if (condition) {
      const whole = sequence([gap(attribute.start), ...attributeOf(attribute, tag, file)]);
      const next = text.charAt(attribute.end);
      const instead = /[\s>]/.test(next) || (next === "/" && !endsUnquoted) ? "" : " ";
      pieces.push((context, output) => (condition(context) ? whole(context, output) : output.add(instead)));
    } else if (!removed) {
      pieces.push(gap(attribute.start));
      for (const piece of attributeOf(attribute, tag, file)) pieces.push(piece);
      endsUnquoted = !attribute.quoted && attribute.value.tokens.length === 0;
    }
    justRemoved = removed;
    at = attribute.end;
  }
  pieces.push(needsEndTag(tag, file, filled) ? ">" : gap(tag.end));
  return pieces;
}

/** The end tag as written, or the one that a self-closed element gets. Blank if there is none. */
export function endTagOf(tag: StartTag, file: SourceFile, filled = false): string {
  const { text } = file.source;
  if (needsEndTag(tag, file, filled)) return `</${text.slice(tag.start + 1, tag.nameEnd)}>`;
  const written = tag.ending === "tag" ? file.items[tag.contentEnd] : undefined;
  return written ? text.slice(written.start, written.end) : "";
}

/** A browser reads `<title/>` as `<title>`, and the rest of the page as its text. */
function needsEndTag(tag: StartTag, file: SourceFile, filled: boolean): boolean {
  if (!tag.selfClosed) return false;
  const isHtml = file.format === "html" && !tag.foreign && !tag.conditional && !tag.name.includes(":");
  return filled || (isHtml && !VOID_ELEMENTS.has(tag.name));
}

/** The test that decides whether a boolean attribute is written, if its whole value is one token. */
function conditionOf({ name, value }: Attribute, tag: StartTag, file: SourceFile): Evaluate<boolean> | undefined {
  const [token] = value.tokens;
  if (!token || !file.isPage || !BOOLEAN_ATTRIBUTES.has(name)) return undefined;
  const { text } = file.source;
  const around = text.slice(value.start, token.start) + text.slice(token.end, value.end);
  return around.trim() === "" ? file.parse(token.start + 2, token.end - 2, tag).condition() : undefined;
}

function attributeOf(attribute: Attribute, tag: StartTag, file: SourceFile): Piece[] {
  const { text } = file.source;
  const { name, start, end, value, quoted } = attribute;
  const intended = tag.inert ? undefined : intendedDirective(name);
  if (intended) {
    const message = `${name} is not a directive, and comes out as an ordinary attribute. Did you mean ${intended}?`;
    file.record({ kind: "note", code: "unknown-directive", message, place: file.placeAt(start) });
  }
  if (value.tokens.length === 0) return [withUtf8(text.slice(start, end), name, tag, file)];
  const quote = quoted ? "" : '"';
  return [
    text.slice(start, value.start) + quote,
    ...attributePieces(attribute, tag, file),
    quote + text.slice(value.end, end),
  ];
}

/** Output is always UTF-8, so a declared charset must say so. */
function withUtf8(written: string, name: string, tag: StartTag, file: SourceFile): string {
  if (tag.name !== "meta" || !file.isPage) return written;
  const declares =
    name === "charset" || (name === "content" && /content-type/i.test(attributeValue(tag, "http-equiv", file.source)));
  return declares ? written.replace(/(charset\s*=\s*["']?)(?!utf-8\b)[\w:.-]+/i, "$1utf-8") : written;
}
