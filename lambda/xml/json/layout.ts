import { makeName, type Name } from "../names.ts";
import {
  type ComplexType,
  type ElementDeclaration,
  elementsIn,
  guestNamespaceOf,
  guestsOf,
  hasWildcard,
} from "../schema-model.ts";
import { type Step, stepsOf } from "./order.ts";

/** What a complex type means for the keys of a JSON object. */
export interface Layout {
  readonly steps: readonly Step[];
  readonly element: (key: string) => ElementDeclaration | undefined;
  /** Whether it has an xs:any. */
  readonly isOpen: boolean;
  /** The global elements that an xs:any lets in. */
  readonly guests: readonly ElementDeclaration[];
  readonly guestNamespace: string | undefined;
  readonly attribute: (key: string) => { readonly name: Name } | undefined;
}

const layouts = new WeakMap<ComplexType, Layout>();

export function layoutOf(type: ComplexType): Layout {
  let layout = layouts.get(type);
  if (!layout) {
    const element = finder(elementsIn(type.content));
    layout = {
      steps: stepsOf(type.content),
      element,
      attribute: finder(type.attributes),
      isOpen: hasWildcard(type.content),
      guests: guestsOf(type),
      guestNamespace: guestNamespaceOf(type),
    };
    layouts.set(type, layout);
  }
  return layout;
}

/** Finds a declaration by a key. Where the local name is enough, the key may have any prefix or none. */
export function finder<T extends { readonly name: Name }>(declarations: readonly T[]): (key: string) => T | undefined {
  const byKey = new Map([
    ...declarations.toReversed().map((declaration) => [declaration.name.local, declaration] as const),
    ...declarations.map((declaration) => [declaration.name.qualified, declaration] as const),
  ]);
  return (key) => byKey.get(key) ?? byKey.get(makeName(key, "").local);
}
