import type { SimpleType } from "../xml/schema-model.ts";
import type { Component, Components } from "./components.ts";

/** Facets that limit a value. `whiteSpace` does not, and `enumeration` is kept apart. */
const LIMITING_FACET = /^(?:pattern|length|(?:min|max)(?:Length|Inclusive|Exclusive)|(?:total|fraction)Digits)$/;

export function builtIn(name: string): SimpleType {
  return { kind: "simple", builtIn: name, facets: [] };
}

/** `base`, narrowed by the facets of an xs:restriction. */
export function restrict(base: SimpleType, restriction: Component): SimpleType {
  const literalOf = (facet: Component): string => facet.literal("value") ?? "";
  const enumeration = restriction.children.filter(({ kind }) => kind === "enumeration").map(literalOf);
  const facets = restriction.children.filter(({ kind }) => LIMITING_FACET.test(kind));
  if (enumeration.length === 0 && facets.length === 0) return base;
  return {
    kind: "simple",
    builtIn: base.builtIn,
    enumeration: enumeration.length > 0 ? enumeration : base.enumeration,
    members: base.members,
    facets: [...base.facets, ...facets.map((facet) => `${facet.kind} ${literalOf(facet)}`)],
  };
}

export class SimpleTypes {
  readonly #components: Components;
  readonly #known = new Map<Component, SimpleType>();

  constructor(components: Components) {
    this.#components = components;
  }

  /** The type that `holder` names in an attribute, or else defines in its content. */
  usedBy(holder: Component, attribute: string): SimpleType {
    const reference = holder.get(attribute);
    if (reference !== undefined) return this.#named(reference, holder);
    const inline = holder.child("simpleType");
    return inline ? this.definedBy(inline) : builtIn("string");
  }

  definedBy(definition: Component): SimpleType {
    let type = this.#known.get(definition);
    if (!type) {
      const local = definition.get("name");
      const name = local === undefined ? undefined : this.#components.prefixed(local, definition.namespace);
      type = { ...this.#derive(definition), name, documentation: definition.documentation };
      this.#known.set(definition, type);
    }
    return type;
  }

  #named(reference: string, from: Component): SimpleType {
    const definition = this.#components.find("type", reference, from);
    return definition ? this.definedBy(definition) : builtIn(from.resolve(reference).local);
  }

  #derive(definition: Component): SimpleType {
    const restriction = definition.child("restriction");
    if (restriction) return restrict(this.usedBy(restriction, "base"), restriction);
    const union = definition.child("union");
    if (!union) return { ...builtIn("string"), facets: ["a list with spaces between its items"] };
    const named = union.get("memberTypes")?.split(/\s+/).filter(Boolean) ?? [];
    const inline = union.children.filter(({ kind }) => kind === "simpleType");
    const members = [...named.map((name) => this.#named(name, union)), ...inline.map((type) => this.definedBy(type))];
    return { ...builtIn("string"), members };
  }
}
