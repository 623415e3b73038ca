import type { Call, FunctionFamily } from "../../xpath/call.ts";
import { type Binding, type Context, copyContext, type Value } from "../../xpath/evaluation.ts";
import { numberExpression, operandMode } from "../../xpath/expression.ts";
import { add } from "../../xpath/numbers.ts";
import { enterRound, LoopStart, ROUND_STEPS, type Rounds } from "../directives/rounds.ts";

/** The sums so far. One call can have several in a loop, if its partial is included with different variables. */
interface Tally {
  readonly definitions: readonly Binding["definition"][];
  readonly totals: number[];
}

export const RUNNING_SUM_FUNCTION: FunctionFamily = {
  "running-sum(value)": (call) => {
    const amountOf = call.compiler.number({ ...call.syntax, name: "sum" }, operandMode(call.mode));
    const tallies = new WeakMap<Rounds, Tally[]>();
    return numberExpression((context) => {
      const { rounds, start, inner } = findLoop(context, call);
      const ofLoop = tallies.get(rounds) ?? [];
      tallies.set(rounds, ofLoop);
      const { totals } = tallyFor(inner, ofLoop);
      // A condition may have kept the call out of earlier rounds. They count too, so they are caught up on here.
      while (totals.length < context.position) {
        const round = copyContext(context);
        round.variables = start;
        enterRound(round, rounds, totals.length);
        for (const binding of inner) round.variables = boundAgain(binding, copyContext(round), call);
        context.evaluation.spend(ROUND_STEPS + inner.length, call.place);
        totals.push(add(totals.at(-1) ?? 0, amountOf(round)));
      }
      return totals[context.position - 1] ?? 0;
    });
  },
};

/** The innermost loop, and the variables that have been bound since its round began, outermost first. */
function findLoop(context: Context, call: Call): { rounds: Rounds; start: Binding; inner: Binding[] } {
  const chain: Binding[] = [];
  let start = context.variables;
  for (; start && !(start instanceof LoopStart); start = start.outer) chain.push(start);
  if (!start) throw call.fault("running-sum() adds up the rounds of a loop, but is in none. For a total, use sum().");
  const { rounds } = start;
  if (!rounds || context.size !== rounds.items.length || context.item !== rounds.items[context.position - 1]) {
    throw call.fault(
      "running-sum() cannot stand in a predicate, a mapping, or a sort or group key. Bind it first, with data-let.",
    );
  }
  const ofGroup = rounds.variables?.[context.position - 1];
  return { rounds, start, inner: (ofGroup ? chain.slice(0, chain.indexOf(ofGroup)) : chain).reverse() };
}

function tallyFor(inner: readonly Binding[], tallies: Tally[]): Tally {
  const known = tallies.find(
    ({ definitions }) =>
      definitions.length === inner.length && inner.every(({ definition }, index) => definition === definitions[index]),
  );
  if (known) return known;
  const tally = { definitions: inner.map(({ definition }) => definition), totals: [] };
  tallies.push(tally);
  return tally;
}

/** A variable as it would be in another round. It is worked out only if it is read, as it may fail in that round. */
function boundAgain({ name, definition }: Binding, round: Context, call: Call): Binding {
  let value: Value | undefined;
  return {
    name,
    definition,
    outer: round.variables,
    get value() {
      if (!definition)
        throw call.fault(`running-sum() cannot read $${name}, which changes within a round. Bind it with data-let.`);
      value ??= definition(round);
      return value;
    },
  };
}
