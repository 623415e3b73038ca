import { type Context, copyContext, type Item } from "../../xpath/evaluation.ts";
import { itemsToValue } from "../../xpath/items.ts";
import type { Outliner } from "../outline.ts";
import { type Clause, readClause } from "./clause.ts";
import { enterRound, ROUND_STEPS, type Rounds } from "./rounds.ts";

/** One round for each distinct key, in order of first appearance. */
export function compileGroup(clause: Clause, outliner: Outliner): (rounds: Rounds, outer: Context) => Rounds {
  const read = readClause(clause, outliner);
  const keyOf = read.string("optional");
  return (rounds, outer) => {
    const context = copyContext(outer);
    const groups = new Map<string, Item[]>();
    const firsts: Item[] = [];
    for (let index = 0; index < rounds.items.length; index++) {
      enterRound(context, rounds, index);
      context.evaluation.spend(ROUND_STEPS, read.place);
      const key = keyOf(context);
      const members = groups.get(key);
      if (members) members.push(context.item);
      else {
        groups.set(key, [context.item]);
        firsts.push(context.item);
      }
    }
    const variables = Array.from(groups, ([key, items]) => ({
      name: "key",
      value: key,
      outer: { name: "items", value: itemsToValue(items), outer: outer.variables },
    }));
    return { items: firsts, variables };
  };
}
