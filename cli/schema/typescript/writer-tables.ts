import { OTHER_KEYS, type Step, stepsOf } from "../../../lambda/xml/json/order.ts";
import { makeName, XSI_NAMESPACE } from "../../../lambda/xml/names.ts";
import {
  type ComplexType,
  type ElementDeclaration,
  elementsIn,
  guestNamespaceOf,
  guestsOf,
  hasWildcard,
  type SimpleType,
  XSD_NAMESPACE,
} from "../../../lambda/xml/schema-model.ts";
import { pickableTypes } from "./declarations.ts";
import { indent, literal, objectOf, propertyName } from "./syntax.ts";

type TypeNames = ReadonlyMap<ComplexType | SimpleType, string>;
type Entry = readonly [key: string, value: string];

/** What the generated writer needs to know of the schema, as constants. */
export function writerTables(roots: readonly ElementDeclaration[], names: TypeNames): string[] {
  const types = [...names.keys()].filter((type) => type.kind === "complex");
  const elements = [...roots, ...types.flatMap(({ content }) => elementsIn(content))];
  const elementTypes = [...new Set([...elements, ...types.flatMap(guestsOf)].map((element) => element.type()))];
  const picked = elementTypes.flatMap((type) => (type.kind === "complex" ? pickableTypes(type) : []));

  const written = [...elements, ...types.flatMap(({ attributes }) => attributes), ...picked].flatMap(
    ({ name }) => name ?? [],
  );
  if (picked.length > 0 || elements.some(({ nillable }) => nillable)) written.push(makeName("xsi:type", XSI_NAMESPACE));
  const prefixes = written
    .filter(({ prefix }) => prefix && prefix !== "xml")
    .map(({ prefix, uri }): Entry => [prefix, uri]);

  const guests = [...new Set(types.flatMap(guestsOf))];
  const occasional = [
    ...[...elements, ...guests].flatMap(({ name, typeName }) => [name, ...(typeName ? [typeName] : [])]),
    makeName("xs:string", XSD_NAMESPACE),
    makeName("xsd:string", XSD_NAMESPACE),
    makeName("xsi:type", XSI_NAMESPACE),
  ].flatMap(({ prefix, uri }): Entry[] =>
    prefix && !prefixes.some(([known]) => known === prefix) ? [[prefix, uri]] : [],
  );

  const usesDefaultNamespace =
    [...elements, ...guests].some(({ name }) => name.prefix === "" && name.uri !== "") ||
    types.some(({ content }) => hasWildcard(content));
  const layout = (
    name: string,
    steps: readonly Step[],
    children: readonly ElementDeclaration[],
    type?: ComplexType,
  ): string => {
    const places = new Map(
      children.map((child) => [child.name.qualified, placeOf(child, names, usesDefaultNamespace)]),
    );
    const isOpen = type !== undefined && hasWildcard(type.content);
    const namespace = type && guestNamespaceOf(type);
    if (isOpen)
      places.set(OTHER_KEYS, `layout: "#any"${namespace === undefined ? "" : `, namespace: ${literal(namespace)}`}`);
    const entries = [...places]
      .filter(([, place]) => place || isOpen)
      .map(([key, place]) => `${dataKey(key)}: { ${place} },`);
    return `${propertyName(name)}: ${objectOf([`steps: ${stepsSource(steps)},`, `elements: ${objectOf(entries)},`])},`;
  };
  const rootSteps = roots.map(({ name }) => ({ key: name.qualified, max: 1 }));
  const layouts = types
    .filter(hasLayout)
    .map((type) =>
      layout(names.get(type) ?? "", stepsOf(type.content), [...guestsOf(type), ...elementsIn(type.content)], type),
    );
  const anyLayout = '"#any": { steps: [{ key: "*", max: Infinity }], elements: { "*": { layout: "#any" } } },';

  const byType = picked.map((type): Entry => [type.name?.qualified ?? "", names.get(type) ?? ""]);
  return [
    `const prefixes: Record<string, string> = ${table(prefixes)};`,
    `/** These are declared only where a document uses them. */\nconst otherPrefixes: Record<string, string> = ${table(occasional)};`,
    `const layoutsByType: Record<string, string> = ${table(byType)};`,
    `const layouts: Record<string, XmlLayout> = ${objectOf([layout("#document", rootSteps, roots), anyLayout, ...layouts])};`,
  ];
}

function hasLayout(type: ComplexType | SimpleType): boolean {
  return type.kind === "complex" && (elementsIn(type.content).length > 0 || hasWildcard(type.content));
}

function placeOf(element: ElementDeclaration, names: TypeNames, withNamespace: boolean): string {
  const { prefix, uri } = element.name;
  const typeName = hasLayout(element.type()) ? names.get(element.type()) : undefined;
  const layout = typeName === undefined ? [] : [`layout: ${literal(typeName)}`];
  return [...layout, ...(withNamespace && prefix === "" ? [`namespace: ${literal(uri)}`] : [])].join(", ");
}

function table(entries: readonly Entry[]): string {
  return objectOf([...new Map(entries)].map(([key, value]) => `${dataKey(key)}: ${literal(value)},`));
}

/** Written plainly, `__proto__` would set the prototype. */
function dataKey(key: string): string {
  return key === "__proto__" ? `[${literal(key)}]` : propertyName(key);
}

function stepsSource(steps: readonly Step[]): string {
  const sources = steps.map((step) => {
    if ("key" in step) return `{ key: ${literal(step.key)}, max: ${step.max} },`;
    const needs = step.needs === undefined ? "" : `needs: ${literal(step.needs)}, `;
    return `{ ${needs}repeats: ${step.repeats}, steps: ${stepsSource(step.steps)} },`;
  });
  return `[\n${indent(sources.join("\n"))}\n]`;
}
