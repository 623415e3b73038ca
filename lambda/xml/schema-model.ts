import type { Name } from "./names.ts";

/**
 * What a schema says about the structure of a document, with references, groups and inheritance resolved.
 * A name is spelt as its JSON key: with a prefix only where the main schema's own namespace is not enough.
 */
export interface SchemaModel {
  /** The global elements, those of the main file first. */
  readonly elements: readonly ElementDeclaration[];
  /** The global elements that a document is likely to start with. */
  readonly roots: readonly ElementDeclaration[];
}

export interface ElementDeclaration {
  readonly name: Name;
  /** Resolved on demand, since a type may hold elements of its own type. */
  type(): SimpleType | ComplexType;
  /** What xsi:type calls its declared type, unless that is anonymous. */
  readonly typeName: Name | undefined;
  readonly nillable: boolean;
  readonly fixed: string | undefined;
  readonly documentation: string | undefined;
  /** Its xs:key, xs:keyref and xs:unique rules. */
  readonly constraints: readonly string[];
}

export interface AttributeDeclaration {
  readonly name: Name;
  readonly type: SimpleType;
  readonly required: boolean;
  readonly fixed: string | undefined;
  readonly documentation: string | undefined;
}

export interface SimpleType {
  readonly kind: "simple";
  /** Undefined for a built-in or anonymous type. */
  readonly name?: Name | undefined;
  readonly documentation?: string | undefined;
  /** The built-in type that it restricts, such as `decimal`. */
  readonly builtIn: string;
  readonly enumeration?: readonly string[] | undefined;
  /** The alternatives of a union. */
  readonly members?: readonly SimpleType[] | undefined;
  /** Other facets, in words: `maxLength 35`. */
  readonly facets: readonly string[];
}

export interface ComplexType {
  readonly kind: "complex";
  readonly name: Name | undefined;
  readonly documentation: string | undefined;
  readonly abstract: boolean;
  readonly attributes: readonly AttributeDeclaration[];
  readonly anyAttribute: boolean;
  readonly content: Group;
  /** The type of its text, if it holds text alone. */
  readonly text: SimpleType | undefined;
  /** Whether text may stand between its elements. */
  readonly mixed: boolean;
  /** The named types that extend or restrict it, directly or not. A document picks one with xsi:type. */
  derived(): readonly ComplexType[];
}

export interface Occurs {
  readonly min: number;
  readonly max: number;
}

/** xs:all counts as a sequence, since any one order satisfies it. */
export interface Group extends Occurs {
  readonly kind: "sequence" | "choice";
  readonly particles: readonly Particle[];
}

export type Particle = Group | (Occurs & { readonly kind: "element"; readonly element: ElementDeclaration }) | Wildcard;

/** An xs:any. */
export interface Wildcard extends Occurs {
  readonly kind: "any";
  /** The namespace of its elements, if it allows just one. */
  readonly namespace: string | undefined;
  /** The global elements that may stand here, and are then validated. */
  elements(): readonly ElementDeclaration[];
}

export const XSD_NAMESPACE = "http://www.w3.org/2001/XMLSchema";

/** The elements that a particle allows, in order. One may come more than once. */
export function elementsIn(particle: Particle): ElementDeclaration[] {
  if (particle.kind === "any") return [];
  return particle.kind === "element" ? [particle.element] : particle.particles.flatMap(elementsIn);
}

export function wildcardsIn(particle: Particle): Wildcard[] {
  if (particle.kind === "element") return [];
  return particle.kind === "any" ? [particle] : particle.particles.flatMap(wildcardsIn);
}

export function hasWildcard(particle: Particle): boolean {
  return wildcardsIn(particle).length > 0;
}

/** The global elements that the wildcards of a type let in. */
export function guestsOf({ content }: ComplexType): ElementDeclaration[] {
  return wildcardsIn(content).flatMap((wildcard) => wildcard.elements());
}

/** The namespace for an element that a type does not name, if its wildcards leave no choice. */
export function guestNamespaceOf({ content }: ComplexType): string | undefined {
  const [only, ...others] = new Set(wildcardsIn(content).map(({ namespace }) => namespace));
  return others.length === 0 ? only : undefined;
}
