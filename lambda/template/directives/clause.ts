import type { TemplateExpression } from "../expressions.ts";
import type { Outliner } from "../outline.ts";

/** Each nested directive takes stack frames while rendering, and nested partials multiply that. This keeps it in bounds. */
export const MAX_DIRECTIVE_DEPTH = 100;

/** What a directive says, whether an attribute or a marker spells it. */
export interface Clause {
  /** As written. */
  readonly text: string;
  /** All of the text, or a stretch of it. The expression is not in the outline yet. */
  parse(start?: number, end?: number): TemplateExpression;
}

export function readClause(clause: Clause, outliner: Outliner, start?: number, end?: number): TemplateExpression {
  const read = clause.parse(start, end);
  outliner.record({ kind: "read", read });
  return read;
}
