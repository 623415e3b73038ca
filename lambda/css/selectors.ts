import { compile, type Options } from "css-select";
import { isTraversal, parse, stringify, type Selector as Token } from "css-what";
import { type Element, type Node, textOf } from "./page.ts";

export interface Selector {
  readonly text: string;
  readonly specificity: number;
  /** The tag, `.class` or `#id` that every match has, in lower case, or else `*`. */
  readonly key: string;
  /** False if it depends on the reader, as `:hover` does. `matches` then says whether it ever could match. */
  readonly isCertain: boolean;
  /** The pseudo-element that it styles, such as `before`. */
  readonly part: string | undefined;
  matches(element: Element, hasQuirks: boolean): boolean;
}

const STRUCTURAL = /^(?:root|empty|not|is|where|has|(?:first|last|only|nth|nth-last)-(?:child|of-type))$/;
const STANDARD =
  /^(?:hover|active|focus(?:-within|-visible)?|(?:any-)?link|visited|target|checked|(?:en|dis)abled|lang|dir|required|optional|(?:in)?valid|open)$/;
const QUOTED = /\\.|"[^"]*"|'[^']*'|\[[^\]]*\]/gs;
/** css-what lets these pass, but a browser drops the rule. */
const MALFORMED = /[.#]-?\d|[;{}@!<]|^[>+~]|[>+~]$|^$/;
const ANYTHING = parse(":is(*)").flat();
const [ID, CLASS, TYPE] = [1e6, 1e3, 1];

const OPTIONS: Options<Node, Element> = {
  cacheResults: false,
  pseudos: { blank: (element) => element.children.every(({ kind }) => kind === "comment") },
  adapter: {
    isTag: (node): node is Element => node.kind === "element",
    getAttributeValue: (element, name) => element.attributes.get(name),
    hasAttrib: (element, name) => element.attributes.has(name),
    getName: (element) => element.name,
    getChildren: (node) => (node.kind === "element" ? node.children : []),
    getParent: (element) => element.parent ?? null,
    getSiblings: (node) => node.parent?.children ?? [node],
    getText: textOf,
    removeSubsets: (nodes) => nodes,
  },
};

/** The selectors of one rule. If one is malformed there are none, as in a browser. */
export function compileSelectors(texts: readonly string[]): Selector[] {
  if (texts.some((text) => MALFORMED.test(text.replace(QUOTED, "x")))) return [];
  try {
    const parsed = texts.flatMap((text) => parse(text));
    // A browser that does not know one pseudo-class drops the whole rule.
    const isStandard = parsed.flat().every(isStandardToken);
    return parsed.map((tokens) => compileSelector(tokens, isStandard));
  } catch {
    return [];
  }
}

function compileSelector(tokens: Token[], isStandard: boolean): Selector {
  const certain = tokens.flatMap((token) => (isCertain(token) ? [token] : ANYTHING));
  // css-select takes an element that holds only spaces for empty.
  const query = stringify([certain]).replaceAll(":empty", ":blank");
  const standard = compile(query, OPTIONS);
  let quirky: typeof standard | undefined;
  return {
    text: stringify([tokens]),
    specificity: specificityOf(tokens),
    key: keyOf(tokens.slice(tokens.findLastIndex(isTraversal) + 1)),
    isCertain: isStandard && tokens.every((token) => token.type === "pseudo-element" || isCertain(token)),
    part: tokens.find((token) => token.type === "pseudo-element")?.name,
    matches: (element, hasQuirks) => {
      if (!hasQuirks) return standard(element);
      quirky ??= compile(query, { ...OPTIONS, quirksMode: true });
      return quirky(element);
    },
  };
}

function isCertain(token: Token): boolean {
  if (token.type !== "pseudo") return token.type !== "pseudo-element";
  if (!STRUCTURAL.test(token.name)) return false;
  return Array.isArray(token.data) ? token.data.flat().every(isCertain) : !/\bof\b/.test(token.data ?? "");
}

function isStandardToken(token: Token): boolean {
  if (token.type === "pseudo-element") return !/^-(?!webkit-)/.test(token.name);
  return token.type !== "pseudo" || STRUCTURAL.test(token.name) || STANDARD.test(token.name);
}

/** `.` or `#` if the token was written so, and not as `[class~=…]` or `[id=…]`. */
function signOf(token: Token): string | undefined {
  if (token.type !== "attribute" || token.ignoreCase !== "quirks") return undefined;
  return token.name === "id" ? "#" : ".";
}

function keyOf(compound: readonly Token[]): string {
  const keys = compound.flatMap((token) => {
    if (token.type === "tag") return [token.name];
    return token.type === "attribute" && signOf(token) ? [signOf(token) + token.value] : [];
  });
  return keys.at(-1)?.toLowerCase() ?? "*";
}

function specificityOf(tokens: readonly Token[]): number {
  return tokens.reduce((sum, token) => sum + weightOf(token), 0);
}

function weightOf(token: Token): number {
  if (token.type === "tag" || token.type === "pseudo-element") return TYPE;
  if (token.type === "attribute") return signOf(token) === "#" ? ID : CLASS;
  if (token.type !== "pseudo" || token.name === "where") return 0;
  return Array.isArray(token.data) ? Math.max(...token.data.map(specificityOf)) : CLASS;
}
