import { EXCERPT_REACH, type Position, positionAt, type Source } from "../source.ts";

/** A stretch of a file that holds all that a message would quote of the offsets from `first` to `last`. */
export interface Excerpt {
  readonly first: number;
  readonly last: number;
  readonly text: string;
  /** Where the text starts in the file. */
  readonly start: { readonly offset: number; readonly line: number; readonly column: number };
}

/** One more character shows whether the line goes on. */
const MARGIN = EXCERPT_REACH + 1;

/** The parts of `source` that explain these offsets. */
export function excerptsAround(source: Source, offsets: readonly number[]): Excerpt[] {
  const runs: { readonly first: number; last: number }[] = [];
  for (const offset of Int32Array.from(offsets).sort()) {
    const run = runs.at(-1);
    if (run && offset - run.last <= 2 * MARGIN) run.last = offset;
    else runs.push({ first: offset, last: offset });
  }
  return runs.map(({ first, last }) => {
    const offset = Math.max(0, first - MARGIN);
    const { line, column } = positionAt(source, offset);
    return { first, last, text: source.text.slice(offset, last + MARGIN), start: { offset, line, column } };
  });
}

/** A file of which only excerpts are at hand. They give the positions that the whole would. */
export class ExcerptedSource implements Source {
  readonly file: string;
  /** Only what comes before the document element, where a DOCTYPE would be. */
  readonly text: string;
  readonly #excerpts: (Excerpt & Source)[] = [];

  constructor(file: string, prolog: string) {
    this.file = file;
    this.text = prolog;
  }

  add(excerpts: readonly Excerpt[]): void {
    for (const excerpt of excerpts) this.#excerpts.push({ ...excerpt, file: this.file });
  }

  position(offset: number): Position {
    const excerpt = this.#excerpts.findLast(({ first, last }) => first <= offset && offset <= last);
    return excerpt ? positionAt(excerpt, offset - excerpt.start.offset) : { file: this.file };
  }
}
