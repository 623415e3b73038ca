import { TemplateError } from "../../errors.ts";
import { positionOf } from "../../source.ts";
import type { Interpolation, TemplateExpression } from "../expressions.ts";
import type { Attribute, ContentKind, StartTag, Text } from "../markup/items.ts";
import { attributeValue } from "../markup/start-tag.ts";
import { type Part, type Piece, sequence } from "../output.ts";
import type { SourceFile } from "../source-file.ts";
import { interleave } from "../tokens.ts";
import { attributeEscape, type Escape, escapeJson, legalXml, textEscape } from "./characters.ts";
import { type Css, compileCss } from "./css.ts";
import {
  closeReference,
  closeTag,
  type Decode,
  decodeAttribute,
  decodeContent,
  disarmCloser,
  endsInOpenReference,
  endsInOpenTag,
  joinApart,
  type Seams,
} from "./seams.ts";
import { URL_ATTRIBUTES, urlSyntaxOf } from "./url-attributes.ts";
import { urlsInText } from "./urls-in-text.ts";

/** How characters are written in some place of the markup. `decode` is absent where entities mean nothing. */
interface Notation {
  readonly escape: Escape;
  readonly decode?: Decode;
}

const RAW: Notation = { escape: (value) => value };

/** Text with tokens, each escaped for the element that it stands in. */
export function textPieces(text: Text, file: SourceFile, seams: Seams): Piece[] {
  const written = file.split(text, text.parent);
  const content = file.contentOf(text.parent);
  const isXml = file.format === "xml";
  if (content === "script") {
    const remedy = "Put the value in a data-… attribute, or mark the script data-verbatim";
    refuse(written.tokens[0], `a script, where data could run as code. ${remedy}`);
    return [...written.texts];
  }
  if (content !== "markup" && !isXml) refuseHalfTag(written, content);
  if (content === "style" || content === "json") {
    if (seams.after && !isXml && endsInOpenTag(written.texts.at(-1) ?? ""))
      throw file.fault('Data could finish this tag. Put a space after the "<".', text.end - 1);
    if (content === "json") return pieces(written, () => escapeJson);
    const hasEntities = text.kind === "text" && (isXml || text.parent?.foreign === true);
    const escapeText = textEscape(file.format, file.placeAt(text.start));
    return cssPieces(written, hasEntities ? { escape: escapeText, decode: decodeContent } : RAW);
  }
  if (text.kind === "cdata" && isXml) return [cdata(written)];
  const followsValue = (index: number): boolean => index > 0 || seams.before;
  const compile = (mayClose: boolean): Piece[] => {
    const texts = written.texts.map((one, index) => {
      const opened = mayClose && followsValue(index) ? disarmCloser(one) : one;
      if (!seams.after || spellsCharacter(written, index)) return opened;
      return closeReference(index === written.tokens.length ? closeTag(opened) : opened, decodeContent);
    });
    return escapedPieces({ ...written, texts }, (token) => textEscape(file.format, token.place), decodeContent);
  };
  if (isXml || text.kind === "cdata" || file.isConditional(text)) return compile(true);
  if (!written.texts.some((one, index) => followsValue(index) && disarmCloser(one) !== one)) return compile(false);
  // A layout may put this text into a conditional comment, which is known only while it is written.
  const [disarmed, asWritten] = [sequence(compile(true)), sequence(compile(false))];
  return [(context, output) => (output.isSlotConditional ? disarmed : asWritten)(context, output)];
}

