import { NONE } from "../../xml/nodes.ts";
import type { Tree } from "../../xml/tree.ts";
import type { FunctionFamily } from "../call.ts";
import { indexInTree } from "../documents.ts";
import { booleanExpression } from "../expression.ts";
import { contextNode } from "../items.ts";

export const BOOLEAN_FUNCTIONS: FunctionFamily = {
  "true()": () => booleanExpression(() => true),
  "false()": () => booleanExpression(() => false),
  "boolean(value)": (call) => booleanExpression(call.compiler.boolean(call.argument(0), "test")),

  "not(test)": (call) => {
    const test = call.compiler.boolean(call.argument(0), call.mode);
    return booleanExpression((context) => !test(context));
  },

  "lang(language)": (call) => {
    const wanted = call.string(0);
    return booleanExpression((context) => {
      const node = contextNode(context, call.place);
      const language = languageOf(context.evaluation.treeOf(node), indexInTree(node));
      return language !== undefined && `${language}-`.toLowerCase().startsWith(`${wanted(context)}-`.toLowerCase());
    });
  },
};

function languageOf(tree: Tree, node: number): string | undefined {
  for (let at = node; at !== NONE; at = tree.parent(at)) {
    const attribute = tree.attributes(at).find((candidate) => tree.name(candidate).qualified === "xml:lang");
    if (attribute !== undefined) return tree.text(attribute);
  }
  return undefined;
}
