import type { ChildProfile } from "./profile.ts";

/**
 * An order that all the samples keep. Children that were seen both before and after one another share a run.
 * Runs are the strongly connected components of "comes after", by Tarjan's algorithm, which gives earlier ones first.
 */
export function runsOf(children: readonly ChildProfile[]): ChildProfile[][] {
  const runs: ChildProfile[][] = [];
  const stack: ChildProfile[] = [];
  const depths = new Map<ChildProfile, number>();
  const visit = (child: ChildProfile): number => {
    const depth = stack.push(child) - 1;
    depths.set(child, depth);
    let lowest = depth;
    for (const earlier of child.after) lowest = Math.min(lowest, depths.get(earlier) ?? visit(earlier));
    if (lowest < depth) return lowest;
    const run = new Set(stack.splice(depth));
    for (const member of run) depths.set(member, Infinity);
    runs.push(run.size === 1 ? [child] : children.filter((each) => run.has(each)));
    return Infinity;
  };
  for (const child of children) if (!depths.has(child)) visit(child);
  return runs;
}
