import { quote } from "../source.ts";
import type { Scalar } from "./evaluation.ts";
import type { Compiler, Evaluate } from "./expression.ts";
import { type BinarySyntax, operandsOf, type Syntax } from "./syntax.ts";
import { readValue } from "./values/reading.ts";

/** For a sum or difference that gave NaN: what to write instead, if that is because it was given a date. */
export function adviceOnDates(syntax: BinarySyntax, compiler: Compiler): Evaluate<string | undefined> {
  const sides = [syntax.left, syntax.right];
  const [left, right] = sides.map((side) => compiler.textOf(side));
  let values: (Evaluate<Scalar> | undefined)[] | undefined;
  return (context) => {
    values ??= sides.map((side) => (mayBeDate(side) ? compiler.scalar(side, "test") : undefined));
    const [leftIsDate, rightIsDate] = values.map((value) => {
      const text = value?.(context);
      const kind = typeof text === "string" ? readValue(text, context.evaluation.settings.timeZone)?.kind : undefined;
      return kind === "date" || kind === "time";
    });
    if (!leftIsDate && !rightIsDate) return undefined;
    const subtracts = syntax.operator === "-";
    const remedy =
      subtracts && rightIsDate
        ? `date-diff(${right}, ${left}, 'day')`
        : `date-add(${leftIsDate ? `${left}, ${subtracts ? "-" : ""}${right}` : `${right}, ${left}`}, 'day')`;
    return `${quote(compiler.textOf(syntax))} is not a number: "${syntax.operator}" does not work on dates. Write ${remedy}, or name another unit.`;
  };
}

/** The sums and differences in an expression that are worked out in its own context. */
export function sumsIn(syntax: Syntax): BinarySyntax[] {
  const inner = syntax.kind === "binding" ? [] : operandsOf(syntax).flatMap(sumsIn);
  return isSum(syntax) ? [...inner, syntax] : inner;
}

export function isSum(syntax: Syntax): syntax is BinarySyntax {
  return syntax.kind === "binary" && (syntax.operator === "+" || syntax.operator === "-");
}

// Anything else would be worked out a second time for nothing, and could warn again.
function mayBeDate(syntax: Syntax): boolean {
  if (syntax.kind === "call") return /date|^(?:min|max|current)$/i.test(syntax.name);
  return ["path", "filter", "variable", "literal"].includes(syntax.kind);
}
