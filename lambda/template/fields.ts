import { DataError } from "../errors.ts";
import { type Place, positionOf, quote, type Source } from "../source.ts";
import type { Namespaces } from "../xml/names.ts";
import { ELEMENT } from "../xml/nodes.ts";
import { splitRecords, type XmlRecord } from "../xml/split.ts";
import { isInData } from "../xpath/documents.ts";
import type { ParsedExpression } from "../xpath/parse.ts";
import { picksIn } from "../xpath/picks.ts";
import { type UrlSyntax, urlsInText } from "./escape/urls-in-text.ts";
import { TemplateExpression } from "./expressions.ts";
import type { Outline } from "./outline.ts";
import type { Rendering } from "./rendering.ts";
import { findTokens, interleave } from "./tokens.ts";

/** Where a manifest field's text starts. */
export interface FieldOrigin {
  readonly source: Source;
  readonly offset: number;
  readonly namespaces?: Namespaces | undefined;
}

export interface TextToken {
  readonly place: Place;
  readonly parsed: ParsedExpression;
  value(rendering: Rendering): string;
  /** The text of every item that it gives. */
  values(rendering: Rendering): string[];
}

/** Plain text with tokens, such as a subject. Nothing in it is escaped. */
export interface CompiledText {
  readonly parts: readonly (string | TextToken)[];
  readonly outline: Outline;
  renderIn(rendering: Rendering): string;
}

export interface CompiledCondition {
  readonly outline: Outline;
  test(rendering: Rendering): boolean;
}

export interface CompiledSplit {
  readonly outline: Outline;
  records(rendering: Rendering): XmlRecord[];
}

export function compileText(text: string, origin: FieldOrigin): CompiledText {
  const parts: (string | TextToken)[] = [];
  const reads: TemplateExpression[] = [];
  let at = 0;
  for (const { start, end } of findTokens(text, origin)) {
    const expression = expressionAt(text.slice(start + 2, end - 2), origin, start + 2);
    if (start > at) parts.push(text.slice(at, start));
    parts.push(textToken(expression));
    reads.push(expression);
    at = end;
  }
  if (at < text.length) parts.push(text.slice(at));
  return {
    parts,
    outline: reads.map((read) => ({ kind: "read", read })),
    renderIn: (rendering) => parts.map((part) => (typeof part === "string" ? part : part.value(rendering))).join(""),
  };
}

/** Renders a text that holds URLs, with each value encoded for its place in them. */
export function renderUrls({ parts }: CompiledText, syntax: UrlSyntax, rendering: Rendering): string {
  const tokens = parts.filter((part) => typeof part !== "string");
  const texts = [""];
  for (const part of parts) texts.push(typeof part === "string" ? texts.pop() + part : "");
  const filled = urlsInText(texts, syntax)(tokens.map((token) => token.value(rendering)));
  for (const [index, { place }] of tokens.entries()) {
    const refusal = filled.refusals.get(index);
    if (refusal) rendering.context().evaluation.settings.warn("unsafe-url", place, () => refusal);
  }
  return interleave(filled.texts, filled.values);
}

export function compileCondition(text: string, origin: FieldOrigin): CompiledCondition {
  const read = expressionAt(text, origin);
  const test = read.condition();
  return { outline: [{ kind: "read", read }], test: (rendering) => test(rendering.context()) };
}

export function compileSplit(text: string, origin: FieldOrigin): CompiledSplit {
  const read = expressionAt(text, origin);
  const nodes = read.nodes();
  const picks = picksIn(read.parsed.syntax).map((pick) => read.nodes(pick).value);
  return {
    outline: [{ kind: "loop", read, grouped: false, inner: [] }],
    records(rendering) {
      const context = rendering.context();
      const { tree } = context.evaluation;
      const records = nodes.value(context);
      if (records.length === 0) nodes.reportMissing?.(context);
      if (records.some((node) => !isInData(node) || tree.kind(node) !== ELEMENT)) {
        throw new DataError(
          `The split ${quote(text)} selects something other than elements of the data. End it at an element's name.`,
          positionOf(read.place),
        );
      }
      const picked = picks.map((pick) => pick(context)).filter((chosen) => chosen.length === 1);
      return splitRecords(tree, records, new Set(picked.flat()));
    },
  };
}

export function expressionAt(
  text: string,
  { source, offset, namespaces = {} }: FieldOrigin,
  shift = 0,
): TemplateExpression {
  return new TemplateExpression(text, { source, offset: offset + shift }, namespaces);
}

function textToken(expression: TemplateExpression): TextToken {
  const string = expression.string();
  const strings = expression.strings();
  return {
    place: expression.place,
    parsed: expression.parsed,
    value: (rendering) => string(rendering.context()),
    values(rendering) {
      const texts = strings(rendering.context());
      return texts.length > 0 ? texts : [""];
    },
  };
}
