import { MAX_DIRECTIVE_DEPTH } from "../directives/clause.ts";
import { type Marker, markerFault } from "./marker.ts";

/** The markers that belong together: an `#each` or `#if`, any `#else`s, and the `#end`. */
export interface Block {
  /** Each starts a branch, which lasts to the next or to `end`. */
  readonly heads: readonly [Marker, ...Marker[]];
  readonly end: Marker;
}

/** Pairs up markers that are in the document's order. The blocks come in the order of their ends, so inner ones first. */
export function matchBlocks(markers: Iterable<Marker>): Block[] {
  const blocks: Block[] = [];
  const open: [Marker, ...Marker[]][] = [];
  for (const marker of markers) {
    if (marker.kind === "each" || marker.kind === "if") {
      if (open.push([marker]) > MAX_DIRECTIVE_DEPTH) {
        throw markerFault(
          marker,
          `Blocks nest more than ${MAX_DIRECTIVE_DEPTH} deep here. Check for a missing [[#end]].`,
        );
      }
    } else if (marker.kind === "else" || marker.kind === "end") {
      const heads = open.at(-1);
      if (!heads) {
        throw markerFault(marker, `This #${marker.kind} belongs to no #each or #if. Remove it, or add one before it.`);
      }
      checkFollows(marker, heads);
      if (marker.kind === "else") heads.push(marker);
      else {
        blocks.push({ heads, end: marker });
        open.pop();
      }
    }
  }
  const unclosed = open.at(-1)?.[0];
  if (unclosed) throw markerFault(unclosed, `This #${unclosed.kind} is never closed. Add [[#end]] where it ends.`);
  return blocks;
}

function checkFollows(marker: Marker, heads: Block["heads"]): void {
  const last = heads.at(-1);
  if (marker.kind === "else" && last?.kind === "else" && !last.test) {
    throw markerFault(marker, "This #else follows another, so it could never apply. Check for a missing [[#end]].");
  }
  if (marker.kind === "end" && marker.of && marker.of !== heads[0].kind) {
    throw markerFault(marker, `The block that ends here is an #${heads[0].kind}. Check for a missing [[#end]].`);
  }
}
