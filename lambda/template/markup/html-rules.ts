const names = (list: string): ReadonlySet<string> => new Set(list.split(" "));

export const VOID_ELEMENTS = names(
  "area base basefont bgsound br col embed frame hr img input keygen link meta param source track wbr",
);
export const OPTIONAL_END_TAG = names(
  "body caption colgroup dd dt head html li optgroup option p rb rp rt rtc tbody td tfoot th thead tr",
);
export const PLAIN_TEXT_ELEMENTS = names("iframe noembed noframes plaintext textarea title xmp");
/** These are on whenever they are present, even as `checked="false"`. */
export const BOOLEAN_ATTRIBUTES = names(
  "allowfullscreen async autofocus autoplay checked compact controls default defer disabled formnovalidate hidden inert ismap itemscope loop multiple muted nomodule noresize noshade novalidate nowrap open playsinline readonly required reversed selected",
);
/** Within SVG and MathML, these hold HTML again. */
export const HTML_ISLANDS = names("foreignobject desc title mi mo mn ms mtext");

const SECTIONS =
  "address article aside blockquote center details dialog dir dl fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr listing main menu nav ol pre search section summary table ul xmp";
const CELL_PARTS = "caption colgroup td th";
const TABLE_GROUPS = "caption colgroup tbody tfoot thead";
const SCOPE = "applet caption html marquee object table td template th foreignobject";

/** The search for an open element to close goes outwards, and stops at one of these. */
const IN_TABLE = names("html table template");
const IN_CELL = names(SCOPE);
const IN_LIST = names(`${SCOPE} ${SECTIONS.replace("address ", "")} button`);

export interface ImpliedEnd {
  /** The start tags that this rule is for. */
  readonly before: ReadonlySet<string>;
  readonly closes: ReadonlySet<string>;
  readonly within: ReadonlySet<string>;
}

/** From "Optional tags" and "Tree construction" in the HTML standard. */
export const IMPLIED_ENDS: readonly ImpliedEnd[] = [
  { before: names("li"), closes: names("li"), within: IN_LIST },
  { before: names("dd dt"), closes: names("dd dt"), within: IN_LIST },
  { before: names(`${SECTIONS} dd div dt li p`), closes: names("p"), within: names(`${SCOPE} button`) },
  { before: names("option"), closes: names("option"), within: names("datalist select template") },
  { before: names("optgroup"), closes: names("optgroup option"), within: names("select template") },
  { before: names("rb rp rt rtc"), closes: names("rb rp rt"), within: names("ruby template") },
  { before: names("td th"), closes: names(CELL_PARTS), within: IN_TABLE },
  { before: names("tr"), closes: names(`${CELL_PARTS} tr`), within: IN_TABLE },
  { before: names(TABLE_GROUPS), closes: names(`${CELL_PARTS} tr ${TABLE_GROUPS}`), within: IN_TABLE },
  { before: names("body"), closes: names("head"), within: names("template") },
];

const TABLE_PARTS = names(`${CELL_PARTS} tr ${TABLE_GROUPS} table`);
const NO_BOUNDS = names("");

/** An end tag does not reach past these: a stray `</div>` in a cell closes nothing outside it. */
export function boundsOfEndTag(name: string): ReadonlySet<string> {
  if (name === "template" || name === "html" || name === "body") return NO_BOUNDS;
  return TABLE_PARTS.has(name) ? IN_TABLE : IN_CELL;
}
