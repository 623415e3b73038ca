export interface Declaration {
  /** In lower case, unless it is a custom property. */
  readonly name: string;
  /** Without comments and `!important`. */
  readonly value: string;
  readonly isImportant: boolean;
  /** False if a quote or bracket is left open, so that it would swallow whatever was written after it. */
  readonly isClosed: boolean;
  readonly start: number;
  readonly end: number;
}

export interface Rule {
  /** A nested rule's selectors include those of its parents. */
  readonly selectors: readonly string[];
  /** The at-rules around it, such as `@media print`, outermost first. */
  readonly conditions: readonly string[];
  readonly declarations: Declaration[];
}

export interface Import {
  readonly url: string;
  readonly conditions: readonly string[];
  readonly start: number;
  readonly end: number;
}

export interface ParsedSheet {
  readonly imports: readonly Import[];
  readonly rules: readonly Rule[];
  /** Where the first block starts that nests too much to be read, although a browser would read it. */
  readonly tooNestedAt: number | undefined;
}

/** The text up to a `;`, `{` or `}` that stands outside strings and brackets. */
interface Piece {
  readonly text: string;
  readonly start: number;
  /** Where its stop is. */
  readonly end: number;
  /** Empty at the end of the text. */
  readonly stop: string;
  readonly isClosed: boolean;
}

