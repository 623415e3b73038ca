const SINGLE_QUOTES = "'‘’‚‛‹›";
const DOUBLE_QUOTES = '"“”„‟«»';

/** What Word, LibreOffice and Google Docs make of what was typed, outside strings. */
const TYPED = new Map([
  ...[..."‐‑‒–—−"].map((dash) => [dash, "-"] as const),
  ...[..."\u00ad\u200b\u200e\u200f\u2060\ufeff"].map((unseen) => [unseen, ""] as const),
  ["≤", "<="],
  ["⇐", "<="],
  ["≥", ">="],
  ["≠", "!="],
]);

/** What can come after a string in an expression. */
const AFTER_STRING =
  /^\s*(?:[),\]=!<>|+*#≤≥≠⇐]|$)|^\s+(?:and|or|then|else|eq|ne|lt|le|gt|ge|to|div|mod|return|satisfies|asc|desc)\b/i;
const CAPITALISED_START = /^(?:(?:[A-Z][a-z][\w-]*|T)\s*\(|(?:For|Let|Some|Every)\s+\$)/;
/** In the last argument of these, single quotes mark the text that is to be written as it is. */
const TAKES_PICTURE = /(?:format-number|format-date|parse-date)\s*$/;
/** Most tokens, in which there is nothing to undo. */
const PLAIN_TOKEN = /\[\[(?! *[A-Z]\w+ +\$)[\w#@$./: -]*\]\]/y;

export interface TypedToken {
  /** Where it ends in the paragraph's text. */
  readonly end: number;
  /** With its brackets. */
  readonly text: string;
}

/** The token that opens at `start`, as it was before autocorrect. Undefined if it is not closed. */
export function readTypedToken(text: string, start: number): TypedToken | undefined {
  PLAIN_TOKEN.lastIndex = start;
  const [plain] = PLAIN_TOKEN.exec(text) ?? [];
  if (plain) return { end: start + plain.length, text: plain };
  let typed = "[[";
  let depth = 0;
  /** For each bracket that is open, whether it is that of a call that takes a picture. */
  const calls: boolean[] = [];
  for (let at = start + 2; at < text.length; at++) {
    const character = text.charAt(at);
    const quotes = [SINGLE_QUOTES, DOUBLE_QUOTES].find((family) => family.includes(character));
    if (quotes) {
      const end = closingQuote(text, at, quotes);
      if (end < 0) return undefined;
      const content = text.slice(at + 1, end);
      const isPicture = calls.at(-1) === true && typed.trimEnd().endsWith(",");
      typed += straightString(isPicture ? straightPicture(content) : content, character, quotes);
      at = end;
    } else if (depth === 0 && text.startsWith("]]", at)) return { end: at + 2, text: `${typed}]]` };
    else {
      if (character === "[") depth++;
      else if (character === "]" && depth > 0) depth--;
      else if (character === "(") calls.push(TAKES_PICTURE.test(typed.slice(-20)));
      else if (character === ")") calls.pop();
      // A sentence's first word gets a capital, and no function or keyword has one.
      const startsWord = !/[\w:$-]$/.test(typed.slice(-1)) && CAPITALISED_START.test(text.slice(at, at + 40));
      typed += startsWord ? character.toLowerCase() : (TYPED.get(character) ?? character.replace(/\s/, " "));
    }
  }
  return undefined;
}

/** A curly apostrophe is the same character as a closing quote, so only what follows tells them apart. */
function closingQuote(text: string, opening: number, quotes: string): number {
  const straight = quotes.charAt(0);
  const exact = text[opening] === straight ? text.indexOf(straight, opening + 1) : -1;
  for (let at = opening + 1; at < text.length; at++) {
    if (at === exact) return at;
    if (!quotes.includes(text.charAt(at)) || !AFTER_STRING.test(text.slice(at + 1, at + 40))) continue;
    // A string that was begun with a straight quote and later edited may end with a curly one.
    if (exact < 0 || text.slice(at, exact).includes("]]")) return at;
  }
  return -1;
}

/** A lone apostrophe, as in "MMM ’yy", is text. */
function straightPicture(picture: string): string {
  return picture.replace(/[‘’‚]([^‘’]*)[‘’]/g, "'$1'");
}

function straightString(content: string, opener: string, quotes: string): string {
  // In French, Word puts a no-break space inside each guillemet.
  const text = opener === "«" ? content.replace(/^[\u00a0\u202f]|[\u00a0\u202f]$/g, "") : content;
  const mark = quotes.charAt(0);
  // A doubled quote stands for one, and autocorrect curls both.
  const single = opener === mark ? text : text.replace(mark === "'" ? /’’/g : /””/g, (pair) => pair.charAt(0));
  return mark + single.replaceAll(mark, mark + mark) + mark;
}
