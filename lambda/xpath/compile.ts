import { TemplateError } from "../errors.ts";
import { type Place, positionOf, quote } from "../source.ts";
import type { Namespaces } from "../xml/names.ts";
import { NONE } from "../xml/nodes.ts";
import { inDocumentOrder } from "./axes.ts";
import { compileCall, type FunctionTable } from "./call.ts";
import { asBoolean, asCondition, valueToNumber } from "./convert.ts";
import { adviceOnDates, sumsIn } from "./date-arithmetic.ts";
import { type Context, type Items, type Nodes, remembering, type Scalar } from "./evaluation.ts";
import {
  type Compiler,
  type Evaluate,
  type Expression,
  type ItemsExpression,
  inSequence,
  type Mode,
  type NodesExpression,
  numberExpression,
  operandMode,
  reportMissingOf,
  stringExpression,
} from "./expression.ts";
import { areNodes, isNode, itemsOf, itemToScalar, itemToValue } from "./items.ts";
import { compileBinding, compileMap } from "./mapping.ts";
import { fitsNumber, numberToText, writtenNumber } from "./numbers.ts";
import { compileBinary } from "./operators.ts";
import type { ParsedExpression } from "./parse.ts";
import { compilePath } from "./path.ts";
import { refuseJoinAsOr } from "./predicate.ts";
import { compileChoice, compileFilter, compileSequence } from "./sequence.ts";
import { isContextItem, type Syntax } from "./syntax.ts";
import { isAmbiguous, warnOfAmbiguity } from "./values/ambiguity.ts";
import { roundsUnseen, warnOfRounding } from "./values/rounding.ts";
import { compileVariable } from "./variable.ts";

/** Turns the syntax of one expression into closures. */
export class ExpressionCompiler implements Compiler {
  readonly namespaces: Namespaces;
  readonly #parsed: ParsedExpression;
  readonly #functions: FunctionTable;

  constructor(parsed: ParsedExpression, namespaces: Namespaces, functions: FunctionTable) {
    this.namespaces = namespaces;
    this.#parsed = parsed;
    this.#functions = functions;
  }

  expression(syntax: Syntax, mode: Mode): Expression {
    switch (syntax.kind) {
      case "literal":
        return stringExpression(() => syntax.value);
      case "number":
        return numberExpression(() => syntax.value);
      case "variable":
        return compileVariable(syntax.name, this.placeOf(syntax));
      case "call":
        return compileCall(syntax, this.#functions, this, mode);
      case "binary":
        return compileBinary(syntax, this, mode);
      case "path":
        if (isContextItem(syntax)) return { type: "any", value: (context) => itemToValue(context.item) };
        return compilePath(syntax, this, operandMode(mode));
      case "negate": {
        const operand = this.number(syntax.operand, operandMode(mode));
        return numberExpression((context) => -operand(context));
      }
      case "filter":
        return compileFilter(syntax, this, mode);
      case "map":
        return compileMap(syntax, this, mode);
      case "binding":
        return compileBinding(syntax, this, mode);
      case "sequence":
        return compileSequence(syntax, this, mode);
      case "if":
        return compileChoice(syntax, this, mode);
    }
  }

  verbatim(syntax: Syntax, mode: Mode): Expression {
    const digits = writtenNumber(syntax);
    const isText = digits !== undefined && !fitsNumber(digits) && !/e/i.test(this.textOf(syntax));
    return isText ? { type: "any", value: () => digits } : this.expression(syntax, mode);
  }

  scalar(syntax: Syntax, mode: Mode): Evaluate<Scalar> {
    return asScalar(this.expression(syntax, mode), mode);
  }

  string(syntax: Syntax, mode: Mode): Evaluate<string> {
    const literal = writtenNumber(syntax);
    if (literal !== undefined && !fitsNumber(literal)) return () => literal;
    const expression = this.expression(syntax, mode);
    if (expression.type === "string") return expression.value;
    if (expression.type === "nodes") return firstText(expression, mode);
    const scalar = asScalar(expression, mode);
    const write = this.#writer(syntax, mode);
    return (context) => write(scalar(context), context);
  }

  strings(syntax: Syntax, mode: Mode): Evaluate<string[]> {
    const { value, reportMissing } = this.items(syntax, mode);
    const write = this.#writer(syntax, mode);
    const place = this.placeOf(syntax);
    return (context) => {
      const items = value(context);
      if (items.length === 0 && mode === "value") reportMissing?.(context);
      const { evaluation } = context;
      let length = 0;
      return items.map((item) => {
        const text = write(itemToScalar(item, evaluation), context);
        length += text.length;
        evaluation.checkLength(length, place);
        evaluation.spend(1, place);
        return text;
      });
    };
  }

  #writer(syntax: Syntax, mode: Mode): (value: Scalar, context: Context) => string {
    const place = this.placeOf(syntax);
    const text = quote(this.textOf(syntax));
    return (value, context) => {
      if (typeof value !== "number") return String(value);
      if (Number.isFinite(value) || mode === "test") return numberToText(value);
      if (mode === "value") {
        const explain = (): string => this.#adviceOnDates(syntax, context) ?? explainNotANumber(text, value);
        context.evaluation.settings.warn("not-a-number", place, explain);
      }
      return "";
    };
  }

