/** Stands for any character beyond Latin-1. It is neither markup nor part of a name. */
const WIDE = 0x80;
/** Ends the text, and stands for U+FFFE and U+FFFF. XML forbids all three, so every loop stops here. */
const FORBIDDEN = 0;
const BEYOND_LATIN1 = /[\u0100-\uffff]/;

// Reading is synchronous, so documents can take turns with one buffer. Allocating one costs as much as a small file.
const MAX_SHARED_BYTES = 1024 * 1024;
let shared: Codes | undefined;

/** A text as one byte for each character, which a loop reads several times as fast as it reads a string. */
export class Codes {
  readonly bytes: Buffer;
  readonly #words: DataView;

  private constructor(capacity: number) {
    this.bytes = Buffer.allocUnsafeSlow(capacity);
    this.#words = new DataView(this.bytes.buffer);
  }

  /** The result holds until the next call. `text` has no lone surrogates. */
  static of(text: string): Codes {
    shared ??= new Codes(MAX_SHARED_BYTES);
    const codes = text.length < MAX_SHARED_BYTES ? shared : new Codes(text.length + 1);
    const { bytes } = codes;
    if (BEYOND_LATIN1.test(text)) narrow(text, bytes);
    else bytes.write(text, "latin1");
    bytes[text.length] = FORBIDDEN;
    return codes;
  }

  /** Whether the `length` bytes at `at` repeat those at `earlier`. All must lie within the text. */
  repeats(earlier: number, at: number, length: number): boolean {
    if (length < 4) {
      for (let index = 0; index < length; index++) {
        if (this.bytes[earlier + index] !== this.bytes[at + index]) return false;
      }
      return true;
    }
    const words = this.#words;
    const last = length - 4;
    for (let index = 0; index < last; index += 4) {
      if (words.getInt32(earlier + index, true) !== words.getInt32(at + index, true)) return false;
    }
    return words.getInt32(earlier + last, true) === words.getInt32(at + last, true);
  }

  /** The first offset from `at` whose character is not in `set`. */
  skip(set: Uint8Array, at: number): number {
    const { bytes } = this;
    let end = at;
    while (set[bytes[end] ?? FORBIDDEN] === 1) end++;
    return end;
  }
}

/** The characters that match, as a table for `skip`. */
export function codeSet(pattern: RegExp): Uint8Array {
  const set = new Uint8Array(256);
  for (let code = 0; code < set.length; code++) if (pattern.test(String.fromCharCode(code))) set[code] = 1;
  return set;
}

/** Whether two texts can differ where their codes are the same. */
export function isAmbiguous(text: string): boolean {
  return BEYOND_LATIN1.test(text);
}

function narrow(text: string, bytes: Uint8Array): void {
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    bytes[at] = code <= 0xff ? code : code < 0xfffe ? WIDE : FORBIDDEN;
  }
}