const TOKEN =
  /\/\*.*?(?:\*\/|$)|\\.|"(?:[^"\\\n]|\\.)*("?)|'(?:[^'\\\n]|\\.)*('?)|url\(\s*[^\s"')][^)]*\)|[()[\]{};,]/gis;
const LEADING = /(?:\s+|\/\*.*?\*\/|<!--|-->)*/sy;
const DECLARATION = /^(-{0,2}[a-z_][\w-]*|--[^\s:]+)\s*:(.*)$/is;
const IMPORTANT = /!\s*important$/i;
const GROUP = /^@(?:media|supports|container|layer|scope)\b/i;
const IMPORT =
  /^@import\s*(?:url\(\s*)?(?:"([^"]*)"|'([^']*)'|([^\s)]+))\s*\)?\s*(layer\b(?:\([^)]*\))?)?\s*(?:supports(\((?:[^()]|\([^()]*\))*\)))?(.*)$/is;
const MAX_NESTING = 20;
/** Each level of nested selector lists multiplies their length. This is the most for them all, in sheet lengths. */
const MAX_EXPANSION = 50;

/** Reads a style sheet as a browser does: what cannot be read is passed over, and spoils nothing else. */
export function parseSheet(css: string): ParsedSheet {
  const imports: Import[] = [];
  const rules: Rule[] = [];
  let mayImport = true;
  let room = css.length * MAX_EXPANSION;
  let tooNestedAt: number | undefined;

  const fits = (written: string, parents: readonly string[]): boolean => {
    if (parents.length === 0) return true;
    if (room >= 0) room -= parents.join(",").length * written.split(/[,&]/).length;
    return room >= 0;
  };

  const readBlock = (from: number, selectors: readonly string[], conditions: readonly string[], depth: number) => {
    let rule: Rule | undefined;
    let at = from;
    while (at < css.length) {
      let piece = readPiece(css, at, depth === 0 ? ";{" : ";{}");
      const isAtRule = piece.text.startsWith("@");
      // Between rules, a stray semicolon is part of the next selector.
      if (!isAtRule && selectors.length === 0) piece = readPiece(css, at, depth === 0 ? "{" : "{}");
      at = piece.end + 1;
      if (piece.stop === "{") {
        mayImport = false;
        rule = undefined;
        if (isAtRule && !GROUP.test(piece.text)) at = skipBlock(css, at);
        else if (depth > MAX_NESTING || !(isAtRule || fits(piece.text, selectors))) {
          tooNestedAt ??= piece.start;
          at = skipBlock(css, at);
        } else if (isAtRule) at = readBlock(at, selectors, [...conditions, piece.text], depth + 1);
        else at = readBlock(at, nest(piece.text, selectors), conditions, depth + 1);
        continue;
      }
      if (mayImport) imports.push(...importOf(piece));
      for (const declaration of selectors.length > 0 ? declarationOf(piece) : []) {
        rule ??= { selectors, conditions, declarations: [] };
        if (rule.declarations.push(declaration) === 1) rules.push(rule);
      }
      if (piece.stop === "}") break;
    }
    return at;
  };
  readBlock(0, [], [], 0);
  return { imports, rules, tooNestedAt };
}

/** Reads a `style` attribute. */
export function parseDeclarations(css: string): Declaration[] {
  return piecesOf(css, ";").flatMap(declarationOf);
}

/** Whether more can be written after this, and not end up inside a string or bracket. */
export function isClosed(css: string): boolean {
  return readPiece(css, 0, "").isClosed;
}

/** Splits at the commas that stand outside strings and brackets. */
export function splitList(css: string): string[] {
  return piecesOf(css, ",").map(({ text }) => text);
}

function piecesOf(css: string, stops: string): Piece[] {
  const pieces: Piece[] = [];
  for (let at = 0; at <= css.length; ) {
    const piece = readPiece(css, at, stops);
    pieces.push(piece);
    at = piece.end + 1;
  }
  return pieces;
}

function readPiece(css: string, from: number, stops: string): Piece {
  LEADING.lastIndex = from;
  LEADING.test(css);
  const start = LEADING.lastIndex;
  const closers: string[] = [];
  let text = "";
  let copiedTo = start;
  let hasOpenString = false;
  const upTo = (end: number, stop: string): Piece => {
    const isClosed = !hasOpenString && closers.length === 0;
    return { text: (text + css.slice(copiedTo, end)).trim(), start, end, stop, isClosed };
  };
  TOKEN.lastIndex = start;
  for (let match = TOKEN.exec(css); match; match = TOKEN.exec(css)) {
    const [token, double, single] = match;
    if (closers.length === 0 && stops.includes(token)) return upTo(match.index, token);
    if (token.startsWith("/*")) {
      text += `${css.slice(copiedTo, match.index)} `;
      copiedTo = TOKEN.lastIndex;
    } else if (double === "" || single === "") hasOpenString = true;
    else if (token === closers.at(-1)) closers.pop();
    else if (token.length === 1 && "([{".includes(token)) closers.push(")]}".charAt("([{".indexOf(token)));
  }
  return upTo(css.length, "");
}

function skipBlock(css: string, from: number): number {
  return readPiece(css, from, "}").end + 1;
}

function nest(written: string, parents: readonly string[]): string[] {
  const selectors = splitList(written);
  if (parents.length === 0) return selectors;
  const parent = `:is(${parents.join(",")})`;
  return selectors.map((own) => (own.includes("&") ? own.replaceAll("&", () => parent) : `${parent} ${own}`));
}

function declarationOf({ text, start, end, isClosed }: Piece): Declaration[] {
  const [, written, rest = ""] = DECLARATION.exec(text) ?? [];
  const value = rest.replace(IMPORTANT, "").trim();
  if (written === undefined || value === "") return [];
  const name = written.startsWith("--") ? written : written.toLowerCase();
  return [{ name, value, isImportant: IMPORTANT.test(rest), isClosed, start, end }];
}

function importOf({ text, start, end }: Piece): Import[] {
  const [, double, single, bare, layer, supports, media = ""] = IMPORT.exec(text) ?? [];
  const url = double ?? single ?? bare;
  if (url === undefined) return [];
  const conditions = [
    ...mediaConditions(media),
    ...(supports ? [`@supports ${supports}`] : []),
    ...(layer ? [`@${layer.replace(/[()]/g, " ").trim()}`] : []),
  ];
  return [{ url, conditions, start, end: end + 1 }];
}

/** What a `media` attribute, or the end of an `@import`, asks for beyond a screen. */
export function mediaConditions(media = ""): string[] {
  return /^\s*(?:all|screen)?\s*$/i.test(media) ? [] : [`@media ${media.trim()}`];
}
