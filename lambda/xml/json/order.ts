import type { Particle } from "../schema-model.ts";

/**
 * The order in which a type wants its elements. A JSON object has no order, so its keys are dealt out along this.
 * Choices need no step of their own: only the keys that are present get written.
 */
export type Step =
  | { readonly key: string; readonly max: number }
  | { readonly steps: readonly Step[]; readonly repeats: boolean; readonly needs?: string };

/** Stands for the keys that the type does not name. */
export const OTHER_KEYS = "*";

export function stepsOf(particle: Particle, inRepeatedChoice = false): Step[] {
  const max = inRepeatedChoice ? Infinity : particle.max;
  if (particle.kind === "any") return [{ key: OTHER_KEYS, max }];
  if (particle.kind === "element") return [{ key: particle.element.name.qualified, max }];
  const { kind, particles } = particle;
  if (kind === "choice" || particles.length === 1) {
    return particles.flatMap((branch) => (kind === "choice" ? guarded(branch, max > 1) : stepsOf(branch, max > 1)));
  }
  const steps = particles.flatMap((part) => stepsOf(part));
  return max > 1 ? [{ steps, repeats: true }] : steps;
}

/** Branches often share their last elements. A branch takes its turn only if its first required element is there. */
function guarded(branch: Particle, repeats: boolean): Step[] {
  const steps = stepsOf(branch, repeats);
  const needs = branch.kind === "sequence" ? firstRequired(branch) : undefined;
  return needs === undefined ? steps : [{ steps, repeats: false, needs }];
}

function firstRequired(particle: Particle): string | undefined {
  if (particle.min === 0) return undefined;
  if (particle.kind === "element") return particle.element.name.qualified;
  return particle.kind === "sequence" ? particle.particles.map(firstRequired).find(Boolean) : undefined;
}

/** Puts `items` in the order of `steps`. Those that find no place come last, for the validator to report. */
export function arrange<T>(items: readonly T[], keyOf: (item: T) => string, steps: readonly Step[]): T[] {
  const waiting = new Map<string, T[]>();
  for (const item of items.toReversed()) {
    const queue = waiting.get(keyOf(item));
    if (queue) queue.push(item);
    else waiting.set(keyOf(item), [item]);
  }
  const arranged = new Set<T>();
  const take = (step: Step): void => {
    if ("key" in step) {
      for (const item of waiting.get(step.key)?.splice(-step.max).reverse() ?? []) arranged.add(item);
    } else if (step.needs === undefined || waiting.get(step.needs)?.length) {
      let before: number;
      do {
        before = arranged.size;
        step.steps.forEach(take);
      } while (step.repeats && arranged.size > before);
    }
  };
  steps.forEach(take);
  return [...arranged, ...items.filter((item) => !arranged.has(item))];
}
