// The numbers that describe a node. The build writes them into the code that uses them, but only from a file without imports.

export const DOCUMENT = 0;
export const ELEMENT = 1;
export const TEXT = 2;
export const COMMENT = 3;
export const INSTRUCTION = 4;
export const ATTRIBUTE = 5;
/** An `xmlns` attribute as written. XPath never sees one. */
export const DECLARATION = 6;
/** A node of XPath's namespace axis. These are made on demand, after all others. */
export const NAMESPACE = 7;

/** No such node. */
export const NONE = -1;
export const DOCUMENT_NODE = 0;
/** The distance between two documents in an expression. No tree that fits in memory has this many nodes. */
export const SPAN = 0x1000_0000;

// The five fields that a node has in its tree's array.
export const TAG = 0;
export const PARENT = 1;
export const NEXT = 2;
/** Where the node's text starts in the source; if negative, `~index` of a string that differs from the source. */
export const START = 3;
/** Where the node's text ends; for an element or the document, its first child. */
export const END = 4;
export const FIELDS = 5;

/** A node's kind and name in one number, so that a name test is one comparison. */
export function tagOf(kind: number, nameId: number): number {
  return (nameId << 3) | kind;
}
