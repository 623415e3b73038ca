import { quote } from "../source.ts";
import { nearest, sameOrNearest } from "../suggest.ts";
import { ATTRIBUTE, DOCUMENT_NODE, ELEMENT, NONE } from "../xml/nodes.ts";
import type { Tree } from "../xml/tree.ts";
import { documentOf, indexInTree } from "./documents.ts";
import type { Context, Nodes } from "./evaluation.ts";
import { type CompiledStep, selectFromAll } from "./step.ts";
import { spell } from "./syntax.ts";

/** Nodes to look at for a suggestion. The shape of a file shows early. */
const SEARCH_LIMIT = 2000;
/** Every record of a split may explain a path into the same long list, so only its start is read. */
const ORIGIN_LIMIT = 200;

/** Says at which step a path found nothing, and what it may have meant. */
export function explainMissing(path: string, steps: readonly CompiledStep[], context: Context, start: Nodes): string {
  let origins = start;
  for (const step of steps) {
    const found = selectFromAll(step, context, origins);
    const [origin] = origins;
    if (found.length > 0 || origin === undefined) {
      origins = found;
      continue;
    }
    const tree = context.evaluation.treeOf(origin);
    const indexes = origins
      .slice(0, ORIGIN_LIMIT)
      .filter((node) => documentOf(node) === documentOf(origin))
      .map(indexInTree);
    const name = (step.syntax.axis === "attribute" ? "@" : "") + spell(step.syntax.test);
    const unfiltered = { ...step, filters: [], positional: [], lookup: undefined, limit: 1 };
    const cause =
      step.syntax.predicates.length > 0 && selectFromAll(unfiltered, context, origins).length > 0
        ? `no ${name} passes the test in brackets.`
        : `${describe(tree, indexInTree(origin))} has no ${relation(step)}${name}.`;
    const remedy = suggest(name, tree, indexes) ?? "If it is optional, use default() or data-if.";
    return `${quote(path)} selects nothing: ${cause} ${remedy}`;
  }
  return `${quote(path)} selects nothing.`;
}

function relation({ syntax: { axis } }: CompiledStep): string {
  return axis === "child" || axis === "attribute" ? "" : `${axis} `;
}

function describe(tree: Tree, node: number): string {
  if (node === DOCUMENT_NODE) return "the document";
  return tree.kind(node) === ELEMENT ? `<${tree.name(node).qualified}>` : "the node";
}

function suggest(name: string, tree: Tree, origins: Nodes): string | undefined {
  const [origin = NONE] = origins;
  const nearby = pathsBelow(tree, origins);
  const direct = [...nearby].filter(([, path]) => !path.includes("/")).map(([candidate]) => candidate);
  if (direct.includes(name)) return namespaceOf(name, tree, origin);
  if (tree.name(origin).qualified === name && !nearest(name, direct)) {
    return `This path starts inside <${name}>, so leave out "${name}/".`;
  }
  const above = tree.parent(origin) === NONE ? [] : [...pathsBelow(tree, [tree.parent(origin)])];
  for (const [other, path] of above) if (!nearby.has(other)) nearby.set(other, `../${path}`);
  const match = sameOrNearest(name, nearby.keys());
  return match && `Did you mean "${nearby.get(match)}"?`;
}

/** The name is spelt as in the data, so either a predicate or the declared namespace is what fails. */
function namespaceOf(name: string, tree: Tree, origin: number): string | undefined {
  const twin = tree.elements(origin).find((element) => tree.name(element).qualified === name);
  return twin !== undefined && name.includes(":")
    ? `In the data its namespace is ${quote(tree.name(twin).uri)}; if you declare the prefix, it must be that.`
    : undefined;
}

/** For each name below the origins, the shortest path to it. */
function pathsBelow(tree: Tree, origins: Nodes): Map<string, string> {
  const paths = new Map<string, string>();
  const queue = origins.map((node) => ({ node, path: "" }));
  for (const { node, path } of queue) {
    const members = tree.attributes(node);
    let budget = SEARCH_LIMIT;
    for (let child = tree.firstChild(node); child !== NONE && budget-- > 0; child = tree.next(child)) {
      if (tree.kind(child) === ELEMENT) members.push(child);
    }
    for (const member of members) {
      const name = (tree.kind(member) === ATTRIBUTE ? "@" : "") + tree.name(member).qualified;
      if (paths.has(name)) continue;
      paths.set(name, path + name);
      if (queue.length < SEARCH_LIMIT) queue.push({ node: member, path: `${path}${name}/` });
    }
  }
  return paths;
}
