import { copyContext } from "../../xpath/evaluation.ts";
import { LOCAL_NAME } from "../../xpath/tokenize.ts";
import type { OutlineItem, Outliner } from "../outline.ts";
import type { Branch } from "../output.ts";
import type { Clause } from "./clause.ts";
import { LET_PREFIX } from "./names.ts";
import { clauseOf, type Wrapper } from "./site.ts";

const VARIABLE_NAME = new RegExp(`^${LOCAL_NAME}$`, "u");

export function isVariableName(name: string): boolean {
  return VARIABLE_NAME.test(name);
}

export const letDirective: Wrapper = (attribute, site, inner) => {
  const { file } = site;
  const name = file.source.text.slice(attribute.start + LET_PREFIX.length, attribute.start + attribute.name.length);
  if (!isVariableName(name))
    throw file.fault(
      `${attribute.name} needs a name that starts with a letter, as in data-let-total.`,
      attribute.start,
    );
  // HTML ignores the case of attribute names, so data-let-Total binds both $Total and $total.
  return compileLet([name, attribute.name.slice(LET_PREFIX.length)], clauseOf(attribute, site), file, inner);
};

/** Binds one variable, under each of its spellings. */
export function compileLet(
  spellings: readonly [string, ...string[]],
  clause: Clause,
  outliner: Outliner,
  inner: () => Branch,
): Branch {
  const names = new Set(spellings);
  const read = clause.parse();
  const evaluate = read.bound();
  const outline: OutlineItem[] = [];
  outliner.record({ kind: "let", read, name: spellings[0], inner: outline });
  const branch = outliner.nested(outline, inner);
  return (outer, output) => {
    const value = evaluate(outer);
    const context = copyContext(outer);
    for (const name of names) context.variables = { name, value, definition: evaluate, outer: context.variables };
    return branch(context, output);
  };
}
