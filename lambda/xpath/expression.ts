import type { Place } from "../source.ts";
import type { Namespaces } from "../xml/names.ts";
import { NONE } from "../xml/nodes.ts";
import type { Context, Items, Nodes, Scalar, Value } from "./evaluation.ts";
import type { Syntax } from "./syntax.ts";

export type Evaluate<T> = (context: Context) => T;

export interface NodesExpression {
  readonly type: "nodes";
  readonly value: Evaluate<Nodes>;
  /** The first node in document order, or `NONE`, found without listing the others where that is possible. */
  readonly first: Evaluate<number>;
  /** Like `first`, but whichever node is quickest to find. */
  readonly any: Evaluate<number>;
  readonly reportMissing?: Evaluate<void>;
}

/** Any expression as a sequence. */
export interface ItemsExpression {
  readonly value: Evaluate<Items>;
  readonly reportMissing?: Evaluate<void>;
}

/** A compiled expression. Knowing the type beforehand lets conversions be chosen once. */
export type Expression =
  | NodesExpression
  | { readonly type: "string"; readonly value: Evaluate<string> }
  | ({ readonly type: "number"; readonly value: Evaluate<number> } & MayGiveNothing)
  | { readonly type: "boolean"; readonly value: Evaluate<boolean> }
  | ({ readonly type: "any"; readonly value: Evaluate<Value> } & MayGiveNothing);

interface MayGiveNothing {
  /** Called when it gave nothing where a value is needed. */
  readonly reportMissing?: Evaluate<void> | undefined;
  /** As one value, `max(Gone)` is NaN, as XPath 1.0 has it. This is what it gives in a sequence: nothing. */
  readonly inSequence?: Evaluate<Value>;
}

/**
 * What an expression's result is for.
 * - `value`: it is written, so missing paths and NaN are blank and warn.
 * - `optional`: blank without a warning, as inside `default()`.
 * - `test`: plain XPath, as inside a predicate or comparison.
 * - `condition`: like `test`, but nodes are true by their content.
 */
export type Mode = "value" | "optional" | "test" | "condition";

/** Compiles the parts of one expression. */
export interface Compiler {
  readonly namespaces: Namespaces;
  expression(syntax: Syntax, mode: Mode): Expression;
  /** For what is passed on as it is. A written number that is too long for arithmetic is text, and keeps its digits. */
  verbatim(syntax: Syntax, mode: Mode): Expression;
  /** Like `expression`, but gives one value: of a sequence the first, and of a node its text. */
  scalar(syntax: Syntax, mode: Mode): Evaluate<Scalar>;
  string(syntax: Syntax, mode: Mode): Evaluate<string>;
  number(syntax: Syntax, mode: Mode): Evaluate<number>;
  boolean(syntax: Syntax, mode: Mode): Evaluate<boolean>;
  /** `remedy` replaces the usual one, in the error for anything else. */
  nodes(syntax: Syntax, mode: Mode, remedy?: string): NodesExpression;
  items(syntax: Syntax, mode: Mode): ItemsExpression;
  /** Like `string`, for every item. */
  strings(syntax: Syntax, mode: Mode): Evaluate<string[]>;
  placeOf(part: { readonly offset: number }): Place;
  textOf(syntax: Syntax): string;
}

/** The mode for the operands of anything but `not`, `and`, `or` and `choose`. */
export function operandMode(mode: Mode): Mode {
  return mode === "condition" ? "test" : mode;
}

export const stringExpression = (value: Evaluate<string>): Expression => ({ type: "string", value });
export const numberExpression = (value: Evaluate<number>): Expression => ({ type: "number", value });
export const booleanExpression = (value: Evaluate<boolean>): Expression => ({ type: "boolean", value });

export function nodesExpression(value: Evaluate<Nodes>, reportMissing?: Evaluate<void>): NodesExpression {
  const first: Evaluate<number> = (context) => value(context)[0] ?? NONE;
  return { type: "nodes", value, first, any: first, reportMissing };
}

export function inSequence(expression: Expression): Evaluate<Value> {
  return ("inSequence" in expression && expression.inSequence) || expression.value;
}

export function reportMissingOf(expression: Expression): Evaluate<void> | undefined {
  return "reportMissing" in expression ? expression.reportMissing : undefined;
}
