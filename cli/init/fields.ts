import type { SampleAttribute, SampleShape } from "../samples/shape.ts";
import { base64Test, isMarkedBase64 } from "./base64.ts";
import { namesListOf } from "./labels.ts";
import { kindOf, type ValueKind, widthOf } from "./values.ts";

/** The way from a context element to something inside it. */
export interface Route {
  readonly path: string;
  /** The local names along the path, for a label. */
  readonly names: readonly string[];
  /** Somewhere in the samples the path selects nothing. */
  readonly optional: boolean;
}

/** One labelled value. */
export interface Field extends Route {
  readonly kind: ValueKind;
  readonly width: number;
  readonly sometimesBlank: boolean;
  /** The path selects several values. */
  readonly repeated: boolean;
  /** The attribute with the currency or unit that belongs after the value. */
  readonly unit?: string | undefined;
  /** Tells those that are Base64, if only some are. */
  readonly encodedIf?: string | undefined;
}

/** An element that holds fields. */
export interface Group extends Route {
  readonly shape: SampleShape;
  readonly repeated: boolean;
}

export interface Contents {
  readonly fields: Field[];
  readonly groups: Group[];
}

const HERE: Route = { path: ".", names: [], optional: false };

const XHTML = "http://www.w3.org/1999/xhtml";
const HTML_ELEMENT = /^(p|br|b|i|u|em|strong|a|span|div|ul|ol|sub|sup)$/;
const UNIT = /^(currency ?(id|code)?|units? ?(code)?|uom)$/i;

/** These speak to programs, not to readers. */
const TECHNICAL_NAMESPACES = new Set([
  "http://www.w3.org/2001/XMLSchema-instance",
  "http://www.w3.org/XML/1998/namespace",
  "http://www.w3.org/2000/09/xmldsig#",
]);

export function joinRoutes<Inner extends Route>(outer: Route, inner: Inner): Inner {
  return {
    ...inner,
    path: joinPaths(outer.path, inner.path),
    names: [...outer.names, ...inner.names],
    optional: outer.optional || inner.optional,
  };
}

function joinPaths(outer: string, inner: string): string {
  return [outer, inner].filter((path) => path !== ".").join("/") || ".";
}

/** What stands directly in an element: its own value, its attributes, and its children. */
function contentsOf(shape: SampleShape): Contents {
  const fields = ownFields(shape);
  const groups: Group[] = [];
  if (isOneValue(shape)) return { fields, groups };
  for (const child of shape.children) {
    if (TECHNICAL_NAMESPACES.has(child.name.uri)) continue;
    const { qualified, local } = child.name;
    const route = { path: qualified, names: [local], optional: child.holders < shape.values.length };
    const repeated = child.repeated || namesListOf(shape.name.local, local);
    const own = ownFields(child, shape);
    const [only] = own;
    if (!isOneValue(child) || (repeated && (own.length > 1 || only?.path !== "." || only.unit))) {
      groups.push({ ...route, shape: child, repeated });
    } else {
      const valueFirst = own.toSorted((a, b) => a.names.length - b.names.length);
      fields.push(...valueFirst.map((field) => joinRoutes(route, { ...field, repeated })));
    }
  }
  return { fields, groups };
}

/** Like `contentsOf`, with the fields of the groups that `dissolves` picks drawn up into this element. */
export function flatContentsOf(shape: SampleShape, dissolves: (inner: Contents, group: Group) => boolean): Contents {
  const { fields, groups } = contentsOf(shape);
  const kept: Group[] = [];
  for (const group of groups) {
    const inner = group.repeated ? undefined : flatContentsOf(group.shape, dissolves);
    if (inner && dissolves(inner, group)) {
      fields.push(...inner.fields.map((field) => joinRoutes(group, field)));
      kept.push(...inner.groups.map((nested) => joinRoutes(group, nested)));
    } else {
      kept.push(group);
    }
  }
  const order = new Map(shape.children.map((child, index) => [child.name.qualified, index]));
  const place = (field: Field): number => order.get(field.path.replace(/\/.*/, "")) ?? -1;
  return { fields: fields.sort((a, b) => place(a) - place(b)), groups: kept };
}

function isOneValue(shape: SampleShape): boolean {
  return shape.children.length === 0 || shape.prose || isRichText(shape);
}

function isRichText({ children, values }: SampleShape): boolean {
  if (children.length === 0) return false;
  if (children.every((child) => child.name.uri === XHTML)) return true;
  return values.some(Boolean) && children.every((child) => HTML_ELEMENT.test(child.name.qualified));
}

function ownFields(shape: SampleShape, parent?: SampleShape): Field[] {
  const attributes = shape.attributes.filter(({ uri }) => !TECHNICAL_NAMESPACES.has(uri));
  const isEncoded = isMarkedBase64(shape, parent);
  const hasValue = shape.values.some(Boolean) || isRichText(shape) || isEncoded;
  const isUnit = ({ local, values }: SampleAttribute): boolean =>
    UNIT.test(local) && values.length === shape.values.length;
  const isQuantity = hasValue && shape.children.length === 0 && /number|text/.test(kindOf(shape.values));
  const unit = isQuantity ? attributes.find(isUnit) : undefined;
  const fields = attributes
    .filter((attribute) => attribute !== unit)
    .map(({ qualified, local, values }) =>
      fieldOf({ path: `@${qualified}`, names: [local], optional: values.length < shape.values.length }, values),
    );
  if (!hasValue && (fields.length > 0 || shape.children.length > 0)) return fields;
  if (isEncoded) return [...fields, fieldOf(HERE, shape.values, "binary")];
  return [...fields, { ...valueField(shape), unit: unit && `@${unit.qualified}` }];
}

function valueField(shape: SampleShape): Field {
  if (isRichText(shape)) return fieldOf(HERE, shape.values, "html");
  if (shape.prose) return fieldOf(HERE, shape.values, "text");
  const encodedIf = shape.children.length === 0 && base64Test(shape);
  if (encodedIf) return { ...fieldOf(HERE, shape.values, "text"), encodedIf };
  if (shape.children.length === 0) return fieldOf(HERE, shape.values);
  const besideChildren = { path: "text()[normalize-space()]", names: [], optional: shape.values.includes("") };
  return fieldOf(besideChildren, shape.values);
}

function fieldOf(route: Route, values: readonly string[], kind = kindOf(values)): Field {
  return { ...route, kind, width: widthOf(values, kind), sometimesBlank: values.includes(""), repeated: false };
}
