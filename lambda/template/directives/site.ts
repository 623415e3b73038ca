import type { TemplateExpression } from "../expressions.ts";
import type { Attribute, StartTag } from "../markup/items.ts";
import type { Branch, Part } from "../output.ts";
import type { SourceFile } from "../source-file.ts";

/** An element that carries directives. */
export interface Site {
  readonly file: SourceFile;
  readonly tag: StartTag;
}

/** A directive that decides whether, how often and where its element is written. `inner` compiles what it surrounds. */
export type Wrapper = (attribute: Attribute, site: Site, inner: () => Branch) => Branch;

/** A directive that supplies its element's content. `written` compiles the content that the template has there. */
export type Filler = (attribute: Attribute, site: Site, written: () => Part) => Branch;

export function directive(tag: StartTag, name: string): Attribute | undefined {
  return tag.inert ? undefined : tag.attributes.find((attribute) => attribute.name === name);
}

/** A directive's expression. It is not in the outline yet. */
export function expressionOf({ name, value }: Attribute, { file, tag }: Site): TemplateExpression {
  if (/^\s*\[\[/.test(file.source.text.slice(value.start, value.end))) {
    throw file.fault(`${name} takes an expression, not a token. Leave out the [[ and ]].`, value.start);
  }
  return file.parse(value.start, value.end, tag);
}

export function readOf(attribute: Attribute, site: Site): TemplateExpression {
  const read = expressionOf(attribute, site);
  site.file.record({ kind: "read", read });
  return read;
}
