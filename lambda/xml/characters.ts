import { decodeHTMLStrict } from "entities/decode";

// The characters of names in XML 1.0, fifth edition, without the colon. They go in a class, with the `u` flag.
export const NAME_START =
  "A-Z_a-z\\u00C0-\\u00D6\\u00D8-\\u00F6\\u00F8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D\\u2070-\\u218F" +
  "\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}";
export const NAME_LATER = `\\u0300-\\u036F${NAME_START}\\-.0-9\\u00B7\\u203F-\\u2040`;

const NOT_XML = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

/** The first character of `text` that XML cannot hold, written as in `\u0000`. */
export function forbiddenCharacter(text: string): string | undefined {
  const code = NOT_XML.exec(text)?.[0].charCodeAt(0);
  return code === undefined ? undefined : `\\u${code.toString(16).padStart(4, "0")}`;
}

/** What `&#233;` or `&#xE9;` stands for, given the part between `&` and `;`, if XML allows that character. */
export function numberedCharacter(name: string): string | undefined {
  const code = /^#(?:\d+|x[\da-fA-F]+)$/.test(name) ? Number(`0${name.slice(1)}`) : 0;
  if (code > 0x10ffff) return undefined;
  const character = String.fromCodePoint(code);
  return NOT_XML.test(character) ? undefined : character;
}

/** The text of the entity with this name, if there is one. */
export type Entities = (name: string) => string | undefined;

const XML_ENTITIES = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }));

export const xmlEntity: Entities = (name) => XML_ENTITIES.get(name);

/** HTML's named entities include XML's five. */
export const htmlEntity: Entities = (name) => {
  const predefined = xmlEntity(name);
  if (predefined !== undefined || !/^\w+$/.test(name)) return predefined;
  const reference = `&${name};`;
  const value = decodeHTMLStrict(reference);
  return value === reference ? undefined : value;
};

/** `written` with its references replaced, or undefined if an `&` starts none that is known. */
export function resolveReferences(written: string, entities: Entities): string | undefined {
  let text = "";
  let from = 0;
  for (let start = written.indexOf("&"); start >= 0; start = written.indexOf("&", from)) {
    const end = written.indexOf(";", start);
    if (end < 0) return undefined;
    const name = written.slice(start + 1, end);
    const value = name[0] === "#" ? numberedCharacter(name) : entities(name);
    if (value === undefined) return undefined;
    text += written.slice(from, start) + value;
    from = end + 1;
  }
  return text + written.slice(from);
}

/** The bytes that match `pattern` as Latin-1 characters, as a table for `skip`. */
export function byteSet(pattern: RegExp): Uint8Array {
  const set = new Uint8Array(256);
  for (let byte = 0; byte < set.length; byte++) if (pattern.test(String.fromCharCode(byte))) set[byte] = 1;
  return set;
}

/** The first offset from `start` whose byte is not in `set`. */
export function skip(set: Uint8Array, bytes: Uint8Array, start: number): number {
  const { length } = bytes;
  let end = start;
  while (end < length && set[bytes[end] ?? 0] === 1) end++;
  return end;
}

/** As XPath's function of this name. */
export function normalizeSpace(text: string): string {
  return text.replace(/[ \t\n\r]+/g, " ").replace(/^ | $/g, "");
}
