import { quote } from "../source.ts";
import { NAME_LATER, NAME_START } from "../xml/characters.ts";
import { explainUnexpected } from "./advice.ts";

export interface Token {
  /** A name may be a wildcard, or a word such as "div": only its place in the expression tells. */
  readonly kind: "literal" | "number" | "name" | "symbol" | "end";
  readonly text: string;
  readonly offset: number;
}

export type Fail = (reason: string, offset: number) => Error;

/** A pattern for an XML name without a prefix. It needs the flag `u`. */
export const LOCAL_NAME = `[${NAME_START}][${NAME_LATER}]*`;
const TOKEN = new RegExp(
  `\\s*(?:(?<literal>(?:"[^"]*")+|(?:'[^']*')+)|(?<number>(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?)|` +
    `(?<name>\\*(?::${LOCAL_NAME})?|${LOCAL_NAME}(?::(?:\\*|${LOCAL_NAME}))?)|` +
    `(?<symbol>\\(:|\\.\\.|::|//|[!<>:]=|\\|\\||<<|>>|=>|\\S))`,
  "uy",
);

/** The tokens of one expression, read from left to right. */
export class Tokens {
  readonly fail: Fail;
  readonly #text: string;
  readonly #all: readonly Token[];
  #index = 0;

  constructor(text: string, fail: Fail) {
    this.fail = fail;
    this.#text = text;
    this.#all = tokenize(text, fail);
  }

  peek(ahead = 0): Token {
    return this.#all[this.#index + ahead] ?? { kind: "end", text: "", offset: this.#text.length };
  }

  at(text: string, ahead = 0): boolean {
    return this.peek(ahead).text === text;
  }

  take(): Token {
    this.#index++;
    return this.peek(-1);
  }

  /** Takes the next token if it is `text`. */
  skip(text: string): boolean {
    if (!this.at(text)) return false;
    this.#index++;
    return true;
  }

  expect(text: string): void {
    if (!this.skip(text)) throw this.unexpected(text);
  }

  /** The error for a next token that does not fit. */
  unexpected(wanted?: string): Error {
    return this.refuse(explainUnexpected((ahead) => this.peek(ahead).text, wanted));
  }

  /** An error at the next token. */
  refuse(reason: string): Error {
    return this.fail(`${quote(this.#text.trim())} is not valid XPath. ${reason}`, this.peek().offset);
  }

  /** The span from `offset` to the last token that was taken. */
  from({ offset }: { readonly offset: number }): { offset: number; end: number } {
    const last = this.peek(-1);
    return { offset, end: last.offset + last.text.length };
  }
}

function tokenize(expression: string, fail: Fail): Token[] {
  const tokens: Token[] = [];
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(expression); match; match = TOKEN.exec(expression)) {
    const { literal, number, name } = match.groups ?? {};
    const text = match[0].trimStart();
    const offset = TOKEN.lastIndex - text.length;
    const kind = literal ? "literal" : number ? "number" : name ? "name" : "symbol";
    if (text === "(:") {
      const end = commentEnd(expression, offset);
      if (end === undefined) throw fail('This comment is not closed. End it with ":)".', offset);
      TOKEN.lastIndex = end;
    } else tokens.push({ kind, text, offset });
  }
  return tokens;
}

/** The offset after the comment that opens at `start`, if it is closed. Comments nest. */
export function commentEnd(text: string, start: number): number | undefined {
  const marks = /\(:|:\)/g;
  let depth = 0;
  marks.lastIndex = start;
  for (let mark = marks.exec(text); mark; mark = marks.exec(text)) {
    depth += mark[0] === "(:" ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  return undefined;
}

/** The text that a literal stands for. Its own kind of quote is doubled within it. */
export function literalValue({ text }: Token): string {
  const mark = text.charAt(0);
  return text.slice(1, -1).replaceAll(mark + mark, mark);
}
