const CHUNK_LENGTH = 8 * 1024;

/**
 * Builds a long string. Adding strings makes a tree of small pieces, which is several times the size of its text and
 * slow to collect, so the pieces are flattened a chunk at a time while they are young.
 */
export class Chunks {
  readonly #finished: string[] = [];
  readonly #onChunk: ((bytes: number) => void) | undefined;
  #bytes = 0;
  #current = "";

  /** `onChunk` learns the size so far in UTF-8, and may throw. */
  constructor(onChunk?: (bytes: number) => void) {
    this.#onChunk = onChunk;
  }

  add(text: string): void {
    this.#current += text;
    if (this.#current.length > CHUNK_LENGTH) this.#finish();
  }

  join(): string {
    this.#finish();
    return this.#finished.join("");
  }

  // Measuring the string is also what flattens it.
  #finish(): void {
    this.#bytes += Buffer.byteLength(this.#current);
    this.#onChunk?.(this.#bytes);
    this.#finished.push(this.#current);
    this.#current = "";
  }
}

/**
 * V8 keeps joined strings as a tree of pieces, and a slice as a view that holds on to its whole source, at two bytes a
 * character if that needs them anywhere. A copy stands alone, is as narrow as it can be, and is quicker to write out.
 */
export function copyOf(text: string): string {
  return Buffer.from(text).toString();
}
