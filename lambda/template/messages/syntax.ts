import type { IntlMessageFormat } from "intl-messageformat";
import { messageOf } from "../../errors.ts";
import { quote } from "../../source.ts";
import { Refusal } from "../functions/formatter.ts";

export type Element = ReturnType<IntlMessageFormat["getAst"]>[number];

/** The kinds of element, as intl-messageformat numbers them. It does not export them. */
export const KIND = { literal: 0, argument: 1, number: 2, date: 3, time: 4, select: 5, plural: 6, pound: 7 } as const;

/** A doubled apostrophe, quoted marks, a quotation that does not start within a word, or a lone apostrophe. */
const APOSTROPHES = /''|'[{}#]+'|(?<![\p{L}\p{M}\p{N}}#])'[{}](?:[^']|'')*'|'/gu;

const REMEDIES: readonly (readonly [RegExp, string])[] = [
  [/MISSING_OTHER/, 'Each plural and select needs an "other" case.'],
  [/DUPLICATE/, "A case is there twice. Keep one."],
  [/CLOSING_BRACE/, `A "{" is not closed. Close it or, to show a brace, write '{'.`],
  [
    /(?:EMPTY|MALFORMED)_ARGUMENT/,
    "Write an argument as {name}, with letters, digits and _. To show a brace, write '{'.",
  ],
  [/ARGUMENT_TYPE/, "After an argument's name comes number, date, time, plural, selectordinal or select."],
  [/SELECT|PLURAL/, "Write the cases as in {n, plural, one {# day} other {# days}}."],
  [/STYLE|SKELETON/, "Give a style, as in {due, date, long} or {total, number, ::currency/EUR}."],
];

export function parseMessage(text: string, locale: string, MessageFormat: typeof IntlMessageFormat): Element[] {
  // To ICU, the apostrophe of "L'{name}" starts a quotation, which would swallow the argument.
  const guarded = text.replace(APOSTROPHES, (match) => (match === "'" ? "''" : match));
  try {
    return new MessageFormat(guarded, locale, undefined, { ignoreTag: true }).getAst();
  } catch (error) {
    const [, remedy = messageOf(error)] = REMEDIES.find(([kind]) => kind.test(messageOf(error))) ?? [];
    throw new Refusal(`${quote(text)} is not ICU MessageFormat. ${remedy}`);
  }
}

/** A pattern as it was written, before its apostrophes were doubled. */
export function patternOf(style: string): string {
  return style.trim().replaceAll("''", "'");
}
