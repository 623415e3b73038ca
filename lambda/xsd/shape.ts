import { makeName, type Name, XSI_NAMESPACE } from "../xml/names.ts";
import {
  type ComplexType,
  type ElementDeclaration,
  elementsIn,
  hasWildcard,
  type SchemaModel,
} from "../xml/schema-model.ts";

/** The names that may stand in and on an element. Shapes may form a cycle. */
export interface ElementShape {
  readonly name: Name;
  readonly children: readonly ElementShape[];
  readonly attributes: readonly Name[];
  /** The schema allows names here that it does not list. */
  readonly open: boolean;
}

/** A shape for each global element, the likely document elements first. */
export function shapesOf({ roots, elements }: SchemaModel): ElementShape[] {
  const shapes = new Map<ElementDeclaration, ElementShape & { children: ElementShape[] }>();
  const shapeOf = (element: ElementDeclaration): ElementShape => {
    const shape = shapes.get(element) ?? outline(element);
    shapes.set(element, shape);
    return shape;
  };
  const globals = [...new Set([...roots, ...elements])].map(shapeOf);
  // A map's iterator also visits what is added on the way, so this needs no recursion.
  for (const [element, shape] of shapes) {
    shape.children = [...new Set(typesOf(element).flatMap(({ content }) => elementsIn(content)))].map(shapeOf);
  }
  return globals;
}

function outline(element: ElementDeclaration): ElementShape & { children: ElementShape[] } {
  const types = typesOf(element);
  const attributes = types.flatMap((type) => type.attributes.map(({ name }) => name));
  const instanceAttributes = [...(element.nillable ? ["xsi:nil"] : []), ...(types.length > 1 ? ["xsi:type"] : [])].map(
    (name) => makeName(name, XSI_NAMESPACE),
  );
  return {
    name: element.name,
    children: [],
    attributes: [...attributes, ...instanceAttributes],
    open: types.some(({ content, anyAttribute }) => anyAttribute || hasWildcard(content)),
  };
}

/** The complex types that an element can have in a document. */
function typesOf(element: ElementDeclaration): ComplexType[] {
  const type = element.type();
  return type.kind === "complex" ? [type, ...type.derived()] : [];
}
