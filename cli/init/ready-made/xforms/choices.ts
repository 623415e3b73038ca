import { childNamed, childrenNamed, descendantsNamed, type Element, stepsOf, textOf } from "./elements.ts";
import { type Label, type Labels, literal } from "./labels.ts";

export interface Choice {
  readonly value: string;
  readonly labels: readonly Label[];
  /** The earlier answers that tell it from other choices with its value, as in a cascade of regions. */
  readonly conditions: readonly { readonly of: readonly string[]; readonly is: string }[];
}

/** None where they come from the answers or from another file. */
export function choicesOf(control: Element, model: Element, labels: Labels): Choice[] {
  const items = descendantsNamed(control, "item").map((item) => ({
    value: textOf(childNamed(item, "value")).trim(),
    labels: labels.of(item),
    conditions: [],
  }));
  const listed = descendantsNamed(control, "itemset").flatMap((itemset) => choicesInSet(itemset, model, labels));
  return withoutRepeats([...items, ...listed].filter((choice) => choice.labels.length > 0));
}

function choicesInSet(itemset: Element, model: Element, labels: Labels): Choice[] {
  const nodeset = itemset.attributes.nodeset ?? itemset.attributes.ref ?? "";
  const [, id, path = ""] = /instance\(\s*["']([^"']*)["']\s*\)((?:\/[^\s/[,)]+)+)/.exec(nodeset) ?? [];
  const instance = childrenNamed(model, "instance").find(({ attributes }) => id !== undefined && attributes.id === id);
  if (!instance) return [];
  // In ODK instance() gives the document, and in W3C XForms its root element.
  const items = [instance, ...instance.children].map((top) => follow(top, path)).find((found) => found.length > 0);
  const labelPath = childNamed(itemset, "label")?.attributes.ref ?? "";
  const idPath = /itext\((.*)\)/.exec(labelPath)?.[1];
  const filters = filtersIn(nodeset);
  return (items ?? []).map((item) => ({
    value: valueAt(item, childNamed(itemset, "value")?.attributes.ref ?? ""),
    labels: idPath ? labels.translated(valueAt(item, idPath)) : literal(follow(item, labelPath)[0]),
    conditions: filters.map(({ column, of }) => ({ of, is: valueAt(item, column) })),
  }));
}

/** The tests of `item[state = /data/state and county = current()/../county]`. */
function filtersIn(nodeset: string): { column: string; of: string[] }[] {
  const predicate = /\[(.*)\]/s.exec(nodeset)?.[1] ?? "";
  if (/\sor\s/.test(predicate)) return [];
  return predicate.split(/\sand\s/).flatMap((test) => {
    const sides = test.split("=").map((side) => stepsOf(side) ?? []);
    const column = sides.find((steps) => steps.length === 1)?.[0];
    const of = sides.find((steps) => steps.length > 1);
    return column && of ? [{ column, of }] : [];
  });
}

/** A value that has one meaning needs no conditions. */
function withoutRepeats(choices: readonly Choice[]): Choice[] {
  const byValue = new Map<string, Choice[]>();
  for (const choice of choices) byValue.set(choice.value, [...(byValue.get(choice.value) ?? []), choice]);
  return [...byValue.values()].flatMap((alike) =>
    new Set(alike.map(({ labels }) => JSON.stringify(labels))).size > 1
      ? alike
      : alike.slice(0, 1).map((choice) => ({ ...choice, conditions: [] })),
  );
}

function follow(start: Element, path: string): Element[] {
  const steps = stepsOf(path)?.filter((step) => step !== "" && step !== ".");
  return steps?.reduce((found, step) => found.flatMap((parent) => childrenNamed(parent, step)), [start]) ?? [];
}

function valueAt(item: Element, path: string): string {
  const attribute = /^\s*@(\S+)\s*$/.exec(path)?.[1];
  return (attribute ? (item.attributes[attribute] ?? "") : textOf(follow(item, path)[0])).trim();
}
