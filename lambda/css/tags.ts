import { escapeAttribute } from "entities/escape";
import { Parser } from "htmlparser2";

export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A start tag and its place in the HTML. Names are in lower case, and values are decoded. */
export interface Tag extends Span {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, Span & { readonly value: string }>;
}

export interface Edit extends Span {
  readonly text: string;
}

/** Lets a document be changed in place. Parsing it into a tree and writing that out would break Outlook's markup. */
export function startTags(html: string): Tag[] {
  const tags: Tag[] = [];
  let attributes = new Map<string, Span & { value: string }>();
  const parser: Parser = new Parser({
    onopentagname: () => {
      attributes = new Map();
    },
    onattribute: (name, value) => {
      if (!attributes.has(name)) attributes.set(name, { value, start: parser.startIndex, end: parser.endIndex });
    },
    onopentag: (name, _, isImplied) => {
      if (!isImplied) tags.push({ name, attributes, start: parser.startIndex, end: parser.endIndex + 1 });
    },
  });
  parser.end(html);
  return tags;
}

export function attribute(tag: Tag, name: string): string | undefined {
  return tag.attributes.get(name)?.value;
}

export function setAttribute(html: string, tag: Tag, name: string, value: string): Edit {
  const text = `${name}="${escapeAttribute(value)}"`;
  const existing = tag.attributes.get(name);
  if (existing) return { start: existing.start, end: existing.end, text };
  const nameEnd = tag.start + html.slice(tag.start, tag.end).search(/[\s/>]/);
  const end = [...tag.attributes.values()].at(-1)?.end ?? nameEnd;
  // After an attribute such as `alt=`, the new one would become its value.
  const at = /=\s*$/.test(html.slice(tag.start, end)) ? nameEnd : end;
  return { start: at, end: at, text: ` ${text}` };
}

export function applyEdits(html: string, edits: readonly Edit[]): string {
  let result = "";
  let copiedTo = 0;
  for (const { start, end, text } of edits.toSorted((a, b) => a.start - b.start)) {
    result += html.slice(copiedTo, start) + text;
    copiedTo = Math.max(copiedTo, end);
  }
  return result + html.slice(copiedTo);
}
