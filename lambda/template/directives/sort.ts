import { type Context, copyContext } from "../../xpath/evaluation.ts";
import { isDecimal } from "../functions/decimal-format.ts";
import type { Attribute } from "../markup/items.ts";
import { enterRound, ROUND_STEPS, type Rounds } from "./rounds.ts";
import { readOf, type Site } from "./site.ts";

// The word is a direction only after something that ends an expression: "Item/desc" and "a | desc" are paths.
const DIRECTION = /(?<=[^\s/|@:+=<>,(-])\s+(asc|desc)(?:ending)?\s*$/i;
/** Sorting takes about this many steps for each round and key. */
const SORT_STEPS = ROUND_STEPS * 4;
const MAX_EXACT_DIGITS = 15;

export function compileSort(attribute: Attribute, site: Site): (rounds: Rounds, outer: Context) => Rounds {
  const { text } = site.file.source;
  const keys = splitAtCommas(text, attribute.value).map(({ start, end }) => {
    const direction = DIRECTION.exec(text.slice(start, end));
    const value = { start, end: direction ? start + direction.index : end, tokens: [] };
    const read = readOf({ ...attribute, value }, site);
    return {
      evaluate: read.string("optional"),
      place: read.place,
      sign: direction?.[1]?.toLowerCase() === "desc" ? -1 : 1,
    };
  });

  return (rounds, outer) => {
    if (rounds.nodes.length < 2) return rounds;
    const context = copyContext(outer);
    const columns = keys.map(({ evaluate, place, sign }) => {
      const values = rounds.nodes.map((_, index) => {
        enterRound(context, rounds, index);
        context.evaluation.spend(SORT_STEPS, place);
        return evaluate(context).trim();
      });
      return weigh(values, outer.evaluation.settings.locale).map((weight) => weight * sign);
    });
    const order = rounds.nodes
      .map((_, index) => index)
      .sort((a, b) => {
        for (const weights of columns) {
          const difference = (weights[a] ?? 0) - (weights[b] ?? 0);
          if (difference !== 0) return difference;
        }
        return 0;
      });
    const { nodes, variables } = rounds;
    return {
      nodes: order.map((index) => nodes[index] ?? outer.node),
      variables: variables && order.map((index) => variables[index]),
    };
  };
}

/** A number for each value, in the values' order. Blank is least. */
function weigh(values: readonly string[], locale: string): number[] {
  const numeric = values.every((value) => value === "" || isDecimal(value));
  if (numeric && values.every((value) => value.length <= MAX_EXACT_DIGITS)) {
    return values.map((value) => (value === "" ? -Number.MAX_VALUE : Number(value)));
  }
  // Comparing text is slow, so each distinct value is ranked once.
  const compare = numeric ? compareDecimals : collatorFor(locale).compare;
  const ranks = new Map([["", -1]]);
  let previous = "";
  for (const value of [...new Set(values)].filter(Boolean).sort(compare)) {
    ranks.set(value, previous !== "" && compare(previous, value) === 0 ? (ranks.get(previous) ?? 0) : ranks.size);
    previous = value;
  }
  return values.map((value) => ranks.get(value) ?? 0);
}

/** Long IDs differ in digits that a number cannot hold. */
function compareDecimals(a: string, b: string): number {
  const whole = (text: string): bigint =>
    BigInt(text.replace(/^([+-]?)(\d*).*/, (_, sign, digits) => `${sign}0${digits}`));
  return Number(a) - Number(b) || Number(whole(a) - whole(b));
}

let lastCollator: { readonly locale: string; readonly collator: Intl.Collator } | undefined;

function collatorFor(locale: string): Intl.Collator {
  // The second locale keeps the machine's out of it where the first has no collation rules.
  if (lastCollator?.locale !== locale) lastCollator = { locale, collator: new Intl.Collator([locale, "en-US"]) };
  return lastCollator.collator;
}

function splitAtCommas(text: string, whole: { start: number; end: number }): { start: number; end: number }[] {
  const keys: { start: number; end: number }[] = [];
  let { start } = whole;
  let depth = 0;
  for (const match of text.slice(start, whole.end).matchAll(/"[^"]*"|'[^']*'|(&quot;|&apos;|&#39;).*?\1|[()[\],]/g)) {
    if ("([".includes(match[0])) depth++;
    else if (")]".includes(match[0])) depth--;
    else if (match[0] === "," && depth === 0) {
      keys.push({ start, end: whole.start + match.index });
      start = whole.start + match.index + 1;
    }
  }
  return [...keys, { start, end: whole.end }];
}
