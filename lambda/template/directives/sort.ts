import type { Place } from "../../source.ts";
import { type Context, copyContext, type Evaluation } from "../../xpath/evaluation.ts";
import { MAX_EXACT_DIGITS } from "../../xpath/numbers.ts";
import { ambiguityOf, isAmbiguous, warnOfAmbiguity } from "../../xpath/values/ambiguity.ts";
import { compareReadings, type Reading, readAlike, readValue } from "../../xpath/values/reading.ts";
import type { Outliner } from "../outline.ts";
import { punctuation } from "../tokens.ts";
import { type Clause, readClause } from "./clause.ts";
import { enterRound, ROUND_STEPS, type Rounds } from "./rounds.ts";

// The word is a direction only after something that ends an expression: "Item/desc" and "a | desc" are paths.
const DIRECTION = /(?<=[^\s/|!@:+=<>,(-])\s+(asc|desc)(?:ending)?\s*$/i;
/** Sorting takes about this many steps for each round and key. */
const SORT_STEPS = ROUND_STEPS * 4;

export function compileSort(clause: Clause, outliner: Outliner): (rounds: Rounds, outer: Context) => Rounds {
  const { text } = clause;
  const keys = splitAtCommas(text).map(({ start, end }) => {
    const direction = DIRECTION.exec(text.slice(start, end));
    const read = readClause(clause, outliner, start, direction ? start + direction.index : end);
    return {
      evaluate: read.string("optional"),
      place: read.place,
      sign: direction?.[1]?.toLowerCase() === "desc" ? -1 : 1,
    };
  });

  return (rounds, outer) => {
    if (rounds.items.length < 2) return rounds;
    const context = copyContext(outer);
    const columns = keys.map(({ evaluate, place, sign }) => {
      const values = rounds.items.map((_, index) => {
        enterRound(context, rounds, index);
        context.evaluation.spend(SORT_STEPS, place);
        return evaluate(context).trim();
      });
      return weigh(values, outer.evaluation, place).map((weight) => weight * sign);
    });
    const order = rounds.items
      .map((_, index) => index)
      .sort((a, b) => {
        for (const weights of columns) {
          const difference = (weights[a] ?? 0) - (weights[b] ?? 0);
          if (difference !== 0) return difference;
        }
        return 0;
      });
    const { items, variables } = rounds;
    return {
      items: order.map((index) => items[index] ?? outer.item),
      variables: variables && order.map((index) => variables[index]),
    };
  };
}

/** A number for each value, in the values' order. Blank is least. */
function weigh(values: readonly string[], evaluation: Evaluation, place: Place): number[] {
  const { locale, timeZone } = evaluation.settings;
  const filled = values.filter((value) => value !== "");
  const readings = readAlike(filled, timeZone);
  if (!readings) {
    const ambiguous = ambiguousKey(filled, timeZone);
    if (ambiguous !== undefined) warnOfAmbiguity(evaluation, place, ambiguous);
  }
  const weights = readings ? weighReadings(readings) : rank(filled, collatorFor(locale).compare);
  let next = 0;
  return values.map((value) => (value === "" ? -Number.MAX_VALUE : (weights[next++] ?? 0)));
}

function weighReadings(readings: readonly Reading[]): number[] {
  const sizeTellsAll = ({ kind, exact = "0" }: Reading): boolean =>
    kind === "number" ? exact.length <= MAX_EXACT_DIGITS : Number(exact) === 0;
  return readings.every(sizeTellsAll) ? readings.map(({ size }) => size) : rank(readings, compareReadings);
}

/** Each item's place in the order, shared by those that are level. Comparing is slow, so repeats are ranked once. */
function rank<T>(items: readonly T[], compare: (a: T, b: T) => number): number[] {
  const ranks = new Map<T, number>();
  let leader: { readonly item: T; readonly rank: number } | undefined;
  for (const item of [...new Set(items)].sort(compare)) {
    if (!leader || compare(leader.item, item) !== 0) leader = { item, rank: ranks.size };
    ranks.set(item, leader.rank);
  }
  return items.map((item) => ranks.get(item) ?? 0);
}

/** An ambiguous key among keys that all look like numbers or dates, and that sorting as text may put out of order. */
function ambiguousKey(keys: readonly string[], timeZone: string): string | undefined {
  const distinct = [...new Set(keys)];
  if (distinct.length < 2 || !distinct.every((key) => readValue(key, timeZone) ?? isAmbiguous(key))) return undefined;
  const ambiguous = distinct.find(isAmbiguous);
  if (ambiguous === undefined) return undefined;
  // Keys of one shape, such as 2026/03/04, sort rightly as text if they start with their largest unit.
  const shapes = new Set(distinct.map((key) => key.replace(/\d/g, "0")));
  const largestFirst = ambiguityOf(ambiguous) === "date" ? /^\d{4}/ : /^[^-−(].*[^-]$/;
  return shapes.size === 1 && largestFirst.test(ambiguous) ? undefined : ambiguous;
}

let lastCollator: { readonly locale: string; readonly collator: Intl.Collator } | undefined;

function collatorFor(locale: string): Intl.Collator {
  // The second locale keeps the machine's out of it where the first has no collation rules.
  if (lastCollator?.locale !== locale) lastCollator = { locale, collator: new Intl.Collator([locale, "en-US"]) };
  return lastCollator.collator;
}

function splitAtCommas(text: string): { start: number; end: number }[] {
  const keys: { start: number; end: number }[] = [];
  let start = 0;
  let depth = 0;
  for (const { mark, offset } of punctuation(text, 0)) {
    if ("([".includes(mark)) depth++;
    else if (")]".includes(mark)) depth--;
    else if (depth === 0) {
      keys.push({ start, end: offset });
      start = offset + 1;
    }
  }
  return [...keys, { start, end: text.length }];
}
