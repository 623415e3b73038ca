import type { LinkedFile } from "../xml/linked-files.ts";
import { makeName, type Name } from "../xml/names.ts";
import type {
  AttributeDeclaration,
  ComplexType,
  ElementDeclaration,
  Group,
  Occurs,
  Particle,
  SchemaModel,
  SimpleType,
  Wildcard,
} from "../xml/schema-model.ts";
import { XSD_NAMESPACE } from "../xml/schema-model.ts";
import { type Component, Components } from "./components.ts";
import { builtIn, restrict, SimpleTypes } from "./simple-types.ts";

const ONCE: Occurs = { min: 1, max: 1 };

const ANY_TYPE: ComplexType = {
  kind: "complex",
  name: undefined,
  documentation: undefined,
  abstract: false,
  attributes: [],
  anyAttribute: true,
  content: {
    kind: "sequence",
    particles: [{ kind: "any", min: 0, max: Infinity, namespace: undefined, elements: () => [] }],
    ...ONCE,
  },
  text: undefined,
  mixed: true,
  derived: () => [],
};

/** For a schema that libxml2 has compiled, so every reference resolves and nothing derives from itself. */
export function buildModel(main: LinkedFile): SchemaModel {
  return new ModelBuilder(new Components(main)).build();
}

class ModelBuilder {
  readonly #components: Components;
  readonly #simpleTypes: SimpleTypes;
  readonly #elements = new Map<Component, ElementDeclaration>();
  readonly #complexTypes = new Map<Component, ComplexType>();
  /** From a global element to those that may stand in for it, and from a type to those based on it. */
  readonly #heirs = new Map<Component, Component[]>();

  constructor(components: Components) {
    this.#components = components;
    this.#simpleTypes = new SimpleTypes(components);
    for (const component of [...components.all("element"), ...components.all("type")]) {
      const ancestor = component.kind === "element" ? this.#headOf(component) : this.#baseOf(component);
      if (ancestor) this.#heirs.set(ancestor, [...(this.#heirs.get(ancestor) ?? []), component]);
    }
  }

  build(): SchemaModel {
    const globals = this.#components.all("element").filter((element) => !element.flag("abstract"));
    const used = new Set<Component>();
    for (const category of ["element", "type", "group"] as const) {
      for (const holder of this.#components.all(category)) this.#collectUsed(holder, holder, used);
    }
    const own = globals.filter(({ namespace }) => namespace === this.#components.namespace);
    const roots = [own.filter((element) => !used.has(element)), own, globals].find(({ length }) => length > 0) ?? [];
    return {
      elements: globals.map((element) => this.#element(element)),
      roots: roots.map((element) => this.#element(element)),
    };
  }

  #collectUsed(component: Component, holder: Component, used: Set<Component>): void {
    const target = component.kind === "element" ? this.#target("element", component) : component;
    if (target !== component && target !== holder) for (const member of this.#family(target)) used.add(member);
    for (const child of component.children) if (child.kind !== "annotation") this.#collectUsed(child, holder, used);
  }

  #element(declaration: Component): ElementDeclaration {
    let element = this.#elements.get(declaration);
    if (!element) {
      const { local, uri } = this.#name(declaration, "elementFormDefault");
      const constraints = declaration.children.filter(({ kind }) => /^(?:key|keyref|unique)$/.test(kind));
      element = {
        name: uri === this.#components.namespace ? makeName(local, uri) : this.#components.prefixed(local, uri),
        type: () => this.#typeOf(declaration),
        typeName: this.#typeNameOf(declaration),
        nillable: declaration.flag("nillable"),
        fixed: declaration.literal("fixed"),
        documentation: declaration.documentation,
        constraints: constraints.map((constraint) => `xs:${constraint.kind} ${constraint.get("name")}`),
      };
      this.#elements.set(declaration, element);
    }
    return element;
  }

  #name(declaration: Component, formDefault: string): Name {
    const form = declaration.get("form") ?? declaration.schema.get(formDefault);
    const uri = declaration.isGlobal || form === "qualified" ? declaration.namespace : "";
    return makeName(declaration.get("name") ?? "", uri);
  }

  #typeNameOf(element: Component): Name | undefined {
    const reference = element.get("type");
    if (reference) {
      const { local, uri } = element.resolve(reference);
      return uri === XSD_NAMESPACE ? makeName(`xs:${local}`, uri) : this.#components.prefixed(local, uri);
    }
    if (element.child("complexType", "simpleType")) return undefined;
    const head = this.#headOf(element);
    return head ? this.#typeNameOf(head) : makeName("xs:anyType", XSD_NAMESPACE);
  }

  #typeOf(element: Component): SimpleType | ComplexType {
    const reference = element.get("type");
    const definition = reference
      ? this.#components.find("type", reference, element)
      : element.child("complexType", "simpleType");
    if (definition?.kind === "complexType") return this.#complexType(definition);
    if (definition || (reference && element.resolve(reference).local !== "anyType")) {
      return this.#simpleTypes.usedBy(element, "type");
    }
    const head = reference ? undefined : this.#headOf(element);
    return head ? this.#typeOf(head) : ANY_TYPE;
  }

