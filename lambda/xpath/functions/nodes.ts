import type { Name } from "../../xml/names.ts";
import { ELEMENT, NONE } from "../../xml/nodes.ts";
import type { Tree } from "../../xml/tree.ts";
import { inDocumentOrder } from "../axes.ts";
import type { Call, FunctionFamily } from "../call.ts";
import { indexInTree, isInData, nodesIn } from "../documents.ts";
import type { Nodes } from "../evaluation.ts";
import { type Expression, nodesExpression, numberExpression, stringExpression } from "../expression.ts";
import { contextDocument, itemToValue } from "../items.ts";
import { inParts } from "../sharing.ts";

export const NODE_FUNCTIONS: FunctionFamily = {
  "position()": () => numberExpression((context) => context.position),
  "last()": () => numberExpression((context) => context.size),
  "current()": () => ({ type: "any", value: (context) => itemToValue(context.current) }),
  "name(node?)": (call) => namePart(call, "qualified"),
  "local-name(node?)": (call) => namePart(call, "local"),
  "namespace-uri(node?)": (call) => namePart(call, "uri"),

  "id(ids)": (call) => {
    const ids = call.compiler.strings(call.argument(0), "test");
    const indexesFrom = inParts({
      deep: true,
      select: (tree) => (index) => tree.kind(index) === ELEMENT,
      summarize: ({ evaluation }, elements, document) => elementsById(evaluation.treeOf(document), elements),
      spend: ({ evaluation }, visited) => evaluation.spend(visited, call.place),
    });
    const message = "No element has the ID that id() was given. If it is optional, use default() or data-if.";
    return nodesExpression(
      (context) => {
        const { evaluation } = context;
        const document = contextDocument(context);
        const indexes = indexesFrom(context, document);
        const found = ids(context)
          .flatMap((text) => text.split(/[ \t\n\r]+/))
          .flatMap((id) => firstWithId(indexes, id));
        evaluation.matched ||= found.length > 0 && isInData(document);
        evaluation.missed ||= found.length === 0 && isInData(document);
        return inDocumentOrder(evaluation, nodesIn(document, found));
      },
      ({ evaluation }) => evaluation.settings.warn("missing-value", call.place, () => message),
    );
  },
};

function namePart(call: Call, part: keyof Name): Expression {
  const nodes = call.nodes(0);
  const missing = call.missing(nodes);
  return stringExpression((context) => {
    const node = nodes.first(context);
    if (node !== NONE) return context.evaluation.treeOf(node).name(indexInTree(node))[part];
    missing?.(context);
    return "";
  });
}

function firstWithId(indexes: readonly ReadonlyMap<string, number>[], id: string): Nodes {
  const holders = indexes.flatMap((index) => index.get(id) ?? []);
  return holders.length > 1 ? [Math.min(...holders)] : holders;
}

/** Few files have a DTD to say which attributes are IDs. Without one, `id` is. */
function elementsById(tree: Tree, candidates: Nodes): Map<string, number> {
  const declared = tree.idAttributes?.size ? tree.idAttributes : undefined;
  const elements = new Map<string, number>();
  for (const node of candidates) {
    for (const attribute of tree.attributes(node)) {
      const name = tree.name(attribute).qualified;
      const isId = name === "xml:id" || (declared?.has(`${tree.name(node).qualified} ${name}`) ?? name === "id");
      const id = tree.text(attribute);
      if (isId && id !== "" && !elements.has(id)) elements.set(id, node);
    }
  }
  return elements;
}
