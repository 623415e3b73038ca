import { DataError } from "../errors.ts";
import { positionOf, quote } from "../source.ts";
import { valueToNumber } from "./convert.ts";
import { type Context, type Item, type Items, remembering, type Value } from "./evaluation.ts";
import {
  type Compiler,
  type Evaluate,
  type Expression,
  inSequence,
  type Mode,
  nodesExpression,
  operandMode,
  reportMissingOf,
} from "./expression.ts";
import { itemsOf, itemsToValue, SequenceBuilder } from "./items.ts";
import { compileListLookup } from "./lookup.ts";
import { applyPredicate, compilePredicate } from "./predicate.ts";
import { type BinarySyntax, type FilterSyntax, type Syntax, usesScope } from "./syntax.ts";

/** `(a, b)`. Like a union, it is missing only if every member is. */
export function compileSequence(syntax: Syntax & { kind: "sequence" }, compiler: Compiler, mode: Mode): Expression {
  const members = syntax.members.map((member) => compiler.verbatim(member, mode));
  const values = members.map(inSequence);
  const place = compiler.placeOf(syntax);
  return {
    type: "any",
    value(context) {
      const sequence = new SequenceBuilder(context.evaluation, place);
      for (const value of values) sequence.add(value(context));
      return sequence.value;
    },
    reportMissing: members[0] && reportMissingOf(members[0]),
  };
}

/** `1 to 5`. It is empty if either end is missing or blank. */
export function compileRange(syntax: BinarySyntax, compiler: Compiler, mode: Mode): Expression {
  const firstOf = compileEnd(syntax.left, compiler, operandMode(mode));
  const lastOf = compileEnd(syntax.right, compiler, operandMode(mode));
  const place = compiler.placeOf(syntax);
  const range = remembering(({ evaluation }, ends: string): Value => {
    const [first = 1, last = 0] = ends.split(" ").map(Number);
    const numbers = new SequenceBuilder(evaluation, place);
    numbers.checkRoom(last - first + 1);
    for (let offset = 0; offset <= last - first; offset++) numbers.add(first + offset);
    return numbers.value;
  });
  return { type: "any", value: (context) => range(context, `${firstOf(context)} ${lastOf(context)}`) };
}

function compileEnd(syntax: Syntax, compiler: Compiler, mode: Mode): Evaluate<number> {
  const scalar = compiler.scalar(syntax, mode);
  const place = compiler.placeOf(syntax);
  const written = quote(compiler.textOf(syntax));
  return (context) => {
    const value = scalar(context);
    if (typeof value === "string" && value.trim() === "") return Number.NaN;
    const number = valueToNumber(value, context.evaluation);
    if (Number.isSafeInteger(number)) return number;
    throw new DataError(
      `"to" needs whole numbers below 2^53, but ${written} is ${quote(String(value))}. Use round(), or default() if it may be missing.`,
      positionOf(place),
    );
  };
}

/** `if` and `choose()`. Nodes are passed on as nodes, so the result can be looped over or used as a condition. */
export function compileChoice(
  parts: Record<"test" | "yes" | "no", Syntax>,
  compiler: Compiler,
  mode: Mode,
): Expression {
  const test = compiler.boolean(parts.test, "condition");
  const yes = compiler.verbatim(parts.yes, mode);
  const no = compiler.verbatim(parts.no, mode);
  return {
    type: "any",
    value: (context) => (test(context) ? yes.value(context) : no.value(context)),
    inSequence: (context) => inSequence(test(context) ? yes : no)(context),
    reportMissing: (context) => reportMissingOf(test(context) ? yes : no)?.(context),
  };
}

/** A predicate on anything but a step: `(a | b)[1]`, `$items[Qty > 1]` or `tokenize(Tags)[2]`. */
export function compileFilter(syntax: FilterSyntax, compiler: Compiler, mode: Mode): Expression {
  const primary = compiler.verbatim(syntax.primary, operandMode(mode));
  const predicate = compilePredicate(syntax.predicate, compiler);
  const lookUp = predicate.positional ? undefined : compileListLookup(syntax.predicate, compiler);

  function keepPassing<T extends Item>(context: Context, items: readonly T[]): readonly T[] {
    const index = items.length > 0 ? predicate.fixedPosition?.(context) : undefined;
    if (typeof index === "number") return Number.isInteger(index) && index > 0 ? items.slice(index - 1, index) : [];
    return applyPredicate(predicate, items.length > predicate.reach ? items.slice(0, predicate.reach) : items, context);
  }
  const reportMissing = selectsNothing(syntax, compiler);
  if (primary.type === "nodes") {
    return nodesExpression((context) => {
      const nodes = primary.value(context);
      return keepPassing(context, lookUp?.(context, nodes) ?? nodes);
    }, reportMissing);
  }
  const filterAll = (context: Context, items: Items): Value =>
    itemsToValue(keepPassing(context, lookUp?.(context, items) ?? items));
  const filter = usesScope(syntax.predicate) ? filterAll : remembering(filterAll);
  const candidates = inSequence(primary);
  return { type: "any", value: (context) => filter(context, itemsOf(candidates(context))), reportMissing };
}

/** The warning for an expression that leaves nothing of what it was given. */
export function selectsNothing(syntax: Syntax, compiler: Compiler): Evaluate<void> {
  const place = compiler.placeOf(syntax);
  const describe = (): string =>
    `${quote(compiler.textOf(syntax))} selects nothing. If it is optional, use default() or data-if.`;
  return ({ evaluation }) => evaluation.settings.warn("missing-value", place, describe);
}
