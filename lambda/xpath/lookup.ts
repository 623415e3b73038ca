import { inDocumentOrder } from "./axes.ts";
import { type Context, copyContext, type Nodes, remembering } from "./evaluation.ts";
import type { Compiler } from "./expression.ts";
import { operandsOf, predicatesOf, type Step, type Syntax, usesContext, usesScope } from "./syntax.ts";

/** The candidates that pass a step's first predicate, or undefined if they must be tested one by one. */
export type Lookup = (context: Context, origin: number) => Nodes | undefined;

/**
 * A join such as `../Product[@id = current()/@ref]` would test every product for every row. This indexes the candidates
 * by their key once instead.
 */
export function compileLookup(
  { axis, predicates: [predicate] }: Step,
  compiler: Compiler,
  candidatesFrom: (context: Context, origin: number) => Nodes,
): Lookup | undefined {
  if (axis !== "child" && axis !== "descendant") return undefined;
  if (predicate?.kind !== "binary" || predicate.operator !== "=" || hasPredicates(predicate)) return undefined;
  const { left, right } = predicate;
  const [key, wanted] = usesScope(left) ? [right, left] : [left, right];
  if (key.kind !== "path" || key.start !== "context" || !usesScope(wanted) || usesContext(wanted)) return undefined;

  const keysOf = compiler.nodes(key, "test").value;
  const wantedValue = compiler.expression(wanted, "test").value;
  const indexFrom = remembering((outer, origin: number) => {
    const index = new Map<string, number[]>();
    const context = copyContext(outer);
    for (const candidate of candidatesFrom(outer, origin)) {
      context.node = candidate;
      for (const keyNode of keysOf(context)) {
        const text = context.evaluation.text(keyNode);
        const holders = index.get(text);
        if (!holders) index.set(text, [candidate]);
        else if (holders.at(-1) !== candidate) holders.push(candidate);
      }
    }
    return index;
  });

  return (context, origin) => {
    const { evaluation } = context;
    const value = wantedValue(context);
    if (typeof value === "number" || typeof value === "boolean") return undefined;
    const index = indexFrom(context, origin);
    const texts = new Set(typeof value === "string" ? [value] : value.map((node) => evaluation.text(node)));
    const found = [...texts].flatMap((text) => index.get(text) ?? []);
    evaluation.steps += texts.size + found.length;
    return inDocumentOrder(evaluation.tree, found);
  };
}

// Both sides are compiled a second time here, which would double at each level of nested predicates.
function hasPredicates(syntax: Syntax): boolean {
  return predicatesOf(syntax).length > 0 || operandsOf(syntax).some(hasPredicates);
}
