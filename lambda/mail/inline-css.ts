import { byWeight, type Cascade, type Match, resolveVariables } from "../css/cascade.ts";
import type { Element } from "../css/page.ts";
import { needsNoFallback, overlap } from "../css/properties.ts";

/**
 * The sheets stay in the email, so a copy in a `style` attribute changes the look in one way only: it beats a rule that
 * cannot be copied, such as one in a media query, which beat the original. That rule is made `!important`. Where it
 * would then beat something that it should lose to, the copy is not made.
 */
export interface Inlining {
  /** The declarations that become `!important`, by their `order`. */
  readonly promoted: ReadonlySet<number>;
  /** The element's `style` attribute, or undefined if it needs no change. */
  styleFor(element: Element, written: (match: Match) => string): string | undefined;
}

export function planInlining(cascade: Cascade): Inlining {
  const promoted = choosePromoted(cascade);
  const varying = new Set<string>();
  for (const matches of cascade.values()) {
    for (const match of matches) if (!match.isCertain && isVariable(match)) varying.add(match.declaration.name);
  }
  const keepVarying = (name: string, value: string): string => (varying.has(name) ? `var(${name}, ${value})` : value);

  const styleFor: Inlining["styleFor"] = (element, written) => {
    const matches = cascade.get(element) ?? [];
    if (matches.every(({ sheet, declaration }) => !sheet && !/(?:var|url)\(/i.test(declaration.value)))
      return undefined;
    const declarations: (readonly [name: string, value: string])[] = [];
    let isChanged = false;
    for (const match of chooseCopies(matches, promoted)) {
      const { name, value, isImportant } = match.declaration;
      const given = written(match);
      // Gmail and Outlook know no variables. Other clients take the second value, which follows the media queries.
      const fixed = isVariable(match) ? given : resolveVariables(given, element, cascade);
      const live = fixed === given ? given : resolveVariables(given, element, cascade, keepVarying);
      // A copy needs no !important, since the original has it. With it, the copy would beat every media query.
      const suffix = isImportant && !match.sheet ? " !important" : "";
      declarations.push([name, fixed + suffix]);
      if (live !== fixed) declarations.push([name, live + suffix]);
      isChanged ||= match.sheet !== undefined || fixed !== value;
    }
    if (!isChanged) return undefined;
    const style = writeStyle(declarations);
    return /[^;\s]\s*$/.test(element.attributes.get("style") ?? "") ? style.slice(0, -1) : style;
  };
  return { promoted, styleFor };
}

function choosePromoted(cascade: Cascade): Set<number> {
  const promoted = new Set<number>();
  for (const matches of cascade.values()) {
    for (const [place, match] of matches.entries()) {
      if (match.isCertain || match.declaration.isImportant || !match.declaration.isClosed) continue;
      if (matches.slice(0, place).some((other) => isCopyable(other) && areRivals(match, other)))
        promoted.add(match.order);
    }
  }
  if (promoted.size === 0) return promoted;
  // A promotion reaches every element of the rule, also through its other selectors.
  const contests = [...cascade.values()].flatMap((matches) =>
    matches.flatMap((match, place) => {
      if (!promoted.has(match.order)) return [];
      return [{ match, stronger: matches.slice(place + 1).filter((other) => areRivals(match, other)) }];
    }),
  );
  // To give up one promotion may rule out another, which had to stay weaker.
  for (let size = -1; size !== promoted.size; ) {
    size = promoted.size;
    for (const { match, stronger } of contests) {
      const stillWins = (other: Match): boolean =>
        other.declaration.isImportant ? byWeight(other, match) > 0 : promoted.has(other.order);
      if (!stronger.every(stillWins)) promoted.delete(match.order);
    }
  }
  return promoted;
}

/** The element's own declarations and those that can safely join them, the weakest first. */
function chooseCopies(matches: readonly Match[], promoted: ReadonlySet<number>): Match[] {
  const copies: Match[] = [];
  const leftInSheet: Match[] = [];
  for (const match of matches.toReversed()) {
    const isSafe = (): boolean => !leftInSheet.some((other) => areRivals(match, other));
    if (!match.sheet || (isCopyable(match) && isSafe())) copies.push(match);
    else if (!match.declaration.isImportant && (match.isCertain || !promoted.has(match.order))) leftInSheet.push(match);
  }
  return copies.reverse();
}

function isCopyable(match: Match): boolean {
  return match.isCertain && !match.selector?.part && !isVariable(match);
}

function isVariable({ declaration }: Match): boolean {
  return declaration.name.startsWith("--");
}

function areRivals(a: Match, b: Match): boolean {
  return (
    a.order !== b.order && a.selector?.part === b.selector?.part && overlap(a.declaration.name, b.declaration.name)
  );
}

/** Leaves out what a later declaration is sure to replace, because Gmail clips a long message. */
function writeStyle(declarations: readonly (readonly [string, string])[]): string {
  const settled = new Set<string>();
  const kept = new Set<string>();
  for (const [name, value] of declarations.toReversed()) {
    if (settled.has(name)) continue;
    if (needsNoFallback(name, value)) settled.add(name);
    // Double quotes would be written as &quot;, which some clients misread.
    const canRequote = value.includes('"') && !/['\\]/.test(value);
    kept.add(`${name}: ${canRequote ? value.replaceAll('"', "'") : value};`);
  }
  return [...kept].reverse().join("");
}
