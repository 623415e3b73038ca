import { quote } from "../../source.ts";
import { type CharacterSet, characterSet, classOfEscape, type Range } from "./character-sets.ts";

export interface Repeat {
  readonly kind: "repeat";
  readonly body: Term;
  readonly min: number;
  readonly max: number;
  readonly greedy: boolean;
}

export type Term =
  | Repeat
  | { readonly kind: "character"; readonly has: CharacterSet }
  | { readonly kind: "anchor"; readonly holds: (text: string, at: number) => boolean }
  | { readonly kind: "series" | "choice"; readonly terms: readonly Term[] }
  | { readonly kind: "group"; readonly group: number; readonly body: Term }
  | { readonly kind: "reference"; readonly group: number; readonly ignoreCase: boolean };

/** A pattern, flags or a replacement that cannot be used. The call adds the position and the error's name. */
export class PatternFault extends Error {}

/** Parsing recurses, and a pattern may come from the data. */
const MAX_DEPTH = 100;
const CONTROL_ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };
const SIMPLE_QUANTIFIERS: Readonly<Record<string, Range>> = { "?": [0, 1], "*": [0, Infinity], "+": [1, Infinity] };

/** Reads a regular expression as "XPath Functions and Operators 3.1", section 5.6.1, defines it. */
export function parsePattern(pattern: string, flags: string): { term: Term; groups: number } {
  if (!/^[smixq]*$/.test(flags)) {
    throw new PatternFault(`${quote(flags)} are not valid flags. Use s, m, i, x or q; replace() replaces every match.`);
  }
  const parser = new PatternParser(pattern, flags);
  return { term: parser.whole(), groups: parser.groups };
}

class PatternParser {
  groups = 0;
  readonly #pattern: string;
  readonly #flags: string;
  readonly #ignoreCase: boolean;
  readonly #characters: readonly string[];
  readonly #closedGroups = new Set<number>();
  #at = 0;

  constructor(pattern: string, flags: string) {
    this.#pattern = pattern;
    this.#flags = flags;
    this.#ignoreCase = flags.includes("i");
    this.#characters = flags.includes("x") && !flags.includes("q") ? withoutSpace(pattern) : [...pattern];
  }

