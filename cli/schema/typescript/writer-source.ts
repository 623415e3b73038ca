/**
 * The end of every generated module. It imports nothing, so that a system which only produces data needs no
 * xml-merge. A test checks that it writes the same documents as the JSON reader does with the schema.
 */
export const WRITER_SOURCE = String.raw`type XmlStep = { key: string; max: number } | { steps: XmlStep[]; repeats: boolean; needs?: string };

interface XmlLayout {
  /** The order of the elements. */
  steps: XmlStep[];
  /** For each key: the layout of its content, and its namespace if its name has no prefix. */
  elements: Record<string, { layout?: string; namespace?: string }>;
}

/** The document as XML, with its elements in the schema's order and namespaces. */
export function toXml(document: XmlDocument): string {
  const declarations = Object.entries(prefixes).map(([prefix, uri]) => attribute("xmlns:" + prefix, uri));
  return '<?xml version="1.0" encoding="UTF-8"?>\n' + content(document, "#document", "", declarations.join(""));
}

function content(value: object, layoutName: string, namespace: string, extra = ""): string {
  const layout = layouts[layoutName] ?? { steps: [], elements: {} };
  const waiting = new Map<string, unknown[]>();
  for (const [key, child] of entriesOf(value)) {
    if (!/^[@#]/.test(key)) waiting.set(key, (Array.isArray(child) ? [...child] : [child]).reverse());
  }
  let xml = "";
  const take = (step: XmlStep): void => {
    if ("key" in step) {
      const children = waiting.get(step.key)?.splice(-step.max).reverse() ?? [];
      for (const child of children) xml += element(step.key, child, layout, namespace, extra);
    } else if (step.needs === undefined || waiting.get(step.needs)?.length) {
      let before: number;
      do {
        before = xml.length;
        step.steps.forEach(take);
      } while (step.repeats && xml.length > before);
    }
  };
  layout.steps.forEach(take);
  waiting.forEach((left, key) => {
    if (left.length > 0) throw new Error('The schema has no place, or no more places, for "' + key + '" in ' + layoutName + ".");
  });
  return xml;
}

function element(name: string, value: unknown, parent: XmlLayout, outer: string, extra: string): string {
  const { layout = "", namespace = outer } = parent.elements[name] ?? {};
  const object = typeof value === "object" && value !== null ? value : { "#text": value };
  let start = "<" + name + (namespace === outer ? "" : attribute("xmlns", namespace)) + extra;
  let text = "";
  let layoutName = layout;
  for (const [key, part] of entriesOf(object)) {
    if (key === "#text") text = escaped(part, /[&<>\r]/g);
    if (key === "@xsi:type") layoutName = layoutsByType[String(part)] ?? layout;
    if (key.startsWith("@")) start += attribute(key.slice(1), part);
  }
  const inner = text + content(object, layoutName, namespace);
  return inner === "" ? start + "/>" : start + ">" + inner + "</" + name + ">";
}

function entriesOf(value: object): [string, unknown][] {
  return Object.entries(value).filter(([, part]) => part !== undefined && part !== null);
}

function attribute(name: string, value: unknown): string {
  return " " + name + '="' + escaped(value, /[&<>"\t\n\r]/g) + '"';
}

function escaped(value: unknown, special: RegExp): string {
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
