import type { Place } from "../../source.ts";
import { escapeXmlText } from "../../xml/write.ts";
import type { Evaluation } from "../../xpath/evaluation.ts";
import { HOLE } from "../escape/url-parts.ts";
import { Output } from "../output.ts";
import { fillLine } from "./ics-line.ts";
import { isProperty, type LineValue } from "./ics-values.ts";

const MAX_LINE_OCTETS = 75;
const INDENTED_NAME = /^[ \t]+([A-Z-]+)[:;](?! )/;

/** Writes iCalendar a content line at a time, since what a value needs depends on the whole line. */
export class IcsOutput extends Output {
  readonly #evaluation: Evaluation;
  readonly #checkSize: (bytes: number) => void;
  /** Unfolded, with a `HOLE` for each value. */
  #line = "";
  #values: LineValue[] = [];
  #size = 0;
  /** A line break has been read, and what follows it will tell whether it is a fold. */
  #isAtBreak = true;

  constructor(evaluation: Evaluation, checkSize: (bytes: number) => void) {
    super(escapeXmlText, checkSize);
    this.#evaluation = evaluation;
    this.#checkSize = checkSize;
  }

  override add(literal: string): void {
    const lines = literal.replaceAll(HOLE, "").split(/[\r\n]+/);
    for (const [index, text] of lines.entries()) {
      if (index > 0) this.#isAtBreak = true;
      const isBlankLine = this.#isAtBreak && index < lines.length - 1 && text.trim() === "";
      if (text !== "" && !isBlankLine) this.#append(this.#isAtBreak ? this.#afterBreak(text) : text);
    }
  }

  override addValue(text: string, place: Place): void {
    if (this.#isAtBreak) this.#endLine();
    this.#values.push({ text, place });
    this.#size += text.length;
    this.#append(HOLE);
  }

  override join(): string {
    this.#endLine();
    return super.join();
  }

  /** White space continues the line before, unless it only indents a property, as people do inside a block. */
  #afterBreak(text: string): string {
    if (/^[ \t]/.test(text) && this.#line !== "" && !isProperty(INDENTED_NAME.exec(text)?.[1] ?? "")) {
      return text.slice(1);
    }
    this.#endLine();
    return text.trimStart();
  }

  #append(text: string): void {
    this.#line += text;
    this.#isAtBreak = false;
    this.#size += text.length;
    this.#checkSize(this.#size);
  }

  #endLine(): void {
    const line = fillLine(this.#line, this.#values, this.#evaluation);
    if (line !== "") super.add(`${fold(line)}\r\n`);
    this.#line = "";
    this.#values = [];
    this.#size = 0;
  }
}

/** Never inside a character. */
function fold(line: string): string {
  if (Buffer.byteLength(line) <= MAX_LINE_OCTETS) return line;
  const bytes = Buffer.from(line);
  const parts: string[] = [];
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    end = start + MAX_LINE_OCTETS - (start === 0 ? 0 : 1);
    while (((bytes[end] ?? 0) & 0xc0) === 0x80) end--;
    parts.push(bytes.toString("utf8", start, end));
  }
  return parts.join("\r\n ");
}
