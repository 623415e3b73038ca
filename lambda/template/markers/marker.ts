import { TemplateError } from "../../errors.ts";
import { positionAt, quote, type Source } from "../../source.ts";
import { didYouMean } from "../../suggest.ts";
import type { Token } from "../tokens.ts";

/** A stretch of a marker's source. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
}

type Meaning =
  | { readonly kind: "each"; readonly select: Stretch; readonly group?: Stretch; readonly sort?: Stretch }
  | { readonly kind: "if"; readonly test: Stretch }
  | { readonly kind: "else"; readonly test?: Stretch }
  | { readonly kind: "end"; readonly of?: string }
  | { readonly kind: "let"; readonly name: string; readonly value: Stretch }
  | { readonly kind: "include"; readonly path: string };

/** A directive as it is spelt where there are no attributes: `[[#each Line]]`. The stretch includes the brackets. */
export type Marker = Meaning & Stretch & { readonly source: Source };

const KEYWORDS = ["each", "if", "else", "end", "let", "include"];
const KEYWORD = /^\s*#\s*([a-z]*)/i;
/** A `#` in a string, a comment or a character reference starts no clause. */
const CLAUSE = /"[^"]*"|'[^']*'|\(:.*?:\)|(?<!&)#([a-z]*)/gis;

/** What other template languages call them. */
const OTHER_NAMES = new Map([
  ...["for", "foreach", "loop", "repeat", "repeater"].map((name) => [name, "Write [[#each …]]."] as const),
  ...["elseif", "elsif", "elif"].map((name) => [name, "Write [[#else if …]]."] as const),
  ...["endif", "endeach", "endfor"].map((name) => [name, "Write [[#end]]."] as const),
  ...["set", "assign"].map((name) => [name, "Write [[#let name = …]]."] as const),
  ...["sort", "group"].map((name) => [name, `It goes inside a loop's marker: [[#each Line #${name} Name]].`] as const),
  ["unless", "Write [[#if not(…)]]."],
]);

/** Undefined if the token is a value. Keywords ignore case. */
export function readMarker(source: Source, { start, end }: Token): Marker | undefined {
  const match = KEYWORD.exec(source.text.slice(start + 2, end - 2));
  if (!match) return undefined;
  const rest = { start: start + 2 + match[0].length, end: end - 2 };
  return { ...meaningOf(match[1]?.toLowerCase() ?? "", source, rest, start), source, start, end };
}

/** `text` is what stands between a token's brackets. */
export function startsMarker(text: string): boolean {
  return KEYWORD.test(text);
}

export function markerFault({ source, start }: Pick<Marker, "source" | "start">, reason: string): Error {
  return new TemplateError(reason, positionAt(source, start));
}

function meaningOf(keyword: string, source: Source, rest: Stretch, start: number): Meaning {
  const text = source.text.slice(rest.start, rest.end);
  const fault = (reason: string): Error => markerFault({ source, start }, reason);
  const after = (lead: string): Stretch => ({ start: rest.start + lead.length, end: rest.end });
  switch (keyword) {
    case "each":
      return readLoop(source, rest);
    case "if":
      return { kind: "if", test: filled(source, rest, "#if needs a condition, as in [[#if Paid]].") };
    case "else": {
      if (text.trim() === "") return { kind: "else" };
      const lead = /^\s+#?if(?![\w.-])/i.exec(text)?.[0];
      if (!lead) throw fault("#else takes no expression. For an else-if, write [[#else if …]].");
      return { kind: "else", test: filled(source, after(lead), "#else if needs a condition, as in [[#else if Due]].") };
    }
    case "end": {
      const of = text.trim().toLowerCase();
      if (of !== "" && of !== "each" && of !== "if") throw fault("#end takes no expression. Write [[#end]].");
      return of ? { kind: "end", of } : { kind: "end" };
    }
    case "let": {
      const [lead, name] = /^\s+\$?([^\s:=]+)\s*:?=/.exec(text) ?? [];
      const usage = "#let needs a name and a value, as in [[#let total = sum(Line/Price)]].";
      if (!lead || !name) throw fault(usage);
      return { kind: "let", name, value: filled(source, after(lead), usage) };
    }
    case "include":
      return { kind: "include", path: text.trim().replace(/^(["'])(.*)\1$/s, "$2") };
    default: {
      const advice = OTHER_NAMES.get(keyword) ?? `The markers are ${KEYWORDS.map((name) => `#${name}`).join(", ")}.`;
      const guess = OTHER_NAMES.has(keyword) ? "" : didYouMean(keyword, KEYWORDS);
      throw fault(`${quote(`#${keyword}`)} is not a marker.${guess} ${advice}`);
    }
  }
}

function readLoop(source: Source, rest: Stretch): Meaning {
  const clauses: { group?: Stretch; sort?: Stretch } = {};
  let { end } = rest;
  for (const match of [...source.text.slice(rest.start, rest.end).matchAll(CLAUSE)].reverse()) {
    const name = match[1]?.toLowerCase();
    if (name === undefined) continue;
    const start = rest.start + match.index;
    if (name !== "group" && name !== "sort") {
      const reason = `${quote(match[0])} is no part of a loop, which takes #group and #sort. To filter it, write Line[…].`;
      throw markerFault({ source, start }, reason);
    }
    if (clauses[name]) throw markerFault({ source, start }, `This loop has #${name} twice. Keep one.`);
    const keys = { start: start + match[0].length, end };
    clauses[name] = filled(source, keys, `#${name} needs an expression, as in [[#each Line #${name} Name]].`);
    end = start;
  }
  const select = filled(source, { start: rest.start, end }, "#each needs a path, as in [[#each Line]].");
  return { kind: "each", select, ...clauses };
}

/** Without the white space in front, so that an error points at the expression. */
function filled(source: Source, { start, end }: Stretch, usage: string): Stretch {
  const first = source.text.slice(start, end).search(/\S/);
  if (first < 0) throw markerFault({ source, start }, usage);
  return { start: start + first, end };
}
