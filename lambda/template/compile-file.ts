import { endTagOf, startTagPieces } from "./compile-tag.ts";
import { MAX_DIRECTIVE_DEPTH } from "./directives/clause.ts";
import { type Alternative, elseAfter, firstThatApplies } from "./directives/conditions.ts";
import { compileElement } from "./directives/element.ts";
import { textPieces } from "./escape/contexts.ts";
import type { Literal, StartTag } from "./markup/items.ts";
import { type Branch, type Part, type Piece, sequence } from "./output.ts";
import type { SourceFile } from "./source-file.ts";

/** Turns a file's items, from `first` on, into literal text and closures. */
export function compileFile(file: SourceFile, first: number): Part {
  return sequence(compileRange(file, first, file.items.length, 0));
}

function compileRange(file: SourceFile, from: number, to: number, depth: number): Piece[] {
  const pieces: Piece[][] = [];
  let index = from;
  // Every range but the whole of the main file has a seam at each end.
  const hasSeams = depth > 0 || file.request !== undefined || to < file.items.length;
  let lastSeam = hasSeams ? from : -1;
  for (let item = file.items[index]; item && index < to; item = file.items[index]) {
    const before = index === lastSeam;
    index++;
    if (item.kind === "literal") pieces.push([literalOf(item, file)]);
    else if (item.kind !== "start") {
      const next = file.items[index];
      const after = index === to ? hasSeams : next?.kind === "start" && next.directives.length > 0;
      pieces.push(textPieces(item, file, { before, after }));
    } else if (item.directives.length === 0)
      pieces.push(startTagPieces(item, file), item.selfClosed ? [endTagOf(item, file)] : []);
    else {
      const chain = compileChain(item, file, depth);
      pieces.push([chain.part]);
      index = lastSeam = chain.end;
    }
  }
  return pieces.flat();
}

/** An element with directives, and the `data-else` elements that follow it. */
function compileChain(first: StartTag, file: SourceFile, depth: number): { part: Part; end: number } {
  const branch = compileBranch(first, file, depth);
  const alternatives: Alternative[] = [];
  let last = first;
  for (let tag = elseAfter(last); tag; tag = elseAfter(last)) {
    const between = sequence(compileRange(file, indexAfter(last), tag.index, depth));
    alternatives.push({ between, branch: compileBranch(tag, file, depth) });
    last = tag;
  }
  return { part: firstThatApplies(branch, alternatives), end: indexAfter(last) };
}

function compileBranch(tag: StartTag, file: SourceFile, outerDepth: number): Branch {
  const depth = outerDepth + tag.directives.length;
  if (depth > MAX_DIRECTIVE_DEPTH) {
    throw file.fault(
      `Directives nest more than ${MAX_DIRECTIVE_DEPTH} deep here. Check for missing end tags.`,
      tag.start,
    );
  }
  return compileElement({ file, tag }, () => compileRange(file, tag.index + 1, tag.contentEnd, depth));
}

function indexAfter({ contentEnd, ending }: StartTag): number {
  return ending === "tag" ? contentEnd + 1 : contentEnd;
}

function literalOf({ start, end }: Literal, { source }: SourceFile): string {
  return source.text.slice(start, end).replace(/^(<\?xml\s[^>]*?encoding\s*=\s*["'])(?!utf-8["'])[^"']+/i, "$1utf-8");
}
