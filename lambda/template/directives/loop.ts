import { copyContext } from "../../xpath/evaluation.ts";
import type { Attribute } from "../markup/items.ts";
import type { OutlineItem, Outliner } from "../outline.ts";
import type { Branch } from "../output.ts";
import type { Clause } from "./clause.ts";
import { compileGroup } from "./group.ts";
import { enterRound, LoopStart, ROUND_STEPS, type Rounds } from "./rounds.ts";
import { clauseOf, directive, type Filler, type Site, type Wrapper } from "./site.ts";
import { compileSort } from "./sort.ts";

interface Loop {
  readonly select: Clause;
  readonly group: Clause | undefined;
  readonly sort: Clause | undefined;
}

/** The element itself repeats. */
export const eachDirective: Wrapper = (attribute, site, inner) =>
  compileLoop(loopOf(attribute, site, true), site.file, inner);

/** The element's content repeats. Where the element also has `data-each`, group and sort belong to that. */
export const repeaterDirective: Filler = (attribute, site, written) => {
  const body = (): Branch => {
    const content = written();
    return (context, output) => {
      content(context, output);
      return true;
    };
  };
  return compileLoop(loopOf(attribute, site, !directive(site.tag, "data-each")), site.file, body);
};

function loopOf(attribute: Attribute, site: Site, arranges: boolean): Loop {
  const arranger = (name: string): Clause | undefined => {
    const found = arranges ? directive(site.tag, name) : undefined;
    return found && clauseOf(found, site);
  };
  return { select: clauseOf(attribute, site), group: arranger("data-group"), sort: arranger("data-sort") };
}

export function compileLoop(loop: Loop, outliner: Outliner, compileBody: () => Branch): Branch {
  const read = loop.select.parse();
  const select = read.items().value;
  const inner: OutlineItem[] = [];
  outliner.record({ kind: "loop", read, grouped: loop.group !== undefined, inner });
  const { group, sort, body } = outliner.nested(inner, () => ({
    group: loop.group && compileGroup(loop.group, outliner),
    sort: loop.sort && compileSort(loop.sort, outliner),
    body: compileBody(),
  }));

  return (outer, output) => {
    let rounds: Rounds = { items: select(outer) };
    const context = copyContext(outer);
    const start = new LoopStart(outer.variables);
    context.variables = start;
    if (group) rounds = group(rounds, context);
    if (sort) rounds = sort(rounds, context);
    start.rounds = rounds;
    let kept = false;
    for (let index = 0; index < rounds.items.length; index++) {
      enterRound(context, rounds, index);
      context.evaluation.spend(ROUND_STEPS, read.place);
      if (body(context, output)) kept = true;
    }
    return kept;
  };
}
