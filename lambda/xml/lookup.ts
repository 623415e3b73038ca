import { declaredPrefix, XML_NAMESPACE } from "./names.ts";
import { ELEMENT, NONE } from "./nodes.ts";
import type { Tree } from "./tree.ts";

/** The value of the attribute that is spelt `name`. */
export function attributeText(tree: Tree, element: number, name: string): string | undefined {
  const attribute = tree.attributes(element).find((node) => tree.name(node).qualified === name);
  return attribute === undefined ? undefined : tree.text(attribute);
}

/** The namespace that `prefix` ("" for the default one) stands for at an element. */
export function namespaceAt(tree: Tree, element: number, prefix: string): string | undefined {
  if (prefix === "xml") return XML_NAMESPACE;
  for (let at = element; at !== NONE; at = tree.parent(at)) {
    const declaration = tree.declarations(at).find((node) => declaredPrefix(tree.name(node).qualified) === prefix);
    if (declaration !== undefined) return tree.text(declaration);
  }
  return undefined;
}

/** Every element, in document order. */
export function* descendants(tree: Tree): Generator<number> {
  for (let node = tree.root; node !== NONE; node = tree.following(node, tree.root)) {
    if (tree.kind(node) === ELEMENT) yield node;
  }
}
