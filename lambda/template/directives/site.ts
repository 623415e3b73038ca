import type { TemplateExpression } from "../expressions.ts";
import type { Attribute, StartTag } from "../markup/items.ts";
import type { Branch, Part } from "../output.ts";
import type { SourceFile } from "../source-file.ts";
import { type Clause, readClause } from "./clause.ts";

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

export function clauseOf({ name, value }: Attribute, { file, tag }: Site): Clause {
  const text = file.source.text.slice(value.start, value.end);
  return {
    text,
    parse(start = 0, end = text.length) {
      if (/^\s*\[\[/.test(text.slice(start, end))) {
        throw file.fault(`${name} takes an expression, not a token. Leave out the [[ and ]].`, value.start + start);
      }
      return file.parse(value.start + start, value.start + end, tag);
    },
  };
}

export function readOf(attribute: Attribute, site: Site): TemplateExpression {
  return readClause(clauseOf(attribute, site), site.file);
}
