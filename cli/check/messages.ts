import { positionOf, quote } from "../../lambda/source.ts";
import {
  explainFallback,
  explainNotGiven,
  explainQuoted,
  explainUnknownKey,
} from "../../lambda/template/functions/translate.ts";
import type { Catalogue } from "../../lambda/template/messages/catalogue.ts";
import { callsIn, type FoundCall, type Outline } from "../../lambda/template/outline.ts";
import { isCallOf, type Syntax } from "../../lambda/xpath/syntax.ts";
import type { Severity } from "../terminal.ts";
import type { Findings } from "./findings.ts";

const MAX_LISTED_KEYS = 5;

type Report = (severity: Severity, code: string, message: string) => void;

/** Compares each call of `t()`, in any branch, with the messages of every language. */
export function checkMessages(outline: Outline, messages: Catalogue, findings: Findings): void {
  const calls = callsIn(outline);
  const optional = new Set(calls.flatMap(({ call }) => (call.name === "default" ? call.args.slice(0, 1) : [])));
  const unread = messages.keys;
  for (const { call, place } of calls.filter(({ call }) => call.name === "t")) {
    const report: Report = (severity, code, message) => findings.add(severity, { code, message, ...positionOf(place) });
    for (const key of keysOf(call.args[0], messages)) {
      unread.delete(key);
      checkLanguages(key, messages, optional.has(call), report);
      checkArguments(key, call, messages, report);
    }
  }
  for (const locale of messages.locales.keys()) noteLacking([...unread], locale, messages, findings);
  for (const file of messages.ignored) {
    const message = "This file is not read, since it is not named after a locale. Name it as in de.json or pt-BR.json.";
    findings.add("note", { code: "unknown-locale", message, file });
  }
}

/** The keys that an argument can give, as far as the template shows. */
function keysOf(syntax: Syntax | undefined, messages: Catalogue): string[] {
  if (!syntax) return [];
  if (syntax.kind === "literal") return [syntax.value.trim()];
  const choices =
    syntax.kind === "if"
      ? [syntax.yes, syntax.no]
      : syntax.kind === "call" && isCallOf(syntax, "choose") && syntax.args.slice(1);
  if (choices) return choices.flatMap((choice) => keysOf(choice, messages));
  const prefix = prefixOf(syntax);
  return prefix ? [...messages.keys].filter((key) => key.startsWith(prefix)) : [];
}

/** `unit.`, of `concat('unit.', @code)`. */
function prefixOf(syntax: Syntax | undefined): string {
  if (syntax?.kind === "literal") return syntax.value;
  if (syntax?.kind === "binary" && syntax.operator === "||") return prefixOf(syntax.left);
  return syntax?.kind === "call" && syntax.name === "concat" ? prefixOf(syntax.args[0]) : "";
}

function checkLanguages(key: string, messages: Catalogue, isOptional: boolean, report: Report): void {
  const severity = isOptional ? "note" : "warning";
  if (messages.variantsOf(key).length === 0) {
    report(severity, "unknown-message", explainUnknownKey(key, messages, messages.defaultLocale));
    return;
  }
  for (const locale of messages.locales.keys()) {
    const found = messages.find(key, locale);
    if (!found) report(severity, "missing-message", explainUnknownKey(key, messages, locale));
    else if (found.isFallback) report("warning", "missing-message", explainFallback(found.message, locale));
  }
}

function checkArguments(key: string, { args }: FoundCall["call"], messages: Catalogue, report: Report): void {
  const given = args.flatMap((name, index) => (index % 2 === 1 && name.kind === "literal" ? name.value : []));
  const variants = messages.variantsOf(key);
  for (const variant of variants) {
    for (const name of variant.names)
      if (!given.includes(name)) report("warning", "message-argument", explainNotGiven(variant, name, given));
    for (const name of given)
      if (variant.quotedNames.has(name) && !variant.names.has(name))
        report("warning", "message-argument", explainQuoted(variant, name));
  }
  // A call that chooses among keys gives the arguments of them all.
  if (variants.length === 0 || args[0]?.kind !== "literal") return;
  for (const name of given.filter((name) => !variants.some(({ names }) => names.has(name)))) {
    const reason = `The message ${quote(key)} has the argument {${name}} in no language. Add it there, or leave it out here.`;
    report("note", "message-argument", reason);
  }
}

/** These keys may be read from the data, or by another template that shares the files. */
function noteLacking(keys: readonly string[], locale: string, messages: Catalogue, findings: Findings): void {
  const lacking = keys.filter((key) => messages.find(key, locale)?.isFallback ?? true);
  const [example] = messages.variantsOf(lacking[0] ?? "");
  if (!example) return;
  const more = lacking.length > MAX_LISTED_KEYS ? ` and ${lacking.length - MAX_LISTED_KEYS} more` : "";
  const listed = lacking.slice(0, MAX_LISTED_KEYS).map(quote).join(", ") + more;
  const message = `Another language has what ${locale} lacks: ${listed}. Translate or remove each.`;
  findings.add("note", { code: "missing-message", message, ...positionOf(example.place) });
}
