import type { XmlData } from "../../lambda/xml/data.ts";
import { type Name, type Namespaces, XML_NAMESPACE, XSI_NAMESPACE } from "../../lambda/xml/names.ts";
import { type SampleShape, shapesOfSamples } from "../samples/shape.ts";
import { spellOut } from "./abbreviations.ts";

export interface Spelling {
  /** One for each kind of document element. `qualified` is what a path writes, and `local` what a label says. */
  readonly roots: readonly SampleShape[];
  readonly namespaces: Namespaces;
}

/** Folds the samples into one shape, with one declared prefix for each namespace, however each file spells it. */
export function spellAlike(samples: readonly XmlData[]): Spelling {
  const prefixes = choosePrefixes(samples);
  const written = ({ uri, local, qualified }: Name): string =>
    prefixes.has(uri) ? `${prefixes.get(uri)}:${local}` : qualified;
  const rename = (name: Name): Name => ({ ...name, qualified: written(name), local: spellOut(name) });
  const respell = (shape: SampleShape): SampleShape => ({
    ...shape,
    name: rename(shape.name),
    attributes: shape.attributes.map((attribute) => ({ ...rename(attribute), values: attribute.values })),
    children: shape.children.map(respell),
  });
  return {
    roots: shapesOfSamples(samples, written).map(respell),
    namespaces: Object.fromEntries(Array.from(prefixes, ([uri, prefix]) => [prefix, uri])),
  };
}

/** By URI. A namespace that is only ever the default one needs none. */
function choosePrefixes(samples: readonly XmlData[]): Map<string, string> {
  const prefixes = new Map<string, string>();
  for (const { uri, prefix } of samples.flatMap((sample) => sample.open().names.all)) {
    if (!prefix || prefixes.has(uri) || ["", XML_NAMESPACE, XSI_NAMESPACE].includes(uri)) continue;
    const taken = new Set(prefixes.values());
    let free = prefix;
    for (let count = 2; taken.has(free); count++) free = `${prefix}${count}`;
    prefixes.set(uri, free);
  }
  return prefixes;
}