  whole(): Term {
    if (this.#flags.includes("q")) return { kind: "series", terms: this.#characters.map((one) => this.#literal(one)) };
    const term = this.#choice(0);
    if (this.#peek() !== "") throw this.#fault('")" closes no group. For the bracket itself, write \\).');
    return term;
  }

  #choice(depth: number): Term {
    const branches: Term[] = [];
    do {
      const terms: Term[] = [];
      while (!["", "|", ")"].includes(this.#peek())) terms.push(this.#quantified(this.#atom(depth)));
      branches.push({ kind: "series", terms });
    } while (this.#skip("|"));
    return { kind: "choice", terms: branches };
  }

  #quantified(body: Term): Term {
    const simple = SIMPLE_QUANTIFIERS[this.#peek()];
    if (!simple && this.#peek() !== "{") return body;
    if (simple) this.#take();
    const [min, max] = simple ?? this.#counts();
    return { kind: "repeat", body, min, max, greedy: !this.#skip("?") };
  }

  #counts(): Range {
    const [, least, comma, most] = /^(\d+)(,?)(\d*)$/.exec(this.#braced()) ?? [];
    const [min, max] = [Number(least), comma ? Number(most || Infinity) : Number(least)];
    if (min <= max) return [min, max];
    throw this.#fault('Write a count as {2}, {2,} or {2,5}. For "{" itself, write \\{.');
  }

  #atom(depth: number): Term {
    const character = this.#take();
    const multiline = this.#flags.includes("m");
    if (character === "(") return this.#group(depth + 1);
    if (character === "[") return { kind: "character", has: this.#class(depth + 1) };
    if (character === "^") return { kind: "anchor", holds: multiline ? startsLine : (_, at) => at === 0 };
    if (character === "$") return { kind: "anchor", holds: multiline ? endsLine : (text, at) => at === text.length };
    if (character === ".") return { kind: "character", has: this.#flags.includes("s") ? () => true : isWithinLine };
    if ("?*+{}]".includes(character)) {
      throw this.#fault(`"${character}" cannot stand there. For the character itself, write \\${character}.`);
    }
    if (character !== "\\") return this.#literal(character);
    if (/[1-9]/.test(this.#peek())) return this.#reference();
    const escaped = this.#escape();
    if (typeof escaped === "number") return this.#literal(String.fromCodePoint(escaped));
    return { kind: "character", has: characterSet([], [escaped], false) };
  }

  #literal(character: string): Term {
    const own = codeOf(character);
    return { kind: "character", has: this.#ignoreCase ? characterSet([[own, own]], [], true) : (code) => code === own };
  }

  #group(depth: number): Term {
    this.#checkDepth(depth);
    const captures = !this.#skip("?");
    if (!captures && !this.#skip(":")) {
      throw this.#fault('XPath has no look-around, named groups or inline flags: "(?" can only start "(?:".');
    }
    const group = captures ? ++this.groups : 0;
    const body = this.#choice(depth);
    if (!this.#skip(")")) throw this.#fault('A "(" is not closed. For the bracket itself, write \\(.');
    this.#closedGroups.add(group);
    return captures ? { kind: "group", group, body } : body;
  }

  /** Further digits belong to the number for as long as that many groups have been opened. */
  #reference(): Term {
    let group = Number(this.#take());
    while (/\d/.test(this.#peek()) && group * 10 + Number(this.#peek()) <= this.groups) {
      group = group * 10 + Number(this.#take());
    }
    if (!this.#closedGroups.has(group)) throw this.#fault(`\\${group} needs a group ${group} that ends before it.`);
    return { kind: "reference", group, ignoreCase: this.#ignoreCase };
  }

  #class(depth: number): CharacterSet {
    this.#checkDepth(depth);
    const negated = this.#skip("^");
    const ranges: Range[] = [];
    const classes: string[] = [];
    do {
      const isBareHyphen = this.#peek() === "-";
      const first = this.#member();
      if (typeof first === "string") classes.push(first);
      else ranges.push([first, this.#rangeEnd(first, isBareHyphen)]);
    } while (this.#peek() !== "]" && this.#peek() + this.#peek(1) !== "-[");
    const excluded = this.#skip("-") && this.#skip("[") ? this.#class(depth + 1) : undefined;
    if (!this.#skip("]")) throw this.#fault("What is subtracted must come last in its class, as in [a-z-[aeiou]].");
    const has = characterSet(ranges, classes, this.#ignoreCase);
    return negated || excluded ? (code) => has(code) !== negated && !excluded?.(code) : has;
  }

  #rangeEnd(first: number, isBareHyphen: boolean): number {
    const after = this.#peek(1);
    if (this.#peek() !== "-" || after === "[" || after === "]" || after + this.#peek(2) === "-[") return first;
    this.#take();
    const last = this.#member();
    if (typeof last === "number" && last >= first && after !== "-" && !isBareHyphen) return last;
    throw this.#fault('A range must run from a character to a later one. For "-" itself, write \\-.');
  }

  /** A code point, or a JavaScript character class. */
  #member(): number | string {
    const character = this.#take();
    if (character === "") throw this.#fault('A "[" is not closed. For the bracket itself, write \\[.');
    if ("[]".includes(character)) throw this.#fault(`In a class, write "${character}" as \\${character}.`);
    return character === "\\" ? this.#escape() : codeOf(character);
  }

  #escape(): number | string {
    const letter = this.#take();
    if (/[-nrt\\|.?*+(){}[\]^$]/.test(letter)) return codeOf(CONTROL_ESCAPES[letter] ?? letter);
    const name = /p/i.test(letter) ? this.#braced() : undefined;
    const found = classOfEscape(letter, name);
    if (found) return found;
    if (name !== undefined) throw this.#fault("Name a Unicode category or block, as in \\p{Lu} or \\p{IsGreek}.");
    if (letter === "b") throw this.#fault("XPath has no \\b. Write (^|\\W) before a word, and (\\W|$) after it.");
    throw this.#fault(`XPath has no \\${letter}. Write the character without "\\", or \\\\ for a backslash.`);
  }

  /** What stands between braces here, or "" if there are none. */
  #braced(): string {
    const end = this.#characters.indexOf("}", this.#at);
    if (!this.#skip("{") || end < 0) return "";
    const inside = this.#characters.slice(this.#at, end).join("");
    this.#at = end + 1;
    return inside;
  }

  #checkDepth(depth: number): void {
    if (depth > MAX_DEPTH) throw this.#fault(`Its brackets nest more than ${MAX_DEPTH} deep. Simplify it.`);
  }

  #peek(ahead = 0): string {
    return this.#characters[this.#at + ahead] ?? "";
  }

  #take(): string {
    return this.#characters[this.#at++] ?? "";
  }

  #skip(character: string): boolean {
    return this.#peek() === character && this.#take() !== "";
  }

  #fault(reason: string): PatternFault {
    return new PatternFault(`${quote(this.#pattern)} is not a valid pattern. ${reason}`);
  }
}

/** The flag `x` drops white space, except within a class. */
function withoutSpace(pattern: string): string[] {
  const kept: string[] = [];
  let depth = 0;
  let escaped = false;
  for (const character of pattern) {
    if (depth === 0 && " \t\n\r".includes(character)) continue;
    if (!escaped && character === "[") depth++;
    if (!escaped && character === "]") depth--;
    escaped = !escaped && character === "\\";
    kept.push(character);
  }
  return kept;
}

function codeOf(character: string): number {
  return character.codePointAt(0) ?? 0;
}

function isWithinLine(code: number): boolean {
  return code !== 0x0a && code !== 0x0d;
}

// A line break at the very end starts no further line.
function startsLine(text: string, at: number): boolean {
  return at === 0 || (text[at - 1] === "\n" && at < text.length);
}

function endsLine(text: string, at: number): boolean {
  return at === text.length ? text[at - 1] !== "\n" : text[at] === "\n";
}
