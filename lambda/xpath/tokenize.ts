import { quote } from "../source.ts";

export interface Token {
  /** A name may be a wildcard, or a word such as "div": only its place in the expression tells. */
  readonly kind: "literal" | "number" | "name" | "symbol" | "end";
  readonly text: string;
  readonly offset: number;
}

export type Fail = (reason: string, offset: number) => Error;

const SYMBOLS = new Set(".. :: // != <= >= = < > + - | / ( ) , @ [ ] . $".split(" "));

const NAME_START =
  "A-Za-z_\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff\\u200c-\\u200d\\u2070-\\u218f\\u2c00-\\u2fef" +
  "\\u3001-\\ud7ff\\uf900-\\ufdcf\\ufdf0-\\ufffd\\u{10000}-\\u{effff}";
/** A pattern for an XML name without a prefix. It needs the flag `u`. */
export const LOCAL_NAME = `[${NAME_START}][\\u0300-\\u036f${NAME_START}\\d.\\xb7\\u203f\\u2040-]*`;
const TOKEN = new RegExp(
  `\\s*(?:(?<literal>"[^"]*"|'[^']*')|(?<number>\\d+\\.?\\d*|\\.\\d+)|` +
    `(?<name>\\*|${LOCAL_NAME}(?::(?:\\*|${LOCAL_NAME}))?)|(?<symbol>\\.\\.|::|//|[!<>]=|\\S))`,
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

  /** The offset after the last token that was taken. */
  get end(): number {
    const { offset, text } = this.peek(-1);
    return offset + text.length;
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
    if (!this.skip(text)) throw this.unexpected();
  }

  /** The error for a next token that does not fit. */
  unexpected(): Error {
    const reason = explainUnexpected(this.peek(), this.peek(-1));
    return this.fail(`${quote(this.#text.trim())} is not valid XPath. ${reason}`, this.peek().offset);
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
    if (kind === "symbol" && !SYMBOLS.has(text)) throw fail(explainCharacter(text), offset);
    tokens.push({ kind, text, offset });
  }
  return tokens;
}

function explainCharacter(character: string): string {
  if (/["']/.test(character)) return `This string has no closing ${character}. Add one.`;
  if (/[‘’“”]/.test(character)) return `${character} is a curly quote. Use a straight one: '.`;
  if (character === "&") return 'XPath has no "&". Write "and" to combine conditions, or concat() to join text.';
  if (character === "!") return 'XPath has no "!". Write not(…).';
  if (character === "\\") return 'XPath has no "\\". Separate the steps of a path with "/".';
  return `${quote(character)} has no meaning in XPath. If it is meant as text, put it in quotes.`;
}

function explainUnexpected(token: Token, previous: Token): string {
  if (token.kind === "end") return "It ends too soon: complete it, and close each bracket.";
  const pair = `${previous.text}${token.text}`;
  if (pair === "==") return 'Compare with a single "=".';
  if (pair === "||") return 'Write "or" in place of "||".';
  if (pair === "<>") return 'Write "!=" in place of "<>".';
  if (/^(?:AND|OR|And|Or)$/.test(token.text)) return `Write "${token.text.toLowerCase()}" in lower case.`;
  if (previous.text === "/" && /^\d/.test(token.text)) return 'To divide, write "div".';
  return `${quote(token.text)} is not expected here: remove it, or add the operator, comma or bracket before it.`;
}