  #complexType(definition: Component): ComplexType {
    let type = this.#complexTypes.get(definition);
    if (!type) {
      type = this.#defineComplexType(definition);
      this.#complexTypes.set(definition, type);
    }
    return type;
  }

  #defineComplexType(definition: Component): ComplexType {
    const body = derivationOf(definition) ?? definition;
    const baseDefinition = this.#baseOf(definition);
    const base = baseDefinition?.kind === "complexType" ? this.#complexType(baseDefinition) : undefined;
    // A restriction inherits attributes, but spells out its content again.
    const extended = body.kind === "extension" ? base : undefined;
    const uses = this.#attributeUses(body);
    const local = definition.get("name");
    return {
      kind: "complex",
      name: local === undefined ? undefined : this.#components.prefixed(local, definition.namespace),
      documentation: definition.documentation,
      abstract: definition.flag("abstract"),
      attributes: this.#attributes(base?.attributes ?? [], uses),
      anyAttribute: (extended?.anyAttribute ?? false) || uses.some(({ kind }) => kind === "anyAttribute"),
      content: this.#group("sequence", body, ONCE, extended?.content.particles),
      text: body.parent?.kind === "simpleContent" ? this.#text(body, base) : extended?.text,
      mixed: definition.flag("mixed") || (body.parent?.flag("mixed") ?? false) || (extended?.mixed ?? false),
      derived: () =>
        this.#family(definition)
          .slice(1)
          .map((heir) => this.#complexType(heir)),
    };
  }

  #text(derivation: Component, base: ComplexType | undefined): SimpleType {
    const inherited = base ? (base.text ?? builtIn("string")) : this.#simpleTypes.usedBy(derivation, "base");
    return restrict(inherited, derivation);
  }

  #group(kind: Group["kind"], holder: Component, occurs: Occurs, inherited: readonly Particle[] = []): Group {
    return { kind, particles: [...inherited, ...holder.children.flatMap((child) => this.#particle(child))], ...occurs };
  }

  #particle(component: Component): Particle[] {
    const max = component.get("maxOccurs") ?? "1";
    const occurs = { min: Number(component.get("minOccurs") ?? 1), max: max === "unbounded" ? Infinity : Number(max) };
    if (occurs.max === 0) return [];
    switch (component.kind) {
      case "element":
        return [this.#elementParticle(this.#target("element", component), occurs)];
      case "any":
        return [this.#wildcard(component, occurs)];
      case "group":
        return [this.#group("sequence", this.#target("group", component), occurs)];
      case "sequence":
      case "all":
        return [this.#group("sequence", component, occurs)];
      case "choice":
        return [this.#group("choice", component, occurs)];
      default:
        return [];
    }
  }

  #wildcard(any: Component, occurs: Occurs): Wildcard {
    const rule = any.get("namespace") ?? "##any";
    const listed = rule
      .split(/\s+/)
      .map((uri) => (uri === "##targetNamespace" ? any.namespace : uri === "##local" ? "" : uri));
    const allows = (uri: string): boolean =>
      rule === "##other" ? uri !== "" && uri !== any.namespace : rule === "##any" || listed.includes(uri);
    const isOpen = rule === "##any" || rule === "##other";
    const globals = any.get("processContents") === "skip" ? [] : this.#components.all("element");
    return {
      kind: "any",
      namespace: isOpen || listed.length > 1 ? undefined : listed[0],
      elements: () =>
        globals
          .filter((global) => allows(global.namespace) && !global.flag("abstract"))
          .map((global) => this.#element(global)),
      ...occurs,
    };
  }

  /** The head of a substitution group is a choice of its members. */
  #elementParticle(declaration: Component, occurs: Occurs): Particle {
    if (!this.#heirs.has(declaration)) return { kind: "element", element: this.#element(declaration), ...occurs };
    const particles = this.#family(declaration)
      .filter((member) => !member.flag("abstract"))
      .map((member): Particle => ({ kind: "element", element: this.#element(member), ...ONCE }));
    return { kind: "choice", particles, ...occurs };
  }

  #attributeUses(holder: Component): Component[] {
    return holder.children.flatMap((child) => {
      if (child.kind === "attributeGroup") return this.#attributeUses(this.#target("attributeGroup", child));
      return child.kind === "attribute" || child.kind === "anyAttribute" ? [child] : [];
    });
  }

  #attributes(inherited: readonly AttributeDeclaration[], uses: readonly Component[]): AttributeDeclaration[] {
    const attributes = new Map(inherited.map((attribute) => [attribute.name.qualified, attribute]));
    for (const use of uses.filter(({ kind }) => kind === "attribute")) {
      const reference = use.get("ref");
      const declaration = this.#target("attribute", use);
      const { local, uri } = reference ? use.resolve(reference) : this.#name(use, "attributeFormDefault");
      const name = this.#components.prefixed(local, uri);
      attributes.set(name.qualified, {
        name,
        type: this.#simpleTypes.usedBy(declaration, "type"),
        required: use.get("use") === "required",
        fixed: use.literal("fixed") ?? declaration.literal("fixed"),
        documentation: use.documentation ?? declaration.documentation,
      });
      if (use.get("use") === "prohibited") attributes.delete(name.qualified);
    }
    return [...attributes.values()];
  }

  /** What a component's `ref` names, or the component itself if it has none. */
  #target(category: "element" | "attribute" | "group" | "attributeGroup", component: Component): Component {
    const reference = component.get("ref");
    return (reference && this.#components.find(category, reference, component)) || component;
  }

  #headOf(element: Component): Component | undefined {
    const head = element.get("substitutionGroup");
    return head ? this.#components.find("element", head, element) : undefined;
  }

  #baseOf(type: Component): Component | undefined {
    const derivation = derivationOf(type);
    return derivation && this.#components.find("type", derivation.get("base") ?? "", derivation);
  }

  /** A component, then its heirs and theirs. */
  #family(component: Component): Component[] {
    return [component, ...(this.#heirs.get(component) ?? []).flatMap((heir) => this.#family(heir))];
  }
}

function derivationOf(type: Component): Component | undefined {
  return type.child("simpleContent", "complexContent")?.child("extension", "restriction");
}
