import type { Syntax } from "./syntax.ts";

/**
 * The leading parts of an expression that choose among elements: `Section[@name = 'rows']` in
 * `Section[@name = 'rows']/Row`.
 */
export function picksIn(syntax: Syntax): Syntax[] {
  if (syntax.kind === "binary") return syntax.operator === "|" ? [syntax.left, syntax.right].flatMap(picksIn) : [];
  if (syntax.kind === "filter") return picksIn(syntax.primary);
  if (syntax.kind !== "path") return [];
  const { start, steps } = syntax;
  const picks: Syntax[] = steps
    .slice(0, -1)
    .flatMap((step, index) => (step.predicates.length > 0 ? [{ ...syntax, steps: steps.slice(0, index + 1) }] : []));
  if (typeof start === "string") return picks;
  return [...picks, ...picksIn(start), ...(endsInChoice(start) ? [start] : [])];
}

function endsInChoice(syntax: Syntax): boolean {
  if (syntax.kind === "path") return (syntax.steps.at(-1)?.predicates.length ?? 0) > 0;
  return syntax.kind === "filter" || (syntax.kind === "call" && syntax.name === "id");
}
