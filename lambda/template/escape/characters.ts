import { DataError } from "../../errors.ts";
import { type Place, positionOf, quote } from "../../source.ts";
import { escapeXmlAttribute, escapeXmlText } from "../../xml/write.ts";
import type { Format } from "../markup/items.ts";

export type Escape = (value: string) => string;

const ENTITIES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};

/** `special` is global. Searching with it is several times as quick as `replace` with a function. */
function withEntities(value: string, special: RegExp): string {
  let escaped = "";
  let from = 0;
  for (special.lastIndex = 0; special.test(value); from = special.lastIndex) {
    const at = special.lastIndex - 1;
    escaped += value.slice(from, at) + ENTITIES[value.charAt(at)];
  }
  return from === 0 ? value : escaped + value.slice(from);
}

const IN_TEXT = /[&<>]/g;
const IN_ATTRIBUTE = /[&<>"']/g;

const escapeHtmlText: Escape = (value) => withEntities(value, IN_TEXT);
export const escapeHtmlAttribute: Escape = (value) => withEntities(value, IN_ATTRIBUTE);

export function textEscape(format: Format, place: Place): Escape {
  return format === "html" ? escapeHtmlText : (value) => escapeXmlText(legalXml(value, place));
}

export function attributeEscape(format: Format, place: Place): Escape {
  return format === "html" ? escapeHtmlAttribute : (value) => escapeXmlAttribute(legalXml(value, place));
}

/** For a JSON string inside `<script>`, where no entity works and `</script>` would end it. */
export function escapeJson(value: string): string {
  return JSON.stringify(value)
    .slice(1, -1)
    .replace(/[<>&\u2028\u2029]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Data has been through an XML parser, but a param has not. */
export function legalXml(value: string, place: Place): string {
  if (!/[^\t\n\r -\ufffd]/.test(value)) return value;
  throw new DataError(
    `${quote(value)} holds a control character, which XML cannot hold. Remove it from the value.`,
    positionOf(place),
  );
}
