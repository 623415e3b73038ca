import { DataError, TemplateError } from "../errors.ts";
import { positionOf, quote } from "../source.ts";
import { inDocumentOrder } from "./axes.ts";
import type { Evaluation, Item, Scalar } from "./evaluation.ts";
import { type Compiler, type Evaluate, type Expression, inSequence } from "./expression.ts";
import { isNode, itemsOf, itemToScalar } from "./items.ts";
import { writtenNumber } from "./numbers.ts";
import type { BinarySyntax, Syntax } from "./syntax.ts";
import { isAmbiguous, warnOfAmbiguity } from "./values/ambiguity.ts";
import { compareReadings, readAlike, readBoolean } from "./values/reading.ts";

/** Each takes the order of its operands: negative, zero, positive, or NaN if they have none. */
const HOLDS: Readonly<Record<string, (order: number) => boolean>> = {
  eq: (order) => order === 0,
  ne: (order) => order !== 0,
  lt: (order) => order < 0,
  le: (order) => order <= 0,
  gt: (order) => order > 0,
  ge: (order) => order >= 0,
  is: (order) => order === 0,
  "<<": (order) => order < 0,
  ">>": (order) => order > 0,
};

type Order = (a: Item, b: Item, evaluation: Evaluation) => number;

export function isItemComparison(syntax: Syntax): boolean {
  return syntax.kind === "binary" && Object.hasOwn(HOLDS, syntax.operator);
}

/** The comparisons of one item with another, which give nothing if either is missing. Undefined for other operators. */
export function compileItemComparison(syntax: BinarySyntax, compiler: Compiler): Expression | undefined {
  const holds = HOLDS[syntax.operator];
  if (!holds) return undefined;
  const left = compiler.expression(syntax.left, "test");
  const right = compiler.expression(syntax.right, "test");
  const comparesNodes = /is|<<|>>/.test(syntax.operator);
  const orderOf = comparesNodes ? nodeOrder(syntax, compiler) : valueOrder(syntax, [left.type, right.type], compiler);
  const leftItem = atMostOne(left, syntax.left, syntax.operator, compiler);
  const rightItem = atMostOne(right, syntax.right, syntax.operator, compiler);
  return {
    type: "any",
    value(context) {
      const [a, b] = [leftItem(context), rightItem(context)];
      return a === undefined || b === undefined ? [] : holds(orderOf(a, b, context.evaluation));
    },
  };
}

function atMostOne(
  operand: Expression,
  syntax: Syntax,
  operator: string,
  compiler: Compiler,
): Evaluate<Item | undefined> {
  const value = inSequence(operand);
  return (context) => {
    const items = itemsOf(value(context));
    if (items.length <= 1) return items[0];
    throw new DataError(
      `"${operator}" compares one item with another, but ${quote(compiler.textOf(syntax))} gives ${items.length}. ` +
        "Pick one with [1], or test them all with =, < or >.",
      positionOf(compiler.placeOf(syntax)),
    );
  };
}

function nodeOrder(syntax: BinarySyntax, compiler: Compiler): Order {
  return (a, b, evaluation) => {
    if (isNode(a) && isNode(b)) return a === b ? 0 : inDocumentOrder(evaluation, [a, b])[0] === a ? -1 : 1;
    const reason = `"${syntax.operator}" compares nodes. For values, write =, < or >.`;
    throw new TemplateError(reason, positionOf(compiler.placeOf(syntax)));
  };
}

/** Two texts compare as text, as XPath has it. Beside a number or a boolean, where XPath needs a cast, text is read. */
function valueOrder(syntax: BinarySyntax, types: readonly Expression["type"][], compiler: Compiler): Order {
  const place = compiler.placeOf(syntax);
  const written = quote(compiler.textOf(syntax));
  const mayBeData = types.some((type) => type === "nodes" || type === "any");
  if (!mayBeData && types[0] !== types[1]) {
    const reason = `${written} compares a ${types[0]} with a ${types[1]}. Convert one with number() or string().`;
    throw new TemplateError(reason, positionOf(place));
  }
  const [leftDigits, rightDigits] = [syntax.left, syntax.right].map(writtenNumber);
  const mayMislead = mayBeData && syntax.operator !== "eq" && syntax.operator !== "ne";
  const explain = (): string =>
    `${written} compares two texts letter by letter, which is not their order as numbers or dates. Write <, <=, > or >=.`;

  return (left, right, evaluation) => {
    const { settings } = evaluation;
    const [a, b] = [itemToScalar(left, evaluation), itemToScalar(right, evaluation)];
    if (typeof a === "boolean" || typeof b === "boolean") return truthOf(a) - truthOf(b);
    if (typeof a === "string" && typeof b === "string") {
      const order = compareCodePoints(a, b);
      const asRead = mayMislead ? orderAsRead(a, b, settings.timeZone) : Number.NaN;
      if (!Number.isNaN(asRead) && Math.sign(asRead) !== Math.sign(order))
        settings.warn("ambiguous-value", place, explain);
      return order;
    }
    const order = orderAsRead(leftDigits ?? a, rightDigits ?? b, settings.timeZone);
    const text = typeof a === "string" ? a : b;
    if (Number.isNaN(order) && typeof text === "string" && isAmbiguous(text)) warnOfAmbiguity(evaluation, place, text);
    return order;
  };
}

function orderAsRead(a: string | number, b: string | number, timeZone: string): number {
  const [x, y] = readAlike([a, b], timeZone) ?? [];
  return x && y ? compareReadings(x, y) : Number.NaN;
}

function truthOf(value: Scalar): number {
  return Number(typeof value === "string" ? readBoolean(value) : value);
}

/** JavaScript's own order is by UTF-16 units, which puts an emoji before some ordinary characters. */
export function compareCodePoints(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}
