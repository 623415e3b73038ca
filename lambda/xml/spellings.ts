import { byteSet, NAME_LATER, NAME_START, skip } from "./characters.ts";
import type { Utf8Source } from "./utf8-source.ts";

const NAME = new RegExp(`^[${NAME_START}:][${NAME_LATER}:]*$`, "u");
const NAME_BYTES = byteSet(/[\w.:\x80-\xff-]/);

/** A name as a document writes it. */
export interface Spelling {
  readonly text: string;
  /** Where the document first has it, and how many bytes it takes. */
  readonly start: number;
  readonly length: number;
  /** The name that came after this one last time. */
  follower: Spelling | undefined;
}

/** Reads the names in a document. Rows repeat theirs in the same order, so most are found by checking one guess. */
export class Spellings {
  readonly #source: Utf8Source;
  readonly #bytes: Uint8Array;
  readonly #words: DataView;
  readonly #known = new Map<string, Spelling>();
  #last: Spelling | undefined;

  constructor(source: Utf8Source) {
    const { bytes } = source;
    this.#source = source;
    this.#bytes = bytes;
    this.#words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** The name that starts at `at`, if one does. */
  read(at: number): Spelling | undefined {
    const guess = this.#last?.follower;
    const name = guess !== undefined && this.standsAt(guess, at) ? guess : this.#lookUp(at);
    this.#last = name;
    return name;
  }

  /** Whether the whole of the name at `at` is this one. */
  standsAt({ start, length }: Spelling, at: number): boolean {
    const bytes = this.#bytes;
    if (at + length >= bytes.length || NAME_BYTES[bytes[at + length] ?? 0] === 1) return false;
    if (length < 4) {
      for (let index = 0; index < length; index++) if (bytes[start + index] !== bytes[at + index]) return false;
      return true;
    }
    // Four bytes at a time. The last four may overlap those before.
    const words = this.#words;
    const last = length - 4;
    for (let index = 0; index < last; index += 4) {
      if (words.getInt32(start + index, true) !== words.getInt32(at + index, true)) return false;
    }
    return words.getInt32(start + last, true) === words.getInt32(at + last, true);
  }

  #lookUp(start: number): Spelling | undefined {
    const end = skip(NAME_BYTES, this.#bytes, start);
    const text = this.#source.slice(start, end);
    let name = this.#known.get(text);
    if (!name) {
      if (!NAME.test(text)) return undefined;
      name = { text, start, length: end - start, follower: undefined };
      this.#known.set(text, name);
    }
    if (this.#last) this.#last.follower = name;
    return name;
  }
}
