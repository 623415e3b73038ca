import { LRUCache } from "lru-cache";
import { holdsOnDesktop } from "./conditions.ts";
import type { Element, Page } from "./page.ts";
import { compileSelectors, type Selector } from "./selectors.ts";
import { type Declaration, type ParsedSheet, parseDeclarations, parseSheet, type Rule } from "./syntax.ts";

export interface CompiledSheet extends ParsedSheet {
  readonly rules: readonly (Rule & { readonly compiled: readonly Selector[]; readonly isOnDesktop: boolean })[];
}

export interface Sheet {
  readonly css: string;
  /** The at-rules that the whole sheet stands under. */
  readonly conditions: readonly string[];
}

/** A declaration that applies to an element, or could. */
export interface Match {
  readonly declaration: Declaration;
  /** Undefined for the element's own `style` attribute. */
  readonly sheet: Sheet | undefined;
  readonly selector: Selector | undefined;
  /** Specificity. A layer's rules weigh less than any other, and a `style` attribute more. */
  readonly weight: number;
  /** Its place among all the declarations of the page's sheets, which also tells it from the others. */
  readonly order: number;
  /** Whether it applies whatever the window and whatever the reader does. */
  readonly isCertain: boolean;
  readonly isOnDesktop: boolean;
}

/** Each element's matches, the weakest first. */
export type Cascade = ReadonlyMap<Element, readonly Match[]>;

/** Values by property, in the order in which they take effect. */
export type Style = ReadonlyMap<string, string>;

const OWN_WEIGHT = 1e9;
const VARIABLE = /var\(\s*(--[^\s,()]+)\s*(?:,((?:[^()]|\([^()]*\))*))?\)/gi;
const MAX_VARIABLE_DEPTH = 8;
const MAX_RESOLVED_LENGTH = 100_000;

/** The emails of a split have the same sheets, and the rows of a table the same `style` attributes. */
const CACHE = { max: 1000, maxSize: 2_000_000, sizeCalculation: (_: unknown, css: string) => css.length + 1 };
const compiledSheets = new LRUCache<string, CompiledSheet>({
  ...CACHE,
  memoMethod: (css) => {
    const sheet = parseSheet(css);
    const compile = (rule: Rule) => ({
      ...rule,
      compiled: compileSelectors(rule.selectors),
      isOnDesktop: rule.conditions.every(holdsOnDesktop),
    });
    return { ...sheet, rules: sheet.rules.map(compile) };
  },
});
const ownMatches = new LRUCache<string, Match[]>({
  ...CACHE,
  memoMethod: (css) => {
    const own = { sheet: undefined, selector: undefined, weight: OWN_WEIGHT, order: -1 };
    return parseDeclarations(css).map((declaration) => ({ declaration, ...own, isCertain: true, isOnDesktop: true }));
  },
});

export function compileSheet(css: string): CompiledSheet {
  return compiledSheets.memo(css);
}

export function cascadeOf({ elements, hasQuirks }: Page, sheets: readonly Sheet[]): Cascade {
  const cascade = new Map<Element, Match[]>();
  const index = indexByKey(sheets.length > 0 ? elements : []);
  let firstOrder = 0;
  for (const sheet of sheets) {
    const sheetIsOnDesktop = sheet.conditions.every(holdsOnDesktop);
    for (const rule of compileSheet(sheet.css).rules) {
      for (const selector of rule.compiled) {
        const found = index.get(selector.key)?.filter((element) => selector.matches(element, hasQuirks));
        if (!found?.length) continue;
        const conditions = [...sheet.conditions, ...rule.conditions];
        const isLayered = conditions.some((condition) => /^@layer/i.test(condition));
        const matches = rule.declarations.map((declaration, place) => ({
          declaration,
          sheet,
          selector,
          weight: selector.specificity - (isLayered ? OWN_WEIGHT : 0),
          order: firstOrder + place,
          isCertain: selector.isCertain && conditions.length === 0 && declaration.isClosed,
          isOnDesktop: selector.isCertain && sheetIsOnDesktop && rule.isOnDesktop,
        }));
        for (const element of found) append(cascade, element, matches);
      }
      firstOrder += rule.declarations.length;
    }
  }
  for (const element of elements) {
    const style = element.attributes.get("style");
    if (style) append(cascade, element, ownMatches.memo(style));
    cascade.get(element)?.sort((a, b) => +a.declaration.isImportant - +b.declaration.isImportant || byWeight(a, b));
  }
  return cascade;
}

/** Orders two matches that are equally important. */
export function byWeight(a: Match, b: Match): number {
  return a.weight - b.weight || a.order - b.order;
}

/** The element's style, or that of its pseudo-element `part`, by the matches that `counts` accepts. */
export function styleOf(element: Element, cascade: Cascade, counts: (match: Match) => boolean, part?: string): Style {
  const style = new Map<string, string>();
  for (const match of cascade.get(element) ?? []) {
    if (match.selector?.part !== part || !counts(match)) continue;
    const { name, value } = match.declaration;
    style.delete(name);
    style.set(name, resolveVariables(value, element, cascade));
  }
  return style;
}

/** Puts in each variable that has a certain value here, or a fallback. `write` may say otherwise how. */
export function resolveVariables(
  value: string,
  element: Element,
  cascade: Cascade,
  write = (_name: string, resolved: string): string => resolved,
): string {
  const resolve = (text: string, from: Element, depth: number): string => {
    if (!text.includes("(") || depth > MAX_VARIABLE_DEPTH) return text;
    const resolved = text.replace(VARIABLE, (whole, name: string, fallback: string | undefined) => {
      for (let holder: Element | undefined = from; holder; holder = holder.parent) {
        const match = cascade
          .get(holder)
          ?.findLast(
            ({ declaration, isCertain, selector }) => declaration.name === name && isCertain && !selector?.part,
          );
        if (match) return write(name, resolve(match.declaration.value, holder, depth + 1));
      }
      return fallback === undefined ? whole : write(name, resolve(fallback.trim(), from, depth + 1));
    });
    return resolved.length > MAX_RESOLVED_LENGTH ? text : resolved;
  };
  return resolve(value, element, 0);
}

function indexByKey(elements: readonly Element[]): Map<string, Element[]> {
  const index = new Map([["*", [...elements]]]);
  for (const element of elements) {
    const { name, attributes } = element;
    append(index, name, [element]);
    if (attributes.has("id")) append(index, `#${attributes.get("id")?.toLowerCase()}`, [element]);
    for (const word of attributes.get("class")?.toLowerCase().split(/\s+/) ?? []) append(index, `.${word}`, [element]);
  }
  return index;
}

function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, items: readonly Item[]): void {
  const list = lists.get(key);
  if (list) list.push(...items);
  else lists.set(key, [...items]);
}
