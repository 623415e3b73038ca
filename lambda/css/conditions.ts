import { splitList } from "./syntax.ts";

/** The window, in pixels, for which a text is written where the CSS has one for each width. */
const DESKTOP_WIDTH = 900;
const PIXELS_PER_UNIT = new Map([
  ["", 1],
  ["px", 1],
  ["pt", 4 / 3],
  ["em", 16],
  ["rem", 16],
]);

/** Whether an at-rule such as `@media (min-width: 600px)` applies on a light desktop screen. */
export function holdsOnDesktop(condition: string): boolean {
  const [, name, query = ""] = /^@(\w+)\s*(.*)$/s.exec(condition.toLowerCase()) ?? [];
  if (name === "media") return splitList(query).some(mediaHolds);
  return name === "layer" || (name === "supports" && !query.startsWith("not"));
}

function mediaHolds(query: string): boolean {
  if (/^not\b/.test(query)) return !mediaHolds(query.slice("not".length).trim());
  return query
    .replace(/^only\s+/, "")
    .split(/\band\b/)
    .every((term) => termHolds(term.replace(/[\s()]/g, "").replace("device-", "")));
}

function termHolds(term: string): boolean {
  const range = term.replace(/^min-width:/, "width>=").replace(/^max-width:/, "width<=");
  if (!/width[<>]|[<>]=?width/.test(range)) {
    return ["", "all", "screen", "prefers-color-scheme:light", "orientation:landscape"].includes(term);
  }
  return [...range.matchAll(/([\w.]+)([<>])(=?)(?=([\w.]+))/g)].every(([, left = "", sign, orEqual, right = ""]) => {
    const difference = pixelsOf(left) - pixelsOf(right);
    return difference === 0 ? orEqual === "=" : difference * (sign === ">" ? 1 : -1) > 0;
  });
}

function pixelsOf(length: string): number {
  if (length === "width") return DESKTOP_WIDTH;
  return Number.parseFloat(length) * (PIXELS_PER_UNIT.get(length.replace(/^[\d.]+/, "")) ?? Number.NaN);
}
