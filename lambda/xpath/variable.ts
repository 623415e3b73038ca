import type { Place } from "../source.ts";
import { didYouMean } from "../suggest.ts";
import type { Binding, Nodes } from "./evaluation.ts";
import type { Expression } from "./expression.ts";

const UNBOUND: Nodes = [];

/** Variables are found by name when they are read, because a partial sees those of whatever includes it. */
export function compileVariable(name: string, place: Place): Expression {
  return {
    type: "any",
    value({ variables }) {
      let binding = variables;
      while (binding && binding.name !== name) binding = binding.outer;
      return binding ? binding.value : UNBOUND;
    },
    reportMissing({ evaluation, variables }): void {
      evaluation.settings.warn("missing-value", place, () => {
        const names = namesIn(variables);
        return names.includes(`$${name}`)
          ? `$${name} holds no nodes. Check the path that binds it; if it is optional, use default() or data-if.`
          : `$${name} has no value. Pass it as a param, or bind it with data-let-${name}.${didYouMean(`$${name}`, names)}`;
      });
    },
  };
}

function namesIn(variables: Binding | undefined): string[] {
  const names: string[] = [];
  for (let binding = variables; binding; binding = binding.outer) names.push(`$${binding.name}`);
  return names;
}
