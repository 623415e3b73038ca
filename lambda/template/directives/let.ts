import { copyContext } from "../../xpath/evaluation.ts";
import { LOCAL_NAME } from "../../xpath/tokenize.ts";
import type { OutlineItem } from "../outline.ts";
import { LET_PREFIX } from "./names.ts";
import { expressionOf, type Wrapper } from "./site.ts";

const VARIABLE_NAME = new RegExp(`^${LOCAL_NAME}$`, "u");

export const letDirective: Wrapper = (attribute, site, inner) => {
  const { file } = site;
  const name = file.source.text.slice(attribute.start + LET_PREFIX.length, attribute.start + attribute.name.length);
  if (!VARIABLE_NAME.test(name))
    throw file.fault(
      `${attribute.name} needs a name that starts with a letter, as in data-let-total.`,
      attribute.start,
    );
  // HTML ignores the case of attribute names, so data-let-Total binds both $Total and $total.
  const names = new Set([name, attribute.name.slice(LET_PREFIX.length)]);
  const read = expressionOf(attribute, site);
  const evaluate = read.bound();
  const outline: OutlineItem[] = [];
  file.record({ kind: "let", read, name, inner: outline });
  const branch = file.nested(outline, inner);
  return (outer, output) => {
    const value = evaluate(outer);
    const context = copyContext(outer);
    for (const name of names) context.variables = { name, value, outer: context.variables };
    return branch(context, output);
  };
};
