import { TemplateError } from "../errors.ts";
import { positionOf } from "../source.ts";
import { adviceForCall, adviceForFilter, isFilterName } from "./advice.ts";
import { inDocumentOrder } from "./axes.ts";
import { type Nodes, remembering } from "./evaluation.ts";
import { type Compiler, type Expression, type Mode, type NodesExpression, nodesExpression } from "./expression.ts";
import { selectsNothing } from "./sequence.ts";
import { type BinarySyntax, bareName } from "./syntax.ts";

/** `a | b`. Other languages apply a filter that way, so whatever goes wrong with one says what to write here. */
export function compileUnion(syntax: BinarySyntax, compiler: Compiler, mode: Mode): Expression {
  const name = bareName(syntax.right);
  const advice = name !== undefined && adviceForCall(name) ? adviceForFilter(name) : undefined;
  const a = compiler.nodes(syntax.left, mode, advice);
  const b = compileRight(syntax, compiler, mode);
  const place = compiler.placeOf(syntax);
  const filterPlace = compiler.placeOf(syntax.right);
  const suspicion = mode === "value" && name !== undefined && isFilterName(name) ? advice : undefined;
  return nodesExpression((context) => {
    const { evaluation } = context;
    const [left, right] = [a.value(context), b.value(context)];
    if (suspicion && right.length === 0) evaluation.settings.warn("unknown-filter", filterPlace, () => suspicion);
    evaluation.spend(left.length + right.length, place);
    return inDocumentOrder(evaluation, left.concat(right));
  }, a.reportMissing);
}

function compileRight({ right }: BinarySyntax, compiler: Compiler, mode: Mode): NodesExpression {
  try {
    return compiler.nodes(right, mode);
  } catch (error) {
    if (right.kind !== "call" || !(error instanceof TemplateError)) throw error;
    const position = positionOf(compiler.placeOf(right));
    const isAtCall = error.line === position.line && error.column === position.column;
    throw isAtCall ? new TemplateError(adviceForFilter(right.name), position) : error;
  }
}

/** `intersect` and `except`. */
export function compileSubset(syntax: BinarySyntax, compiler: Compiler, mode: Mode): Expression {
  const a = compiler.nodes(syntax.left, mode).value;
  const b = compiler.nodes(syntax.right, mode).value;
  const keepsShared = syntax.operator === "intersect";
  const place = compiler.placeOf(syntax);
  // In a loop, `Line intersect $chosen` meets the same list in every round.
  const setOf = remembering(({ evaluation }, nodes: Nodes) => {
    evaluation.spend(nodes.length, place);
    return new Set(nodes);
  });
  return nodesExpression(
    (context) => {
      const [nodes, others] = [a(context), setOf(context, b(context))];
      context.evaluation.spend(nodes.length, place);
      return nodes.filter((node) => others.has(node) === keepsShared);
    },
    selectsNothing(syntax, compiler),
  );
}
