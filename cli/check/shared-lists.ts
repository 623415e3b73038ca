import type { OpenedData } from "../../lambda/job/produce/open-data.ts";
import { ELEMENT } from "../../lambda/xml/nodes.ts";
import type { Tree } from "../../lambda/xml/tree.ts";
import type { Findings } from "./findings.ts";

/**
 * A split hides the other records and their ancestors. A list kept elsewhere in the file, such as everybody's orders,
 * stays in view: a template may join on it, and only its author knows whether it is private.
 */
export function noteSharedLists({ records: [record], shared }: OpenedData, sample: string, findings: Findings): void {
  if (!record) return;
  const elements = shared();
  const tree = record.data.open();
  for (const first of topmostLists(tree, elements)) {
    const path = pathOf(tree, first);
    const message =
      `Every record of the split can see each ${path}, and a data attachment can hold them all. If they belong to ` +
      "different people, select them with a predicate and attach no data, or move each into its record.";
    const isNew = !findings.all.some((other) => other.message === message);
    if (isNew) findings.add("note", { code: "shared-list", message, ...tree.position(first) }, sample);
  }
}

/** The first of each run of siblings with one name. Lists within a list's items add nothing. */
function topmostLists(tree: Tree, nodes: readonly number[]): number[] {
  const lists: number[] = [];
  const queue = [nodes];
  for (const members of queue) {
    const byName = new Map<string, { readonly first: number; readonly repeats: boolean }>();
    for (const node of members.filter((member) => tree.kind(member) === ELEMENT)) {
      const key = `${tree.parent(node)} ${tree.tag(node)}`;
      const earlier = byName.get(key);
      byName.set(key, { first: earlier?.first ?? node, repeats: earlier !== undefined });
    }
    for (const { first, repeats } of byName.values()) {
      if (repeats) lists.push(first);
      else queue.push(tree.children(first));
    }
  }
  return lists;
}

function pathOf(tree: Tree, element: number): string {
  const above = element === tree.root ? "" : pathOf(tree, tree.parent(element));
  return `${above}/${tree.name(element).qualified}`;
}
