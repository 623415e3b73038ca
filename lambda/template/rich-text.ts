import sanitizeHtml from "sanitize-html";
import { cascadeOf, compileSheet } from "../css/cascade.ts";
import { isFoldedAway, type Look, lookOf, PLAIN, showsText } from "../css/look.ts";
import { type Node, parsePage, parsePartOfPage, textOf } from "../css/page.ts";
import { mediaConditions } from "../css/syntax.ts";
import { applyEdits, type Edit } from "../css/tags.ts";
import { DataError } from "../errors.ts";
import { type Place, positionOf } from "../source.ts";
import type { Evaluation } from "../xpath/evaluation.ts";

const INLINE = "a abbr b cite code del em i img ins kbd mark q s small span strike strong sub sup u br".split(" ");
/** Without any tag, the text of one of these would run into the next. */
const OTHER_BLOCKS = "address article aside center details fieldset footer header legend main nav section summary";

const ALLOWED: sanitizeHtml.IOptions = {
  allowedTags: [
    ...INLINE,
    ..."blockquote div h1 h2 h3 h4 h5 h6 hr p pre dd dl dt li ol ul figcaption figure".split(" "),
    ..."caption table tbody td tfoot th thead tr".split(" "),
  ],
  allowedAttributes: {
    "*": ["title", "lang", "dir"],
    a: ["href"],
    img: ["src", "alt", "width", "height"],
    ol: ["start"],
    td: ["colspan", "rowspan"],
    th: ["colspan", "rowspan"],
  },
  transformTags: Object.fromEntries(OTHER_BLOCKS.split(" ").map((name) => [name, "div"])),
  allowedSchemes: ["http", "https", "mailto", "tel", "cid"],
  nonTextTags: ["script", "style", "textarea", "option", "title", "xmp", "noscript", "template"],
  parser: { recognizeSelfClosing: true },
};

const STRIKES = new Set(["s", "del", "strike"]);

/** The sanitiser's time grows with the square of the depth, and nothing can interrupt it. */
const MAX_DEPTH = 1000;

const MAY_BE_STYLED =
  /\bstyle\s*=|[\s"'/]hidden\b|<(?:style|details|dialog|datalist|iframe|noembed|noframes|rp|svg)\b/i;
/** A forwarded email often is one, and its rules may select by `body`. */
const WHOLE_PAGE = /<(?:html|body)\b/i;
/** XML's `<span/>`, which HTML would leave open. */
const SELF_CLOSED = /<(?!br\b)([a-z][^\s<>/]*)((?:"[^"<]*"|'[^'<]*'|[^<>"'])*)\/>/gi;

const TOO_NESTED =
  "Some CSS in this rich text nests too much to be read, so what it hides is shown. Nest it less where the data is made.";

export function sanitize(html: string, place: Place, { settings }: Evaluation): string {
  // This comes first in any case, since it refuses what nests too deeply to be read.
  const safe = keepAllowed(html, place);
  if (!MAY_BE_STYLED.test(html)) return safe;
  const warn = (): void => settings.warn("unread-css", place, () => TOO_NESTED);
  return keepAllowed(withStylesAsTags(html, warn), place);
}

/**
 * The sanitiser drops all CSS. So what the CSS hides is cut out, what it strikes or shifts gets the tag for that, and
 * what it makes a box of gets a space on each side.
 */
function withStylesAsTags(written: string, onUnreadRules: () => void): string {
  const parse = WHOLE_PAGE.test(written) ? parsePage : parsePartOfPage;
  const page = parse(written.replace(SELF_CLOSED, "<$1$2></$1>"));
  const sheets = page.elements
    .filter(({ name }) => name === "style")
    .map((style) => ({ css: textOf(style), conditions: mediaConditions(style.attributes.get("media")) }));
  if (sheets.some(({ css }) => compileSheet(css).tooNestedAt !== undefined)) onUnreadRules();
  const cascade = cascadeOf(page, sheets);

  const editsIn = (node: Node, outer: Look, hasStrikeTag: boolean, wanted: readonly string[]): Edit[] => {
    const { start, end } = node;
    if (isFoldedAway(node)) return cutOut(node);
    if (node.kind !== "element") {
      if (node.kind === "comment" || node.text.trim() === "") return [];
      if (!showsText(outer)) return [{ start, end, text: " " }];
      const tags = [...wanted, ...(outer.isStruck && !hasStrikeTag ? ["s"] : [])];
      const text = tags.reduce((inner, tag) => `<${tag}>${inner}</${tag}>`, page.html.slice(start, end));
      return tags.length > 0 ? [{ start, end, text }] : [];
    }
    const look = lookOf(node, outer, cascade, page);
    if (node.name === "template") return [];
    if (look.display === "none" || (node.name === "img" && look.isInvisible)) return cutOut(node);
    const shifts = look.shift && look.shift !== node.name ? [...wanted, look.shift] : wanted;
    const inner = node.children.flatMap((child) =>
      editsIn(child, look, hasStrikeTag || STRIKES.has(node.name), shifts),
    );
    const standsApart = INLINE.includes(node.name) && node.children.length > 0 && look.display !== "inline";
    return standsApart ? [spaceAt(start), ...inner, spaceAt(end)] : inner;
  };
  const edits = page.roots.flatMap((node) => editsIn(node, PLAIN, false, []));
  return applyEdits(page.html, edits);
}

function spaceAt(offset: number): Edit {
  return { start: offset, end: offset, text: " " };
}

/** An element that the parser reopened, or that is never closed, has no one stretch of the text: its parts are cut. */
function cutOut(node: Node): Edit[] {
  if (node.kind !== "element") return [{ start: node.start, end: node.end, text: "" }];
  // The sanitiser drops a template with its content, which is not in the tree.
  if (node.name === "template") return [];
  const { tag, end, endTagStart } = node;
  return [
    ...(tag ? [{ start: tag.start, end: tag.end, text: "" }] : []),
    ...node.children.flatMap(cutOut),
    ...(endTagStart === undefined ? [] : [{ start: endTagStart, end, text: "" }]),
  ];
}

function keepAllowed(html: string, place: Place): string {
  let depth = 0;
  const onOpenTag = (): void => {
    if (++depth <= MAX_DEPTH) return;
    const reason = `This rich text has over ${MAX_DEPTH} tags open at once. Close them where the data is made.`;
    throw new DataError(reason, positionOf(place));
  };
  return sanitizeHtml(html, { ...ALLOWED, onOpenTag, onCloseTag: () => void depth-- });
}
