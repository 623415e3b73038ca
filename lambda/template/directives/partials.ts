import { limitExceeded } from "../../limits.ts";
import { type Place, positionOf, quote } from "../../source.ts";
import type { Attribute } from "../markup/items.ts";
import { attributeValue } from "../markup/start-tag.ts";
import type { Part } from "../output.ts";
import type { PartialFile, PartialRequest } from "../source-file.ts";
import { ROUND_STEPS } from "./rounds.ts";
import type { Filler, Site, Wrapper } from "./site.ts";

export const includeDirective: Filler = (attribute, site) => {
  const partial = compilePartialCall(attribute, site, "include");
  return (context, output) => {
    partial(context, output);
    return true;
  };
};

function compilePartialCall(attribute: Attribute, { file, tag }: Site, role: PartialRequest["role"]): Part {
  const path = attributeValue(tag, attribute.name, file.source).trim();
  const place = file.placeAt(attribute.value.start);
  if (path === "" || path.includes("[[")) {
    throw file.fault(
      `${attribute.name} takes a fixed path, such as "row.html". To choose between files, use data-if.`,
      place.offset,
    );
  }
  const content = file.contentOf(role === "include" ? tag : tag.parent);
  return callPartial(file.partial({ path, role, place, content, conditional: file.isConditional(tag) }), path, place);
}

/** Depth is limited while rendering rather than while compiling, so that a partial may include itself to walk a tree. */
export function callPartial(partial: PartialFile, path: string, place: Place): Part {
  return (context, output) => {
    const { limits } = context.evaluation.settings;
    if (++output.includeDepth > limits.maxIncludeDepth) {
      throw limitExceeded(
        `Partials nest too deeply at ${quote(path)}, which may include itself without end`,
        "maxIncludeDepth",
        limits,
        positionOf(place),
      );
    }
    context.evaluation.spend(ROUND_STEPS, place);
    partial.render(context, output);
    output.includeDepth--;
  };
}

export const layoutDirective: Wrapper = (attribute, site, inner) => {
  const layout = compilePartialCall(attribute, site, "layout");
  const element = inner();
  return (context, output) => {
    const outerSlot = output.slot;
    let kept = false;
    // The element is written with the context it had here, not the layout's. A data-slot inside it belongs to the
    // layout around this one, so that slot is put back meanwhile.
    const slot = (): void => {
      output.slot = outerSlot;
      kept = element(context, output);
      output.slot = slot;
    };
    output.slot = slot;
    layout(context, output);
    output.slot = outerSlot;
    return kept;
  };
};

/** A layout that is rendered by itself shows its slot's sample content. */
export const slotDirective: Filler = (attribute, { file, tag }, written) => {
  if (file.contentOf(tag) !== "markup")
    throw file.fault(`<${tag.name}> cannot hold markup. Put data-slot on another element.`, attribute.start);
  const sample = written();
  const isConditional = file.isConditional(tag);
  return (context, output) => {
    const outer = output.isSlotConditional;
    output.isSlotConditional ||= isConditional;
    if (output.slot) output.slot();
    else sample(context, output);
    output.isSlotConditional = outer;
    return true;
  };
};
