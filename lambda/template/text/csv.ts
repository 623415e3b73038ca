import { TemplateError } from "../../errors.ts";
import { type Place, positionOf } from "../../source.ts";
import { escapeXmlText } from "../../xml/write.ts";
import { Output } from "../output.ts";
import { type CellValue, withoutFormula } from "./csv-formulas.ts";

/** In order of preference where a line has as many of one as of another: a comma is the likeliest to be mere text. */
const SEPARATORS = ["\t", ";", ","];
const QUOTED_CELL = /(?=")(?<=(?:^|[\t;,\r\n]) *)"(?:[^"]|"")*"/g;

export interface Dialect {
  readonly separator: string;
  /** Matches a cell that must be quoted. */
  readonly special: RegExp;
}

/** `wording` is the template's own text. A title or a single column has no separator, so the next lines are tried. */
export function dialectOf(wording: string): Dialect {
  const lines = wording
    .replace(/^[\r\n]+/, "")
    .replace(QUOTED_CELL, "")
    .split(/[\r\n]+/);
  const index = lines.findIndex((line) => SEPARATORS.some((one) => line.includes(one)));
  const count = (separator: string): number => lines[index]?.split(separator).length ?? 0;
  const separator = index < 0 ? "," : SEPARATORS.reduce((best, one) => (count(one) > count(best) ? one : best));
  // Where the first line does not tell a reader which it is, the reader may guess any.
  const guesses = index === 0 ? separator : SEPARATORS.join("");
  return { separator, special: new RegExp(`["\\r\\n${guesses}]|^\\uFEFF`) };
}

/**
 * Writes CSV a cell at a time. Whether a cell needs quotes depends on all of it, and markers can put one together from
 * anywhere, so the template's text is read as it arrives. A cell without values stays as it was written.
 */
export class CsvOutput extends Output {
  readonly #dialect: Dialect;
  readonly #checkSize: (bytes: number) => void;
  /** The template's share of the cell, with its quotes. */
  #written = "";
  /** What the cell says. */
  #text = "";
  #values: CellValue[] = [];
  #quotes: "none" | "open" | "justClosed" | "closed" = "none";
  #startsRow = true;
  #lastPlace: Place | undefined;

  constructor(dialect: Dialect, checkSize: (bytes: number) => void) {
    super(escapeXmlText, checkSize);
    this.#dialect = dialect;
    this.#checkSize = checkSize;
  }

  override add(literal: string): void {
    for (const character of literal) {
      const endsCell = character === this.#dialect.separator || character === "\n" || character === "\r";
      if (endsCell && this.#quotes !== "open") this.#endCell(character);
      else this.#read(character);
    }
    this.#checkSize(this.#text.length);
  }

  override addValue(text: string, place: Place): void {
    this.#values.push({ text, start: this.#text.length });
    this.#text += text;
    this.#lastPlace = place;
    if (this.#quotes === "justClosed") this.#quotes = "closed";
  }

  override join(): string {
    if (this.#quotes === "open" && this.#values.length > 0) {
      throw new TemplateError(
        'A quote that opens a cell before this token is never closed. Close it, or leave it out: cells get quotes where they need them. Inside quotes, write " as "".',
        this.#lastPlace && positionOf(this.#lastPlace),
      );
    }
    this.#endCell("");
    return super.join();
  }

  #read(character: string): void {
    this.#written += character;
    const quotes = this.#quotes;
    if (character === '"' && quotes === "open") this.#quotes = "justClosed";
    else if (character === '"' && quotes === "none" && this.#values.length === 0 && this.#text.trim() === "") {
      this.#quotes = "open";
      this.#text = "";
    } else {
      if (quotes === "justClosed") this.#quotes = character === '"' ? "open" : "closed";
      this.#text += character;
    }
  }

  #endCell(ending: string): void {
    const endsRow = ending !== this.#dialect.separator;
    super.add((this.#values.length === 0 ? this.#written : this.#encoded(this.#startsRow && endsRow)) + ending);
    this.#written = this.#text = "";
    if (this.#values.length > 0) this.#values = [];
    this.#quotes = "none";
    this.#startsRow = endsRow;
  }

  #encoded(isWholeRow: boolean): string {
    const text = withoutFormula(this.#text, this.#values);
    // Readers skip a blank line.
    const needsQuotes = this.#quotes !== "none" || this.#dialect.special.test(text) || (isWholeRow && text === "");
    return needsQuotes ? `"${text.replaceAll('"', '""')}"` : text;
  }
}
