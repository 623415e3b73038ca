import { compareDecimals, type Decimal, readDecimal } from "../decimal.ts";
import type { Context, Evaluation, Items, Scalar } from "./evaluation.ts";
import type { Compiler, Evaluate } from "./expression.ts";
import { isNode, itemToScalar } from "./items.ts";
import { textToNumber, writtenNumber } from "./numbers.ts";
import { rememberingTexts } from "./sharing.ts";
import type { BinarySyntax } from "./syntax.ts";
import { readBoolean } from "./values/reading.ts";

/** `=` and `!=`, which hold if they do for any pair of items. */
export function compileEquality({ operator, left, right }: BinarySyntax, compiler: Compiler): Evaluate<boolean> {
  const wantsEqual = operator === "=";
  const leftValue = compiler.expression(left, "test").value;
  const rightValue = compiler.expression(right, "test").value;
  const leftDigits = writtenNumber(left);
  const rightDigits = writtenNumber(right);
  if (leftDigits && rightDigits) return () => (compareDecimals(leftDigits, rightDigits) === 0) === wantsEqual;
  const literal = leftDigits ?? rightDigits;
  const compareSets = setEquality(wantsEqual);

  function someItem(evaluation: Evaluation, items: Items, other: Scalar): boolean {
    evaluation.steps += items.length;
    if (typeof other === "boolean") return truthsOf(items, evaluation).includes(other === wantsEqual);
    for (const item of items) if (isEqual(itemToScalar(item, evaluation), other, literal) === wantsEqual) return true;
    return false;
  }

  return (context) => {
    const a = leftValue(context);
    const b = rightValue(context);
    if (typeof a === "object")
      return typeof b === "object" ? compareSets(context, a, b) : someItem(context.evaluation, a, b);
    return typeof b === "object" ? someItem(context.evaluation, b, a) : isEqual(a, b, literal) === wantsEqual;
  };
}

/** `literal` has the digits of the side that is a number, if the template writes it out. */
function isEqual(a: Scalar, b: Scalar, literal: Decimal | undefined): boolean {
  if (typeof a === typeof b) return a === b;
  if (typeof a === "boolean" || typeof b === "boolean") return truthOf(a) === truthOf(b);
  const decimal = readDecimal(String(typeof a === "string" ? a : b));
  if (decimal === undefined || Number(decimal) !== (typeof a === "string" ? b : a)) return false;
  return literal === undefined || compareDecimals(decimal, literal) === 0;
}

function truthOf(value: Scalar): boolean {
  return (typeof value === "string" ? readBoolean(value) : undefined) ?? Boolean(value);
}

/** Beside a boolean, a node is the boolean that it spells. Otherwise XPath's rule holds: true if it exists. */
export function truthsOf(items: Items, evaluation: Evaluation): boolean[] {
  if (items.length === 0) return [false];
  return items.map((item) => (isNode(item) ? (readBoolean(evaluation.text(item)) ?? true) : truthOf(item.value)));
}

/** The distinct values of one operand of `=` or `!=`. */
class ValueSet {
  readonly all: ReadonlySet<Scalar>;
  readonly #hasNumbers: boolean;
  readonly #hasBooleans: boolean;
  #textsAsNumbers: ReadonlySet<number> | undefined;
  #truths: ReadonlySet<boolean> | undefined;

  constructor(values: readonly Scalar[]) {
    this.all = new Set(values);
    this.#hasNumbers = values.some((value) => typeof value === "number");
    this.#hasBooleans = this.all.has(true) || this.all.has(false);
  }

  /** Whether `isEqual` holds for `value` and any of these. */
  has(value: Scalar): boolean {
    if (typeof value === "boolean") {
      this.#truths ??= new Set(Array.from(this.all, truthOf));
      return this.#truths.has(value);
    }
    if (this.#hasBooleans && this.all.has(truthOf(value))) return true;
    if (typeof value === "string")
      return this.all.has(value) || (this.#hasNumbers && this.#hasNumber(textToNumber(value)));
    this.#textsAsNumbers ??= new Set([...this.all].filter((one) => typeof one === "string").map(textToNumber));
    return this.#hasNumber(value) || (!Number.isNaN(value) && this.#textsAsNumbers.has(value));
  }

  #hasNumber(number: number): boolean {
    return !Number.isNaN(number) && this.all.has(number);
  }
}

function setEquality(wantsEqual: boolean): (context: Context, a: Items, b: Items) => boolean {
  const distinct = ({ evaluation }: Context, items: Items): ValueSet => new ValueSet(scalarsOf(items, evaluation));
  const leftValues = rememberingTexts(distinct);
  const rightValues = rememberingTexts(distinct);
  return (context, a, b) => {
    const left = leftValues(context, a);
    const right = rightValues(context, b);
    const [fewer, more] = left.all.size < right.all.size ? [left, right] : [right, left];
    for (const value of fewer.all) {
      if (wantsEqual && more.has(value)) return true;
      // Distinct values are seldom equal, so this ends at once.
      if (!wantsEqual) for (const other of more.all) if (!isEqual(value, other, undefined)) return true;
    }
    return false;
  };
}

export function scalarsOf(items: Items, evaluation: Evaluation): Scalar[] {
  evaluation.steps += items.length;
  return items.map((item) => itemToScalar(item, evaluation));
}
