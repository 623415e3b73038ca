import { movePoint, negated, readDecimal } from "../../decimal.ts";
import { quote } from "../../source.ts";
import type { FunctionFamily } from "../../xpath/call.ts";
import { stringExpression } from "../../xpath/expression.ts";
import { fitsNumber } from "../../xpath/numbers.ts";
import { checkLocale, languageTag } from "../locale.ts";
import { compileCurrency } from "./currency.ts";
import { decimalFormat, requireDecimal } from "./decimal-format.ts";
import { type Converter, compileConversion, Refusal, type TextConverter } from "./formatter.ts";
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

// Separators must stand where the locale puts them, or "1.5" read as German would silently become 15.
const parseNumber: Converter<number | string> = (locale) => {
  const fault = checkLocale(locale);
  if (fault) throw new Refusal(fault);
  const sample = new Intl.NumberFormat(languageTag(locale), { numberingSystem: "latn" }).format(1234567.5);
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
  "format-number(value, picture)": (call) => stringExpression(compileConversion(call, formatNumber)),
  "format-currency(value, currency, decimals?)": (call) => stringExpression(compileCurrency(call)),
  "parse-number(value, locale)": (call) => ({ type: "any", value: compileConversion(call, parseNumber) }),
};
