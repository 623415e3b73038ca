import { NONE } from "../xml/nodes.ts";
import { isItemComparison } from "./compare-items.ts";
import { documentOf, isInData } from "./documents.ts";
import { type Context, type Nodes, remembering } from "./evaluation.ts";
import type { Compiler, Evaluate, Mode, NodesExpression } from "./expression.ts";
import { contextDocument, contextNode } from "./items.ts";
import { explainMissing } from "./missing.ts";
import { type CompiledStep, compileStep, firstOnly, selectFrom, selectFromAll } from "./step.ts";
import { type PathSyntax, type Step, type Syntax, usesPosition, usesScope } from "./syntax.ts";

type From<T> = (context: Context, origin: number) => T;

export function compilePath(syntax: PathSyntax, compiler: Compiler, mode: Mode): NodesExpression {
  const start = typeof syntax.start === "string" ? undefined : compiler.nodes(syntax.start, mode);
  const steps = simplify(syntax.steps).map((step) => compileStep(step, compiler));
  const isRelative = syntax.start === "context";
  const place = compiler.placeOf(syntax);
  const origin: Evaluate<number> = isRelative ? (context) => contextNode(context, place) : contextDocument;
  // `.` and `..` find something in any file, so they do not show that this is the right one.
  const isEvidence = steps.some((step) => step.syntax.axis !== "parent");

  function evaluate(list: readonly CompiledStep[]): Evaluate<Nodes> {
    const fromOne = chain(list, isRelative);
    const fromSeveral = (context: Context, nodes: Nodes): Nodes => applySteps(list, context, nodes);
    const fromStart = list.some(dependsOnScope) ? fromSeveral : remembering(fromSeveral);
    return (context) => {
      const origins = start?.value(context);
      const nodes =
        origins && origins.length !== 1
          ? fromStart(context, origins)
          : fromOne(context, origins?.[0] ?? origin(context));
      if (isEvidence && nodes[0] !== undefined && isInData(nodes[0])) context.evaluation.matched = true;
      if (nodes.length === 0 && (origins ?? [origin(context)]).some(isInData)) context.evaluation.missed = true;
      return nodes;
    };
  }

  const value = evaluate(steps);
  const last = steps.at(-1);
  const some = last?.positional.length === 0 ? evaluate(steps.with(-1, firstOnly(last))) : value;
  const leading = last?.walk.reverse ? value : some;
  const direct = start ? undefined : firstDirectly(steps, isRelative);
  // Beyond a split's record, lists are shared by all records, and a direct walk would be repeated for each.
  const mayLeaveRecord = mayRepeat(steps, steps.length, isRelative);
  const directFirst: Evaluate<number> | undefined =
    direct &&
    ((context) => {
      if (mayLeaveRecord && context.evaluation.tree.record !== NONE) return some(context)[0] ?? NONE;
      const from = isRelative ? contextNode(context, place) : contextDocument(context);
      const node = direct(context, from);
      if (node === NONE && isInData(from)) context.evaluation.missed = true;
      if (isEvidence && node !== NONE && isInData(node)) context.evaluation.matched = true;
      return node;
    });
  return {
    type: "nodes",
    value,
    first: directFirst ?? ((context) => leading(context)[0] ?? NONE),
    any: directFirst ?? ((context) => some(context)[0] ?? NONE),
    reportMissing(context): void {
      const origins = start ? start.value(context) : [origin(context)];
      if (origins.length === 0) start?.reportMissing?.(context);
      else
        context.evaluation.settings.warn("missing-value", place, () =>
          explainMissing(compiler.textOf(syntax), steps, context, origins),
        );
    },
  };
}

/** Drops `.`, and turns `//x` into one walk where positions do not matter. */
function simplify(steps: readonly Step[]): Step[] {
  const simpler: Step[] = [];
  for (const step of steps) {
    const previous = simpler.at(-1);
    if (
      previous &&
      isBare(previous, "descendant-or-self") &&
      step.axis === "child" &&
      step.predicates.every(isPlainTest)
    ) {
      simpler[simpler.length - 1] = { ...step, axis: "descendant" };
    } else if (!isBare(step, "self")) simpler.push(step);
  }
  return simpler;
}

