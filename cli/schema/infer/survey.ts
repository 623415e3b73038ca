import { DataError } from "../../../lambda/errors.ts";
import { namespaceAt } from "../../../lambda/xml/lookup.ts";
import { declaredPrefix, makeName, type Name, XML_NAMESPACE, XSI_NAMESPACE } from "../../../lambda/xml/names.ts";
import { TEXT } from "../../../lambda/xml/nodes.ts";
import { XSD_NAMESPACE } from "../../../lambda/xml/schema-model.ts";
import type { Tree } from "../../../lambda/xml/tree.ts";
import { type AttributeProfile, type ChildProfile, Profile, widen } from "./profile.ts";

/** Collects profiles from samples. */
export class Survey {
  /** Document elements, and elements that stand in another namespace than their parent's schema. */
  readonly elements = new Map<string, Profile>();
  readonly types = new Map<string, Profile>();
  /** Attributes that are in a namespace. */
  readonly attributes = new Map<string, AttributeProfile>();
  /** For each namespace, a prefix that the samples use. */
  readonly prefixes = new Map<string, string>();
  /** The namespaces that were left to wildcards. */
  readonly skipped = new Set<string>();
  readonly #only: string | undefined;
  readonly #knownGlobals: ReadonlySet<string>;

  /** With `only`, no other namespace is described, so that the schema fits in one file. */
  constructor(only: string | undefined, knownGlobals: ReadonlySet<string>) {
    this.#only = only;
    this.#knownGlobals = knownGlobals;
  }

  add(tree: Tree): void {
    this.#observe(tree, tree.root, this.#global(this.elements, declaredName(tree, tree.root), tree, tree.root));
  }

  describes(uri: string): boolean {
    return uri !== XML_NAMESPACE && (this.#only === undefined || uri === this.#only);
  }

  isGlobal(profile: Profile): boolean {
    return this.elements.get(keyOf(profile.name)) === profile;
  }

  #observe(tree: Tree, element: number, declared: Profile): void {
    for (const node of tree.declarations(element)) {
      const prefix = declaredPrefix(tree.name(node).qualified);
      if (prefix && !this.prefixes.has(tree.text(node))) this.prefixes.set(tree.text(node), prefix);
    }
    const nil = instanceAttribute(tree, element, "nil");
    declared.nillable ||= nil !== undefined;
    const profile = this.#chosenType(tree, element, declared);
    if (!profile) return;
    profile.count++;
    this.#observeAttributes(tree, element, profile);
    if (nil === "true" || nil === "1") return;
    profile.filled++;
    const texts = tree.children(element).filter((child) => tree.kind(child) === TEXT);
    const text = texts.map((node) => tree.text(node)).join("");
    profile.hasText ||= /[^ \t\r\n]/.test(text);
    profile.isEmpty &&= text === "";
    if (tree.elements(element).length > 0) this.#observeChildren(tree, element, profile);
    else profile.textType = widen(profile.textType, text);
  }

  /** The profile that an element counts toward. One of a built-in type needs none. */
  #chosenType(tree: Tree, element: number, declared: Profile): Profile | undefined {
    const name = typeName(tree, element);
    if (!name) return declared;
    declared.isTyped = true;
    return name.uri === XSD_NAMESPACE ? undefined : this.#global(this.types, name, tree, element);
  }

  #observeAttributes(tree: Tree, element: number, profile: Profile): void {
    for (const node of tree.attributes(element)) {
      const name = declaredName(tree, node);
      if (name.uri === XSI_NAMESPACE) continue;
      const isGlobal = name.uri !== "";
      if (isGlobal && !this.describes(name.uri) && name.uri !== XML_NAMESPACE) this.skipped.add(name.uri);
      for (const known of isGlobal && this.describes(name.uri) ? [profile, this] : [profile]) {
        const attribute = known.attributes.get(keyOf(name)) ?? { name, count: 0, type: undefined };
        known.attributes.set(keyOf(name), attribute);
        attribute.count++;
        attribute.type = widen(attribute.type, tree.text(node));
      }
    }
  }

  #observeChildren(tree: Tree, element: number, parent: Profile): void {
    const seen = new Set<ChildProfile>();
    let previous: ChildProfile | undefined;
    for (const node of tree.elements(element)) {
      const child = this.#child(tree, node, parent);
      if (seen.has(child)) child.repeats = true;
      else child.parents++;
      seen.add(child);
      if (previous && previous !== child) child.after.add(previous);
      previous = child;
      if (child.profile) this.#observe(tree, node, child.profile);
      else this.#observeSkipped(tree, node);
    }
  }

  /** Below an xs:anyType no wildcard applies, and a validator checks whatever it has a global definition for. */
  #observeSkipped(tree: Tree, element: number): void {
    const name = tree.name(element);
    const type = typeName(tree, element);
    if (this.#knownGlobals.has(keyOf(name))) {
      this.#observe(tree, element, this.#global(this.elements, name, tree, element));
    } else if (type && this.describes(type.uri)) {
      this.#observe(tree, element, new Profile(name, type.uri));
    } else {
      this.#observeAttributes(tree, element, new Profile(name, name.uri));
      for (const child of tree.elements(element)) this.#observeSkipped(tree, child);
    }
  }

  #child(tree: Tree, node: number, parent: Profile): ChildProfile {
    const name = declaredName(tree, node);
    const { uri } = name;
    const isLocal = (uri === "" || uri === parent.home) && !this.#knownGlobals.has(keyOf(name));
    const isSkipped = !isLocal && !this.describes(uri);
    const key = isSkipped ? uri : keyOf(name);
    let child = parent.children.get(key);
    if (!child) {
      let profile: Profile | undefined;
      if (isSkipped) this.skipped.add(uri);
      else profile = isLocal ? new Profile(name, parent.home) : this.#global(this.elements, name, tree, node);
      child = { uri, profile, parents: 0, repeats: false, after: new Set() };
      parent.children.set(key, child);
    }
    return child;
  }

  #global(profiles: Map<string, Profile>, name: Name, tree: Tree, node: number): Profile {
    if (!this.describes(name.uri)) {
      throw new DataError(
        `${name.qualified} is in another namespace than the first sample's document element, and an XSD needs a file ` +
          "for each. Add --output to write them all.",
        tree.position(node),
      );
    }
    const profile = profiles.get(keyOf(name)) ?? new Profile(name, name.uri);
    profiles.set(keyOf(name), profile);
    return profile;
  }
}

function keyOf({ uri, local }: Name): string {
  return `${uri} ${local}`;
}

function instanceAttribute(tree: Tree, element: number, local: string): string | undefined {
  const node = tree.attributes(element).find((each) => keyOf(tree.name(each)) === `${XSI_NAMESPACE} ${local}`);
  return node === undefined ? undefined : tree.text(node).trim();
}

function typeName(tree: Tree, element: number): Name | undefined {
  const type = instanceAttribute(tree, element, "type");
  return type ? makeName(type, namespaceAt(tree, element, makeName(type, "").prefix) ?? "") : undefined;
}

function declaredName(tree: Tree, node: number): Name {
  const name = tree.name(node);
  if (name.prefix === "" || name.uri !== "") return name;
  const reason = `The prefix of ${name.qualified} is not declared, so no schema can accept it. Add xmlns:${name.prefix}.`;
  throw new DataError(reason, tree.position(node));
}
