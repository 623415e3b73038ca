import type { FunctionFamily } from "../../xpath/call.ts";
import { valueToString } from "../../xpath/convert.ts";

// Both pass nodes on as nodes, so their result can be looped over or used as a condition.
export const CHOICE_FUNCTIONS: FunctionFamily = {
  "default(value, fallback)": (call) => {
    const preferred = call.compiler.expression(call.argument(0), "optional").value;
    const fallback = call.compiler.expression(call.argument(1), "optional").value;
    return {
      type: "any",
      value(context) {
        const value = preferred(context);
        const isBlank =
          typeof value === "number" ? !Number.isFinite(value) : valueToString(value, context.evaluation).trim() === "";
        return isBlank ? fallback(context) : value;
      },
    };
  },

  "choose(test, then, otherwise)": (call) => {
    const test = call.compiler.boolean(call.argument(0), "condition");
    const yes = call.compiler.expression(call.argument(1), call.mode);
    const no = call.compiler.expression(call.argument(2), call.mode);
    return {
      type: "any",
      value: (context) => (test(context) ? yes.value(context) : no.value(context)),
      reportMissing(context): void {
        const chosen = test(context) ? yes : no;
        if ("reportMissing" in chosen) chosen.reportMissing?.(context);
      },
    };
  },
};
