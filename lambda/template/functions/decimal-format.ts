import { type Decimal, readDecimal } from "../../decimal.ts";
import { quote } from "../../source.ts";
import { Refusal } from "./formatter.ts";

/** Given text, `Intl` rounds the decimal as written: 1.005 is not first turned into 1.00499…. */
export type Format = (value: Decimal) => string;

/** `Intl` writes a number with more whole digits than this as "∞". */
const MAX_WHOLE_DIGITS = 308;

export function requireDecimal(text: string): Decimal {
  const decimal = readDecimal(text);
  if (decimal === undefined) {
    throw new Refusal(
      `${quote(text)} is not a plain decimal such as 1234.50. If it is written the way of a locale, read it first with parse-number(value, 'de') or the like.`,
    );
  }
  if (decimal.length <= MAX_WHOLE_DIGITS || Number.isFinite(Number(decimal))) return decimal;
  throw new Refusal(`${quote(text)} is too large to be formatted. Correct the data, or write it as it is.`);
}

const MARKS = /^(?<before>\D*)1(?<group>\D*)234\k<group>567(?:(?<point>\D+)10*)?(?<after>\D*)$/;
const UNSIGNED = /^(?:0|[1-9]\d{0,20})(?:\.\d+)?$/;
/** These show a locale that leaves four digits ungrouped, and a picture that pads with zeros. */
const PROBES: readonly Decimal[] = ["0", "1234", "123456789012"];

/**
 * `Intl.NumberFormat`, which is slow, with a shortcut for what most amounts are: not negative, and in no need of
 * rounding. The shortcut copies its marks from `Intl`, and is dropped where the two disagree.
 */
export function decimalFormat(locale: string, options: Intl.NumberFormatOptions): Format {
  const intl = new Intl.NumberFormat(locale, options);
  const { minimumFractionDigits = 0, maximumFractionDigits = 0 } = intl.resolvedOptions();
  const marks = MARKS.exec(intl.format("1234567.1"))?.groups;
  if (!marks) return intl.format;
  const { before = "", group = "", point = "", after = "" } = marks;

  const quick: Format = (value) => {
    const pointAt = value.indexOf(".");
    const written = pointAt < 0 ? "" : value.slice(pointAt + 1);
    if (written.length > maximumFractionDigits || !UNSIGNED.test(value)) return intl.format(value);
    const whole = pointAt < 0 ? value : value.slice(0, pointAt);
    const head = whole.length % 3 || 3;
    let text = whole.slice(0, head);
    for (let at = head; at < whole.length; at += 3) text += group + whole.slice(at, at + 3);
    const needed = written.length > minimumFractionDigits ? written.replace(/0+$/, "") : written;
    const fraction = needed.padEnd(minimumFractionDigits, "0");
    return before + text + (fraction && point + fraction) + after;
  };
  return PROBES.every((probe) => quick(probe) === intl.format(probe)) ? quick : intl.format;
}
