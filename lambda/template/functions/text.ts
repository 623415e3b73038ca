import type { Call, FunctionFamily } from "../../xpath/call.ts";
import { type Expression, operandMode, stringExpression } from "../../xpath/expression.ts";
import { DEFAULT_LOCALE } from "../locale.ts";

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
};

// Turkish has its own capital "i". The default locale skips that lookup, which is slow.
function recase(call: Call, change: (text: string, locale: string | undefined) => string): Expression {
  const text = call.string(0);
  return stringExpression((context) => {
    const { locale } = context.evaluation.settings;
    return change(text(context), locale === DEFAULT_LOCALE ? undefined : locale);
  });
}