  #adviceOnDates(syntax: Syntax, context: Context): string | undefined {
    return sumsIn(syntax)
      .map((sum) => adviceOnDates(sum, this)(context))
      .find(Boolean);
  }

  number(syntax: Syntax, mode: Mode): Evaluate<number> {
    // Where a number is needed anyway, `number(x)` is `x`, and is checked for ambiguous text as `x` would be.
    const inner = syntax.kind === "call" && syntax.name === "number" && syntax.args.length === 1 && syntax.args[0];
    if (inner) return this.number(inner, mode);
    const expression = this.verbatim(syntax, mode);
    if (expression.type === "number") return expression.value;
    const scalar = asScalar(expression, mode);
    const place = this.placeOf(syntax);
    return (context) => {
      const value = scalar(context);
      const number = valueToNumber(value, context.evaluation);
      if (typeof value !== "string") return number;
      // A NaN that is written has a warning of its own.
      if (mode !== "value" && Number.isNaN(number) && isAmbiguous(value))
        warnOfAmbiguity(context.evaluation, place, value);
      if (roundsUnseen(value)) warnOfRounding(number, context.evaluation, place);
      return number;
    };
  }

  boolean(syntax: Syntax, mode: Mode): Evaluate<boolean> {
    const place = this.placeOf(syntax);
    if (mode !== "condition") return asBoolean(this.expression(syntax, "test"), place);
    refuseJoinAsOr(syntax, this);
    return asCondition(this.expression(syntax, mode), place);
  }

  items(syntax: Syntax, mode: Mode): ItemsExpression {
    const expression = this.verbatim(syntax, mode);
    if (expression.type === "nodes") return expression;
    const value = inSequence(expression);
    return { value: (context) => itemsOf(value(context)), reportMissing: reportMissingOf(expression) };
  }

  nodes(syntax: Syntax, mode: Mode, remedy = "Write a path, without quotes."): NodesExpression {
    const expression = this.expression(syntax, mode);
    if (expression.type === "nodes") return expression;
    const notNodes = (type: string): Error =>
      new TemplateError(
        `${quote(this.textOf(syntax))} gives a ${type}, but nodes are needed here. ${remedy}`,
        positionOf(this.placeOf(syntax)),
      );
    if (expression.type !== "any") throw notNodes(expression.type);
    const items = (context: Context): Items => {
      const value = expression.value(context);
      if (typeof value !== "object") throw notNodes(typeof value);
      return value;
    };
    const ordered = remembering(({ evaluation }, all: Items): Nodes => {
      if (!areNodes(all)) throw notNodes("value");
      evaluation.steps += all.length;
      return inDocumentOrder(evaluation, all);
    });
    const first: Evaluate<number> = (context) => {
      const item = items(context)[0] ?? NONE;
      if (!isNode(item)) throw notNodes(typeof item.value);
      return item;
    };
    const { reportMissing } = expression;
    return { type: "nodes", value: (context) => ordered(context, items(context)), first, any: first, reportMissing };
  }

  placeOf({ offset }: { readonly offset: number }): Place {
    const { place } = this.#parsed;
    return { source: place.source, offset: place.offset + offset };
  }

  textOf({ offset, end }: Syntax): string {
    return this.#parsed.text.slice(offset, end);
  }
}

function firstText({ first, reportMissing }: NodesExpression, mode: Mode): Evaluate<string> {
  return (context) => {
    const node = first(context);
    if (node !== NONE) return context.evaluation.text(node);
    if (mode === "value") reportMissing?.(context);
    return "";
  };
}

function asScalar(expression: Expression, mode: Mode): Evaluate<Scalar> {
  if (expression.type === "nodes") return firstText(expression, mode);
  if (expression.type !== "any") return expression.value;
  return (context: Context) => {
    const value = expression.value(context);
    if (typeof value !== "object") return value;
    if (value[0] !== undefined) return itemToScalar(value[0], context.evaluation);
    if (mode === "value") expression.reportMissing?.(context);
    return "";
  };
}

function explainNotANumber(expression: string, value: number): string {
  return Number.isNaN(value)
    ? `${expression} is not a number. A value in it is missing, blank or not a plain decimal: read "1,5" with parse-number() and "03/04/2026" with parse-date(), and fill gaps with default().`
    : `${expression} is infinite. It divides by zero: test the divisor with choose() or data-if.`;
}
