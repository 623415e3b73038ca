import { describePosition, positionOf, quote } from "../../source.ts";
import { didYouMean } from "../../suggest.ts";
import type { Call, FunctionFamily } from "../../xpath/call.ts";
import type { Context, Items } from "../../xpath/evaluation.ts";
import { type Evaluate, operandMode } from "../../xpath/expression.ts";
import type { Syntax } from "../../xpath/syntax.ts";
import type { Catalogue, FoundMessage } from "../messages/catalogue.ts";
import type { Message } from "../messages/message.ts";
import { resourcesAt } from "../resources/resources.ts";
import { compileInput, Refusal, refusing } from "./formatter.ts";
import { unavailable } from "./resources.ts";

const NOTHING: Items = [];

export const TRANSLATE_FUNCTION: FunctionFamily = {
  "t(key, …)": (call) => {
    const keyOf = compileInput(call, 0);
    const given = compileArguments(call);
    const messages = (): Catalogue => resourcesAt(call.place)?.messages ?? unavailable(call);
    return {
      type: "any",
      value: refusing(call, (context) => {
        const found = messages().find(keyOf(context).trim(), context.evaluation.settings.locale);
        return found ? context.evaluation.built(write(found, given, call, context), call.place) : NOTHING;
      }),
      reportMissing(context): void {
        const { locale, warn } = context.evaluation.settings;
        warn("missing-value", call.place, () => explainUnknownKey(keyOf(context).trim(), messages(), locale));
      },
    };
  },
};

function compileArguments(call: Call): Map<string, Evaluate<string>> {
  const given = new Map<string, Evaluate<string>>();
  for (let index = 1; index < call.count; index += 2) {
    const name: Syntax = call.argument(index);
    const place = call.compiler.placeOf(name);
    if (name.kind !== "literal" || index + 1 === call.count)
      throw call.fault("After the key come names in quotes, each with its value, as in t('due', 'days', $n).", place);
    if (given.has(name.value)) throw call.fault(`The argument ${quote(name.value)} is given twice. Keep one.`, place);
    given.set(name.value, compileInput(call, index + 1));
  }
  return given;
}

function write(
  { message, isFallback }: FoundMessage,
  given: ReadonlyMap<string, Evaluate<string>>,
  call: Call,
  context: Context,
): string {
  const { settings } = context.evaluation;
  const warn = (code: string, describe: () => string): void => {
    if (call.mode === "value") settings.warn(code, call.place, describe);
  };
  // default() hides a missing value, but not text in the wrong language.
  if (isFallback && operandMode(call.mode) !== "test")
    settings.warn("missing-message", call.place, () => explainFallback(message, settings.locale));
  for (const name of message.quotedNames)
    if (given.has(name) && !message.names.has(name)) warn("missing-value", () => explainQuoted(message, name));

  const texts = new Map<string, string>();
  let latest = "";
  const read = (name: string): string => {
    if (!texts.has(name) && !given.has(name)) warn("missing-value", () => explainNotGiven(message, name, given.keys()));
    const text = texts.get(name) ?? given.get(name)?.(context) ?? "";
    texts.set(name, text);
    latest = name;
    return text;
  };
  const onBlankCount = (name: string): void =>
    warn(
      "not-a-number",
      () => `${nameOf(message)} counts by {${name}}, which is blank. Give a number, with default().`,
    );
  try {
    return message.format({
      region: settings,
      grammar: isFallback ? message.locale : settings.locale,
      read,
      onBlankCount,
    });
  } catch (error) {
    throw error instanceof Refusal ? new Refusal(`${nameOf(message)} cannot use {${latest}}: ${error.message}`) : error;
  }
}

function nameOf({ key, place }: Message): string {
  const { file, line } = positionOf(place);
  return `The message ${quote(key)} (${describePosition({ file, line })})`;
}

export function explainUnknownKey(key: string, messages: Catalogue, locale: string): string {
  if (key === "") return "The message's key is blank. If it is optional, use default() or data-if.";
  const home = `messages/${messages.defaultLocale}.json`;
  const others = messages.variantsOf(key).map((message) => message.locale);
  if (others.length > 0)
    return `The message ${quote(key)} is there in ${others.join(", ")}, but not in ${locale}. Add it to ${home}, or set defaultLocale.`;
  return `There is no message ${quote(key)}.${didYouMean(key, messages.keys) || ` Add it to ${home}; if it is optional, use default().`}`;
}

export function explainFallback({ key, locale: used }: Message, locale: string): string {
  const [language] = locale.split("-");
  return `The message ${quote(key)} is not there in ${locale}, so it is written in ${used}. Add it to messages/${language}.json.`;
}

export function explainNotGiven(message: Message, name: string, given: Iterable<string>): string {
  const spare = [...given].filter((other) => !message.names.has(other));
  const gives = spare.length > 0 ? ` It gives ${spare.map(quote).join(", ")}.` : "";
  return `${nameOf(message)} has the argument {${name}}, which this call does not give.${gives} Add '${name}' and its value, or correct the message.`;
}

export function explainQuoted(message: Message, name: string): string {
  return `${nameOf(message)} shows {${name}} as it is, since apostrophes quote it. To get the value between them, write ''{${name}}''.`;
}
