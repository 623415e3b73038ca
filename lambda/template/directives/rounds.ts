import type { Binding, Context } from "../../xpath/evaluation.ts";

/** What a loop goes through. */
export interface Rounds {
  /** The context of each round. */
  readonly nodes: readonly number[];
  /** For a grouped loop, the `$key` and `$items` of each round. */
  readonly variables?: readonly (Binding | undefined)[];
}

/** Sets `context` to the round at `index`. */
export function enterRound(context: Context, { nodes, variables }: Rounds, index: number): void {
  context.node = context.current = nodes[index] ?? context.node;
  context.position = index + 1;
  context.size = nodes.length;
  if (variables) context.variables = variables[index];
}

/** A round, a sort key or a group key takes about as long as visiting this many nodes. */
export const ROUND_STEPS = 4;
