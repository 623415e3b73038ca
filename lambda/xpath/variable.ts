import type { Place } from "../source.ts";
import { didYouMean } from "../suggest.ts";
import type { Binding, Nodes, Value } from "./evaluation.ts";
import type { Compiler, Evaluate, Expression, Mode } from "./expression.ts";
import type { Syntax } from "./syntax.ts";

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

/** The value for a variable. `data-let` binds `max(Gone)` as XPath 1.0's NaN, and `let` reads it as a sequence. */
export function compileBound(
  syntax: Syntax,
  compiler: Compiler,
  mode: Mode,
  read = (expression: Expression): Evaluate<Value> => expression.value,
): Evaluate<Value> {
  const evaluate = read(compiler.verbatim(syntax, mode));
  if (mode !== "value") return evaluate;
  let checking: Evaluate<Value> | undefined;
  return (context) => {
    const value = evaluate(context);
    if (Number.isNaN(value)) {
      // Whatever reads the variable may hide the NaN, so look for ambiguous text in it as `default()` would.
      checking ??= compiler.expression(syntax, "optional").value;
      checking(context);
    }
    return value;
  };
}

function namesIn(variables: Binding | undefined): string[] {
  const names: string[] = [];
  for (let binding = variables; binding; binding = binding.outer) names.push(`$${binding.name}`);
  return names;
}
