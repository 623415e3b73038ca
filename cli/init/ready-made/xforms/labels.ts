import { checkLocale } from "../../../../lambda/template/locale.ts";
import { childNamed, childrenNamed, descendantsNamed, type Element, stepsOf, textOf } from "./elements.ts";

/** Text, and the steps to the questions whose answers it quotes. */
export type Wording = readonly (string | { readonly answer: readonly string[] })[];

export interface Label {
  /** Absent where one wording serves every language. */
  readonly language?: string;
  readonly wording: Wording;
}

/** A form's labels, in each of its languages. */
export class Labels {
  /** By language, the default one first: each text by its id. */
  readonly #translations = new Map<string, ReadonlyMap<string | undefined, Element>>();

  constructor(model: Element) {
    const all = descendantsNamed(model, "translation");
    const isDefault = (translation: Element): boolean =>
      /^(true(\(\))?)?$/.test(translation.attributes.default ?? "no");
    for (const translation of new Set([...all.filter(isDefault), ...all])) {
      const name = translation.attributes.lang ?? "";
      const tag = tagOf(name);
      const texts = new Map(translation.children.map((text) => [text.attributes.id, text]));
      this.#translations.set(tag && !this.#translations.has(tag) ? tag : name, texts);
    }
  }

  /** Language tags, or the form's own names where they are no locale. The default language comes first. */
  get languages(): string[] {
    return [...this.#translations.keys()];
  }

  /** Of a control, group or item. */
  of(owner: Element): Label[] {
    const label = childNamed(owner, "label");
    const id = /itext\(\s*(["'])(.*)\1\s*\)/.exec(label?.attributes.ref ?? "")?.[2];
    return id === undefined ? literal(label) : this.translated(id);
  }

  translated(id: string): Label[] {
    return [...this.#translations].flatMap(([language, texts]) => {
      const values = childrenNamed(texts.get(id), "value");
      // The other forms are pictures, sounds and guidance.
      const value = [undefined, "long", "short"].flatMap((form) =>
        values.filter((one) => one.attributes.form === form),
      );
      return literal(value[0]).map(({ wording }) => ({ language, wording }));
    });
  }
}

export function literal(label: Element | undefined): Label[] {
  // XLSForm fills a missing translation with a dash.
  if (!label || (/^\s*-?\s*$/.test(textOf(label)) && label.children.length === 0)) return [];
  return [{ wording: wordingOf(label) }];
}

function wordingOf(element: Element): Wording {
  return element.content.flatMap((part): Wording => {
    if (typeof part === "string") return [withoutMarkdown(part)];
    if (part.name !== "output") return wordingOf(part);
    const answer = stepsOf(part.attributes.value ?? part.attributes.ref ?? "");
    return [answer?.at(-1) ? { answer } : "…"];
  });
}

/** ODK's labels may hold headings, emphasis, links and coloured spans. */
function withoutMarkdown(text: string): string {
  return text
    .replace(/<\/?(span|b|i|u|em|strong|font|p|h\d|sub|sup)\b[^>]*>/gi, "")
    .replace(/<br\s*\/?>/gi, " ")
    .replace(/^\s*#{1,6}\s/gm, " ")
    .replace(/\[([^\]]+)\]\([^)]+\)/g, "$1")
    .replace(/(?<!\\)\*\*/g, "")
    .replace(/(?<![\w\\*])(__?|\*)(?=[^\s_*])(.+?)(?<=[^\s\\_*])\1(?![\w*])/g, "$2")
    .replace(/\\([*_#\\])/g, "$1")
    .replace(/\s+/g, " ");
}

/** "fr", "Français (fr)", "French" and "français" all give "fr". */
function tagOf(name: string): string | undefined {
  const code = /(?:^|\()\s*([a-z]{2,3}(?:[-_][a-z\d]{2,4})*)\s*\)?\s*$/i.exec(name)?.[1]?.replaceAll("_", "-");
  if (code && !checkLocale(code)) return Intl.getCanonicalLocales(code)[0];
  const letters = [..."abcdefghijklmnopqrstuvwxyz"];
  const isNamed = (tag: string, locale: string): boolean =>
    new Intl.DisplayNames(locale, { type: "language" }).of(tag)?.localeCompare(name, "en", { sensitivity: "base" }) ===
    0;
  const tags = Intl.NumberFormat.supportedLocalesOf(letters.flatMap((a) => letters.map((b) => a + b)));
  return tags.find((tag) => isNamed(tag, "en") || isNamed(tag, tag));
}
