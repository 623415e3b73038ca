import { escapeXmlAttribute } from "../../xml/write.ts";
import { action, type WordOutput } from "../output.ts";
import type { Element } from "../package/elements.ts";
import type { WordPackage } from "../package/open.ts";
import type { Scope, Scopes } from "./scopes.ts";

interface Item {
  readonly paragraph: Element;
  readonly scope: Scope;
  readonly level: number;
}

/** What comes before `w:numPr` among a paragraph's properties. Word insists on the order. */
const BEFORE_NUMBERING = ["w:pStyle", "w:keepNext", "w:keepLines", "w:pageBreakBefore", "w:framePr", "w:widowControl"];

/** Word would number on from one customer's list to the next's. This starts a list anew each time it is written whole. */
export function restartLists(scopes: Scopes, template: WordPackage, takenIds: Set<string>): void {
  const paragraphs = [...scopes].filter(([{ name }]) => name === "w:p");
  const [part] = template.related("numbering");
  if (!part || !paragraphs.some(([one, { loops }]) => loops.length > 0 && mayBeNumbered(one))) return;
  const styles = stylesOf(template);
  const lists = new Map<string, Item[]>();
  for (const [paragraph, scope] of paragraphs) {
    const id = numberingOf(paragraph, "w:numId", styles);
    if (id === undefined) continue;
    const items = lists.get(id) ?? [];
    items.push({ paragraph, scope, level: Number(numberingOf(paragraph, "w:ilvl", styles) ?? 0) });
    lists.set(id, items);
  }
  for (const [id, items] of lists) {
    const level = items.reduce((least, item) => Math.min(least, item.level), Number.POSITIVE_INFINITY);
    const inLoop = (loop: Scope): number => paragraphs.filter(([, { loops }]) => loops.includes(loop)).length;
    const head = loopOfWholeLists(items, level, inLoop)?.head;
    const define = head && restartedList(template.parse(part), id, level);
    if (!head || !define) continue;
    for (const one of template.parse(part).elements) takenIds.add(one.get("w:numId") ?? id);
    const list = {};
    const restart = action(({ additions }) => {
      const next = additions.nextId(list, id);
      if (next !== id) additions.addList(define(next));
    });
    head.parent.splice(head.parent.children.indexOf(head) + 1, 0, [restart]);
    for (const item of items)
      setList(item, (output) => output.add(escapeXmlAttribute(output.additions.latestId(list) ?? id)));
  }
}

function mayBeNumbered(paragraph: Element): boolean {
  const properties = paragraph.child("w:pPr");
  return (properties?.child("w:numPr") ?? properties?.child("w:pStyle")) !== undefined;
}

/**
 * The loop of which each round writes the whole list. A loop that gives the list one item a round, or holds nothing but
 * items, makes the list, and the one around it repeats it.
 */
function loopOfWholeLists(
  items: readonly Item[],
  level: number,
  paragraphsIn: (loop: Scope) => number,
): Scope | undefined {
  const shared = items[0]?.scope.loops.filter((loop) => items.every(({ scope }) => scope.loops.includes(loop))) ?? [];
  const loop = shared.at(-1);
  if (!loop) return undefined;
  const top = items.filter((item) => item.level === level).map(({ scope }) => scope);
  const hasInnerLoop = top.some(({ loops }) => loops.length > shared.length);
  const hasSeveral = new Set(top).size < top.length && paragraphsIn(loop) > items.length;
  return hasInnerLoop || hasSeveral ? loop : shared.at(-2);
}

/** None if no style is numbered: Word's styles take longer to parse than a letter does. */
function stylesOf(template: WordPackage): Map<string | undefined, Element> {
  const styles = template
    .related("styles")
    .flatMap((part) => (template.mentions(part, "numId") ? template.parse(part).elements : []));
  return new Map(styles.map((style) => [style.get("w:styleId"), style]));
}

/** From the paragraph or its styles. Numbered headings run through the whole document, so they are no list. */
function numberingOf(
  paragraph: Element,
  name: string,
  styles: ReadonlyMap<string | undefined, Element>,
): string | undefined {
  const chain = new Set([paragraph]);
  for (const one of chain) {
    const base = (one.child("w:pPr")?.child("w:pStyle") ?? one.child("w:basedOn"))?.get("w:val");
    const style = base === undefined ? undefined : styles.get(base);
    if (style) chain.add(style);
  }
  const settings = [...chain].map((one) => one.child("w:pPr"));
  if (settings.some((one) => Number(one?.child("w:outlineLvl")?.get("w:val") ?? 9) < 9)) return undefined;
  return settings.map((one) => one?.child("w:numPr")?.child(name)?.get("w:val")).find((value) => value !== undefined);
}

/** Writes a `w:num` like the list's own that starts from the beginning. Undefined for bullets, which have no count. */
function restartedList(numbering: Element, id: string, level: number): ((newId: string) => string) | undefined {
  const find = (
    parent: Element | undefined,
    name: string,
    key: string,
    value: string | undefined,
  ): Element | undefined => parent?.elements.find((one) => one.name === name && one.get(key) === value);
  const list = find(numbering, "w:num", "w:numId", id)?.copy();
  if (!list) return undefined;
  const abstract = find(numbering, "w:abstractNum", "w:abstractNumId", list.child("w:abstractNumId")?.get("w:val"));
  const given = find(list, "w:lvlOverride", "w:ilvl", String(level));
  const format = given?.child("w:lvl") ?? find(abstract, "w:lvl", "w:ilvl", String(level));
  if (format?.child("w:numFmt")?.get("w:val") === "bullet") return undefined;
  const override = given ?? withValue(list.create("w:lvlOverride"), "w:ilvl", String(level));
  if (!given) list.splice(list.children.length, 0, [override]);
  if (!override.child("w:startOverride")) {
    const start = format?.child("w:start")?.get("w:val") ?? "1";
    override.splice(0, 0, [withValue(list.create("w:startOverride"), "w:val", start)]);
  }
  list.unset("w16cid:durableId");
  return (newId) => withValue(list, "w:numId", newId).toString();
}

function setList({ paragraph, level }: Item, writeId: (output: WordOutput) => void): void {
  const properties = paragraph.child("w:pPr");
  if (!properties) return;
  const id = paragraph.create("w:numId");
  id.set("w:val", action(writeId));
  const numbering = paragraph
    .create("w:numPr")
    .fill([withValue(paragraph.create("w:ilvl"), "w:val", String(level)), id]);
  const others = properties.elements.filter(({ name }) => name !== "w:numPr");
  properties.fill(
    others.toSpliced(others.findLastIndex(({ name }) => BEFORE_NUMBERING.includes(name)) + 1, 0, numbering),
  );
}

function withValue(element: Element, attribute: string, value: string): Element {
  element.set(attribute, value);
  return element;
}
