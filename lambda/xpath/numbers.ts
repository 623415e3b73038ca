import { compareDecimals, type Decimal, negated, readDecimal } from "../decimal.ts";
import type { Syntax } from "./syntax.ts";

/** A JavaScript number holds any decimal of this many digits. */
export const MAX_EXACT_DIGITS = 15;
/** It also holds every whole number up to this. */
const MAX_EXACT_WHOLE = 2 ** 53;

export function textToNumber(text: string): number {
  return shortAmount(text) ?? Number(readDecimal(text));
}

const ZERO = 0x30;
const POINT = 0x2e;

/** A shortcut for a few digits with at most a point between them. Both sides of the division are exact, so it rounds as `Number` does. */
function shortAmount(text: string): number | undefined {
  const { length } = text;
  if (length === 0 || length > MAX_EXACT_DIGITS) return undefined;
  let units = 0;
  let scale = 0;
  for (let at = 0; at < length; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) {
      units = units * 10 + (code - ZERO);
      scale *= 10;
    } else if (code === POINT && scale === 0 && at > 0) scale = 1;
    else return undefined;
  }
  return scale === 0 ? units : units / scale;
}

/** NaN unless the text is a number, and too short to lose a digit as one. Such numbers can be ordered as they are. */
export function shortTextToNumber(text: string): number {
  return text.length <= MAX_EXACT_DIGITS ? textToNumber(text) : Number.NaN;
}

/** The digits of a number that the template writes out, perhaps with a minus sign. */
export function writtenNumber(syntax: Syntax): Decimal | undefined {
  if (syntax.kind === "number") return readDecimal(syntax.text);
  const operand = syntax.kind === "negate" ? writtenNumber(syntax.operand) : undefined;
  return operand && negated(operand);
}

/** Whether `decimal` can become a number, and still print as it did and differ from the next whole number. */
export function fitsNumber(decimal: Decimal): boolean {
  if (decimal.length <= MAX_EXACT_DIGITS) return true;
  const number = Number(decimal);
  const printed = Math.abs(number) < MAX_EXACT_WHOLE ? readDecimal(numberToText(number)) : undefined;
  return printed !== undefined && compareDecimals(printed, decimal) === 0;
}

/** Never an exponent. Beyond the exact whole digits, at most 15 significant ones, which hides binary noise. */
export function numberToText(number: number): string {
  const plain = String(number);
  if (plain.length <= MAX_EXACT_DIGITS && !plain.includes("e")) return plain;
  const size = Math.abs(number);
  if (size >= 10 ** MAX_EXACT_DIGITS && size <= MAX_EXACT_WHOLE) return number.toFixed(0);
  const [mantissa = "", exponent] = size.toExponential(MAX_EXACT_DIGITS - 1).split("e");
  const digits = mantissa.replace(".", "").replace(/0+$/, "");
  const whole = Number(exponent) + 1;
  const sign = number < 0 ? "-" : "";
  if (whole <= 0) return `${sign}0.${"0".repeat(-whole)}${digits}`;
  if (whole >= digits.length) return sign + digits.padEnd(whole, "0");
  return `${sign}${digits.slice(0, whole)}.${digits.slice(whole)}`;
}

// The data holds decimals, and in binary 100.1 - 100 is 0.0999999999999943. So where both operands are short decimals,
// these work on whole numbers of their smallest unit, which is exact.

/** The largest power of ten that a JavaScript number holds exactly. */
const MAX_SCALE = 1e22;
const MAX_UNITS = 1e15;

/** The smallest power of ten that makes `number` whole, or NaN if it is not a short decimal. */
function scaleOf(number: number): number {
  for (let scale = 1; scale <= MAX_SCALE && Math.abs(number) * scale < MAX_UNITS; scale *= 10) {
    if (Math.round(number * scale) / scale === number) return scale;
  }
  return Number.NaN;
}

function commonScale(a: number, b: number): number | undefined {
  const scale = Math.max(scaleOf(a), scaleOf(b));
  return (Math.abs(a) + Math.abs(b)) * scale < MAX_UNITS ? scale : undefined;
}

export function add(a: number, b: number): number {
  const scale = commonScale(a, b);
  return scale ? (Math.round(a * scale) + Math.round(b * scale)) / scale : a + b;
}

export function subtract(a: number, b: number): number {
  return add(a, -b);
}

export function multiply(a: number, b: number): number {
  const scale = scaleOf(a) * scaleOf(b);
  const units = a * b * scale;
  return Math.abs(units) < MAX_UNITS ? Math.round(units) / scale : a * b;
}

export function divide(a: number, b: number): number {
  const scale = commonScale(a, b);
  return scale ? Math.round(a * scale) / Math.round(b * scale) : a / b;
}

export function remainder(a: number, b: number): number {
  const scale = commonScale(a, b);
  return scale ? (Math.round(a * scale) % Math.round(b * scale)) / scale : a % b;
}

/** No number has a digit this far from its point. */
const MAX_PLACES = 700;

/** Rounds the decimal that `number` prints as, so 1.005 goes up. Halves go towards infinity, as in `round`. */
export function roundTo(number: number, digits: number): number {
  if (Number.isNaN(digits)) return Number.NaN;
  const places = Math.max(-MAX_PLACES, Math.min(Math.trunc(digits), MAX_PLACES));
  const units = Number(`${numberToText(number)}e${places}`);
  return Math.abs(units) < MAX_EXACT_WHOLE ? Number(`${Math.round(units)}e${-places}`) : number;
}
