import { movePoint } from "../../decimal.ts";
import { messageOf } from "../../errors.ts";
import { quote } from "../../source.ts";
import { multiply, numberToText } from "../../xpath/numbers.ts";
import { currencyFormat } from "../functions/currency.ts";
import { dateWriter, formatDate, STYLES } from "../functions/dates.ts";
import { requireDecimal } from "../functions/decimal-format.ts";
import { byName, Refusal, type Region } from "../functions/formatter.ts";
import { formatNumber } from "../functions/numbers.ts";
import { DEFAULT_LOCALE } from "../locale.ts";
import { type Element, KIND, patternOf } from "./syntax.ts";

// The library would turn each value into a JavaScript number or Date, in the machine's zone, and pass over a style
// that it does not know. So numbers and dates in a message are written as the formatters write them.

export type Style = (region: Region) => (text: string) => string;
type Formatted = Extract<Element, { style?: unknown }>;
type NumberOptions = Intl.NumberFormatOptions & { readonly scale?: number };

const NAMED_NUMBER_STYLES: ReadonlyMap<string, NumberOptions> = new Map([
  ["integer", { maximumFractionDigits: 0 }],
  ["percent", { style: "percent" }],
]);

export const PLAIN_NUMBER = numberStyle({});

/** For `{name, number}`, `{name, date}` or `{name, time}`, with or without a style. */
export function styleOf(element: Formatted): Style {
  if (element.type === KIND.number) {
    const { style } = element;
    if (!style) return PLAIN_NUMBER;
    if (typeof style === "string") return namedNumberStyle(patternOf(style));
    const { currency, ...rest } = style.parsedOptions;
    if (Object.keys(style.parsedOptions).length === 0 || Number.isNaN(rest.scale))
      throw new Refusal("This number skeleton is not known. Write one such as ::.00 or ::currency/EUR.");
    tryOptions(() => new Intl.NumberFormat(DEFAULT_LOCALE, style.parsedOptions));
    if (!currency || Object.keys(rest).length > 1) return numberStyle(style.parsedOptions);
    return ({ locale }) => {
      const format = currencyFormat(locale, currency.toUpperCase());
      return (text) => format(requireDecimal(text));
    };
  }
  const style = element.style ?? "medium";
  if (typeof style !== "string") {
    const { pattern, parsedOptions } = style;
    tryOptions(() => new Intl.DateTimeFormat(DEFAULT_LOCALE, parsedOptions));
    return dateWriter(pattern, pattern, (moment) => moment.toLocaleString(parsedOptions));
  }
  const timeStyle = element.type === KIND.time && STYLES.find((name) => name === patternOf(style));
  if (!timeStyle) return formatDate(patternOf(style));
  const showsZone = timeStyle === "long" || timeStyle === "full";
  return dateWriter(timeStyle, showsZone ? "Hz" : "H", (moment) => moment.toLocaleString({ timeStyle }));
}

function namedNumberStyle(name: string): Style {
  const options = NAMED_NUMBER_STYLES.get(name);
  if (options) return numberStyle(options);
  if (/[0#]/.test(name)) return formatNumber(name);
  const remedy =
    name === "currency"
      ? "Name the currency, as in ::currency/EUR, or pass the result of format-currency()."
      : "Use integer, percent, a picture such as #,##0.00, or a skeleton such as ::.00.";
  throw new Refusal(`${quote(name)} is not a whole style for a number. ${remedy}`);
}

function numberStyle({ scale = 1, ...options }: NumberOptions): Style {
  const formatFor = byName((locale) => new Intl.NumberFormat(locale, { signDisplay: "negative", ...options }));
  // ICU spells a percentage "::percent scale/100", and Intl's percent has that scale already.
  const factor = options.style === "percent" && scale === 100 ? 1 : scale;
  const places = Math.log10(factor);
  return ({ locale }) =>
    (text) => {
      const value = requireDecimal(text);
      if (Number.isInteger(places)) return formatFor(locale).format(movePoint(value, places));
      return formatFor(locale).format(requireDecimal(numberToText(multiply(Number(value), factor))));
    };
}

function tryOptions(make: () => unknown): void {
  try {
    make();
  } catch (error) {
    throw new Refusal(`This skeleton cannot be used (${messageOf(error)}). Correct it.`);
  }
}
