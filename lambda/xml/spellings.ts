import { NAME_LATER, NAME_START } from "./characters.ts";
import { type Codes, codeSet, isAmbiguous } from "./codes.ts";

const NAME = new RegExp(`[${NAME_START}:][${NAME_LATER}:]*`, "uy");
const AFTER_NAME = codeSet(/[ \t\n/>=]/);

/** A name as a document writes it. */
export interface Spelling {
  readonly text: string;
  readonly length: number;
  /** Where the document first has it. */
  readonly start: number;
  readonly ambiguous: boolean;
  /** The name that came after this one last time. */
  follower: Spelling | undefined;
}

/** Reads the names in a document. Rows repeat theirs in the same order, so most are found by checking one guess. */
export class Spellings {
  readonly #text: string;
  readonly #codes: Codes;
  readonly #known = new Map<string, Spelling>();
  #last: Spelling | undefined;

  constructor(text: string, codes: Codes) {
    this.#text = text;
    this.#codes = codes;
  }

  /** The name that starts at `at`, if one does. */
  read(at: number): Spelling | undefined {
    const guess = this.#last?.follower;
    const name = guess !== undefined && this.standsAt(guess, at) ? guess : this.#lookUp(at);
    this.#last = name;
    return name;
  }

  /** Whether the whole of the name at `at` is `name`. */
  standsAt(name: Spelling, at: number): boolean {
    const codes = this.#codes;
    const end = at + name.length;
    if (end >= this.#text.length || AFTER_NAME[codes.bytes[end] ?? 0] === 0) return false;
    return name.ambiguous ? this.#text.startsWith(name.text, at) : codes.repeats(name.start, at, name.length);
  }

  #lookUp(start: number): Spelling | undefined {
    NAME.lastIndex = start;
    if (!NAME.test(this.#text)) return undefined;
    const text = this.#text.slice(start, NAME.lastIndex);
    let name = this.#known.get(text);
    if (!name) {
      name = { text, length: text.length, start, ambiguous: isAmbiguous(text), follower: undefined };
      this.#known.set(text, name);
    }
    if (this.#last) this.#last.follower = name;
    return name;
  }
}