/** The value of an attribute with tokens, without its quotes. */
export function attributePieces(attribute: Attribute, tag: StartTag, file: SourceFile): Piece[] {
  const { texts, tokens } = file.split(attribute.value, tag);
  // An unquoted value is about to get double quotes.
  const value = { tokens, texts: attribute.quoted ? texts : texts.map((text) => text.replaceAll('"', "&quot;")) };
  const notation = {
    escape: attributeEscape(file.format, file.placeAt(attribute.value.start)),
    decode: decodeAttribute,
  };
  const name = attribute.name.slice(attribute.name.indexOf(":") + 1).toLowerCase();
  if (file.isPage) {
    if (runsCode(name, tag, file)) {
      const remedy = "Put the value in a data-… attribute, or in a link";
      refuse(tokens[0], `${attribute.name} here, where data could run as code. ${remedy}`);
    }
    if (name === "style") return cssPieces(value, notation);
    const syntax = urlSyntaxOf(name, tag.name);
    if (syntax) return [filledPart(value, notation, (decoded) => ({ fill: urlsInText(decoded, syntax) }))];
  }
  return escapedPieces(value, () => notation.escape, decodeAttribute);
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

type EscapeFor = (token: TemplateExpression) => Escape;

function pieces({ texts, tokens }: Interpolation, escapeFor: EscapeFor): Piece[] {
  return texts.flatMap((text, index): Piece[] => {
    const token = tokens[index];
    if (!token) return [text];
    const evaluate = token.string();
    const escapeValue = escapeFor(token);
    return [text, (context, output) => output.add(escapeValue(evaluate(context)))];
  });
}

/** For a place where entities count, so that a value must not finish one that the text before it began. */
function escapedPieces(value: Interpolation, escapeFor: EscapeFor, decode: Decode): Piece[] {
  const { texts, tokens } = value;
  const isOpen = tokens.some((_, index) => endsInOpenReference(texts[index] ?? "") && !spellsCharacter(value, index));
  return isOpen
    ? [wholePart(tokens, escapeFor, (values) => joinApart(texts, values, decode))]
    : pieces(value, escapeFor);
}

/** In `&#[[Code]];` the template asks for a character by its number. */
function spellsCharacter({ texts }: Interpolation, index: number): boolean {
  return /&#x?$/i.test(texts[index] ?? "") && texts[index + 1]?.startsWith(";") === true;
}

// "]]>" can also form across a value's edge, so the section is checked whole.
function cdata({ texts, tokens }: Interpolation): Part {
  return wholePart(
    tokens,
    (token) => (value) => legalXml(value, token.place),
    (values) => interleave(texts, values).replaceAll("]]>", "]]]]><![CDATA[>"),
  );
}

function wholePart(tokens: Interpolation["tokens"], escapeFor: EscapeFor, join: (values: string[]) => string): Part {
  const readers = tokens.map((token) => ({ evaluate: token.string(), escapeValue: escapeFor(token) }));
  return (context, output) =>
    output.add(join(readers.map(({ evaluate, escapeValue }) => escapeValue(evaluate(context)))));
}

function cssPieces(value: Interpolation, notation: Notation): Piece[] {
  if (value.tokens.length === 0) return [...value.texts];
  const compile = (decoded: readonly string[]): Css => {
    const css = compileCss(decoded);
    refuse(value.tokens[css.escapedInUrl], "a URL straight after a backslash, which would escape it. Write / instead");
    return css;
  };
  return [filledPart(value, notation, compile)];
}

/** Writes a language of its own within the markup: URLs or CSS. `compile` is given the texts as a browser reads them. */
function filledPart(
  { texts, tokens }: Interpolation,
  { escape: escapeValue, decode }: Notation,
  compile: (decoded: readonly string[]) => Pick<Css, "fill"> & Partial<Css>,
): Part {
  const decoded = texts.map((text, index) => decode?.(text, index === tokens.length) ?? text);
  const { fill, check } = compile(decoded);
  const readers = tokens.map((token) => token.string());
  return (context, output) => {
    const { settings } = context.evaluation;
    const given = readers.map((evaluate) => evaluate(context));
    const filled = fill(given);
    for (const [index, { place }] of tokens.entries()) {
      const unsafeCss = check?.(given[index] ?? "", index);
      const unsafeUrl = filled.refusals.get(index);
      if (unsafeCss) settings.warn("unsafe-css", place, () => unsafeCss);
      if (unsafeUrl) settings.warn("unsafe-url", place, () => unsafeUrl);
    }
    const written = filled.texts.map((text, index) =>
      text === decoded[index] ? (texts[index] ?? "") : escapeValue(text),
    );
    const values = filled.values.map(escapeValue);
    output.add(decode ? joinApart(written, values, decode) : interleave(written, values));
  };
}

function refuseHalfTag({ texts, tokens }: Interpolation, content: ContentKind): void {
  // In a script, "<!--<script" keeps the next end tag from ending it.
  const isOpen = (text: string): boolean => endsInOpenTag(text) || (content === "json" && /<[!a-z-]*$/i.test(text));
  const where = 'a tag name, where data could change where this element ends. Put a space after the "<", or write &lt;';
  refuse(tokens[texts.findIndex(isOpen)], where);
}

function refuse(token: TemplateExpression | undefined, where: string): void {
  if (token) throw new TemplateError(`A token cannot stand in ${where}.`, positionOf(token.place));
}
