/** A place in a file. Lines and columns count from 1. */
export interface Position {
  readonly file?: string | undefined;
  readonly line?: number | undefined;
  readonly column?: number | undefined;
  /** The source line, with a caret under the column. */
  readonly excerpt?: string | undefined;
}

interface KnownPosition {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly excerpt: string;
}

/** The decoded text of a file, kept so that an offset can be explained. */
export interface Source {
  readonly file: string;
  readonly text: string;
  /** For a file of a template, its path from the template's folder. The paths that it names start there. */
  readonly path?: string | undefined;
  /** Where the text starts, if it is only a stretch of the file. */
  readonly start?: { readonly line: number; readonly column: number };
}

/** A position that has not been worked out yet, because most are never reported. */
export interface Place {
  readonly source: Source;
  readonly offset: number;
}

export function positionOf({ source, offset }: Place): KnownPosition {
  return positionAt(source, offset);
}

/** Characters shown on each side of the caret: exported XML is often one very long line. */
export const EXCERPT_REACH = 60;

export function positionAt(source: Source, offset: number): KnownPosition {
  const { file, text, start = { line: 1, column: 1 } } = source;
  const { line: lineInText, lineStart } = lineAt(source, offset);
  const line = lineInText + start.line - 1;
  const column = offset - lineStart + (lineInText === 1 ? start.column : 1);
  const from = Math.max(lineStart, offset - EXCERPT_REACH);
  const before = (from > lineStart ? "…" : "") + printable(text.slice(from, offset));
  const after = printable(text.slice(offset, offset + EXCERPT_REACH).replace(/[\r\n].*/s, ""));
  const gutter = " ".repeat(String(line).length);
  const excerpt = `${line} | ${before}${after}\n${gutter} | ${" ".repeat([...before].length)}^`;
  return { file, line, column, excerpt };
}

/** Where each line starts, as far as a source has been read. Every record of a large file may ask for its line. */
const lineStarts = new WeakMap<Source, number[]>();

function lineAt(source: Source, offset: number): { line: number; lineStart: number } {
  const starts = lineStarts.get(source) ?? [0];
  lineStarts.set(source, starts);
  const lineBreak = /\r\n?|\n/g;
  for (let last = starts.at(-1) ?? 0; last <= offset; starts.push(last)) {
    lineBreak.lastIndex = last;
    last = lineBreak.test(source.text) ? lineBreak.lastIndex : Number.POSITIVE_INFINITY;
  }
  let low = 0;
  for (let high = starts.length - 1; high - low > 1; ) {
    const middle = (low + high) >> 1;
    if ((starts[middle] ?? 0) <= offset) low = middle;
    else high = middle;
  }
  return { line: low + 1, lineStart: starts[low] ?? 0 };
}

/** `file:line:column`, as far as each is known. */
export function describePosition({ file, line, column }: Position): string {
  return [file, line, column].filter((part) => part !== undefined).join(":");
}

/** A value for a message: quoted, on one line and short. */
export function quote(value: string): string {
  return `"${printable(value.length > 80 ? `${value.slice(0, 80)}…` : value)}"`;
}

/** A character that cannot be shown, as in `U+200B`. */
export function codePointName(code: number): string {
  return `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
}

/** Control characters in a message could drive the reader's terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, " ");
}
