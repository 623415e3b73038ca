/** A number in digits, with no exponent. As text it keeps every digit, which a JavaScript number cannot. */
export type Decimal = `${number}`;

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/;
const SCIENTIFIC = /^([^e]+)e([+-]?0*\d{1,3})$/i;

function isPlain(text: string): text is Decimal {
  return PLAIN.test(text);
}

/** The number that `text` writes, such as `12`, `+12.50`, `.5` or `1.0E7`. This alone decides what text is a number. */
export function readDecimal(text: string): Decimal | undefined {
  if (isPlain(text)) return text;
  const trimmed = text.trim();
  if (isPlain(trimmed)) return trimmed;
  const [, mantissa = "", exponent] = SCIENTIFIC.exec(trimmed) ?? [];
  return isPlain(mantissa) && Number.isFinite(Number(trimmed)) ? movePoint(mantissa, Number(exponent)) : undefined;
}

/** Multiplies by a power of ten, exactly. */
export function movePoint(decimal: Decimal, places: number): Decimal {
  if (places === 0) return decimal;
  const { sign, whole, fraction } = partsOf(decimal);
  const point = whole.length + places;
  const digits = "0".repeat(Math.max(0, -point)) + (whole + fraction).padEnd(point, "0");
  const at = Math.max(0, point);
  return joinParts(sign, digits.slice(0, at), digits.slice(at));
}

export function negated(decimal: Decimal): Decimal {
  const { sign, whole, fraction } = partsOf(decimal);
  return joinParts(sign ? "" : "-", whole, fraction);
}

/** Negative if `a` is less, positive if it is greater, and zero if they are the same number. */
export function compareDecimals(a: Decimal, b: Decimal): number {
  if (a === b) return 0;
  const [x, y] = [partsOf(a), partsOf(b)];
  const wholeWidth = Math.max(x.whole.length, y.whole.length);
  const fractionWidth = Math.max(x.fraction.length, y.fraction.length);
  const aligned = ({ whole, fraction }: Parts): string =>
    whole.padStart(wholeWidth, "0") + fraction.padEnd(fractionWidth, "0");
  const [left, right] = [aligned(x), aligned(y)];
  const direction = x.sign ? -1 : 1;
  if (x.sign !== y.sign) return /[1-9]/.test(left + right) ? direction : 0;
  if (left === right) return 0;
  return left > right ? direction : -direction;
}

interface Parts {
  readonly sign: "-" | "";
  readonly whole: string;
  readonly fraction: string;
}

function partsOf(decimal: Decimal): Parts {
  const [whole = "", fraction = ""] = decimal.replace(/^[+-]/, "").split(".");
  return { sign: decimal.startsWith("-") ? "-" : "", whole, fraction };
}

function joinParts(sign: string, whole: string, fraction: string): Decimal {
  const text = `${sign}${whole.replace(/^0+/, "") || "0"}${fraction && "."}${fraction}`;
  if (isPlain(text)) return text;
  throw new TypeError(`${text} is not made of digits.`);
}
