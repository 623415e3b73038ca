import { DataError } from "../../errors.ts";
import { type Place, positionOf, quote } from "../../source.ts";
import { escapeXmlAttribute, escapeXmlText, withReferences } from "../../xml/write.ts";
import type { Format } from "../markup/items.ts";

export type Escape = (value: string) => string;

const IN_TEXT = /[&<>]/g;
const IN_ATTRIBUTE = /[&<>"']/g;

const escapeHtmlText: Escape = (value) => withReferences(value, IN_TEXT);
export const escapeHtmlAttribute: Escape = (value) => withReferences(value, IN_ATTRIBUTE);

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
