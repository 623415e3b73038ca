import { posix } from "node:path";
import type { IntlMessageFormat } from "intl-messageformat";
import { TemplateError } from "../../errors.ts";
import { type Limits, limitExceeded } from "../../limits.ts";
import { positionAt, quote, type Source } from "../../source.ts";
import { decodeText, type Input } from "../../xml/decode.ts";
import { type Member, parseJson } from "../../xml/json/parse.ts";
import { byName } from "../functions/formatter.ts";
import { checkLocale, languageTag } from "../locale.ts";
import { Message } from "./message.ts";

interface MessageFile {
  /** The name to give in errors. It ends in the locale and `.json`. */
  readonly file: string;
  readonly content: Input;
}

interface Settings {
  readonly MessageFormat: typeof IntlMessageFormat;
  readonly defaultLocale: string | undefined;
  readonly limits: Limits;
}

export interface FoundMessage {
  readonly message: Message;
  /** It is in another language than was asked for. */
  readonly isFallback: boolean;
}

/** All of a template's messages. */
export class Catalogue {
  readonly defaultLocale: string;
  /** For each locale that has a file, its messages by their keys. */
  readonly locales = new Map<string, Map<string, Message>>();
  /** Files that are not named after a locale. */
  readonly ignored: string[] = [];

  /** Where two files of a locale have a key, the earlier counts. */
  constructor(files: readonly MessageFile[], settings: Settings) {
    this.defaultLocale = languageTag(settings.defaultLocale ?? "en");
    for (const { file, content } of files) {
      const name = posix.basename(file, ".json");
      if (checkLocale(name)) this.ignored.push(file);
      else {
        const locale = new Intl.Locale(languageTag(name)).baseName;
        const messages = readMessages({ file, content }, locale, settings);
        this.locales.set(locale, new Map([...messages, ...(this.locales.get(locale) ?? [])]));
      }
    }
  }

  find(key: string, locale: string): FoundMessage | undefined {
    const own = this.#findIn(key, locale);
    if (own) return { message: own, isFallback: false };
    const message = this.#findIn(key, this.defaultLocale);
    return message && { message, isFallback: widening(locale).at(-1) !== widening(message.locale).at(-1) };
  }

  /** Every language's message for a key. */
  variantsOf(key: string): Message[] {
    return [...this.locales.values()].flatMap((messages) => messages.get(key) ?? []);
  }

  get keys(): Set<string> {
    return new Set([...this.locales.values()].flatMap((messages) => [...messages.keys()]));
  }

  #findIn(key: string, locale: string): Message | undefined {
    for (const name of widening(locale)) {
      const message = this.locales.get(name)?.get(key);
      if (message) return message;
    }
    return undefined;
  }
}

/** The locales whose files serve one, down to its bare language. `zh-TW` is served by `zh-Hant` too. */
const widening = byName((tag) => {
  const locale = new Intl.Locale(tag);
  const { baseName, language, region } = locale;
  const { script } = locale.maximize();
  const names = [[baseName], [language, script, region], [language, region], [language, script], [language]];
  return names.filter((parts) => parts.every(Boolean)).map((parts) => parts.join("-"));
});

function readMessages({ file, content }: MessageFile, locale: string, settings: Settings): Map<string, Message> {
  const { limits, MessageFormat } = settings;
  if (Buffer.byteLength(content) > limits.maxTemplateBytes)
    throw limitExceeded("This file of messages is too large", "maxTemplateBytes", limits, { file });
  const source = { file, text: decodeText(content, file) };
  const messages = new Map<string, Message>();
  const add = ({ key: name, value, offset, isArray }: Member, prefix: string): void => {
    const key = prefix + name;
    if (isArray) throw fault(source, offset, `${quote(key)} is a list. A message is text; for a group, use an object.`);
    if (typeof value !== "string") for (const member of value) add(member, `${key}.`);
    else if (messages.has(key)) throw fault(source, offset, `The key ${quote(key)} is in this file twice. Keep one.`);
    else
      messages.set(key, new Message(value.toWellFormed(), { key, locale, place: { source, offset } }, MessageFormat));
  };
  const { value, isArray, offset } = parseJson(source, limits).member;
  if (isArray || typeof value === "string")
    throw fault(source, offset, 'A file of messages holds one object, as in { "hello": "Hello, {name}" }.');
  for (const member of value) if (member.key !== "$schema") add(member, "");
  return messages;
}

function fault(source: Source, offset: number, reason: string): Error {
  return new TemplateError(reason, positionAt(source, offset));
}
