import { type Context, copyContext, type Nodes, remembering } from "./evaluation.ts";
import type { Compiler, Evaluate } from "./expression.ts";
import { isBeyondRecord, joinParts, looksOnlyWithin } from "./sharing.ts";
import { operandsOf, type PathSyntax, predicatesOf, type Syntax, usesContext, usesScope } from "./syntax.ts";

/**
 * A join such as `../Product[@id = current()/@ref]` would test every product for every row. A look-up indexes the
 * candidates by their key once instead.
 */
export interface Lookup {
  /** The candidates whose key is wanted, or undefined if they must be tested one by one. */
  find(context: Context, origin: number): Nodes | undefined;
  /** The predicate that they are then known to pass, if the equality is the whole of one. */
  readonly settles: Syntax | undefined;
}

/** Summarizes a step's candidates from an origin, in parts that are kept for as long as they hold. */
export type Candidates = <Part>(
  summarize: (context: Context, nodes: Nodes) => Part,
) => (context: Context, origin: number) => Part[];

interface Equality {
  readonly syntax: Syntax;
  readonly key: PathSyntax;
  readonly wanted: Syntax;
}

type Index = ReadonlyMap<string, Nodes>;

/** `filters` are the predicates of a step that do not depend on position. */
export function compileLookup(
  filters: readonly Syntax[],
  compiler: Compiler,
  candidates: Candidates,
): Lookup | undefined {
  const equalities = filters.flatMap(conjunctsOf).flatMap(asEquality);
  const equality = equalities.find(({ wanted }) => usesScope(wanted)) ?? equalities[0];
  if (!equality) return undefined;
  const { key, wanted } = equality;
  const isConstant = !usesScope(wanted);
  const keysOf = compiler.nodes(key, "test").value;
  const wantedValue = compiler.expression(wanted, "test").value;
  const indexesFrom = key.steps.every(looksOnlyWithin)
    ? candidates((context, nodes) => indexOf(nodes, keysOf, context))
    : perEvaluation(candidates, keysOf);

  return {
    settles: filters.find((filter) => filter === equality.syntax),
    find(context, origin) {
      const { evaluation } = context;
      // One document asks for a constant once. It is the records of a split, asking from above, that repeat it.
      if (isConstant && !isBeyondRecord(evaluation.tree, origin)) return undefined;
      const value = wantedValue(context);
      if (typeof value === "number" || typeof value === "boolean") return undefined;
      const indexes = indexesFrom(context, origin);
      const texts = new Set(typeof value === "string" ? [value] : value.map((node) => evaluation.text(node)));
      const found = joinParts(
        evaluation.tree,
        indexes.flatMap((index) => Array.from(texts, (text) => index.get(text) ?? [])),
      );
      evaluation.steps += texts.size + found.length;
      return found;
    },
  };
}

/** A key such as `../@id` can lead to the record, so its index serves no other. */
function perEvaluation(candidates: Candidates, keysOf: Evaluate<Nodes>): (context: Context, origin: number) => Index[] {
  const partsFrom = candidates((_, nodes) => nodes);
  return remembering((context, origin: number) =>
    partsFrom(context, origin).map((nodes) => indexOf(nodes, keysOf, context)),
  );
}

function indexOf(candidates: Nodes, keysOf: Evaluate<Nodes>, outer: Context): Index {
  const index = new Map<string, number[]>();
  const context = copyContext(outer);
  for (const candidate of candidates) {
    context.node = candidate;
    for (const keyNode of keysOf(context)) {
      const text = context.evaluation.text(keyNode);
      const holders = index.get(text);
      if (!holders) index.set(text, [candidate]);
      else if (holders.at(-1) !== candidate) holders.push(candidate);
    }
  }
  return index;
}

function conjunctsOf(syntax: Syntax): Syntax[] {
  const isAnd = syntax.kind === "binary" && syntax.operator === "and";
  return isAnd ? [syntax.left, syntax.right].flatMap(conjunctsOf) : [syntax];
}

function asEquality(syntax: Syntax): Equality[] {
  if (syntax.kind !== "binary" || syntax.operator !== "=" || hasPredicates(syntax)) return [];
  const [key, wanted] = usesContext(syntax.left) ? [syntax.left, syntax.right] : [syntax.right, syntax.left];
  if (key.kind !== "path" || key.start !== "context" || usesScope(key) || usesContext(wanted)) return [];
  return [{ syntax, key, wanted }];
}

// Both sides are compiled a second time here, which would double at each level of nested predicates.
function hasPredicates(syntax: Syntax): boolean {
  return predicatesOf(syntax).length > 0 || operandsOf(syntax).some(hasPredicates);
}
