import { distance } from "fastest-levenshtein";

const NAMES = [
  "each",
  "else",
  "group",
  "html",
  "if",
  "include",
  "layout",
  "lines",
  "repeater",
  "slot",
  "sort",
  "verbatim",
];
const ATTRIBUTES = new Set(NAMES.map((name) => `data-${name}`));
export const LET_PREFIX = "data-let-";

export function isDirective(attribute: string): boolean {
  return ATTRIBUTES.has(attribute) || attribute.startsWith(LET_PREFIX);
}

/** What other template languages call them. */
const OTHER_NAMES = new Map([
  ...["for", "foreach", "for-each", "loop"].map((name): [string, string] => [name, "data-each"]),
  ...["elseif", "else-if", "elif"].map((name): [string, string] => [name, "data-else with data-if"]),
  ["repeat", "data-repeater"],
  ["unless", 'data-if="not(…)"'],
  ["iff", "data-if"],
  ["let", "data-let-name"],
]);

/** The directive that an ordinary `data-` attribute was probably meant to be. Short names need a very close match. */
export function intendedDirective(attribute: string): string | undefined {
  if (!attribute.startsWith("data-") || isDirective(attribute)) return undefined;
  const written = attribute.slice("data-".length).toLowerCase();
  const letters = (name: string): string => [...name].sort().join("");
  // data-line, data-links and data-likes are ordinary attributes.
  const match = NAMES.filter((name) => name !== "lines").find(
    (name) =>
      letters(name) === letters(written) || (name.length > 2 && distance(name, written) <= (name.length > 6 ? 2 : 1)),
  );
  return OTHER_NAMES.get(written) ?? (match && `data-${match}`);
}
