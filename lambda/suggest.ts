import { distance } from "fastest-levenshtein";
import { InvalidJob } from "./errors.ts";
import { quote } from "./source.ts";

/** The candidate that `name` is most likely a misspelling of, if any is close. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  return sameOrNearest(
    name,
    [...candidates].filter((candidate) => candidate !== name),
  );
}

/** Like `nearest`, where `name` itself may be a candidate from somewhere else. Of equals, the first wins. */
export function sameOrNearest(name: string, candidates: Iterable<string>): string | undefined {
  const wanted = bare(name);
  let best: string | undefined;
  let bestDistance = Math.max(2, Math.floor(wanted.length / 3)) + 1;
  for (const candidate of candidates) {
    const apart = distance(wanted, bare(candidate));
    if (apart < bestDistance && (apart === 0 || leavesEnough(wanted, bare(candidate), apart))) {
      best = candidate;
      bestDistance = apart;
    }
  }
  return best;
}

/** Two changes make any short name into another, so those count only if they move letters or add some. */
function leavesEnough(wanted: string, candidate: string, changes: number): boolean {
  if (changes >= wanted.length) return false;
  return changes === 1 || wanted.length > 4 || [...wanted].every((letter) => candidate.includes(letter));
}

/** ` Did you mean "x"?`, or nothing. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  const match = nearest(name, candidates);
  return match === undefined ? "" : ` Did you mean "${match}"?`;
}

// A forgotten prefix, a forgotten "@" and the wrong case are the commonest slips, so they cost nothing.
function bare(name: string): string {
  return name.replace(/^@?(?:[^:]*:)?/, "").toLowerCase();
}

/** For the names that a caller of the library gives. `what` is their kind, such as "option". */
export function refuseUnknown(what: string, given: readonly string[], known: readonly string[]): void {
  const unknown = given.find((name) => !known.includes(name));
  if (unknown === undefined) return;
  throw new InvalidJob(
    `There is no ${what} ${quote(unknown)}.${didYouMean(unknown, known) || ` Use one of: ${known.join(", ")}.`}`,
  );
}
