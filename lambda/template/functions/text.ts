import type { Call, FunctionFamily } from "../../xpath/call.ts";
import { type Expression, stringExpression } from "../../xpath/expression.ts";
import { DEFAULT_LOCALE } from "../locale.ts";

export const TEXT_FUNCTIONS: FunctionFamily = {
  "upper-case(text)": (call) =>
    recase(call, (text, locale) => (locale ? text.toLocaleUpperCase(locale) : text.toUpperCase())),
  "lower-case(text)": (call) =>
    recase(call, (text, locale) => (locale ? text.toLocaleLowerCase(locale) : text.toLowerCase())),

  "string-join(nodes, separator)": (call) => {
    const nodes = call.nodes(0);
    const missing = call.missing(nodes);
    const separatorOf = call.string(1);
    return stringExpression((context) => {
      const { evaluation } = context;
      const separator = separatorOf(context);
      let joined: string | undefined;
      for (const node of nodes.value(context)) {
        joined = joined === undefined ? evaluation.text(node) : joined + separator + evaluation.text(node);
        evaluation.checkLength(joined, call.place);
      }
      if (joined === undefined) missing?.(context);
      return evaluation.built(joined ?? "", call.place);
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
