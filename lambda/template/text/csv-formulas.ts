import { readDecimal } from "../../decimal.ts";

/** Text from the data, and where it starts in its cell. */
export interface CellValue {
  readonly text: string;
  readonly start: number;
}

/** Spreadsheets in East Asian locales also take the full-width signs. */
const FORMULA_START = /^[\t\r]|^\s*[=+\-@＝＋－＠]/;

const CURRENCY = String.raw`[A-Z]{0,3}\p{Sc}`;
const NO_BREAK = String.raw`[\u00a0\u202f]`;
const NAME = String.raw`\p{L}{1,4}\.?`;
const DIGITS = String.raw`\p{Nd}+(?:(?:[.,'’]|${NO_BREAK})\p{Nd}{2,3})*(?:[.,]\p{Nd}+)?`;
/** What `format-number` and `format-currency` write. It has no operator or bracket, so it can call nothing. */
const AMOUNT = new RegExp(
  String.raw`^[+-]?(?:${CURRENCY}${NO_BREAK}?|${NAME}${NO_BREAK}|%)?${DIGITS}(?:\s?(?:[%‰]|${CURRENCY}[A-Z]{0,2})|${NO_BREAK}${NAME})?$`,
  "u",
);

/** A cell's text, changed if need be so that a spreadsheet runs none of the data in it. */
export function withoutFormula(cell: string, values: readonly CellValue[]): string {
  if (!FORMULA_START.test(cell) || isNumber(cell)) return cell;
  const filled = values.filter(({ text }) => text !== "");
  if (cell.startsWith("=") && values[0]?.start !== 0) return inOwnFormula(cell, filled) ?? `'${cell}`;
  // Two numbers could make a sum: -1-2.
  return filled.length <= 1 && filled.every(({ text }) => isNumber(text)) ? cell : `'${cell}`;
}

/** A formula that the template wrote may have numbers anywhere, and text in its strings. Undefined if it has more. */
function inOwnFormula(cell: string, values: readonly CellValue[]): string | undefined {
  let formula = "";
  let at = 0;
  let isInString = false;
  for (const { text, start } of values) {
    const before = cell.slice(at, start);
    if (before.split('"').length % 2 === 0) isInString = !isInString;
    if (!isInString && !isNumber(text)) return undefined;
    formula += before + text.replaceAll('"', '""');
    at = start + text.length;
  }
  return formula + cell.slice(at);
}

function isNumber(text: string): boolean {
  return readDecimal(text) !== undefined || AMOUNT.test(text.trim());
}
