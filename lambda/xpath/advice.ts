import { quote } from "../source.ts";

// What people try because another language has it, or a part of XPath 3.1 that is left out, and what to write instead.

export const DIVIDE = 'To divide, write "div".';
export const WRITE_OR = '"||" joins text. To combine conditions, write "or"; to test joined text, write concat().';

const NO_TYPES =
  "There are no types or casts: text is read as a number or a date wherever one is needed. Use number(), string(), parse-number() or parse-date().";
const NO_MAPS = "There are no maps. Look the value up in an XML or JSON file with doc(), or use if (…) then … else ….";
const NO_ARRAYS = "There are no arrays. Write a sequence, as in ('a', 'b'), and pick from it with [1].";
const NO_FUNCTION_VALUES =
  "There are no function values. Apply an expression to each item with !, as in Line ! upper-case(Item), and filter with [ ].";
const CONDITIONAL = "Write if (test) then a else b.";
const NEEDS_BRACKETS = "As an operand, an if, for, let, some or every needs brackets around the whole of it.";

/** Each key lists names in lower case and without hyphens, which is how they are looked up. */
const INSTEAD_OF_CALL: Readonly<Record<string, string>> = {
  "now currenttime datetime getdate": "Write current-dateTime().",
  today: "Write current-date().",
  "date strftime dateformat formatdatetime formattime": "Write format-date(x, 'long'), or give it a pattern.",
  "year yearfromdate yearfromdatetime": "Write format-date(x, 'yyyy').",
  "month monthfromdate monthfromdatetime": "Write format-date(x, 'M').",
  "day dayfromdate dayfromdatetime": "Write format-date(x, 'd').",
  "datediff daysbetween": "Write date-diff(from, to, 'day').",
  "adddays addmonths": "Write date-add(x, 30, 'day').",
  "upper uppercase upcase toupper touppercase ucase": "Write upper-case(x).",
  "lower lowercase downcase tolower tolowercase lcase": "Write lower-case(x).",
  "capitalize capitalise ucfirst": "Write upper-case(substring(x, 1, 1)) || substring(x, 2).",
  "trim strip": "Write normalize-space(x).",
  "len length size": "Write string-length(x) for text, or count(x) for nodes.",
  "substr left right mid slice": "Write substring(x, start, length). The first character is number 1.",
  split: "Write tokenize(x, ',').",
  join: "Write string-join(x, ', ').",
  includes: "Write contains(x, 'part').",
  "unique uniq distinct": "Write distinct-values(x).",
  "first head": "Write (x)[1].",
  tail: "Write subsequence(x, 2).",
  remove: "Write (x)[position() != 2].",
  "sort sortby orderby": "Sort the loop, with data-sort.",
  range: "Write 1 to 5.",
  "average mean": "Write avg(x).",
  ceil: "Write ceiling(x).",
  "int integer float parseint parsefloat tonumber": "Write number(x), or parse-number(x, 'de') for 1.234,50.",
  "str tostring data": "Write string(x).",
  "tofixed fixed numberformat formatinteger": "Write format-number(x, '0.00').",
  "currency money": "Write format-currency(x, 'EUR').",
  "coalesce ifnull nvl": "Write default(x, 'fallback').",
  "isnull isempty isblank": "Write not(normalize-space(x)).",
  "iif ifelse switch case": CONDITIONAL,
  if: NEEDS_BRACKETS,
  "urlencode encodeuri encodeuricomponent": "Write encode-for-uri(x). In a link, values are encoded already.",
  "escape escapehtml htmlescape": "Leave it out: every value is escaped.",
  "raw safe": 'For rich text, write data-html="x".',
  "nl2br linebreaks linebreaksbr newlinetobr": 'To keep line breaks, write data-lines="x".',
  document: "Write doc('file.xml').",
  key: "Write a predicate, as in //Product[@id = current()/@ref]. It is indexed.",
  "root documentnode": "Write / for the document.",
  element: "Write * for any element, or the element's name.",
  attribute: "Write @* for any attribute, or @ and its name.",
  "typeswitch item schemaelement schemaattribute": NO_TYPES,
  map: NO_MAPS,
  array: NO_ARRAYS,
  "function foreach foreachpair filter foldleft foldright apply functionlookup": NO_FUNCTION_VALUES,
};

const INSTEAD_OF_PREFIXED: readonly (readonly [RegExp, string])[] = [
  [
    /^xsd?:(?:date|time)/,
    "There are no types: leave it out. Dates compare as they are; see also format-date() and date-add().",
  ],
  [/^xsd?:.*duration/i, "There are no types. Write date-add(x, 30, 'day') or date-diff(from, to, 'day')."],
  [/^xsd?:/, NO_TYPES],
  [/^map:/, NO_MAPS],
  [/^array:/, NO_ARRAYS],
];

