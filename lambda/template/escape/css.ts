import { quote } from "../../source.ts";
import { HOLE, withHoles } from "./url-parts.ts";
import { type FillText, type UrlRange, urlsInText } from "./urls-in-text.ts";

/** Colours, lengths and keywords. Nothing here can end a declaration, open a comment or fetch a URL. */
const PLAIN_VALUE = /^(?:(?:rgba?|hsla?)\([\d\s.,%/deg+-]*\)|[\p{L}\p{N}\s#%.,_+-])*$/iu;
const MAX_PLAIN_LENGTH = 1000;

/** As much of CSS's own tokens as it takes to tell strings and URLs from the rest. */
const CSS_TOKEN =
  /\/\*.*?(?:\*\/|$)|\\.|(?<quote>["'])(?<string>(?:\\.|(?!\k<quote>)[^\\\n])*)\k<quote>?|url\(\s*(?!["'\s])(?<url>(?:\\.|[^\\)])*?)\s*(?:\)|$)|(?<word>@?[\w-]+\(?|[();{}])/dgis;
/** A string straight inside one of these functions is a URL. */
const TAKES_URL = /^(?:url|src|image|(?:-\w+-)?image-set)\($/;
const ESCAPE = /\\(?:([\da-f]{1,6})\s?|\n|(.))/gis;
const UNFINISHED_ESCAPE = /(?<!\\)(?:\\\\)*\\([\da-f]{0,6})$/i;

export interface Css {
  readonly fill: FillText;
  /** The message of an `unsafe-css` warning, if `fill` leaves out this value. */
  check(value: string, index: number): string | undefined;
  /** The index of a value that a backslash would turn into some other part of a URL, or -1. */
  readonly escapedInUrl: number;
}

/** A style sheet or a style attribute. `texts` is the template's own CSS around the values. */
export function compileCss(texts: readonly string[]): Css {
  const css = withHoles(texts);
  const { strings, urls } = stringsAndUrls(css);
  const holes = Array.from(css.matchAll(new RegExp(HOLE, "g")), ({ index: offset }, index) => {
    const holds = ({ start, end }: UrlRange): boolean => start <= offset && offset < end;
    const digits = UNFINISHED_ESCAPE.exec(texts[index] ?? "")?.[1];
    const kind = urls.some(holds) ? "url" : strings.some(holds) && digits !== "" ? "string" : "plain";
    return { kind, afterBackslash: digits === "", afterHexEscape: kind !== "plain" && Boolean(digits) };
  });
  const fill = urlsInText(texts, {
    isImage: true,
    delimiters: /[\s\p{Cc}"'()<>\\{}]/gu,
    find: () => urls,
    decode: decodeEscapes,
    encodeOther: (value, index) => (holes[index]?.kind === "string" ? encodeString(value) : (asPlain(value) ?? "")),
  });
  return {
    fill(given) {
      const filled = fill(given);
      // A space ends the template's "\A", which would otherwise take the value's first digits for its own.
      const values = filled.values.map((value, index) =>
        holes[index]?.afterHexEscape && /^(?:[\da-f]|$)/i.test(value) ? ` ${value}` : value,
      );
      return { ...filled, values };
    },
    check: (value, index) =>
      holes[index]?.kind === "plain" && asPlain(value) === undefined
        ? `${quote(value.trim())} was left out of the style. Outside quotes and url(), only a colour, a length or a keyword can come from data; pick anything else with data-if or a class.`
        : undefined,
    escapedInUrl: holes.findIndex(({ kind, afterBackslash }) => kind === "url" && afterBackslash),
  };
}

function stringsAndUrls(css: string): { strings: UrlRange[]; urls: UrlRange[] } {
  const strings: UrlRange[] = [];
  const urls: UrlRange[] = [];
  const functions: string[] = [];
  let previous = "";
  for (const { groups, indices } of css.matchAll(CSS_TOKEN)) {
    const { string, url } = indices?.groups ?? {};
    const word = groups?.word?.toLowerCase();
    const range = url ?? string;
    if (range) {
      const isUrl = url !== undefined || previous === "@import" || TAKES_URL.test(functions.at(-1) ?? "");
      (isUrl ? urls : strings).push({ start: range[0], end: range[1] });
    }
    if (word?.endsWith("(")) functions.push(word);
    else if (word === ")") functions.pop();
    previous = word ?? previous;
  }
  return { strings, urls };
}

function asPlain(given: string): string | undefined {
  const value = given.trim();
  return value.length <= MAX_PLAIN_LENGTH && PLAIN_VALUE.test(value) ? value.replace(/\s+/g, " ") : undefined;
}

/** Escapes more than a string needs, because mail clients cut styles at ";" and "}" without regard to quotes. */
function encodeString(value: string): string {
  return value
    .trim()
    .replace(/[ \t\n\r\f]+/g, " ")
    .replace(/[\p{Cc}"'\\<>;{}()*\]]/gu, (character) => `\\${character.charCodeAt(0).toString(16)} `);
}

export function decodeEscapes(text: string): string {
  return text.replace(ESCAPE, (_, hex: string | undefined, character: string | undefined) =>
    hex ? String.fromCodePoint(Math.min(Number.parseInt(hex, 16), 0x10ffff)) : (character ?? ""),
  );
}
