import type { StartTag } from "../markup/items.ts";
import type { Outliner } from "../outline.ts";
import type { Branch, Part } from "../output.ts";
import type { SourceFile } from "../source-file.ts";
import { type Clause, readClause } from "./clause.ts";
import { clauseOf, directive, type Wrapper } from "./site.ts";

export const ifDirective: Wrapper = (attribute, site, inner) => compileIf(clauseOf(attribute, site), site.file, inner);

export function compileIf(clause: Clause, outliner: Outliner, inner: () => Branch): Branch {
  const test = readClause(clause, outliner).condition();
  const branch = inner();
  return (context, output) => test(context) && branch(context, output);
}

export interface Alternative {
  /** What stands between the previous element and this one. It is written whichever is kept. */
  readonly between?: Part;
  readonly branch: Branch;
}

/** The next sibling, if it is the `data-else` of this element. */
export function elseAfter(tag: StartTag): StartTag | undefined {
  const canFail = ["data-if", "data-each", "data-repeater"].some((name) => directive(tag, name));
  return canFail && tag.nextSibling && directive(tag.nextSibling, "data-else") ? tag.nextSibling : undefined;
}

export function checkElse(tag: StartTag, file: SourceFile): void {
  const attribute = directive(tag, "data-else");
  if (!attribute) return;
  if (!tag.previousSibling || elseAfter(tag.previousSibling) !== tag) {
    throw file.fault(
      "data-else must be on the element right after one with data-if, data-each or data-repeater. Move it there.",
      attribute.start,
    );
  }
  if (!/^(?:|data-else|true)$/i.test(file.source.text.slice(attribute.value.start, attribute.value.end))) {
    throw file.fault(
      'data-else takes no expression. For an else-if, write data-else data-if="…".',
      attribute.value.start,
    );
  }
}

/** Writes the first element of an if/else chain that is kept. */
export function firstThatApplies(first: Branch, alternatives: readonly Alternative[]): Part {
  if (alternatives.length === 0) return first;
  return (context, output) => {
    let kept = first(context, output);
    for (const { between, branch } of alternatives) {
      between?.(context, output);
      if (!kept) kept = branch(context, output);
    }
  };
}
