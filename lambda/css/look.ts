import { type Cascade, type Match, type Style, styleOf } from "./cascade.ts";
import type { Element, Node, Page } from "./page.ts";

/** What of an element's appearance on a desktop screen bears on the meaning of its text. */
export interface Look {
  /** `none` if nothing in it can be seen, by whatever means it is hidden. */
  readonly display: string;
  /** These three hide the element's own text, but an element inside can undo them. */
  readonly isInvisible: boolean;
  readonly isTiny: boolean;
  readonly isTransparent: boolean;
  readonly isStruck: boolean;
  /** The font's size, as the nearest element that sets it writes it. */
  readonly size: string;
  readonly shift: "sup" | "sub" | undefined;
  readonly keeps: "spaces" | "lines" | "nothing";
  /** In lower case. */
  readonly style: Style;
}

export const PLAIN: Look = {
  display: "block",
  isInvisible: false,
  isTiny: false,
  isTransparent: false,
  isStruck: false,
  size: "",
  shift: undefined,
  keeps: "nothing",
  style: new Map(),
};

const DISPLAYS = new Map(
  Object.entries({
    none: "head title style script template datalist noembed noframes iframe rp colgroup",
    block:
      "html body address article aside blockquote caption center dd details dialog div dl dt fieldset figcaption figure " +
      "footer form h1 h2 h3 h4 h5 h6 header hgroup hr legend main menu nav ol option p pre section summary ul",
    "inline-block": "button input select textarea rt",
    "list-item": "li",
    table: "table",
    "table-row-group": "thead tbody tfoot",
    "table-row": "tr",
    "table-cell": "td th",
  }).flatMap(([display, names]) => names.split(" ").map((name) => [name, display])),
);
/** Outside a drawing these are unknown elements, whose text shows. */
const SVG_DISPLAYS = new Map(Object.entries({ desc: "none", metadata: "none", text: "inline-block" }));
const ZERO = /^(?:0*\.?0+[a-z%]*|(?:0?\.\d+|1)p[xt])$/;
const FAR_AWAY = /^-(?:\d{3,}(?:\.\d+)?(?:r?em|v[wh])|(?:999|\d{4,})(?:\.\d+)?p[xt])$/;
const TRANSPARENT = /^(?:transparent|#(?:\w{3}0|\w{6}00)|(?:rgb|hsl)a?\((?:(?:[^,]+,){3}|[^/]+\/)\s*0*\.?0+%?\s*\))$/;
const ONLY_DECORATES = /^(?:border|box-|font-family|line-height|mso-table|-ms-|margin-(?:top|bottom))/;
/** Sheets often add a value for some old browser, such as `-moz-pre-wrap`. Others keep the value before it. */
const KNOWN_VALUES = new Map([
  [
    "display",
    /^(?:none|contents|(?:-webkit-)?(?:inline|block|box|flow|flex|grid|table|list-item|ruby|math)[a-z -]*)$/i,
  ],
  ["visibility", /^(?:visible|hidden|collapse)$/i],
  ["white-space", /^(?:normal|(?:no)?wrap|pre|break-spaces|collapse)[a-z -]*$/i],
]);
const FITS_ANY_PROPERTY = /^(?:inherit|initial|unset|revert(?:-layer)?)$|var\(/i;
const INHERITS = /^(?:inherit|unset|currentcolor)$/;

export function lookOf(element: Element, outer: Look, cascade: Cascade, { hasQuirks }: Page): Look {
  const style = new Map<string, string>();
  for (const [name, value] of styleOf(element, cascade, bearsOnText)) {
    style.set(name, value.toLowerCase());
    if (name === "font") style.set("font-size", /(?:^|\s)(0|[\d.]+[a-z%]+)[\s/]/i.exec(value)?.[1] ?? value);
    if (name === "white-space-collapse") style.set("white-space", value.toLowerCase());
    if (name === "text-decoration") style.set("text-decoration-line", value.toLowerCase());
  }
  const { name } = element;
  const own = (property: string): string | undefined => {
    const value = style.get(property);
    return value === undefined || INHERITS.test(value) ? undefined : value;
  };
  // Without a doctype, a table does not inherit its font size or its handling of spaces.
  const inherited = hasQuirks && name === "table" ? PLAIN : outer;
  const display = own("display") ?? usualDisplay(element);
  const visibility = own("visibility");
  const size = style.has("font-size") ? own("font-size") : usualSize(element);
  const colour = own("color") ?? (name === "font" ? element.attributes.get("color") : undefined);
  const decoration = own("text-decoration-line") ?? (/^(?:s|del|strike)$/.test(name) ? "line-through" : "");
  return {
    display: isConcealed(element, style, display) ? "none" : display,
    isInvisible: visibility ? /^(?:hidden|collapse)$/.test(visibility) : outer.isInvisible,
    isTiny: ZERO.test(size ?? "") || (inherited.isTiny && /^$|\d(?:em|ex|%)$|er$/.test(size ?? "")),
    isTransparent: colour ? TRANSPARENT.test(colour) && !isPainted(style) : outer.isTransparent && name !== "a",
    isStruck: outer.isStruck || decoration.includes("line-through"),
    size: size ?? outer.size,
    shift: display.startsWith("inline") ? shiftOf(name, style) : undefined,
    keeps: keepsOf(own("white-space") ?? (/^(?:pre|textarea)$/.test(name) ? "pre" : undefined)) ?? inherited.keeps,
    style,
  };
}

function bearsOnText({ isOnDesktop, declaration: { name, value } }: Match): boolean {
  if (!isOnDesktop || ONLY_DECORATES.test(name)) return false;
  return KNOWN_VALUES.get(name)?.test(value) !== false || FITS_ANY_PROPERTY.test(value);
}

/** Whether it is in a closed `<details>`, which shows only its summary. */
export function isFoldedAway(node: Node): boolean {
  const { parent } = node;
  if (parent?.name !== "details" || parent.attributes.has("open")) return false;
  return node.kind !== "element" || node.name !== "summary";
}

export function showsText({ isInvisible, isTiny, isTransparent }: Look): boolean {
  return !isInvisible && !isTiny && !isTransparent;
}

function isInSvg({ parent }: Element): boolean {
  return parent !== undefined && (parent.name === "svg" || isInSvg(parent));
}

function usualDisplay(element: Element): string {
  const { name, attributes } = element;
  const inSvg = SVG_DISPLAYS.get(name);
  if (inSvg && isInSvg(element)) return inSvg;
  const isClosed = attributes.has("hidden") || (name === "dialog" && !attributes.has("open"));
  return isClosed ? "none" : (DISPLAYS.get(name) ?? "inline");
}

function usualSize({ name, attributes }: Element): string | undefined {
  if (name === "small") return "smaller";
  if (name === "big") return "larger";
  if (name === "font") return attributes.get("size")?.replace(/^/, "size ");
  return /^(?:button|input|select|textarea)$/.test(name) ? "small" : undefined;
}

function isConcealed(element: Element, style: Style, display: string): boolean {
  if (isFoldedAway(element)) return true;
  if (style.size === 0) return false;
  const has = (pattern: RegExp, ...properties: string[]): boolean =>
    properties.some((property) => style.has(property) && pattern.test(style.get(property) ?? ""));
  // A table and its cells grow to fit what they hold.
  const clips = has(/hidden|clip|auto|scroll/, "overflow", "overflow-x", "overflow-y") && !display.startsWith("table");
  const isMoved = has(/absolute|fixed|relative/, "position");
  // Content shows in the padding too, which is how a box of no height keeps a picture's proportions.
  const isPropped = has(/[1-9]/, "min-height") || has(/[1-9].*%/, "padding-top", "padding-bottom");
  const isShut = has(ZERO, "width", "max-width") || (has(ZERO, "height", "max-height") && !isPropped);
  return (
    has(/^0*\.?0+%?$/, "opacity") ||
    has(/^hidden$/, "content-visibility") ||
    has(/\bscale[xy]?\(0\)/, "transform") ||
    has(/^inset\((?:50|100)%\)$/, "clip-path") ||
    ((clips || element.name === "img") && isShut) ||
    (isMoved && (has(FAR_AWAY, "left", "top") || has(/^rect\((?:[01](?:px)?[\s,]*){4}\)$/, "clip"))) ||
    (display !== "inline" && has(FAR_AWAY, "text-indent")) ||
    (has(/^all$/, "mso-hide") && !hasOutlookTwin(element))
  );
}

/** A button is often hidden from Outlook alone, which gets its own in a conditional comment beside it. */
function hasOutlookTwin(element: Element): boolean {
  const siblings = element.parent?.children.filter((node) => node.kind !== "text" || node.text.trim() !== "") ?? [];
  const place = siblings.indexOf(element);
  return [siblings[place - 1], siblings[place + 1]].some(
    (node) => node?.kind === "comment" && /^\[if\b.*(?:<v:|<a\b|!\s*\(?mso)/is.test(node.text),
  );
}

/** Transparent letters may show a gradient behind them. */
function isPainted(style: Style): boolean {
  return (style.get("background-clip") ?? style.get("-webkit-background-clip")) === "text";
}

function shiftOf(name: string, style: Style): Look["shift"] {
  const align = style.get("vertical-align") ?? "";
  if (align === "super") return "sup";
  if (align === "sub") return "sub";
  // Style resets take the alignment off these two, and shift them by other means.
  if (name === "sup" || name === "sub") return name;
  if (style.has("display")) return undefined;
  const isLifted = style.get("top")?.startsWith("-") || /^[\d.]*[1-9]/.test(style.get("bottom") ?? "");
  const isAlignedHigh = /^(?:top|text-top|[\d.]*[1-9].*)$/.test(align);
  return (isLifted || isAlignedHigh) && (style.has("font-size") || name === "small") ? "sup" : undefined;
}

function keepsOf(whiteSpace: string | undefined): Look["keeps"] | undefined {
  if (whiteSpace === undefined) return undefined;
  if (/^(?:pre-line|preserve-breaks)/.test(whiteSpace)) return "lines";
  return /^(?:pre|break-spaces)/.test(whiteSpace) ? "spaces" : "nothing";
}
