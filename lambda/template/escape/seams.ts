import { decodeHTML, decodeHTMLAttribute } from "entities/decode";
import { interleave } from "../tokens.ts";
import { type Escape, escapeHtmlAttribute } from "./characters.ts";

// Escaping a value is not enough where the template's own text stops half way through some markup, because whatever is
// written next could finish it. That happens before a token, and at a seam: the edge of a partial, or of an element
// that a directive may leave out, repeat or strip of its tags.

/** Whether a text has a seam at either end. */
export interface Seams {
  readonly before: boolean;
  readonly after: boolean;
}

/** Turns the template's text into what a browser reads there. `isLast` is false where a value follows. */
export type Decode = (text: string, isLast: boolean) => string;

export const decodeContent: Decode = (text) => decodeHTML(text);

/** An attribute keeps "&copy" as it is when "=" or a letter follows, and a value is taken to be such a thing. */
export const decodeAttribute: Decode = (text, isLast) =>
  isLast ? decodeHTMLAttribute(text) : decodeHTMLAttribute(`${text}=`).slice(0, -1);

const OPEN_REFERENCE = /&#?[a-z\d]*$/i;
const OPEN_TAG = /<(\/[a-z]*)?$/i;

export function endsInOpenReference(text: string): boolean {
  return OPEN_REFERENCE.test(text);
}

export function endsInOpenTag(text: string): boolean {
  return OPEN_TAG.test(text);
}

/** Rewrites a final "&", "&am" or "&copy" so that nothing after it can change what it means. */
export function closeReference(text: string, decode: Decode): string {
  return text.replace(OPEN_REFERENCE, (reference) => escapeHtmlAttribute(decode(reference, false)));
}

export function closeTag(text: string): string {
  return text.replace(OPEN_TAG, "&lt;$1");
}

/** Keeps a leading ">" from ending a comment or CDATA section together with a "--" or "]]" before it. */
export const disarmCloser: Escape = (text) => text.replace(/^([-!\]]{0,2})>/, "$1&gt;");

/** Joins texts and escaped values. The texts stay as written, unless a value would finish a character reference. */
export function joinApart(texts: readonly string[], values: readonly string[], decode: Decode): string {
  const joined = interleave(texts, values);
  if (!texts.some(endsInOpenReference)) return joined;
  const closed = interleave(
    texts.map((text, index) => (index < values.length ? closeReference(text, decode) : text)),
    values,
  );
  return decode(joined, true) === decode(closed, true) ? joined : closed;
}
