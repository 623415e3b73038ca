import { type Context, copyContext } from "../../xpath/evaluation.ts";
import type { Attribute } from "../markup/items.ts";
import { enterRound, ROUND_STEPS, type Rounds } from "./rounds.ts";
import { readOf, type Site } from "./site.ts";

/** One round for each distinct key, in order of first appearance. */
export function compileGroup(attribute: Attribute, site: Site): (rounds: Rounds, outer: Context) => Rounds {
  const read = readOf(attribute, site);
  const keyOf = read.string("optional");
  return (rounds, outer) => {
    const context = copyContext(outer);
    const groups = new Map<string, number[]>();
    const nodes: number[] = [];
    for (let index = 0; index < rounds.nodes.length; index++) {
      enterRound(context, rounds, index);
      context.evaluation.spend(ROUND_STEPS, read.place);
      const key = keyOf(context);
      const members = groups.get(key);
      if (members) members.push(context.node);
      else {
        groups.set(key, [context.node]);
        nodes.push(context.node);
      }
    }
    const variables = Array.from(groups, ([key, items]) => ({
      name: "key",
      value: key,
      outer: { name: "items", value: items, outer: outer.variables },
    }));
    return { nodes, variables };
  };
}