function isPlainTest(predicate: Syntax): boolean {
  const isLogical = predicate.kind === "binary" && /^(?:and|or|[!<>=]+)$/.test(predicate.operator);
  return (isLogical || isItemComparison(predicate) || predicate.kind === "path") && !usesPosition(predicate);
}

function isBare({ axis, test, predicates }: Step, wanted: Step["axis"]): boolean {
  return axis === wanted && test.kind === "type" && test.type === "node" && predicates.length === 0;
}

function dependsOnScope(step: CompiledStep): boolean {
  return step.syntax.predicates.some(usesScope);
}

function goesDown({ syntax }: CompiledStep): boolean {
  return syntax.axis === "child" || syntax.axis === "attribute";
}

/** Whether the rounds of a loop can reach the step at `index` with the same node: only by going up, or from elsewhere. */
function mayRepeat(steps: readonly CompiledStep[], index: number, isRelative: boolean): boolean {
  return !isRelative || !steps.slice(0, index).every(goesDown);
}

function applySteps(steps: readonly CompiledStep[], context: Context, origins: Nodes): Nodes {
  let nodes = origins;
  for (const step of steps) nodes = selectFromAll(step, context, nodes);
  return nodes;
}

/** Follows the steps from one node, for as long as each gives one node. */
function chain(steps: readonly CompiledStep[], isRelative: boolean): From<Nodes> {
  let rest: From<Nodes> = (_, origin) => [origin];
  for (const [index, step] of [...steps.entries()].reverse()) {
    const later = steps.slice(index + 1);
    const next = rest;
    const from: From<Nodes> = (context, origin) => {
      const nodes = selectFrom(step, context, origin);
      if (later.length === 0 || nodes[0] === undefined) return nodes;
      return nodes.length === 1 ? next(context, nodes[0]) : applySteps(later, context, nodes);
    };
    rest = mayRepeat(steps, index, isRelative) && ![step, ...later].some(dependsOnScope) ? remembering(from) : from;
  }
  return rest;
}

/** For plain paths such as `../Customer/@id`, which most tokens are: finds the first node without making any list. */
function firstDirectly(steps: readonly CompiledStep[], isRelative: boolean): From<number> | undefined {
  const descent = steps.findIndex((step) => step.syntax.axis !== "parent");
  if (
    steps.some(
      (step, index) => step.syntax.predicates.length > 0 || (descent >= 0 && index >= descent && !goesDown(step)),
    )
  ) {
    return undefined;
  }
  let rest: From<number> | undefined;
  for (const [index, step] of [...steps.entries()].reverse()) {
    const from = firstOnAxis(step, rest);
    rest = mayRepeat(steps, index, isRelative) ? remembering(from) : from;
  }
  return rest ?? ((_, origin) => origin);
}

function firstOnAxis({ syntax, walk, matcher, place }: CompiledStep, rest: From<number> | undefined): From<number> {
  // Calls through `walk` cannot be inlined, and this is the innermost loop of most templates.
  const isChild = syntax.axis === "child";
  return (context, origin) => {
    const { evaluation } = context;
    const tree = evaluation.treeOf(origin);
    const document = documentOf(origin);
    const from = origin - document;
    let found = NONE;
    let visited = 1;
    let index = isChild ? tree.firstChild(from) : walk.first(tree, from);
    matcher.prepare(tree);
    for (; index !== NONE; index = isChild ? tree.next(index) : walk.next(tree, index, from)) {
      visited++;
      if (matcher.matches(tree.tag(index))) found = rest ? rest(context, document + index) : document + index;
      if (found !== NONE) break;
    }
    evaluation.spend(visited, place);
    return found;
  };
}
