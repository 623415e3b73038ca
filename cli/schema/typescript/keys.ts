import {
  type ElementDeclaration,
  elementsIn,
  type Group,
  type Occurs,
  type Particle,
} from "../../../lambda/xml/schema-model.ts";

/** A content model as the keys of an object: those that stand alone, and sets of alternatives. */
export interface Keys {
  readonly plain: readonly Key[];
  readonly choices: readonly Choice[];
}

export interface Key extends Occurs {
  readonly element: ElementDeclaration;
}

export interface Choice {
  readonly branches: readonly Keys[];
  /** The keys of all branches. Each branch forbids those that are not its own. */
  readonly names: readonly string[];
}

const NO_KEYS: Keys = { plain: [], choices: [] };

/** Each branch lists the others' keys, so a large choice would be quadratic; and TypeScript multiplies unions out. */
const MAX_BRANCHES = 30;
const MAX_COMBINATIONS = 1000;

/** `report` is told of whatever an object type cannot say. */
export function keysOf(content: Group, report: (gap: string) => void): Keys {
  let combinations = 1;

  const keysIn = (particle: Particle): Keys => {
    const names = namesIn(particle);
    if (particle.kind === "element" || particle.kind === "any" || names.length < 2) return flattened(particle);
    if (particle.max > 1) return loosely(particle, `the order and pairing of ${list(names)}, which repeat as a group`);
    const parts = particle.particles;
    if (particle.kind === "choice") return alternatives(particle, parts);
    if (parts.flatMap(namesIn).length > names.length) {
      return loosely(particle, `which of ${list(names)} go together, since one stands in several places`);
    }
    const required = { ...particle, min: 1 };
    if (particle.min === 0 && !canBeEmpty(required)) return alternatives(particle, [required]);
    const keys = parts.map(keysIn);
    return { plain: keys.flatMap(({ plain }) => plain), choices: keys.flatMap(({ choices }) => choices) };
  };

  const alternatives = (group: Group, branches: readonly Particle[]): Keys => {
    const names = namesIn(group);
    const count = branches.length + (group.min === 0 ? 1 : 0);
    if (count > MAX_BRANCHES || combinations * count > MAX_COMBINATIONS) {
      return loosely(group, `the choice among ${list(names)}, which has too many cases`);
    }
    combinations *= count;
    return {
      plain: [],
      choices: [{ names, branches: [...branches.map(keysIn), ...(group.min === 0 ? [NO_KEYS] : [])] }],
    };
  };

  const loosely = (group: Group, gap: string): Keys => {
    report(gap);
    return flattened(group);
  };

  return keysIn(content);
}

export function namesOf({ plain, choices }: Keys): string[] {
  return [...plain.map(({ element }) => element.name.qualified), ...choices.flatMap(({ names }) => names)];
}

function flattened(particle: Particle): Keys {
  return { plain: [...occurrences(particle).values()], choices: [] };
}

function namesIn(particle: Particle): string[] {
  return [...new Set(elementsIn(particle).map(({ name }) => name.qualified))];
}

export function canBeEmpty(particle: Particle): boolean {
  if (particle.min === 0) return true;
  if (particle.kind === "element" || particle.kind === "any") return false;
  return particle.kind === "choice" ? particle.particles.some(canBeEmpty) : particle.particles.every(canBeEmpty);
}

/** How often each element can occur, all told. */
function occurrences(particle: Particle): Map<string, Key> {
  const { min, max } = particle;
  if (particle.kind === "any") return new Map();
  if (particle.kind === "element") return new Map([[particle.element.name.qualified, particle]]);
  const isChoice = particle.kind === "choice";
  const parts = particle.particles.map(occurrences);
  const totals = new Map<string, Key>();
  for (const [name, key] of parts.flatMap((part) => [...part])) {
    const known = totals.get(name);
    if (!known) totals.set(name, key);
    else if (isChoice)
      totals.set(name, { ...key, min: Math.min(known.min, key.min), max: Math.max(known.max, key.max) });
    else totals.set(name, { ...key, min: known.min + key.min, max: known.max + key.max });
  }
  for (const [name, key] of totals) {
    const isAvoidable = isChoice && parts.some((part) => !part.has(name));
    totals.set(name, { element: key.element, min: isAvoidable ? 0 : key.min * min, max: key.max * max });
  }
  return totals;
}

function list(names: readonly string[]): string {
  return names.length > 6 ? `${names.slice(0, 5).join(", ")} and ${names.length - 5} more` : names.join(", ");
}
