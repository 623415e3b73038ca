import type { Namespaces } from "../../xml/names.ts";
import type { Clause } from "../directives/clause.ts";
import { compileIf, firstThatApplies } from "../directives/conditions.ts";
import { compileLet, isVariableName } from "../directives/let.ts";
import { compileLoop } from "../directives/loop.ts";
import { TemplateExpression } from "../expressions.ts";
import type { Outliner } from "../outline.ts";
import { type Branch, type Part, type Piece, sequence } from "../output.ts";
import { type Block, matchBlocks } from "./blocks.ts";
import { type Marker, markerFault, type Stretch } from "./marker.ts";

/**
 * Literal output, a marker, or a function that compiles a value. The function is called inside the loops around it, so
 * that what it reads has its right place in the outline.
 */
export type Step = string | Marker | (() => Piece);

export interface StepSettings {
  readonly outliner: Outliner;
  readonly namespaces: Namespaces;
  /** Compiles an `#include`, or refuses it. */
  include(marker: Marker & { readonly kind: "include" }): Part;
}

/** Each variable takes stack frames, for as long as it lasts. */
const MAX_VARIABLES = 500;

/** Turns markers into the loops, conditions and variables that directives give. */
export function compileSteps(steps: readonly Step[], { outliner, namespaces, include }: StepSettings): Part {
  const blocks = new Map(matchBlocks(steps.filter(isMarker)).map((block) => [block.heads[0], block]));
  let next = 0;

  const clauseOf = ({ source }: Marker, { start, end }: Stretch): Clause => ({
    text: source.text.slice(start, end),
    parse: (from = 0, to = end - start) =>
      new TemplateExpression(source.text.slice(start + from, start + to), { source, offset: start + from }, namespaces),
  });

  /** Takes steps up to the next `#else` or `#end` of the block that they are in. */
  function compileRun(variables: number): Branch {
    const pieces: Piece[] = [];
    for (let step = steps[next]; step !== undefined; step = steps[next]) {
      if (isMarker(step) && (step.kind === "else" || step.kind === "end")) break;
      next++;
      if (isMarker(step)) pieces.push(compileMarker(step, variables));
      else pieces.push(typeof step === "string" ? step : step());
    }
    const whole = sequence(pieces);
    return (context, output) => {
      whole(context, output);
      return true;
    };
  }

  function compileMarker(marker: Marker, variables: number): Piece {
    if (marker.kind === "include") return include(marker);
    if (marker.kind === "let") {
      if (!isVariableName(marker.name))
        throw markerFault(marker, "A variable's name starts with a letter, as in [[#let total = …]].");
      if (variables === MAX_VARIABLES)
        throw markerFault(marker, `More than ${MAX_VARIABLES} variables are in force here. Use fewer.`);
      return compileLet([marker.name], clauseOf(marker, marker.value), outliner, () => compileRun(variables + 1));
    }
    const block = blocks.get(marker);
    return block ? compileBlock(block, variables) : "";
  }

  function compileBlock({ heads: [first, ...others] }: Block, variables: number): Part {
    const branchOf = (head: Marker): Branch => {
      const branch = compileBranch(head, () => compileRun(variables));
      // The run stopped at the next head, or at the end.
      next++;
      return branch;
    };
    return firstThatApplies(
      branchOf(first),
      others.map((head) => ({ branch: branchOf(head) })),
    );
  }

  function compileBranch(head: Marker, inner: () => Branch): Branch {
    if (head.kind === "each") {
      const [group, sort] = [head.group, head.sort].map((stretch) => stretch && clauseOf(head, stretch));
      return compileLoop({ select: clauseOf(head, head.select), group, sort }, outliner, inner);
    }
    return "test" in head && head.test ? compileIf(clauseOf(head, head.test), outliner, inner) : inner();
  }

  return compileRun(0);
}

function isMarker(step: Step): step is Marker {
  return typeof step === "object";
}
