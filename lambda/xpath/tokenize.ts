import { quote } from "../source.ts";

export interface Token {
  /** The number that the grammar of the `xpath` package gives this kind of token. */
  readonly type: number;
  readonly text: string;
  readonly offset: number;
}

export type Fail = (reason: string, offset: number) => Error;

export const END = 1;
const MULTIPLY = 12;
const FUNCTION_NAME = 13;
const AXIS_NAME = 14;
const LITERAL = 15;
const NUMBER = 16;
const ANY_NAME = 17;
const NAME = 18;
const ANY_NAME_WITH_PREFIX = 19;
const NODE_TYPE = 20;
const INSTRUCTION_WITH_TARGET = 21;

const OPERATOR_NAMES = new Map(Object.entries({ and: 8, or: 9, mod: 10, div: 11 }));
// biome-ignore format: a table
const SYMBOLS = new Map(Object.entries({
  "..": 2, "::": 3, "//": 4, "!=": 5, "<=": 6, ">=": 7, "=": 22, "<": 23, ">": 24, "+": 25, "-": 26, "|": 27,
  "/": 28, "(": 29, ")": 30, ",": 31, "@": 32, "[": 33, "]": 34, ".": 35, $: 36,
}));
const NODE_TYPES = new Set(["node", "text", "comment", "processing-instruction"]);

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

/** Replaces the package's own tokenizer, which refuses valid names and gives no position. */
export function tokenize(expression: string, fail: Fail): Token[] {
  const tokens: Token[] = [];
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(expression); match; match = TOKEN.exec(expression)) {
    const { literal, number, name } = match.groups ?? {};
    const text = match[0].trimStart();
    const offset = TOKEN.lastIndex - text.length;
    let type = SYMBOLS.get(text);
    if (literal) type = LITERAL;
    else if (number) type = NUMBER;
    else if (name) type = typeOfName(name, tokens.at(-1), expression.slice(TOKEN.lastIndex));
    if (type === undefined) throw fail(explainCharacter(text), offset);
    tokens.push({ type, text, offset });
  }
  return [...tokens, { type: END, text: "", offset: expression.length }];
}

/** XPath 1.0, section 3.7: what a name means depends on its neighbours. */
function typeOfName(name: string, previous: Token | undefined, rest: string): number {
  if (previous && endsOperand(previous)) return name === "*" ? MULTIPLY : (OPERATOR_NAMES.get(name) ?? NAME);
  if (name.endsWith("*")) return name === "*" ? ANY_NAME : ANY_NAME_WITH_PREFIX;
  if (/^\s*::/.test(rest)) return AXIS_NAME;
  if (!/^\s*\(/.test(rest)) return NAME;
  if (name === "processing-instruction" && /^\s*\(\s*["']/.test(rest)) return INSTRUCTION_WITH_TARGET;
  return NODE_TYPES.has(name) ? NODE_TYPE : FUNCTION_NAME;
}

function endsOperand({ type, text }: Token): boolean {
  return (type >= LITERAL && type <= ANY_NAME_WITH_PREFIX) || [")", "]", ".", ".."].includes(text);
}

function explainCharacter(character: string): string {
  if (/["']/.test(character)) return `This string has no closing ${character}. Add one.`;
  if (/[‘’“”]/.test(character)) return `${character} is a curly quote. Use a straight one: '.`;
  if (character === "&") return 'XPath has no "&". Write "and" to combine conditions, or concat() to join text.';
  if (character === "!") return 'XPath has no "!". Write not(…).';
  if (character === "\\") return 'XPath has no "\\". Separate the steps of a path with "/".';
  return `${quote(character)} has no meaning in XPath. If it is meant as text, put it in quotes.`;
}
