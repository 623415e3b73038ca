/** What may stand between two pieces of text. Of several in a row, the widest counts. */
export const GAP = { none: 0, betweenDigits: 1, betweenLikes: 2, betweenWords: 3, space: 4, line: 5, paragraph: 6 };

/** The narrow gaps are a space only between these two characters. */
const JOINS = new Map([
  [GAP.betweenDigits, /^\p{N}{2}/u],
  [GAP.betweenLikes, /^(?:\p{L}{2}|\p{N}{2})/u],
  [GAP.betweenWords, /^[\p{L}\p{N}>][\p{L}\p{N}]/u],
]);

const STRIKE = "~~";

/** Collects text as a browser lays it out: gaps collapse, and none is left at either end. */
export class PlainText {
  readonly #pieces: string[] = [];
  #gap = GAP.none;
  #leadingGap = GAP.none;
  #isStruck = false;
  #holdsBlocks = false;
  #size = "";

  /** In pieces: a place to give to `since`. */
  get length(): number {
    return this.#pieces.length;
  }

  get leadingGap(): number {
    return this.#leadingGap;
  }

  get trailingGap(): number {
    return this.#gap;
  }

  /** Whether a block, and not only a line break, has ended a line. */
  get holdsBlocks(): boolean {
    return this.#holdsBlocks;
  }

  since(start: number): string {
    return this.#pieces.slice(start).join("");
  }

  gap(width: number): void {
    this.#gap = Math.max(this.#gap, width);
  }

  /** Digits of two sizes are two numbers, such as dollars and cents. */
  setSize(size: string): void {
    if (size !== this.#size) this.gap(GAP.betweenDigits);
    this.#size = size;
  }

  /** Writes text whose spaces collapse. */
  flow(text: string, isStruck: boolean): void {
    const collapsed = text.replace(/[ \t\r\n\f]+/g, " ");
    if (collapsed.startsWith(" ")) this.gap(GAP.space);
    this.write(collapsed.replace(/^ | $/g, ""), isStruck);
    if (collapsed.endsWith(" ")) this.gap(GAP.space);
  }

  /** Writes text as it is. */
  write(text: string, isStruck = false): void {
    if (text === "") return;
    const separator = this.#separatorBefore(text);
    if (!isStruck || separator.includes("\n")) this.#endStrike();
    this.#pieces.push(separator + (isStruck && !this.#isStruck ? STRIKE : "") + text);
    this.#isStruck = isStruck;
    this.#gap = GAP.none;
  }

  /** Writes a word after the last text, ahead of any gap that follows that. */
  append(word: string): void {
    const gap = this.#gap;
    this.#gap = GAP.space;
    this.write(word);
    this.#gap = Math.max(gap, GAP.betweenWords);
  }

  lineBreak(): void {
    this.#endStrike();
    this.#pieces.push(`${this.#gap >= GAP.line ? this.#separatorBefore("") : ""}\n`);
    this.#gap = GAP.none;
  }

  finish(): string {
    this.#endStrike();
    return this.since(0);
  }

  #endStrike(): void {
    if (this.#isStruck) this.#pieces.push(STRIKE);
    this.#isStruck = false;
  }

  #separatorBefore(text: string): string {
    const last = this.#pieces.at(-1)?.at(-1);
    if (last === undefined) this.#leadingGap = this.#gap;
    if (last === undefined || this.#gap === GAP.none) return "";
    this.#holdsBlocks ||= this.#gap >= GAP.line;
    if (this.#gap >= GAP.line) return "\n".repeat((this.#gap === GAP.line ? 1 : 2) - (last === "\n" ? 1 : 0));
    if (this.#gap === GAP.space) return last === "\n" ? "" : " ";
    return JOINS.get(this.#gap)?.test(last + text.charAt(0)) ? " " : "";
  }
}
