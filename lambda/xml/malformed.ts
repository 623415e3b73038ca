import { codePointName, quote } from "../source.ts";
import type { TreeBuilder } from "./builder.ts";
import { DOCUMENT_NODE, NONE } from "./nodes.ts";

export interface Stop {
  /** The parser's own words. */
  readonly message: string;
  /** Where the parser gave up. */
  readonly offset: number;
  /** The end of the last part that it read whole. */
  readonly readUpTo: number;
}

export interface Explanation {
  readonly reason: string;
  readonly offset: number;
}

const REMEDIES: readonly (readonly [RegExp, string])[] = [
  [
    /only one root/,
    "A second root element starts here. Put each document in its own file, or wrap them in one element.",
  ],
  [
    /declaration must (be|appear) at the start/,
    "An XML declaration belongs only at the start. If this file holds several documents, give each its own file.",
  ],
  [/must contain a root/, "There is no root element, so the document is empty. Check the program that wrote it."],
  [/outside of root/, "There is text outside the root element. Remove it."],
  [/in tag name/, 'This is not a valid tag. If the "<" is meant as text, write &lt;.'],
  [/unquoted attribute/, "This attribute value has no quotes. Put it in quotes."],
  [/attribute without value/, 'This attribute has no value. Write it as name="value".'],
  [
    /in attribute name/,
    'This is not a valid attribute. Check the quotes and the ">" of the tag; in text, write "<" as &lt;.',
  ],
  [/malformed comment/, 'A comment cannot hold "--". Remove it, or end the comment with "-->".'],
  [/is disallowed in char data/, 'Text cannot hold "]]>". Write it as ]]&gt;.'],
  [/malformed character entity/, "This reference names a character that XML does not allow. Remove it."],
  [/unexpected end/, "The file ends in the middle of a tag or comment. It was probably cut short: export it again."],
];

/** Says why a document is not well-formed, what to do, and where the fault really is. */
export function explainMalformed(stop: Stop, builder: TreeBuilder): Explanation {
  const { text } = builder.tree.source;
  const { message, offset } = stop;
  const tagStart = Math.max(0, text.lastIndexOf("<", offset));
  const first = text.search(/\S/);
  if (first < 0) return { reason: "The file is empty. Check the program that wrote it.", offset: 0 };
  if (text[first] !== "<") return { reason: notXml(text.slice(first)), offset: first };

  const ampersand = bareAmpersand(text, stop);
  if (ampersand !== undefined)
    return { reason: 'This "&" does not start an entity. Write it as &amp;.', offset: ampersand };
  if (message.startsWith("undefined entity")) {
    const start = text.lastIndexOf("&", offset);
    const entity = quote(text.slice(start, offset + 1));
    return { reason: `The entity ${entity} is not declared in this file. Write the character itself.`, offset: start };
  }
  const repeated = /^duplicate attribute: (.*)\.$/.exec(message)?.[1];
  if (repeated) return { reason: `This tag has a duplicate attribute, ${repeated}. Keep one.`, offset: stop.readUpTo };
  if (/^unexpected close tag|^unmatched closing/.test(message)) {
    const open = message.startsWith("unexpected") ? builder.previous : NONE;
    const endTag = text.slice(tagStart, offset + 1);
    const fault = open === NONE ? "has no start tag" : `does not match ${describeOpen(builder, open)}`;
    return { reason: `The end tag ${endTag} ${fault}. Close each element, innermost first.`, offset: tagStart };
  }
  if (message.startsWith("unclosed tag") && builder.parent !== DOCUMENT_NODE) {
    const open = describeOpen(builder, builder.parent);
    return { reason: `The file ends inside ${open}. Close it, or export the file again if it was cut short.`, offset };
  }
  if (message === "disallowed character.") return { reason: disallowed(text.charCodeAt(offset)), offset };
  const remedy = REMEDIES.find(([pattern]) => pattern.test(message))?.[1];
  return {
    reason: remedy ?? `This is not well-formed XML: ${message} Correct it here, or in the program that wrote it.`,
    offset: /only one root|declaration must (be|appear)/.test(message) ? tagStart : offset,
  };
}

// The parser reads on to the next ";", however far away, before it finds anything wrong.
function bareAmpersand(text: string, { readUpTo, offset }: Stop): number | undefined {
  const unread = text.slice(readUpTo, offset + 1);
  const index = /^>?\s*<[!?](?!xml\s)/.test(unread) ? -1 : unread.search(/&(?![^\s&<>"'=;]+;)/);
  return index < 0 ? undefined : readUpTo + index;
}

function describeOpen({ tree }: TreeBuilder, element: number): string {
  return `<${tree.name(element).qualified}>, which opens at line ${tree.position(element).line}`;
}

function disallowed(code: number): string {
  if (code === 0x3c) return 'An attribute value cannot hold "<". Write it as &lt;, or add the missing closing quote.';
  return `XML does not allow the control character ${codePointName(code)}. Remove it in the program that wrote the file.`;
}

function notXml(text: string): string {
  if (/^[{[]/.test(text)) return "This looks like JSON, not XML. Name the file .json, or pass it as JSON.";
  if (text.startsWith("PK\u0003\u0004")) return "This is a zip archive, not XML. Unpack it first; only gzip is read.";
  if (text.startsWith("&lt;")) return "This XML has been escaped as text. Save it unescaped, starting with <.";
  return `This is not an XML document: it starts with ${quote(text.slice(0, 20))}, not "<". Check that it is the right file.`;
}
