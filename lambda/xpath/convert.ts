import { XSI_NAMESPACE } from "../xml/names.ts";
import { ELEMENT, NONE, type Tree } from "../xml/tree.ts";
import type { Evaluation, Value } from "./evaluation.ts";
import type { Evaluate, Expression } from "./expression.ts";
import { numberToText, textToNumber } from "./numbers.ts";

export function valueToString(value: Value, evaluation: Evaluation): string {
  if (typeof value === "object") return value[0] === undefined ? "" : evaluation.text(value[0]);
  return typeof value === "number" ? numberToText(value) : String(value);
}

export function valueToNumber(value: Value, evaluation: Evaluation): number {
  return typeof value === "number" || typeof value === "boolean"
    ? Number(value)
    : textToNumber(valueToString(value, evaluation));
}

export function valueToBoolean(value: Value): boolean {
  return typeof value === "object" ? value.length > 0 : Boolean(value);
}

/** XPath's own truth: nodes are true if there are any. */
export function asBoolean(expression: Expression): Evaluate<boolean> {
  if (expression.type === "boolean") return expression.value;
  if (expression.type === "nodes") return (context) => expression.any(context) !== NONE;
  return (context) => valueToBoolean(expression.value(context));
}

/** Truth as a template's author means it: `<Paid>false</Paid>` is false. */
export function asCondition(expression: Expression): Evaluate<boolean> {
  if (expression.type !== "nodes" && expression.type !== "any") return asBoolean(expression);
  const anyIsTrue: Evaluate<boolean> = (context) => {
    const value = expression.value(context);
    if (typeof value === "object") return value.some((node) => nodeIsTrue(context.evaluation.tree, node));
    // A param or a group's key is text from outside, just as a node is.
    return typeof value === "string" ? textIsTrue(value.trim()) : Boolean(value);
  };
  if (expression.type === "any") return anyIsTrue;
  return (context) => {
    const node = expression.any(context);
    return node !== NONE && (nodeIsTrue(context.evaluation.tree, node) || anyIsTrue(context));
  };
}

/** Blank, `false`, and zero with a decimal comma, which is zero however it is read. */
const FALSE_TEXT = /^(?:|false|[+-]?0+,0*)$/i;

function textIsTrue(text: string): boolean {
  return !FALSE_TEXT.test(text) && textToNumber(text) !== 0;
}

function nodeIsTrue(tree: Tree, node: number): boolean {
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