/** What to write instead of a function that is not here. */
export function adviceForCall(name: string): string | undefined {
  const plain = name.toLowerCase().replace(/[-_]/g, "");
  const known = Object.entries(INSTEAD_OF_CALL).find(([names]) => names.split(" ").includes(plain));
  return (known ?? INSTEAD_OF_PREFIXED.find(([pattern]) => pattern.test(name)))?.[1];
}

/** For `x | name`, which applies a filter in Liquid, Jinja and the like. */
export function adviceForFilter(name: string): string {
  return `"|" joins two paths; it applies no filter. ${adviceForCall(name) ?? `Give the value to the function first, as in ${name}(x, …).`}`;
}

/** Whether it is far more likely to name a filter than an element. "date" or "currency" could well be either. */
export function isFilterName(name: string): boolean {
  return /^(?:(?:upper|lower)(?:-?case)?|upcase|downcase|capitali[sz]e|trim|strip|escape|nl2br|url_?encode)$/.test(
    name,
  );
}

/** Why a token does not fit. `textAt` gives its text for 0, and that of the token before it for -1. */
export function explainUnexpected(textAt: (ahead: number) => string, wanted: string | undefined): string {
  const [previous, text] = [textAt(-1), textAt(0)];
  const advice = explainCharacter(text) ?? explainForeign(textAt) ?? explainOperator(previous, text);
  if (advice) return advice;
  if (wanted === "then") return CONDITIONAL;
  if (wanted === "else") return 'An "if" needs its "else". For nothing, write else ().';
  if (wanted === "return" && /^(?:where|order|let|for)$/.test(text)) {
    return 'Only "return" can follow here. Filter with [ ], sort with data-sort, and write "return" before a further for or let.';
  }
  if (wanted && /^(?:\w+|:=)$/.test(wanted)) return `Write "${wanted}" here.`;
  if (text === "") return "It ends too soon: complete it, and close each bracket.";
  if (previous === "if") return CONDITIONAL;
  if (text === "$" && /^(?:for|let|some|every)$/.test(previous)) return NEEDS_BRACKETS;
  if (!/^[\p{L}\p{N}_"'$@.,()[\]/|<>=!:*+-]/u.test(text)) {
    return `${quote(text)} has no meaning in XPath. If it is meant as text, put it in quotes.`;
  }
  return `${quote(text)} is not expected here: remove it, or add the operator, comma or bracket before it.`;
}

function explainCharacter(text: string): string | undefined {
  if (text === '"' || text === "'") return `This string has no closing ${text}. Add one.`;
  if (/^[‘’“”]$/.test(text)) return `${text} is a curly quote. Use a straight one: '.`;
  if (text === "&") return 'XPath has no "&". Write "and" to combine conditions, or || to join text.';
  if (text === "\\") return 'XPath has no "\\". Separate the steps of a path with "/".';
  if (text === "%") return "For a remainder, write \"mod\"; for a percentage, format-number(x, '0%').";
  return text === "!"
    ? 'To negate, write not(…). "!" stands between two expressions, and maps one through the other.'
    : undefined;
}

function explainForeign(textAt: (ahead: number) => string): string | undefined {
  const [previous, text, next] = [textAt(-1), textAt(0), textAt(1)];
  if (/^(?:(?:cast|castable|treat) as|instance of)$/.test(`${text} ${next}`))
    return `"${text} ${next}" is not supported. ${NO_TYPES}`;
  if (text === "as") return NO_TYPES;
  if (text === "{" && previous === "Q")
    return "Q{…} is not supported. Write *:Name, or declare a prefix in namespaces.";
  if (text === "{") return previous === "array" ? NO_ARRAYS : previous === "map" ? NO_MAPS : undefined;
  if (text === "[") return NO_ARRAYS;
  if (text === "#" || (text === "?" && /^[,)]$/.test(next))) return NO_FUNCTION_VALUES;
  if ((text === "(" && textAt(-2) === "$") || (previous === "=>" && /^[$(]$/.test(text))) return NO_FUNCTION_VALUES;
  if (text === "?" && next === "?") return "Write default(x, 'fallback').";
  if (text === "?")
    return `There are no maps or arrays to look into with "?": use a path. For a choice, write if (test) then a else b.`;
  return text === ":" && textAt(-2) === "|" ? adviceForFilter(previous) : undefined;
}

function explainOperator(previous: string, text: string): string | undefined {
  if (/^!?==$/.test(previous + text)) return `Compare with ${previous === "=" ? 'a single "="' : '"!="'}.`;
  if (previous + text === "<>") return 'Write "!=" in place of "<>".';
  if (previous === "=>" || previous + text === "=<") return 'To compare, write ">=" or "<=".';
  if (previous === "not") return "Write not(…), with brackets.";
  return /^(?:AND|OR|And|Or)$/.test(text) ? `Write "${text.toLowerCase()}" in lower case.` : undefined;
}
