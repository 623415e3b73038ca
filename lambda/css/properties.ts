const COLOUR_NAMES = new Set(
  `aliceblue antiquewhite aqua aquamarine azure beige bisque black blanchedalmond blue blueviolet brown burlywood
  cadetblue chartreuse chocolate coral cornflowerblue cornsilk crimson cyan darkblue darkcyan darkgoldenrod darkgray
  darkgreen darkgrey darkkhaki darkmagenta darkolivegreen darkorange darkorchid darkred darksalmon darkseagreen
  darkslateblue darkslategray darkslategrey darkturquoise darkviolet deeppink deepskyblue dimgray dimgrey dodgerblue
  firebrick floralwhite forestgreen fuchsia gainsboro ghostwhite gold goldenrod gray green greenyellow grey honeydew
  hotpink indianred indigo ivory khaki lavender lavenderblush lawngreen lemonchiffon lightblue lightcoral lightcyan
  lightgoldenrodyellow lightgray lightgreen lightgrey lightpink lightsalmon lightseagreen lightskyblue lightslategray
  lightslategrey lightsteelblue lightyellow lime limegreen linen magenta maroon mediumaquamarine mediumblue mediumorchid
  mediumpurple mediumseagreen mediumslateblue mediumspringgreen mediumturquoise mediumvioletred midnightblue mintcream
  mistyrose moccasin navajowhite navy oldlace olive olivedrab orange orangered orchid palegoldenrod palegreen
  paleturquoise palevioletred papayawhip peachpuff peru pink plum powderblue purple rebeccapurple red rosybrown royalblue
  saddlebrown salmon sandybrown seagreen seashell sienna silver skyblue slateblue slategray slategrey snow springgreen
  steelblue tan teal thistle tomato turquoise violet wheat white whitesmoke yellow yellowgreen`.split(/\s+/),
);

/** Properties that set the same thing, though neither name starts with the other. */
const RELATED: readonly (readonly [RegExp, RegExp])[] = [
  [/^font$/, /^line-height$/],
  [/^border-(?:color|style|width)$/, /^border-(?:top|right|bottom|left)(?!.*radius)/],
  [/^border-.*radius$/, /^border-(?:start-.*|end-.*|)radius$/],
  [/^border-(?:inline|block)/, /^border-/],
  [/^margin-(?:inline|block)/, /^margin-/],
  [/^padding-(?:inline|block)/, /^padding-/],
  [/^inset/, /^(?:top|right|bottom|left)$/],
  [/(?:inline|block)-size$/, /^(?:min-|max-)?(?:width|height)$/],
  [/gap$/, /gap$/],
  [/^place-/, /^(?:align|justify)-/],
  [/^grid-area$/, /^grid-(?:row|column)/],
  [/^flex-flow$/, /^flex-(?:direction|wrap)$/],
  [/^columns$/, /^column-/],
  [/^white-space$/, /^text-wrap/],
  [/^word-wrap$/, /^overflow-wrap$/],
  [/^page-break-/, /^break-/],
  [/^all$/, /^(?!--)/],
];
const NOT_IN_BORDER = /^border-(?:collapse|spacing|.*radius)$/;
const BACKGROUND_WORD =
  /^(?:url\(.*|[\w-]+gradient\(.*|none|(?:no-)?repeat(?:-[xy])?|scroll|fixed|top|right|bottom|left|center|cover|contain|auto|\w+-box)$/is;
const LENGTH = String.raw`(?:0|\d*\.?\d+(?:px|pt|em|%))`;
const ONE_LENGTH = new RegExp(`^${LENGTH}$`);
const FOUR_LENGTHS = new RegExp(`^${LENGTH}(?: ${LENGTH}){0,3}$`);

/** Whether two properties may set the same thing, as `margin` and `margin-top` do. */
export function overlap(first: string, second: string): boolean {
  if (first === second) return true;
  const [a = "", b = ""] = [first, second].map((name) => name.replace(/^-webkit-/, ""));
  return covers(a, b) || covers(b, a);
}

function covers(a: string, b: string): boolean {
  if (a === b || (b.startsWith(`${a}-`) && !NOT_IN_BORDER.test(b))) return true;
  return RELATED.some(([one, other]) => one.test(a) && other.test(b));
}

/** The colour in a `background` or `background-color`, for an attribute. There is none if a browser might refuse it. */
export function backgroundColour(value: string): string | undefined {
  const words = value.match(/[\w-]+\((?:[^()]|\([^()]*\))*\)|[^\s,/]+/g) ?? [];
  const [colour, ...more] = words.filter((word) => !BACKGROUND_WORD.test(word) && !ONE_LENGTH.test(word));
  return colour === undefined || more.length > 0 ? undefined : htmlColour(colour);
}

/** An opaque colour as HTML's attributes take it: a name, or six hexadecimal digits. */
function htmlColour(value: string): string | undefined {
  if (COLOUR_NAMES.has(value.toLowerCase()) || /^#[\da-f]{6}$/i.test(value)) return value;
  if (/^#[\da-f]{3}$/i.test(value)) return value.replace(/\w/g, "$&$&");
  const channels = /^rgba?\(\s*(\d+)[\s,]+(\d+)[\s,]+(\d+)\s*(?:[,/]\s*1\s*)?\)$/i.exec(value)?.slice(1);
  return channels && `#${channels.map((channel) => Math.min(255, +channel).toString(16).padStart(2, "0")).join("")}`;
}

/** Whether every mail client takes this value. Before any other, an earlier value may be there as its fallback. */
export function needsNoFallback(name: string, value: string): boolean {
  if (/^(?:background-)?color$/.test(name)) return !value.includes("(") && htmlColour(value) !== undefined;
  if (name === "margin" || name === "padding") return FOUR_LENGTHS.test(value);
  if (name === "text-align") return /^(?:left|right|center)$/.test(value);
  if (name === "font-weight") return /^(?:normal|bold|[1-9]00)$/.test(value);
  return /^(?:(?:margin|padding)-(?:top|right|bottom|left)|font-size|(?:line-)?height|width)$/.test(name)
    ? ONE_LENGTH.test(value)
    : false;
}
