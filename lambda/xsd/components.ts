import type { LinkedFile } from "../xml/linked-files.ts";
import { attributeText, namespaceAt } from "../xml/lookup.ts";
import { declaredPrefix, makeName, type Name, XML_NAMESPACE, XSI_NAMESPACE } from "../xml/names.ts";
import { XSD_NAMESPACE } from "../xml/schema-model.ts";
import type { Tree } from "../xml/tree.ts";

export type Category = "element" | "attribute" | "type" | "group" | "attributeGroup";

/** An element of a schema file, such as an xs:complexType. */
export class Component {
  /** Its local name, such as `complexType`. */
  readonly kind: string;
  readonly parent: Component | undefined;
  /** The target namespace. A file without one takes that of the file that includes it. */
  readonly namespace: string;
  readonly #tree: Tree;
  readonly #node: number;
  #children: Component[] | undefined;

  constructor(tree: Tree, node: number, namespace: string, parent?: Component) {
    this.kind = tree.name(node).local;
    this.parent = parent;
    this.namespace = namespace;
    this.#tree = tree;
    this.#node = node;
  }

  get children(): readonly Component[] {
    this.#children ??= this.#tree
      .elements(this.#node)
      .map((node) => new Component(this.#tree, node, this.namespace, this));
    return this.#children;
  }

  get schema(): Component {
    return this.parent?.schema ?? this;
  }

  get isGlobal(): boolean {
    return this.parent?.kind === "schema" || this.parent?.kind === "redefine";
  }

  get documentation(): string | undefined {
    const documentation = this.child("annotation")?.child("documentation");
    return (documentation && this.#tree.text(documentation.#node).replace(/\s+/g, " ").trim()) || undefined;
  }

  /** An attribute, as written. */
  literal(name: string): string | undefined {
    return attributeText(this.#tree, this.#node, name);
  }

  get(name: string): string | undefined {
    return this.literal(name)?.trim();
  }

  flag(name: string): boolean {
    return this.get(name) === "true" || this.get(name) === "1";
  }

  child(...kinds: string[]): Component | undefined {
    return this.children.find(({ kind }) => kinds.includes(kind));
  }

  /** What a name such as `cbc:ID` means here. */
  resolve(reference: string): Name {
    const name = makeName(reference, "");
    const adopted = this.schema.get("targetNamespace") ? "" : this.namespace;
    return { ...name, uri: namespaceAt(this.#tree, this.#node, name.prefix) || adopted };
  }

  isWithin(other: Component): boolean {
    return this === other || (this.parent?.isWithin(other) ?? false);
  }
}

/** The global components of a schema set, by name. */
export class Components {
  /** The target namespace of the main file. */
  readonly namespace: string;
  readonly #globals = new Map<string, Component>();
  /** For each component of an xs:redefine, the one that it replaces. */
  readonly #replaced = new Map<Component, Component>();
  readonly #prefixes = new Map([
    [XML_NAMESPACE, "xml"],
    [XSI_NAMESPACE, "xsi"],
  ]);
  readonly #visited = new Set<string>();

  constructor(main: LinkedFile) {
    this.namespace = attributeText(main.tree, main.tree.root, "targetNamespace") ?? "";
    this.#addFile(main, "");
  }

  all(category: Category): Component[] {
    return [...this.#globals.values()].filter((component) => categoryOf(component) === category);
  }

  /** The global component that `reference`, written at `from`, names. Built-in types have none. */
  find(category: Category, reference: string, from: Component): Component | undefined {
    const { uri, local } = from.resolve(reference);
    let found = this.#globals.get(`${category} ${uri} ${local}`);
    // A redefinition that names itself, other than as the type of an element, means the original.
    while (found && from.kind !== "element" && this.#replaced.has(found) && from.isWithin(found)) {
      found = this.#replaced.get(found);
    }
    return found;
  }

  /** A name with the prefix that the schemas use for its namespace. */
  prefixed(local: string, uri: string): Name {
    if (uri === "") return makeName(local, "");
    for (let number = 1; !this.#prefixes.has(uri); number++) this.#offerPrefix(`ns${number}`, uri);
    return makeName(`${this.#prefixes.get(uri)}:${local}`, uri);
  }

  #addFile({ url, tree, links }: LinkedFile, inherited: string): void {
    const namespace = attributeText(tree, tree.root, "targetNamespace") ?? inherited;
    if (this.#visited.has(`${url} ${namespace}`)) return;
    this.#visited.add(`${url} ${namespace}`);
    for (const declaration of tree.declarations(tree.root)) {
      this.#offerPrefix(declaredPrefix(tree.name(declaration).qualified), tree.text(declaration));
    }
    const schema = new Component(tree, tree.root, namespace);
    for (const component of schema.children) this.#add(component);
    for (const [element, linked] of links) {
      this.#addFile(linked, tree.name(element).local === "import" ? "" : namespace);
    }
    for (const redefine of schema.children.filter(({ kind }) => kind === "redefine")) {
      for (const component of redefine.children) this.#add(component);
    }
  }

  #add(component: Component): void {
    const name = component.get("name");
    if (name === undefined) return;
    const key = `${categoryOf(component)} ${component.namespace} ${name}`;
    const earlier = this.#globals.get(key);
    if (earlier) this.#replaced.set(component, earlier);
    this.#globals.set(key, component);
  }

  #offerPrefix(prefix: string | undefined, uri: string): void {
    if (!prefix || uri === XSD_NAMESPACE || this.#prefixes.has(uri)) return;
    if (![...this.#prefixes.values()].includes(prefix)) this.#prefixes.set(uri, prefix);
  }
}

function categoryOf({ kind }: Component): string {
  return kind === "simpleType" || kind === "complexType" ? "type" : kind;
}
