import { NAME_LATER, NAME_START } from "../../../lambda/xml/characters.ts";

/**
 * The end of every generated module. It imports nothing, so that a system which only produces data needs no
 * xml-merge. A test checks that it writes the same documents as the JSON reader does with the schema.
 */
export const WRITER_SOURCE = String.raw`type XmlStep = { key: string; max: number } | { steps: XmlStep[]; repeats: boolean; needs?: string };

interface XmlLayout {
  /** The order of the elements. */
  steps: XmlStep[];
  /** For each key: the layout of its content, and its namespace if its name has no prefix. "*" is an xs:any. */
  elements: Record<string, { layout?: string; namespace?: string }>;
}

/** The namespace of each declared prefix, and under "" the default one. */
type XmlScope = Map<string, string>;

const xmlName = /^(?:[${NAME_START}][${NAME_LATER}]*:)?[${NAME_START}][${NAME_LATER}]*$/u;

/** The document as XML, with its elements in the schema's order and namespaces. */
export function toXml(document: XmlDocument): string {
  return '<?xml version="1.0" encoding="UTF-8"?>\n' + content(document, "#document", new Map([["", ""]]), prefixes);
}

function content(value: object, layoutName: string, scope: XmlScope, declared: Record<string, string> = {}): string {
  const layout = own(layouts, layoutName) ?? { steps: [], elements: {} };
  const waiting = new Map<string, [string, unknown][]>();
  for (const [name, child] of entriesOf(value).reverse()) {
    if (name.startsWith("@") || name === "#text") continue;
    const key = layout.elements["*"] && !hasPlace(layout.steps, name) ? "*" : name;
    const children = entriesOf(Array.isArray(child) ? child : [child]).map(([, each]): [string, unknown] => [name, each]);
    waiting.set(key, (waiting.get(key) ?? []).concat(children.reverse()));
  }
  let xml = "";
  const take = (step: XmlStep): void => {
    if ("key" in step) {
      const children = waiting.get(step.key)?.splice(-step.max).reverse() ?? [];
      for (const [name, child] of children) xml += element(name, child, layout, scope, declared);
    } else if (step.needs === undefined || waiting.get(step.needs)?.length) {
      let before: number;
      do {
        before = xml.length;
        step.steps.forEach(take);
      } while (step.repeats && xml.length > before);
    }
  };
  layout.steps.forEach(take);
  waiting.forEach(([left]) => {
    if (left) throw new Error('The schema has no place, or no more places, for "' + left[0] + '" in ' + layoutName + ".");
  });
  return xml;
}

function hasPlace(steps: XmlStep[], name: string): boolean {
  return steps.some((step) => ("key" in step ? step.key === name : hasPlace(step.steps, name)));
}

function element(name: string, value: unknown, parent: XmlLayout, outer: XmlScope, declared: Record<string, string>): string {
  const { layout = "", namespace } = own(parent.elements, name) ?? parent.elements["*"] ?? {};
  const object = objectFor(name, value);
  const parts = entriesOf(object);
  const declarations: XmlScope = new Map();
  if (namespace !== undefined && namespace !== outer.get("") && !name.includes(":")) declarations.set("", namespace);
  for (const [prefix, uri] of Object.entries(declared)) declarations.set(prefix, uri);
  for (const [key, uri] of parts) if (/^@xmlns(?::|$)/.test(key)) declarations.set(key.slice(7), String(uri));
  const use = (used: string): string => {
    if (!xmlName.test(used)) throw new Error(JSON.stringify(used) + " is not an XML name. Rename it.");
    const prefix = used.slice(0, Math.max(0, used.indexOf(":")));
    if (prefix === "xml" || declarations.has(prefix) || outer.has(prefix)) return used;
    const uri = own(otherPrefixes, prefix);
    if (uri === undefined) throw new Error('The prefix of "' + used + '" is not declared. Add "@xmlns:' + prefix + '".');
    declarations.set(prefix, uri);
    return used;
  };
  let start = "<" + use(name);
  let attributes = "";
  let text = "";
  let layoutName = layout;
  for (const [key, part] of parts) {
    if (key === "#text") text = escaped(part, /[&<>\r]/g);
    if (key === "@xsi:type") layoutName = own(layoutsByType, use(String(part))) ?? layout;
    if (/^@(?!xmlns(?::|$))/.test(key)) attributes += attribute(use(key.slice(1)), part);
  }
  const scope = declarations.size === 0 ? outer : new Map(outer);
  declarations.forEach((uri, prefix) => {
    start += attribute(prefix === "" ? "xmlns" : "xmlns:" + use(prefix), uri);
    scope.set(prefix, uri);
  });
  const inner = text + content(object, layoutName, scope);
  return start + attributes + (inner === "" ? "/>" : ">" + inner + "</" + name + ">");
}

function objectFor(name: string, value: unknown): object {
  if (Array.isArray(value)) return { item: value };
  if (typeof value !== "object" || value === null) return { "#text": value };
  if (Object.prototype.toString.call(value) === "[object Object]") return value;
  throw new Error('"' + name + '" holds an object such as a Date or a Map. Give it text, or a plain object.');
}

function own<T>(table: Record<string, T>, key: string): T | undefined {
  return Object.prototype.hasOwnProperty.call(table, key) ? table[key] : undefined;
}

function entriesOf(value: object): [string, unknown][] {
  return Object.entries(value).filter(([, part]) => part !== undefined && part !== null);
}

function attribute(name: string, value: unknown): string {
  return " " + name + '="' + escaped(value, /[&<>"\t\n\r]/g) + '"';
}

function escaped(value: unknown, special: RegExp): string {
  if (typeof value === "object" && Object.prototype.toString.call(value) === String(value)) {
    throw new Error("An attribute or #text cannot hold " + JSON.stringify(value) + ". Give it text.");
  }
  const text = typeof value === "number" ? withoutExponent(value) : String(value);
  if (/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u.test(text)) {
    throw new Error("XML cannot hold a character of " + JSON.stringify(text) + ".");
  }
  const names: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
  return text.replace(special, (character) => names[character] ?? "&#" + character.charCodeAt(0) + ";");
}

function withoutExponent(value: number): string {
  if (!Number.isFinite(value)) throw new Error(value + " is not a number that the schema accepts.");
  const [, sign = "", first = "", rest = "", exponent] = /^(-?)(\d)\.?(\d*)e(.+)$/.exec(String(value)) ?? [];
  if (exponent === undefined) return String(value);
  const power = Number(exponent);
  return sign + (power < 0 ? "0." + "0".repeat(-power - 1) + first + rest : first + rest.padEnd(power, "0"));
}
`;
