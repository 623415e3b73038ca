import { TemplateError } from "../errors.ts";
import { type Place, positionAt, type Source } from "../source.ts";
import { commentEnd } from "../xpath/tokenize.ts";

/** Where a `[[token]]` stands, brackets included. */
export interface Token {
  readonly start: number;
  readonly end: number;
}

// In "[[[a]]]" the last two "[" open the token. The last bracket of "<![CDATA[" never opens one.
const OPENER = /(?<!<!\[CDATA)\[\[(?!\[)/g;
// An editor may have written the quotes of a string as entities.
const SIGNIFICANT = /"[^"]*"|'[^']*'|(&quot;|&apos;|&#0*3[49];|&#x2[27];).*?\1|\(:|[()[\],]/gs;

/** Where the next token opens, or -1. */
export function findOpener(text: string, from: number): number {
  OPENER.lastIndex = from;
  return OPENER.exec(text)?.index ?? -1;
}

/** The brackets and commas of an expression as it is written, but for those in its strings and comments. */
export function* punctuation(text: string, from: number): Generator<{ mark: string; offset: number }> {
  for (let at: number | undefined = from; at !== undefined; ) {
    SIGNIFICANT.lastIndex = at;
    const match = SIGNIFICANT.exec(text);
    if (!match) return;
    const [mark] = match;
    at = mark === "(:" ? commentEnd(text, match.index) : match.index + mark.length;
    if (mark.length === 1) yield { mark, offset: match.index };
  }
}

/** A token ends at the first `]]` outside quotes, comments and its own brackets. */
export function tokenEnd(text: string, start: number): number | undefined {
  let depth = 0;
  for (const { mark, offset } of punctuation(text, start + 2)) {
    if (mark === "[") depth++;
    else if (mark === "]" && depth > 0) depth--;
    else if (mark === "]" && text[offset + 1] === "]") return offset + 2;
  }
  return undefined;
}

/** Every token in plain text, which starts at `place`. */
export function findTokens(text: string, place: Place): Token[] {
  const tokens: Token[] = [];
  for (let start = findOpener(text, 0), end: number | undefined; start >= 0; start = findOpener(text, end)) {
    end = tokenEnd(text, start);
    if (end === undefined) throw unclosedToken(place.source, place.offset + start);
    tokens.push({ start, end });
  }
  return tokens;
}

/** `otherWay` is a way to write a literal `[[` that only this kind of file has. */
export function unclosedToken(source: Source, offset: number, otherWay?: string): Error {
  return new TemplateError(
    `This token is not closed. End it with ]], and close each quote, bracket and comment in it. For a literal "[[", write [['[[']]${otherWay ? ` or ${otherWay}` : ""}.`,
    positionAt(source, offset),
  );
}

/** The texts around some tokens, with the tokens' values put between them. */
export function interleave(texts: readonly string[], values: readonly string[]): string {
  return texts.reduce((joined, text, index) => joined + text + (values[index] ?? ""), "");
}
