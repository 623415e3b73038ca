import { TemplateError } from "../../errors.ts";
import { positionOf } from "../../source.ts";
import type { Evaluate } from "../../xpath/expression.ts";
import type { Parts, TemplateExpression } from "../expressions.ts";
import type { Attribute, StartTag, Text } from "../markup/items.ts";
import { attributeValue } from "../markup/start-tag.ts";
import type { Piece } from "../output.ts";
import type { SourceFile } from "../source-file.ts";
import { cssValue } from "./css.ts";
import { attributeEscape, type Escape, escapeJson, legalXml, textEscape } from "./text.ts";
import { urlValue } from "./url.ts";

// biome-ignore format: a table
const URL_ATTRIBUTES = new Set([
  "action", "archive", "background", "base", "cite", "classid", "codebase", "data", "dynsrc", "formaction", "href", "icon",
  "imagesrcset", "longdesc", "lowsrc", "manifest", "ping", "poster", "profile", "src", "srcset", "usemap",
]);

/** Text with tokens, each escaped for the element that it stands in. */
export function textPieces(text: Text, file: SourceFile): Piece[] {
  const parts = file.split(text, text.parent);
  const content = file.contentOf(text.parent);
  if (content === "script")
    refuse(
      parts,
      "a script, where data could run as code. Put the value in a data-… attribute, or mark the script data-verbatim",
    );
  if (content !== "markup" && file.format === "html") refuseHalfEndTag(parts);
  if (content === "style") return pieces(parts, cssValue);
  if (content === "json") return pieces(parts, (token) => escaped(token, escapeJson));
  if (text.kind === "cdata" && file.format === "xml") return [cdata(parts)];
  const safeParts = text.conditional || file.format === "xml" ? parts.map(disarmCloser) : parts;
  return pieces(safeParts, (token) => escaped(token, textEscape(file.format, token.place)));
}

/** The value of an attribute with tokens, without its quotes. */
export function attributePieces(attribute: Attribute, tag: StartTag, file: SourceFile): Piece[] {
  const written = file.split(attribute.value, tag);
  // An unquoted value is about to get double quotes.
  const parts = attribute.quoted
    ? written
    : written.map((part) => (typeof part === "string" ? part.replaceAll('"', "&quot;") : part));
  const place = file.placeAt(attribute.value.start);
  const escapeValue = attributeEscape(file.format, place);
  const name = attribute.name.slice(attribute.name.indexOf(":") + 1).toLowerCase();
  if (file.isPage && runsCode(name, tag, file))
    refuse(
      parts,
      `${attribute.name} here, where data could run as code. Put the value in a data-… attribute, or in a link`,
    );
  if (file.isPage && name === "style") return pieces(parts, cssValue);
  if (file.isPage && URL_ATTRIBUTES.has(name)) return [urlValue(name, parts, escapeValue, place)];
  return pieces(parts, (token) => escaped(token, escapeValue));
}

function runsCode(attribute: string, tag: StartTag, file: SourceFile): boolean {
  if (attribute.startsWith("on") || attribute === "srcdoc") return true;
  if (tag.name === "script") return attribute === "type" || URL_ATTRIBUTES.has(attribute);
  if (tag.name === "meta") {
    return (
      attribute === "http-equiv" ||
      (attribute === "content" && /refresh/i.test(attributeValue(tag, "http-equiv", file.source)))
    );
  }
  // SVG animation can set a link's href.
  const animatesLink = /href|\[\[/i.test(
    attributeValue(tag, file.format === "html" ? "attributename" : "attributeName", file.source),
  );
  return animatesLink && /^(?:attributename|by|from|to|values)$/.test(attribute);
}

function pieces(parts: Parts, compile: (token: TemplateExpression) => Evaluate<string>): Piece[] {
  return parts.map((part): Piece => {
    if (typeof part === "string") return part;
    const evaluate = compile(part);
    return (context, output) => output.add(evaluate(context));
  });
}

function escaped(token: TemplateExpression, escapeValue: Escape): Evaluate<string> {
  const evaluate = token.string();
  return (context) => escapeValue(evaluate(context));
}

// "]]>" can also form across a value's edge, so the section is checked whole.
function cdata(parts: Parts): Piece {
  const values = parts.map((part) =>
    typeof part === "string" ? () => part : escaped(part, (value) => legalXml(value, part.place)),
  );
  return (context, output) => {
    output.add(
      values
        .map((evaluate) => evaluate(context))
        .join("")
        .replaceAll("]]>", "]]]]><![CDATA[>"),
    );
  };
}

/** A value that ends in "--" or "]]" must not meet the template's own ">". */
function disarmCloser(part: string | TemplateExpression, index: number): string | TemplateExpression {
  return typeof part === "string" && index > 0 ? part.replace(/^([-!\]]{0,2})>/, "$1&gt;") : part;
}

function refuseHalfEndTag(parts: Parts): void {
  const index = parts.findIndex(
    (part, at) => typeof part === "string" && at + 1 < parts.length && /<(?:\/[a-z]*)?$/i.test(part),
  );
  if (index >= 0)
    refuse(
      parts.slice(index),
      'a tag name, where data could end this element. Put a space after the "<", or write &lt;',
    );
}

function refuse(parts: Parts, where: string): void {
  const token = parts.find((part) => typeof part !== "string");
  if (token) throw new TemplateError(`A token cannot stand in ${where}.`, positionOf(token.place));
}
