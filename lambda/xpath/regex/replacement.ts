import { quote } from "../../source.ts";
import { PatternFault } from "./parse.ts";

/** Literal text, and the numbers of the groups whose text goes between it. */
type Parts = readonly (string | number)[];

/**
 * Reads the third argument of `replace`. What `$12` means depends on how many groups the pattern has, so this gives a
 * function of that number.
 */
export function parseReplacement(replacement: string, flags: string): (groups: number) => Parts {
  if (flags.includes("q")) return () => [replacement];
  const pieces = replacement.match(/\\[\\$]?|\$\d*|[^\\$]+/g) ?? [];
  if (pieces.some((piece) => piece === "\\" || piece === "$")) {
    throw new PatternFault(
      `${quote(replacement)} is not a valid replacement. Write $1 for a group, \\$ for a dollar sign and \\\\ for a backslash.`,
    );
  }
  let last: { readonly groups: number; readonly parts: Parts } | undefined;
  return (groups) => {
    if (last?.groups !== groups) last = { groups, parts: pieces.flatMap((piece) => partsOf(piece, groups)) };
    return last.parts;
  };
}

/** Digits that would name a group beyond the ninth, and one that the pattern lacks, are plain text. */
function partsOf(piece: string, groups: number): Parts {
  if (!piece.startsWith("$")) return [piece.replace(/^\\/, "")];
  let end = 2;
  while (end < piece.length && Number(piece.slice(1, end + 1)) <= Math.max(groups, 9)) end++;
  const group = Number(piece.slice(1, end));
  return [group <= groups ? group : "", piece.slice(end)];
}
