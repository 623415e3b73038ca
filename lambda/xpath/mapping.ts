import { TemplateError } from "../errors.ts";
import { positionOf, quote } from "../source.ts";
import { DIVIDE } from "./advice.ts";
import { inDocumentOrder } from "./axes.ts";
import { type Binding, type Context, copyContext, type Items, remembering, type Value } from "./evaluation.ts";
import {
  booleanExpression,
  type Compiler,
  type Expression,
  inSequence,
  type Mode,
  operandMode,
  reportMissingOf,
} from "./expression.ts";
import { areNodes, isNode, itemToValue, SequenceBuilder } from "./items.ts";
import { PREDICATE_STEPS } from "./predicate.ts";
import { type BindingSyntax, type MapSyntax, usesContext, usesDocument, usesScope, usesScopeBeyond } from "./syntax.ts";
import { compileBound } from "./variable.ts";

type OverItems<T> = (context: Context, items: Items) => T;

/** `Line/(Qty * Price)` and `Line ! (Qty * Price)`. Only the first needs nodes, and puts those that it gives in order. */
export function compileMap(syntax: MapSyntax, compiler: Compiler, mode: Mode): Expression {
  const left = compiler.items(syntax.left, operandMode(mode));
  const right = compiler.verbatim(syntax.right, operandMode(mode));
  const place = compiler.placeOf(syntax);
  const rightValue = inSequence(right);
  const isPath = syntax.operator === "/";
  const fault = (reason: string): Error =>
    new TemplateError(`${quote(compiler.textOf(syntax))} ${reason}`, positionOf(place));
  // "Total / count(Line)" would give the count.
  if (syntax.spaced && right.type === "number") {
    throw fault(`looks like a division. ${DIVIDE} For a path, leave out the spaces around "/".`);
  }

  const mapAll: OverItems<Value> = (outer, items) => {
    const { evaluation } = outer;
    if (isPath && !areNodes(items)) throw fault('needs nodes before "/". To divide, write "div"; to map values, "!".');
    const results = new SequenceBuilder(evaluation, place);
    const context = copyContext(outer);
    context.position = 0;
    context.size = items.length;
    for (const item of items) {
      context.item = item;
      context.position++;
      evaluation.spend(PREDICATE_STEPS, place);
      results.add(rightValue(context));
    }
    const { value } = results;
    if (!isPath || typeof value !== "object") return value;
    if (areNodes(value)) return inDocumentOrder(evaluation, value);
    if (value.some(isNode)) throw fault('gives both nodes and values. Write "!" in place of "/".');
    return value;
  };
  const map = usesScope(syntax.right) ? mapAll : remembering(mapAll);
  return {
    type: "any",
    value: (context) => map(context, left.value(context)),
    reportMissing(context): void {
      const items = left.value(context);
      const [item] = items;
      if (item === undefined) left.reportMissing?.(context);
      else reportMissingOf(right)?.({ ...context, item, position: 1, size: items.length });
    },
  };
}

export function compileBinding(syntax: BindingSyntax, compiler: Compiler, mode: Mode): Expression {
  if (syntax.keyword === "let") return compileLet(syntax, compiler, mode);
  return syntax.keyword === "for" ? compileFor(syntax, compiler, mode) : compileQuantifier(syntax, compiler, mode);
}

function compileLet({ name, source, body }: BindingSyntax, compiler: Compiler, mode: Mode): Expression {
  const bound = compileBound(source, compiler, operandMode(mode), inSequence);
  const result = compiler.verbatim(body, mode);
  const inside = (context: Context): Context => withVariable(context, name, bound(context), bound);
  return {
    type: "any",
    value: (context) => result.value(inside(context)),
    inSequence: (context) => inSequence(result)(inside(context)),
    reportMissing: (context) => reportMissingOf(result)?.(inside(context)),
  };
}

function compileFor(syntax: BindingSyntax, compiler: Compiler, mode: Mode): Expression {
  const { name } = syntax;
  const source = compiler.items(syntax.source, operandMode(mode));
  const body = compiler.verbatim(syntax.body, mode);
  const bodyValue = inSequence(body);
  const place = compiler.placeOf(syntax);
  const loop = rememberingIfClosed(syntax, (context, items) => {
    const results = new SequenceBuilder(context.evaluation, place);
    for (const item of items) {
      context.evaluation.spend(PREDICATE_STEPS, place);
      results.add(bodyValue(withVariable(context, name, itemToValue(item))));
    }
    return results.value;
  });
  return {
    type: "any",
    value: (context) => loop(context, source.value(context)),
    reportMissing(context): void {
      const [item] = source.value(context);
      if (item === undefined) source.reportMissing?.(context);
      else reportMissingOf(body)?.(withVariable(context, name, itemToValue(item)));
    },
  };
}

/** Like `and` and `or`, these test as a condition does when they stand in one. */
function compileQuantifier(syntax: BindingSyntax, compiler: Compiler, mode: Mode): Expression {
  const source = compiler.items(syntax.source, "test").value;
  const test = compiler.boolean(syntax.body, mode);
  const place = compiler.placeOf(syntax);
  const quantify = rememberingIfClosed(syntax, (context, items) =>
    items[syntax.keyword === "some" ? "some" : "every"]((item) => {
      context.evaluation.spend(PREDICATE_STEPS, place);
      return test(withVariable(context, syntax.name, itemToValue(item)));
    }),
  );
  return booleanExpression((context) => quantify(context, source(context)));
}

/** A body that reads nothing but its own variable gives the same for the same items, in every round of a loop. */
function rememberingIfClosed<T>({ name, body }: BindingSyntax, compute: OverItems<T>): OverItems<T> {
  return usesScopeBeyond([name], body) || usesContext(body) || usesDocument(body) ? compute : remembering(compute);
}

function withVariable(outer: Context, name: string, value: Value, definition?: Binding["definition"]): Context {
  const context = copyContext(outer);
  context.variables = { name, value, definition, outer: outer.variables };
  return context;
}
