import { copyContext } from "../../xpath/evaluation.ts";
import type { Attribute } from "../markup/items.ts";
import type { OutlineItem } from "../outline.ts";
import type { Branch } from "../output.ts";
import { compileGroup } from "./group.ts";
import { enterRound, ROUND_STEPS, type Rounds } from "./rounds.ts";
import { directive, expressionOf, type Filler, type Site, type Wrapper } from "./site.ts";
import { compileSort } from "./sort.ts";

/** The element itself repeats. */
export const eachDirective: Wrapper = (attribute, site, inner) => compileLoop(attribute, site, inner, true);

/** The element's content repeats. Where the element also has `data-each`, group and sort belong to that. */
export const repeaterDirective: Filler = (attribute, site, written) => {
  const body = (): Branch => {
    const content = written();
    return (context, output) => {
      content(context, output);
      return true;
    };
  };
  return compileLoop(attribute, site, body, !directive(site.tag, "data-each"));
};

function compileLoop(attribute: Attribute, site: Site, compileBody: () => Branch, arranges: boolean): Branch {
  const groupBy = arranges ? directive(site.tag, "data-group") : undefined;
  const sortBy = arranges ? directive(site.tag, "data-sort") : undefined;
  const read = expressionOf(attribute, site);
  const select = read.items().value;
  const inner: OutlineItem[] = [];
  site.file.record({ kind: "loop", read, grouped: groupBy !== undefined, inner });
  const { group, sort, body } = site.file.nested(inner, () => ({
    group: groupBy && compileGroup(groupBy, site),
    sort: sortBy && compileSort(sortBy, site),
    body: compileBody(),
  }));

  return (outer, output) => {
    let rounds: Rounds = { items: select(outer) };
    if (group) rounds = group(rounds, outer);
    if (sort) rounds = sort(rounds, outer);
    const context = copyContext(outer);
    let kept = false;
    for (let index = 0; index < rounds.items.length; index++) {
      enterRound(context, rounds, index);
      context.evaluation.spend(ROUND_STEPS, read.place);
      if (body(context, output)) kept = true;
    }
    return kept;
  };
}
