import type { FunctionFamily } from "../../xpath/call.ts";
import { valueToScalar } from "../../xpath/convert.ts";
import { compileChoice } from "../../xpath/sequence.ts";

// Both pass nodes on as nodes, so their result can be looped over or used as a condition.
export const CHOICE_FUNCTIONS: FunctionFamily = {
  "default(value, fallback)": (call) => {
    const preferred = call.compiler.expression(call.argument(0), "optional").value;
    const fallback = call.compiler.expression(call.argument(1), "optional").value;
    return {
      type: "any",
      value(context) {
        const value = preferred(context);
        const first = valueToScalar(value, context.evaluation);
        const isBlank = typeof first === "number" ? !Number.isFinite(first) : String(first).trim() === "";
        return isBlank ? fallback(context) : value;
      },
    };
  },

  "choose(test, then, otherwise)": (call) =>
    compileChoice({ test: call.argument(0), yes: call.argument(1), no: call.argument(2) }, call.compiler, call.mode),
};
