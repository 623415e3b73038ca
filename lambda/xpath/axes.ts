import { declaredPrefix, XML_NAMESPACE } from "../xml/names.ts";
import { ATTRIBUTE, DECLARATION, DOCUMENT_NODE, ELEMENT, NAMESPACE, NONE, tagOf } from "../xml/nodes.ts";
import type { Tree } from "../xml/tree.ts";
import { documentOf, indexInTree, isInData } from "./documents.ts";
import type { Evaluation, Nodes } from "./evaluation.ts";
import type { Axis } from "./syntax.ts";

/** Walks an axis from `origin`, nearest node first, until it gives `NONE`. */
export interface AxisWalk {
  first(tree: Tree, origin: number): number;
  next(tree: Tree, node: number, origin: number): number;
  /** Against document order. */
  readonly reverse?: boolean;
}

const self = (_: Tree, node: number): number => node;
const nothing = (): number => NONE;
const parent = (tree: Tree, node: number): number => tree.parent(node);
const firstChild = (tree: Tree, node: number): number => tree.firstChild(node);
const nextSibling = (tree: Tree, node: number): number => tree.next(node);
const previousSibling = (tree: Tree, node: number): number => tree.previous(node);
const nextDescendant = (tree: Tree, node: number, origin: number): number => tree.following(node, origin);
const nextInDocument = (tree: Tree, node: number): number => tree.following(node, DOCUMENT_NODE);

export const AXIS_WALKS: Readonly<Record<Axis, AxisWalk>> = {
  ancestor: { first: parent, next: parent, reverse: true },
  "ancestor-or-self": { first: self, next: parent, reverse: true },
  attribute: {
    first: (tree, node) => (tree.kind(node) === ELEMENT ? nextAttribute(tree, node) : NONE),
    next: nextAttribute,
  },
  child: { first: firstChild, next: nextSibling },
  descendant: { first: firstChild, next: nextDescendant },
  "descendant-or-self": { first: self, next: nextDescendant },
  following: { first: firstFollowing, next: nextInDocument },
  "following-sibling": { first: nextSibling, next: nextSibling },
  namespace: { first: firstNamespace, next: nextNamespace },
  parent: { first: parent, next: nothing },
  preceding: { first: (tree, node) => nextPreceding(tree, node, node), next: nextPreceding, reverse: true },
  "preceding-sibling": { first: previousSibling, next: previousSibling, reverse: true },
  self: { first: self, next: nothing },
};

function nextAttribute(tree: Tree, node: number): number {
  let next = node + 1;
  while (tree.kind(next) === DECLARATION) next++;
  return tree.kind(next) === ATTRIBUTE ? next : NONE;
}

// What an element holds comes after its attributes.
function firstFollowing(tree: Tree, node: number): number {
  return tree.kind(node) >= ATTRIBUTE ? nextInDocument(tree, tree.parent(node)) : tree.after(node, DOCUMENT_NODE);
}

function nextPreceding(tree: Tree, node: number, origin: number): number {
  for (let at = node; at !== NONE; ) {
    const sibling = tree.previous(at);
    if (sibling !== NONE) return lastWithin(tree, sibling);
    at = tree.parent(at);
    if (at !== NONE && !isAncestor(tree, at, origin)) return at;
  }
  return NONE;
}

function lastWithin(tree: Tree, node: number): number {
  let last = node;
  for (let at = tree.firstChild(node); at !== NONE; at = tree.next(at) === NONE ? tree.firstChild(at) : tree.next(at)) {
    last = at;
  }
  return last;
}

function isAncestor(tree: Tree, candidate: number, node: number): boolean {
  let at = tree.parent(node);
  while (at > candidate) at = tree.parent(at);
  return at === candidate;
}

const namespaceNodes = new WeakMap<Tree, Map<number, number>>();

function firstNamespace(tree: Tree, element: number): number {
  if (tree.kind(element) !== ELEMENT) return NONE;
  const made = namespaceNodes.get(tree) ?? new Map<number, number>();
  namespaceNodes.set(tree, made);
  const first = made.get(element) ?? addNamespaceNodes(tree, element);
  made.set(element, first);
  return first;
}

function addNamespaceNodes(tree: Tree, element: number): number {
  const uris = new Map([["xml", XML_NAMESPACE]]);
  for (let at = element; at !== NONE; at = tree.parent(at)) {
    for (const declaration of tree.declarations(at)) {
      const prefix = declaredPrefix(tree.name(declaration).qualified) ?? "";
      if (!uris.has(prefix)) uris.set(prefix, tree.text(declaration));
    }
  }
  const first = tree.size;
  for (const [prefix, uri] of uris) {
    if (uri !== "") tree.addWithText(tagOf(NAMESPACE, tree.names.idOf(prefix, "")), element, uri);
  }
  return first;
}

function nextNamespace(tree: Tree, node: number, origin: number): number {
  return tree.kind(node + 1) === NAMESPACE && tree.parent(node + 1) === origin ? node + 1 : NONE;
}

/** Sorts and drops repeats. Most steps give their nodes in order already, which one pass shows. */
export function inDocumentOrder(evaluation: Evaluation, nodes: Nodes): Nodes {
  if (nodes.length < 2) return nodes;
  let last = NONE;
  let ascending = true;
  for (const node of nodes) {
    if (node <= last) ascending = false;
    else last = node;
  }
  // Namespace nodes are numbered after all others of their tree, but belong straight after their element.
  const isNamespace = (node: number): boolean => evaluation.treeOf(node).kind(indexInTree(node)) === NAMESPACE;
  if (evaluation.usesNamespaceAxis && nodes.some(isNamespace)) {
    const order = (node: number): number =>
      isNamespace(node) ? documentOf(node) + evaluation.treeOf(node).parent(indexInTree(node)) + 0.5 : node;
    return [...new Set(nodes)].sort((a, b) => order(a) - order(b) || a - b);
  }
  if (ascending) return nodes;
  const unique: number[] = [];
  for (const node of (isInData(last) ? Int32Array.from(nodes) : Float64Array.from(nodes)).sort()) {
    if (node !== unique[unique.length - 1]) unique.push(node);
  }
  return unique;
}
