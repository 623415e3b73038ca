import type { Binding, Context, Items } from "../../xpath/evaluation.ts";

/** What a loop goes through. */
export interface Rounds {
  /** The context of each round. */
  readonly items: Items;
  /** For a grouped loop, the `$key` and `$items` of each round. */
  readonly variables?: readonly (Binding | undefined)[];
}

/** Marks a loop's start among the variables, where `running-sum()` finds it. No expression can spell its name. */
export class LoopStart implements Binding {
  readonly name = "(start of a loop)";
  readonly value = "";
  readonly outer: Binding | undefined;
  /** Unset until they are grouped and sorted. */
  rounds: Rounds | undefined;

  constructor(outer: Binding | undefined) {
    this.outer = outer;
  }
}

/** Sets `context` to the round at `index`. */
export function enterRound(context: Context, { items, variables }: Rounds, index: number): void {
  context.item = context.current = items[index] ?? context.item;
  context.position = index + 1;
  context.size = items.length;
  if (variables) context.variables = variables[index];
}

/** A round, a sort key or a group key takes about as long as visiting this many nodes. */
export const ROUND_STEPS = 4;
