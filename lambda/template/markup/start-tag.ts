import { decodeHTMLAttribute } from "entities/decode";
import type { Source } from "../../source.ts";
import { declaredPrefix } from "../../xml/names.ts";
import { isDirective } from "../directives/names.ts";
import { PLAIN_TEXT_ELEMENTS } from "./html-rules.ts";
import type { ContentKind, StartTag } from "./items.ts";

type Beginning = Pick<StartTag, "name" | "start" | "nameEnd" | "foreign" | "conditional">;

/** A tag of which only the name has been read. */
export function beginTag(
  beginning: Beginning,
  parent: StartTag | undefined,
  previousSibling: StartTag | undefined,
): StartTag {
  const tag: StartTag = {
    ...beginning,
    kind: "start",
    attributes: [],
    directives: [],
    parent,
    previousSibling,
    inert: holdsVerbatim(parent),
    end: beginning.nameEnd,
    selfClosed: false,
    content: "markup",
    namespaces: parent?.namespaces ?? {},
    nextSibling: undefined,
    index: 0,
    contentEnd: 0,
    ending: "empty",
  };
  if (previousSibling) previousSibling.nextSibling = tag;
  return tag;
}

export function finishTag(tag: StartTag, source: Source, rest: Pick<StartTag, "end" | "selfClosed" | "index">): void {
  Object.assign(tag, rest, { contentEnd: rest.index + 1, content: contentOf(tag, source) });
  // Pages have long had data-lines="3" as an attribute of their own, for the number of lines to show.
  const isCount = (name: string): boolean => name === "data-lines" && /^\d+$/.test(attributeValue(tag, name, source));
  if (!tag.inert) tag.directives = tag.attributes.filter(({ name }) => isDirective(name) && !isCount(name));
  for (const { name, start, value } of tag.attributes) {
    // HTML attribute names are lower-cased, but a prefix in a path is case-sensitive, so it is read from the source.
    const prefix = declaredPrefix(name) && source.text.slice(start + "xmlns:".length, start + name.length);
    if (prefix && value.tokens.length === 0)
      tag.namespaces = { ...tag.namespaces, [prefix]: attributeValue(tag, name, source) };
  }
}

export function holdsVerbatim(tag: StartTag | undefined): boolean {
  return tag !== undefined && (tag.inert || tag.attributes.some(({ name }) => name === "data-verbatim"));
}

/** The decoded value of an attribute; blank if there is none. */
export function attributeValue(tag: StartTag, name: string, { text }: Source): string {
  const value = tag.attributes.find((attribute) => attribute.name === name)?.value;
  return value ? decodeHTMLAttribute(text.slice(value.start, value.end)) : "";
}

function contentOf(tag: StartTag, source: Source): ContentKind {
  const name = tag.name.slice(tag.name.indexOf(":") + 1);
  const isPrefixed = name !== tag.name;
  if (name === "script")
    return /^\s*application\/ld\+json\s*$/i.test(attributeValue(tag, "type", source)) ? "json" : "script";
  if (name === "style" && !isPrefixed) return "style";
  const inherited = tag.parent?.content ?? "markup";
  return inherited === "markup" && PLAIN_TEXT_ELEMENTS.has(tag.name) && !tag.foreign ? "plain" : inherited;
}
