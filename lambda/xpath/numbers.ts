const SIGNIFICANT_DIGITS = 15;
const XPATH_NUMBER = /^[ \t\n\r]*-?(?:\d+(?:\.\d*)?|\.\d+)[ \t\n\r]*$/;

export function textToNumber(text: string): number {
  return XPATH_NUMBER.test(text) ? Number(text) : Number.NaN;
}

/** At most 15 significant digits, which hides binary noise, and never an exponent. */
export function numberToText(number: number): string {
  const plain = String(number);
  if (plain.length <= SIGNIFICANT_DIGITS && !plain.includes("e")) return plain;
  const [mantissa = "", exponent] = Math.abs(number)
    .toExponential(SIGNIFICANT_DIGITS - 1)
    .split("e");
  const digits = mantissa.replace(".", "").replace(/0+$/, "");
  const whole = Number(exponent) + 1;
  const sign = number < 0 ? "-" : "";
  if (whole <= 0) return `${sign}0.${"0".repeat(-whole)}${digits}`;
  if (whole >= digits.length) return sign + digits.padEnd(whole, "0");
  return `${sign}${digits.slice(0, whole)}.${digits.slice(whole)}`;
}

// The data holds decimals, and in binary 100.1 - 100 is 0.0999999999999943. So where both operands are short decimals,
// these work on whole numbers of their smallest unit, which is exact.

const MAX_SCALE = 1e9;
const MAX_UNITS = 1e15;

/** The smallest power of ten that makes `number` whole, or NaN if it is not a short decimal. */
function scaleOf(number: number): number {
  for (let scale = 1; scale <= MAX_SCALE; scale *= 10) {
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
