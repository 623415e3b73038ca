import type { Namespaces } from "../../xml/names.ts";
import type { Token } from "../tokens.ts";

export type Format = "html" | "xml";

/** A stretch of the template's source, with the tokens in it. */
export interface Span {
  readonly start: number;
  readonly end: number;
  readonly tokens: readonly Token[];
}

/** What kind of text an element holds. `plain` is text in which tags mean nothing, as in `<title>`. */
export type ContentKind = "markup" | "plain" | "style" | "json" | "script";

export interface Attribute {
  /** In lower case, in HTML. */
  readonly name: string;
  readonly start: number;
  readonly end: number;
  /** Without its quotes. */
  readonly value: Span;
  readonly quoted: boolean;
}

export interface StartTag {
  readonly kind: "start";
  /** In lower case, in HTML. */
  readonly name: string;
  readonly start: number;
  readonly nameEnd: number;
  readonly attributes: Attribute[];
  readonly parent: StartTag | undefined;
  readonly previousSibling: StartTag | undefined;
  /** Inside an Outlook conditional comment. */
  readonly conditional: boolean;
  /** Inside `data-verbatim`, where directives are ordinary attributes. */
  readonly inert: boolean;
  /** An SVG or MathML element in an HTML template. */
  readonly foreign: boolean;
  /** Those of its attributes that are directives. */
  directives: readonly Attribute[];
  end: number;
  selfClosed: boolean;
  content: ContentKind;
  namespaces: Namespaces;
  nextSibling: StartTag | undefined;
  /** The element's content is the items after `index` and before `contentEnd`. */
  index: number;
  contentEnd: number;
  /** How it ends. If `tag`, the item at `contentEnd` is its end tag. */
  ending: "tag" | "implied" | "empty" | "missing";
}

export interface Text extends Span {
  readonly kind: "text" | "cdata";
  readonly parent: StartTag | undefined;
  readonly conditional: boolean;
}

/** An end tag, comment or declaration, which comes out as written. */
export interface Literal {
  readonly kind: "literal";
  readonly start: number;
  readonly end: number;
}

/** A template is a flat list of these, which together cover its source. Flat, so that deep markup needs no deep stack. */
export type Item = StartTag | Text | Literal;
