import { NAME_LATER, NAME_START } from "../characters.ts";

/** A character that cannot stand where it is, an underscore that looks like an escape, or the reserved `xmlns`. */
const NEEDS_ESCAPE = new RegExp(`^[^${NAME_START}]|[^${NAME_LATER}]|_(?=x[0-9A-Fa-f]{4})|^_(?=x_$)|^x(?=mlns$)`, "gu");

/** Any key as an XML name, reversibly: `first name` is `first_x0020_name`, as in SQL/XML and .NET. */
export function encodeName(key: string): string {
  if (key === "") return "_x_";
  return key.replace(NEEDS_ESCAPE, (character) => character.split("").map(escapeOf).join(""));
}

export function isPlainName(key: string): boolean {
  return encodeName(key) === key;
}

function escapeOf(unit: string): string {
  return `_x${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`;
}
