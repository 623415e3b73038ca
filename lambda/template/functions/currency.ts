import { quote } from "../../source.ts";
import type { Call } from "../../xpath/call.ts";
import { type Evaluate, operandMode } from "../../xpath/expression.ts";
import { textToNumber, writtenNumber } from "../../xpath/numbers.ts";
import { decimalFormat, type Format, requireDecimal } from "./decimal-format.ts";
import { type Converter, checkLiteral, compileConversion, Refusal } from "./formatter.ts";

/**
 * The minor units in ISO 4217's list of 2024-06-25, where they are not two digits. `Intl` follows custom instead, and
 * gives COP or HUF none.
 */
const MINOR_UNITS: readonly (readonly [digits: number, codes: string])[] = [
  [0, "BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX UYI VND VUV XAF XOF XPF"],
  [3, "BHD IQD JOD KWD LYD OMR TND"],
  [4, "CLF UYW"],
];
const MAX_DECIMALS = 20;

export function compileCurrency(call: Call): Evaluate<string> {
  const decimalsOf = compileDecimals(call);
  const isWritten = operandMode(call.mode) !== "test";
  const converter: Converter<string> = (code) => {
    const currency = code.trim().toUpperCase();
    if (!/^[A-Z]{3}$/.test(currency))
      throw new Refusal(`${quote(code)} is not a currency code. Use three letters, such as 'EUR'.`);
    return ({ locale }) => {
      const usual = currencyFormat(locale, currency);
      const zero = usual("0");
      const byDecimals: Format[] = [];
      return (text, context) => {
        const amount = requireDecimal(text);
        const decimals = decimalsOf?.(context);
        if (decimals !== undefined) {
          byDecimals[decimals] ??= currencyFormat(locale, currency, decimals);
          return byDecimals[decimals](amount);
        }
        const written = usual(amount);
        if (written === zero && isWritten && /[1-9]/.test(amount))
          context.evaluation.settings.warn("rounded-to-zero", call.place, () => explainZero(text, zero, currency));
        return written;
      };
    };
  };
  return compileConversion(call, converter);
}

export function currencyFormat(locale: string, currency: string, mostDecimals?: number): Format {
  const style = { style: "currency", currency, signDisplay: "negative" } as const;
  const customary = new Intl.NumberFormat(locale, style).resolvedOptions().maximumFractionDigits ?? 0;
  const digits = MINOR_UNITS.find(([, codes]) => codes.includes(currency))?.[0] ?? 2;
  return decimalFormat(locale, {
    ...style,
    minimumFractionDigits: Math.min(digits, mostDecimals ?? digits),
    maximumFractionDigits: mostDecimals ?? digits,
    // Where custom leaves the minor unit out, a whole amount is written without it.
    trailingZeroDisplay: customary === 0 ? "stripIfInteger" : "auto",
  });
}

/** The third argument. A blank one is as good as none. */
function compileDecimals(call: Call): Evaluate<number | undefined> | undefined {
  if (call.count < 3) return undefined;
  const argument = call.argument(2);
  const literal = argument.kind === "literal" ? argument.value : writtenNumber(argument);
  if (literal !== undefined) checkLiteral(call, argument, () => readDecimals(literal));
  const text = call.string(2);
  return (context) => readDecimals(text(context));
}

function readDecimals(text: string): number | undefined {
  if (text.trim() === "") return undefined;
  const decimals = textToNumber(text);
  if (Number.isInteger(decimals) && decimals >= 0 && decimals <= MAX_DECIMALS) return decimals;
  throw new Refusal(`${quote(text)} is not a number of decimals. Give a whole number from 0 to ${MAX_DECIMALS}.`);
}

function explainZero(amount: string, zero: string, currency: string): string {
  return `${quote(amount)} is written as ${zero}. For a unit price, give the most decimals to show, as in format-currency(value, '${currency}', 5).`;
}
