import { DataError } from "../errors.ts";
import { type Place, positionOf } from "../source.ts";
import { XSI_NAMESPACE } from "../xml/names.ts";
import { ELEMENT, NONE } from "../xml/nodes.ts";
import { indexInTree } from "./documents.ts";
import type { Evaluation, Item, Scalar, Value } from "./evaluation.ts";
import type { Evaluate, Expression } from "./expression.ts";
import { isNode, itemToScalar } from "./items.ts";
import { textToNumber } from "./numbers.ts";

/** Of a sequence, the first item counts. */
export function valueToScalar(value: Value, evaluation: Evaluation): Scalar {
  if (typeof value !== "object") return value;
  return value[0] === undefined ? "" : itemToScalar(value[0], evaluation);
}

export function valueToNumber(value: Value, evaluation: Evaluation): number {
  const scalar = valueToScalar(value, evaluation);
  return typeof scalar === "string" ? textToNumber(scalar) : Number(scalar);
}

/** XPath's own truth: nodes are true if there are any. */
export function valueToBoolean(value: Value, place: Place): boolean {
  if (typeof value !== "object") return Boolean(value);
  if (value[0] === undefined || isNode(value[0])) return value.length > 0;
  throw new DataError(
    "This gives several values, which together are neither true nor false. Write exists(…), or some … satisfies; " +
      "to pick by place, write [position() = (1, 3)].",
    positionOf(place),
  );
}

export function asBoolean(expression: Expression, place: Place): Evaluate<boolean> {
  if (expression.type === "boolean") return expression.value;
  if (expression.type === "nodes") return (context) => expression.any(context) !== NONE;
  return (context) => valueToBoolean(expression.value(context), place);
}

/** Truth as a template's author means it: `<Paid>false</Paid>` is false. A sequence is true if any item is. */
export function asCondition(expression: Expression, place: Place): Evaluate<boolean> {
  if (expression.type !== "nodes" && expression.type !== "any") return asBoolean(expression, place);
  const anyIsTrue: Evaluate<boolean> = (context) => {
    const value = expression.value(context);
    return typeof value === "object" ? value.some((item) => itemIsTrue(item, context.evaluation)) : scalarIsTrue(value);
  };
  if (expression.type === "any") return anyIsTrue;
  return (context) => {
    const node = expression.any(context);
    return node !== NONE && (itemIsTrue(node, context.evaluation) || anyIsTrue(context));
  };
}

/** Blank, `false`, and zero with a decimal comma, which is zero however it is read. */
const FALSE_TEXT = /^(?:|false|[+-]?0+,0*)$/i;

function textIsTrue(text: string): boolean {
  return !FALSE_TEXT.test(text) && textToNumber(text) !== 0;
}

// A param, a group's key or a token of `tokenize` is text from outside, just as a node is.
function scalarIsTrue(value: Scalar): boolean {
  return typeof value === "string" ? textIsTrue(value.trim()) : Boolean(value);
}

function itemIsTrue(item: Item, evaluation: Evaluation): boolean {
  if (!isNode(item)) return scalarIsTrue(item.value);
  const tree = evaluation.treeOf(item);
  const node = indexInTree(item);
  for (let child = tree.firstChild(node); child !== NONE; child = tree.next(child)) {
    if (tree.kind(child) === ELEMENT) return true;
  }
  const text = tree.text(node).trim();
  if (text !== "") return textIsTrue(text);
  return tree.attributes(node).some((attribute) => {
    const { local, prefix, uri } = tree.name(attribute);
    return local !== "nil" || (uri !== XSI_NAMESPACE && prefix !== "xsi");
  });
}
