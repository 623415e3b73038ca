import { movePoint, negated, readDecimal } from "../../decimal.ts";
import { quote } from "../../source.ts";
import type { Call, FunctionFamily } from "../../xpath/call.ts";
import { stringExpression } from "../../xpath/expression.ts";
import { fitsNumber } from "../../xpath/numbers.ts";
import { checkLocale, languageTag } from "../locale.ts";
import { compileCurrency } from "./currency.ts";
import { decimalFormat, requireDecimal } from "./decimal-format.ts";
import { byName, type Converter, checkLiteral, compileConversion, Refusal, type TextConverter } from "./formatter.ts";
import { readPictures } from "./number-picture.ts";

export const formatNumber: TextConverter = (pictures) => {
  const { positive, negative } = readPictures(pictures);
  const { prefix, suffix, shift, options } = positive;
  return ({ locale }) => {
    const format = decimalFormat(locale, options);
    return (text) => {
      const value = movePoint(requireDecimal(text), shift);
      const signed = format(value);
      if (!text.startsWith("-") || (prefix === "" && !negative)) return prefix + signed + suffix;
      const digits = format(negated(value));
      if (negative && digits !== signed) return negative.prefix + digits + negative.suffix;
      return signed.replace(digits, "") + prefix + digits + suffix;
    };
  };
};

/** For a number that a machine reads, whatever the language of the document. A blank locale is the job's. */
function inGivenLocale(call: Call): Converter<string> {
  const written = call.argument(2);
  if (written.kind === "literal") checkLiteral(call, written, () => requireLocale(written.value));
  const localeOf = call.string(2);
  return (pictures) => {
    const formatIn = formatNumber(pictures);
    return ({ locale, timeZone }) => {
      const formats = byName((name) => formatIn({ locale: requireLocale(name), timeZone }));
      return (text, context) => formats(localeOf(context).trim() || locale)(text);
    };
  };
}

function requireLocale(locale: string): string {
  const fault = checkLocale(locale);
  if (fault) throw new Refusal(fault);
  return languageTag(locale);
}

// Separators must stand where the locale puts them, or "1.5" read as German would silently become 15.
const parseNumber: Converter<number | string> = (locale) => {
  const sample = new Intl.NumberFormat(requireLocale(locale), { numberingSystem: "latn" }).format(1234567.5);
  const point = sample.charAt(sample.length - 2);
  const separator = sample
    .charAt(sample.length - 6)
    .replace(/\s/, "\\s")
    .replace(/[’']/, "’'");
  const middle = /\D\d\d\D/.test(sample) ? "2,3" : "3";
  const whole = `\\d*|[1-9]\\d{0,2}(?:[${separator}]\\d{${middle}})*[${separator}]\\d{3}`;
  const pattern = new RegExp(`^(?=.*\\d)([-+−]?)(${whole})(?:[${point}](\\d*))?(-?)$`);
  return () => (text) => {
    const [, sign, digits, fraction = "", trailingMinus] = pattern.exec(text) ?? [];
    if (digits === undefined || (sign && trailingMinus)) {
      throw new Refusal(
        `${quote(text)} is not a number as "${locale}" writes one (${sample}). Give parse-number() the data's locale.`,
      );
    }
    const plain = `${(sign || trailingMinus) && sign !== "+" ? "-" : ""}${digits.replace(/\D/g, "")}${fraction && "."}${fraction}`;
    // Digits that a number cannot hold stay text, which the formatters read exactly.
    const decimal = readDecimal(plain);
    return decimal && fitsNumber(decimal) ? Number(decimal) : plain;
  };
};

export const NUMBER_FUNCTIONS: FunctionFamily = {
  "format-number(value, picture, locale?)": (call) =>
    stringExpression(compileConversion(call, call.count < 3 ? formatNumber : inGivenLocale(call))),
  "format-currency(value, currency, decimals?)": (call) => stringExpression(compileCurrency(call)),
  "parse-number(value, locale)": (call) => ({ type: "any", value: compileConversion(call, parseNumber) }),
};
