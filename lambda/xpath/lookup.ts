import { NONE } from "../xml/nodes.ts";
import { documentOf } from "./documents.ts";
import {
  type Context,
  copyContext,
  type Item,
  type Items,
  type Nodes,
  remembering,
  WORTH_REMEMBERING,
} from "./evaluation.ts";
import type { Compiler, Evaluate } from "./expression.ts";
import { areNodes, itemsOf, itemToScalar } from "./items.ts";
import { textToNumber, writtenNumber } from "./numbers.ts";
import { isBeyondRecord, joinParts, looksOnlyWithin, type Summarizer } from "./sharing.ts";
import {
  type BinarySyntax,
  innerPartsOf,
  operandsOf,
  type PathSyntax,
  type Syntax,
  usesContext,
  usesDocument,
  usesScope,
} from "./syntax.ts";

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
  summarize: Summarizer<Part>["summarize"],
) => (context: Context, origin: number) => Part[];

interface Equality {
  readonly syntax: BinarySyntax;
  readonly key: PathSyntax;
  readonly wanted: Syntax;
}

type Key = string | number;
/** For each key, what holds it: indexes in a tree, or in a list. */
type Index = ReadonlyMap<Key, readonly number[]>;

/** `filters` are the predicates of a step that do not depend on position. */
export function compileLookup(
  filters: readonly Syntax[],
  compiler: Compiler,
  candidates: Candidates,
): Lookup | undefined {
  const equalities = filters.flatMap(conjunctsOf).flatMap(asEquality);
  const equality = equalities.find(({ wanted }) => usesScope(wanted)) ?? equalities[0];
  if (!equality) return undefined;
  const { syntax, key, wanted } = equality;
  const isConstant = !usesScope(wanted);
  const needsDocument = usesDocument(wanted);
  const keysOf = compiler.nodes(key, "test").value;
  const parts = candidates((_, indexes) => indexes);
  const find = compileFind(wanted, compiler, (read) => {
    const summarize = (context: Context, indexes: Nodes, document: number): Index =>
      indexBy(indexes, (index) => document + index, keysOf, read, context);
    if (key.steps.every(looksOnlyWithin)) return candidates(summarize);
    // A key such as `../@id` can lead to the record, so its index serves no other.
    return remembering((context, origin: number) =>
      parts(context, origin).map((indexes) => summarize(context, indexes, documentOf(origin))),
    );
  });

  return {
    settles: syntax.operator === "=" ? filters.find((filter) => filter === syntax) : undefined,
    find(context, origin) {
      // One document asks for a constant once. It is the records of a split, asking from above, that repeat it.
      if (isConstant && !isBeyondRecord(context.evaluation, origin)) return undefined;
      const found = find(needsDocument ? { ...context, item: origin } : context, origin);
      return found && joinParts(context.evaluation, origin, found);
    },
  };
}

/** The same for `$products[@id = current()/@ref]`. What it finds has yet to pass the whole predicate. */
export function compileListLookup(
  predicate: Syntax,
  compiler: Compiler,
): (<T extends Item>(context: Context, items: readonly T[]) => T[] | undefined) | undefined {
  const equalities = conjunctsOf(predicate).flatMap(asEquality);
  const equality = equalities.find(({ wanted }) => usesScope(wanted) && !usesDocument(wanted));
  if (!equality) return undefined;
  const keysOf = compiler.nodes(equality.key, "test").value;
  const find = compileFind(equality.wanted, compiler, (read) =>
    remembering((context, items: Items) => {
      context.evaluation.steps += items.length;
      return areNodes(items) ? [indexBy(items.keys(), (at) => items[at] ?? NONE, keysOf, read, context)] : undefined;
    }),
  );
  return (context, items) => {
    const found = items.length > WORTH_REMEMBERING ? find(context, items) : undefined;
    return found && [...new Set(found.flat())].sort((a, b) => a - b).flatMap((at) => items[at] ?? []);
  };
}

/** Gives the holders of each wanted value, from the indexes that `indexing` makes of a source. */
function compileFind<Source>(
  wanted: Syntax,
  compiler: Compiler,
  indexing: (read: (text: string) => Key) => (context: Context, source: Source) => readonly Index[] | undefined,
): (context: Context, source: Source) => (readonly number[])[] | undefined {
  // A number that the template writes out is compared by its digits, of which an index of numbers may lose some.
  if (writtenNumber(wanted) !== undefined) return () => undefined;
  const wantedValue = compiler.expression(wanted, "test").value;
  // Beside a number, text is read as one, so numbers have an index of their own.
  const [byText, byNumber] = [indexing((text) => text), indexing(textToNumber)];
  return (context, source) => {
    const { evaluation } = context;
    const found: (readonly number[])[] = [];
    for (const value of new Set(itemsOf(wantedValue(context)).map((item) => itemToScalar(item, evaluation)))) {
      if (typeof value === "boolean") return undefined;
      const indexes = (typeof value === "string" ? byText : byNumber)(context, source);
      if (!indexes) return undefined;
      for (const index of indexes) {
        const holders = index.get(value) ?? [];
        evaluation.steps += 1 + holders.length;
        found.push(holders);
      }
    }
    return found;
  };
}

function indexBy(
  holders: Iterable<number>,
  nodeOf: (holder: number) => number,
  keysOf: Evaluate<Nodes>,
  read: (text: string) => Key,
  outer: Context,
): Index {
  const index = new Map<Key, number[]>();
  const context = copyContext(outer);
  for (const holder of holders) {
    context.item = nodeOf(holder);
    for (const keyNode of keysOf(context)) {
      const key = read(context.evaluation.text(keyNode));
      const known = index.get(key);
      if (!known) index.set(key, [holder]);
      else if (known.at(-1) !== holder) known.push(holder);
    }
  }
  index.delete(Number.NaN);
  return index;
}

function conjunctsOf(syntax: Syntax): Syntax[] {
  const isAnd = syntax.kind === "binary" && syntax.operator === "and";
  return isAnd ? [syntax.left, syntax.right].flatMap(conjunctsOf) : [syntax];
}

function asEquality(syntax: Syntax): Equality[] {
  if (syntax.kind !== "binary" || !["=", "eq"].includes(syntax.operator) || nestsBeyond(2, syntax)) return [];
  const [key, wanted] = usesContext(syntax.left) ? [syntax.left, syntax.right] : [syntax.right, syntax.left];
  if (key.kind !== "path" || key.start !== "context" || usesScope(key) || usesContext(wanted)) return [];
  return [{ syntax, key, wanted }];
}

// Both sides are compiled a second time here, which would double at each level of nested predicates.
function nestsBeyond(levels: number, syntax: Syntax): boolean {
  const isDeep = (part: Syntax): boolean => levels === 0 || nestsBeyond(levels - 1, part);
  return innerPartsOf(syntax).some(isDeep) || operandsOf(syntax).some((operand) => nestsBeyond(levels, operand));
}
