import { quote } from "../../source.ts";
import type { FunctionFamily } from "../../xpath/call.ts";
import { stringExpression } from "../../xpath/expression.ts";
import { checkLocale } from "../locale.ts";
import { type Decimal, decimalFormat, isDecimal } from "./decimal-format.ts";
import { type Converter, compileConversion, Refusal } from "./formatter.ts";
import { readPictures } from "./number-picture.ts";

function decimal(text: string): Decimal {
  if (isDecimal(text)) return text;
  throw new Refusal(
    `${quote(text)} is not a plain decimal such as 1234.50. If it is written the way of a locale, read it first with parse-number(value, 'de') or the like.`,
  );
}

/** Multiplies by a power of ten by moving the point. */
function shifted(text: Decimal, places: number): Decimal {
  if (places === 0) return text;
  const [whole, fraction = ""] = text.split(".");
  return decimal(`${whole}${fraction.padEnd(places, "0").slice(0, places)}.${fraction.slice(places)}`);
}

const formatNumber: Converter<string> = (pictures) => {
  const { positive, negative } = readPictures(pictures);
  const { prefix, suffix, shift, options } = positive;
  return ({ locale }) => {
    const format = decimalFormat(locale, options);
    return (text) => {
      const value = shifted(decimal(text), shift);
      const signed = format(value);
      if (!text.startsWith("-") || (prefix === "" && !negative)) return prefix + signed + suffix;
      const digits = format(decimal(value.slice(1)));
      if (negative && digits !== signed) return negative.prefix + digits + negative.suffix;
      return signed.replace(digits, "") + prefix + digits + suffix;
    };
  };
};

const formatCurrency: Converter<string> = (code) => {
  const currency = code.trim();
  if (!/^[a-z]{3}$/i.test(currency))
    throw new Refusal(`${quote(code)} is not a currency code. Use three letters, such as 'EUR'.`);
  return ({ locale }) => {
    const format = decimalFormat(locale, { style: "currency", currency, signDisplay: "negative" });
    return (text) => format(decimal(text));
  };
};

const MAX_EXACT_DIGITS = 15;

// Separators must stand where the locale puts them, or "1.5" read as German would silently become 15.
const parseNumber: Converter<number | string> = (locale) => {
  const fault = checkLocale(locale);
  if (fault) throw new Refusal(fault);
  const sample = new Intl.NumberFormat(locale, { numberingSystem: "latn" }).format(1234567.5);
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
    return plain.replace(/\D/g, "").length > MAX_EXACT_DIGITS ? plain : Number(plain);
  };
};

export const NUMBER_FUNCTIONS: FunctionFamily = {
  "format-number(value, picture)": (call) => stringExpression(compileConversion(call, formatNumber)),
  "format-currency(value, currency)": (call) => stringExpression(compileConversion(call, formatCurrency)),
  "parse-number(value, locale)": (call) => ({ type: "any", value: compileConversion(call, parseNumber) }),
};
