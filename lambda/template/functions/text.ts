import { quote } from "../../source.ts";
import type { Call, FunctionFamily } from "../../xpath/call.ts";
import { type Expression, operandMode, stringExpression } from "../../xpath/expression.ts";
import { textToNumber, writtenNumber } from "../../xpath/numbers.ts";
import { DEFAULT_LOCALE } from "../locale.ts";
import { byName, checkLiteral, compileInput, Refusal, refusing } from "./formatter.ts";

const regionNames = byName((locale) => new Intl.DisplayNames(locale, { type: "region", fallback: "none" }));
const segmenters = byName((locale) => new Intl.Segmenter(locale));

/** Each step of a segmenter takes time in proportion to its whole text, so it is given this much at once. */
const SEGMENTED_LENGTH = 256;

export const TEXT_FUNCTIONS: FunctionFamily = {
  "upper-case(text)": (call) =>
    recase(call, (text, locale) => (locale ? text.toLocaleUpperCase(locale) : text.toUpperCase())),
  "lower-case(text)": (call) =>
    recase(call, (text, locale) => (locale ? text.toLocaleLowerCase(locale) : text.toLowerCase())),

  "string-join(items, separator?)": (call) => {
    const textsOf = call.compiler.strings(call.argument(0), operandMode(call.mode));
    const separatorOf = call.count > 1 ? call.string(1) : () => "";
    return stringExpression((context) => {
      const { evaluation } = context;
      const separator = separatorOf(context);
      const texts = textsOf(context);
      const length = texts.reduce((sum, text) => sum + separator.length + text.length, -separator.length);
      evaluation.checkLength(length, call.place);
      return evaluation.built(texts.join(separator), call.place);
    });
  },

  "truncate(text, length)": (call) => {
    const [textOf, lengthOf] = [call.string(0), call.string(1)];
    const literal = writtenNumber(call.argument(1));
    if (literal !== undefined) checkLiteral(call, call.argument(1), () => readLength(literal));
    return stringExpression(
      refusing(call, (context) => {
        const [text, length] = [textOf(context), readLength(lengthOf(context))];
        if (text.length <= length) return text;
        let count = 0;
        let cut = 0;
        for (const start of characterStarts(text)) {
          context.evaluation.spend(4, call.place);
          if (++count > length) return length === 0 ? "" : `${text.slice(0, cut)}…`;
          cut = start;
        }
        return text;
      }),
    );
  },

  "country-name(code)": (call) => {
    const codeOf = compileInput(call, 0);
    return stringExpression(
      refusing(call, (context) => {
        const { locale, warn } = context.evaluation.settings;
        const code = codeOf(context).trim();
        // ZZ has a name, "Unknown Region".
        const name = /^(?!ZZ)[A-Z]{2}$/i.test(code) ? regionNames(locale).of(code.toUpperCase()) : undefined;
        if (name === undefined && code !== "" && call.mode === "value")
          warn("unknown-country", call.place, () => explainUnknownCountry(code));
        return name ?? code;
      }),
    );
  },
};

function explainUnknownCountry(code: string): string {
  return `${quote(code)} is not a country's two-letter code, such as NL, so it is written as it is. Look other codes up with doc() or t().`;
}

function readLength(text: string): number {
  const length = textToNumber(text);
  if (Number.isInteger(length) && length >= 0) return length;
  throw new Refusal(`${quote(text)} is not a number of characters. Give a whole number, as in truncate(text, 80).`);
}

/** Where each character starts, as a reader counts them: a letter with its accents, or a flag, is one. */
function* characterStarts(text: string): Generator<number> {
  yield 0;
  let from = 0;
  for (let length = SEGMENTED_LENGTH; ; ) {
    const splitsPair = (text.codePointAt(from + length - 1) ?? 0) > 0xffff;
    const end = from + length + Number(splitsPair);
    let last = 0;
    for (const { index } of segmenters(DEFAULT_LOCALE).segment(text.slice(from, end))) {
      if (index > 0) yield from + index;
      last = index;
      if (index > SEGMENTED_LENGTH) break;
    }
    if (end >= text.length && last <= SEGMENTED_LENGTH) return;
    // The last character may go on beyond this stretch, so the next starts with it.
    from += last;
    length = last === 0 ? length * 2 : SEGMENTED_LENGTH;
  }
}

// Turkish has its own capital "i". The default locale skips that lookup, which is slow.
function recase(call: Call, change: (text: string, locale: string | undefined) => string): Expression {
  const text = call.string(0);
  return stringExpression((context) => {
    const { locale } = context.evaluation.settings;
    return change(text(context), locale === DEFAULT_LOCALE ? undefined : locale);
  });
}
