import { type Step, stepsOf } from "../../../lambda/xml/json/order.ts";
import { makeName, XSI_NAMESPACE } from "../../../lambda/xml/names.ts";
import {
  type ComplexType,
  type ElementDeclaration,
  elementsIn,
  type SimpleType,
} from "../../../lambda/xml/schema-model.ts";
import { pickableTypes } from "./declarations.ts";
import { indent, literal, objectOf, propertyName } from "./syntax.ts";

type TypeNames = ReadonlyMap<ComplexType | SimpleType, string>;
type Entry = readonly [key: string, value: string];

/** What the generated writer needs to know of the schema, as constants. */
export function writerTables(roots: readonly ElementDeclaration[], names: TypeNames): string[] {
  const types = [...names.keys()].filter((type) => type.kind === "complex");
  const elements = [...roots, ...types.flatMap(({ content }) => elementsIn(content))];
  const elementTypes = [...new Set(elements.map((element) => element.type()))];
  const picked = elementTypes.flatMap((type) => (type.kind === "complex" ? pickableTypes(type) : []));

  const written = [...elements, ...types.flatMap(({ attributes }) => attributes), ...picked].flatMap(
    ({ name }) => name ?? [],
  );
  if (picked.length > 0 || elements.some(({ nillable }) => nillable)) written.push(makeName("xsi:type", XSI_NAMESPACE));
  const prefixes = written
    .filter(({ prefix }) => prefix && prefix !== "xml")
    .map(({ prefix, uri }): Entry => [prefix, uri]);

  const usesDefaultNamespace = elements.some(({ name }) => name.prefix === "" && name.uri !== "");
  const layout = (name: string, steps: readonly Step[], children: readonly ElementDeclaration[]): string => {
    const places = new Map(
      children.map((child) => [child.name.qualified, placeOf(child, names, usesDefaultNamespace)]),
    );
    const entries = [...places].filter(([, place]) => place).map(([key, place]) => `${dataKey(key)}: { ${place} },`);
    return `${propertyName(name)}: ${objectOf([`steps: ${stepsSource(steps)},`, `elements: ${objectOf(entries)},`])},`;
  };
  const rootSteps = roots.map(({ name }) => ({ key: name.qualified, max: 1 }));
  const layouts = types
    .filter(hasLayout)
    .map((type) => layout(names.get(type) ?? "", stepsOf(type.content), elementsIn(type.content)));

  const byType = picked.map((type): Entry => [type.name?.qualified ?? "", names.get(type) ?? ""]);
  return [
    `const prefixes: Record<string, string> = ${table(prefixes)};`,
    `const layoutsByType: Record<string, string> = ${table(byType)};`,
    `const layouts: Record<string, XmlLayout> = ${objectOf([layout("#document", rootSteps, roots), ...layouts])};`,
  ];
}

function hasLayout(type: ComplexType | SimpleType): boolean {
  return type.kind === "complex" && elementsIn(type.content).length > 0;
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
