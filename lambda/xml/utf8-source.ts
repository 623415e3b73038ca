import type { Source } from "../source.ts";

// Small strings are the quickest to make, but thousands of them make the collector enlarge the heap. Node keeps a
// string of a megabyte outside it.
const SMALL_PAGE_BITS = 14;
const LARGE_PAGE_BITS = 20;
const BEYOND_ASCII = /[\x80-\xff]/;

/**
 * A document that stays in UTF-8, and is decoded as it is needed. One string of the whole would double its memory, and
 * a single "€" would make every value that is cut from it twice as large.
 */
export class Utf8Source implements Source {
  readonly file: string;
  readonly bytes: Buffer;
  /** The bytes as Latin-1. Cutting a value from a string is several times as quick as decoding it. */
  readonly #pages: (string | undefined)[];
  readonly #pageBits: number;
  #text: string | undefined;
  /** Counting on from here keeps a walk through all the elements linear. */
  #lastFound = { byte: 0, offset: 0 };

  /** `bytes` are valid UTF-8, and must not change. */
  constructor(file: string, bytes: Buffer) {
    this.file = file;
    this.bytes = bytes;
    this.#pageBits = bytes.length >> LARGE_PAGE_BITS ? LARGE_PAGE_BITS : SMALL_PAGE_BITS;
    this.#pages = new Array((bytes.length >> this.#pageBits) + 1);
  }

  get text(): string {
    this.#text ??= this.bytes.toString();
    return this.#text;
  }

  /** The text between two byte offsets. */
  slice(start: number, end: number): string {
    const text = this.ascii(start, end);
    return BEYOND_ASCII.test(text) ? this.decode(start, end) : text;
  }

  /** Like `slice`, and quicker where the text is known to be ASCII. */
  ascii(start: number, end: number): string {
    const index = start >> this.#pageBits;
    const pageStart = index << this.#pageBits;
    if (end - pageStart > 1 << this.#pageBits) return this.bytes.toString("latin1", start, end);
    const page = this.#pages[index] ?? this.#readPage(index);
    return page.slice(start - pageStart, end - pageStart);
  }

  /** Like `slice`, and quicker where the text is known not to be ASCII. */
  decode(start: number, end: number): string {
    return this.bytes.toString("utf8", start, end);
  }

  /** Where the character at a byte offset is in `text`. */
  offsetOf(byte: number): number {
    const last = this.#lastFound;
    const between = this.decode(Math.min(last.byte, byte), Math.max(last.byte, byte)).length;
    this.#lastFound = { byte, offset: last.offset + (byte < last.byte ? -between : between) };
    return this.#lastFound.offset;
  }

  #readPage(index: number): string {
    const page = this.bytes.toString("latin1", index << this.#pageBits, (index + 1) << this.#pageBits);
    this.#pages[index] = page;
    return page;
  }
}
