import { quote } from "../../source.ts";
import { didYouMean } from "../../suggest.ts";
import { copyOf } from "../../xml/chunks.ts";
import type { Call, FunctionFamily } from "../../xpath/call.ts";
import { type Evaluate, type Expression, nodesExpression, stringExpression } from "../../xpath/expression.ts";
import { BARCODE_KINDS, type CodeKind } from "../codes/kinds.ts";
import { documentPath, resourcesAt } from "../resources/resources.ts";
import { checkLiteral, compileInput, Refusal, refusing } from "./formatter.ts";

/** Far less than its time would justify, so that it is the clock that limits a sheet of many labels. */
const STEPS_PER_CODE = 10_000;

export const RESOURCE_FUNCTIONS: FunctionFamily = {
  "doc(path)": (call) => {
    const path = documentPath({ call: call.syntax, place: call.place });
    if (path === undefined)
      throw call.fault("doc() takes a fixed path, such as doc('units.xml'). To choose between files, use if.");
    return nodesExpression(({ evaluation }) => [
      evaluation.documents.open(resourcesAt(call.place)?.documents.get(path) ?? unavailable(call)),
    ]);
  },

  "qr-code(text)": (call) => compileCode(call, () => "qrcode"),
  "barcode(text, kind)": (call) => {
    const kind = call.argument(1);
    if (kind.kind === "literal") checkLiteral(call, kind, () => readKind(kind.value));
    const kindOf = call.string(1);
    return compileCode(call, (context) => readKind(kindOf(context)));
  },
};

/** For a call in a place whose resources nothing loads. */
export function unavailable(call: Call): never {
  throw call.fault(`${call.syntax.name}() cannot be used here. Use it in the template or in its manifest.`);
}

function compileCode(call: Call, kindOf: Evaluate<CodeKind>): Expression {
  const textOf = compileInput(call, 0);
  let last: { readonly text: string; readonly kind: CodeKind; readonly url: string } | undefined;
  return stringExpression(
    refusing(call, (context) => {
      const text = textOf(context);
      if (text.trim() === "") return "";
      const kind = kindOf(context);
      // The same code is often on every page, or in every record's letter.
      if (last?.text !== text || last.kind !== kind) {
        context.evaluation.spend(STEPS_PER_CODE, call.place, "Rendering was stopped here; make fewer codes at once");
        const draw = resourcesAt(call.place)?.drawCode ?? unavailable(call);
        // A slice of the data would keep the whole document in memory, so the text is copied.
        last = { url: draw(text, kind), kind, text: copyOf(text) };
      }
      return context.evaluation.built(last.url, call.place);
    }),
  );
}

function readKind(text: string): CodeKind {
  const kind = BARCODE_KINDS.find((name) => name === text.trim());
  if (kind) return kind;
  const remedy = /qr/i.test(text) ? " Write qr-code(text)." : didYouMean(text, BARCODE_KINDS);
  throw new Refusal(`${quote(text)} is not a kind of barcode.${remedy || ` Use one of: ${BARCODE_KINDS.join(", ")}.`}`);
}
