import { endTagOf, startTagPieces } from "../compile-tag.ts";
import { VOID_ELEMENTS } from "../markup/html-rules.ts";
import type { Attribute } from "../markup/items.ts";
import { type Branch, type Piece, sequence } from "../output.ts";
import { checkElse, ifDirective } from "./conditions.ts";
import { htmlDirective } from "./html.ts";
import { letDirective } from "./let.ts";
import { linesDirective } from "./lines.ts";
import { eachDirective, repeaterDirective } from "./loop.ts";
import { LET_PREFIX } from "./names.ts";
import { includeDirective, layoutDirective, slotDirective } from "./partials.ts";
import { directive, type Filler, type Site, type Wrapper } from "./site.ts";

/** The order in which these apply, outermost first, whatever their order on the element. */
const WRAPPERS: readonly (readonly [string, Wrapper])[] = [
  ["data-each", eachDirective],
  [LET_PREFIX, letDirective],
  ["data-if", ifDirective],
  ["data-layout", layoutDirective],
];

/** An element has at most one of these. */
const FILLERS: ReadonlyMap<string, Filler> = new Map([
  ["data-repeater", repeaterDirective],
  ["data-include", includeDirective],
  ["data-html", htmlDirective],
  ["data-lines", linesDirective],
  ["data-slot", slotDirective],
]);

/** An element with directives. `content` compiles what the template has between its tags. */
export function compileElement(site: Site, content: () => Piece[]): Branch {
  const { directives } = site.tag;
  check(directives, site);
  let compile = (): Branch => compileTags(directives, site, content);
  for (const [name, wrap] of WRAPPERS.toReversed()) {
    for (const attribute of directives.filter((one) => one.name.startsWith(name)).reverse()) {
      const inner = compile;
      compile = () => wrap(attribute, site, inner);
    }
  }
  return compile();
}

function compileTags(directives: readonly Attribute[], site: Site, content: () => Piece[]): Branch {
  const { file, tag } = site;
  const attribute = directives.find(({ name }) => FILLERS.has(name));
  const fill = attribute && FILLERS.get(attribute.name);
  const showsTags = tag.name !== "template";
  const start = showsTags ? startTagPieces(tag, file, fill !== undefined) : [];
  const end = showsTags ? endTagOf(tag, file, fill !== undefined) : "";
  if (!fill) {
    const whole = sequence([...start, ...content(), end]);
    return (context, output) => {
      whole(context, output);
      return true;
    };
  }
  const open = sequence(start);
  const filled = fill(attribute, site, () => sequence(content()));
  return (context, output) => {
    open(context, output);
    const kept = filled(context, output);
    output.add(end);
    return kept;
  };
}

function check(directives: readonly Attribute[], { file, tag }: Site): void {
  const element = `<${tag.name}>`;
  if (tag.ending === "missing") {
    throw file.fault(
      `This ${element} has a directive but no end tag, so there is no telling where it ends. Add </${tag.name}>.`,
      tag.start,
    );
  }
  checkElse(tag, file);
  const twice = directives.find(({ name }, index) => directives.findIndex((other) => other.name === name) < index);
  if (twice)
    throw file.fault(
      `${twice.name} is on this element twice. Keep one, or add a <template> for the other.`,
      twice.start,
    );

  const [filler, rival] = directives.filter(({ name }) => FILLERS.has(name));
  if (filler && rival) {
    throw file.fault(
      `${filler.name} and ${rival.name} both supply this element's content. Move one to a <template> inside it.`,
      rival.start,
    );
  }
  if (filler && file.format === "html" && VOID_ELEMENTS.has(tag.name)) {
    throw file.fault(
      `${element} has no content, so ${filler.name} cannot fill it. To repeat the element, use data-each.`,
      filler.start,
    );
  }
  const arranger = directive(tag, "data-sort") ?? directive(tag, "data-group");
  if (arranger && !directive(tag, "data-each") && !directive(tag, "data-repeater")) {
    throw file.fault(
      `${arranger.name} belongs to a loop. Put it on the element that has data-each or data-repeater.`,
      arranger.start,
    );
  }
}
