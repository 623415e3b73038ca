import { quote } from "../../source.ts";
import type { Evaluate } from "../../xpath/expression.ts";
import type { TemplateExpression } from "../expressions.ts";

/** Colours, lengths and keywords. Nothing here can end a declaration, open a comment or fetch a URL. */
const PLAIN_VALUE = /^(?:(?:rgba?|hsla?)\([\d\s.,%/deg+-]*\)|[\p{L}\p{N}\s#%.,_+-])*$/iu;
const MAX_LENGTH = 1000;

export function cssValue(expression: TemplateExpression): Evaluate<string> {
  const evaluate = expression.string();
  return (context) => {
    const value = evaluate(context).trim();
    // A line break would end a CSS string.
    if (value.length <= MAX_LENGTH && PLAIN_VALUE.test(value)) return value.replace(/\s+/g, " ");
    context.evaluation.settings.warn(
      "unsafe-css",
      expression.place,
      () =>
        `${quote(value)} was left out of the style. Only a colour, a length or a keyword can come from data; pick anything else with data-if or a class.`,
    );
    return "";
  };
}
