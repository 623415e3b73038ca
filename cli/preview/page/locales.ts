import { create, find } from "./dom.ts";
import type { Select } from "./selection.ts";

/** Between them, they have most ways of writing a number or a date. */
const COMMON = [
  "en-US",
  "en-GB",
  "en-IN",
  "de-DE",
  "de-CH",
  "fr-FR",
  "es-ES",
  "it-IT",
  "nl-NL",
  "pt-BR",
  "ja-JP",
  "ar-EG",
];

const choice = find("locale", HTMLSelectElement);
const names = new Intl.DisplayNames("en", { type: "language", languageDisplay: "standard" });

export function connectLocales(select: Select): void {
  choice.addEventListener("change", () => select({ locale: choice.value || undefined }));
}

export function showLocales(chosen: string | undefined, translated: readonly string[] = []): void {
  const option = (tag: string): HTMLOptionElement =>
    create("option", { value: tag, selected: tag === chosen }, `${tag} · ${names.of(tag)}`);
  const group = (label: string, tags: readonly string[]): HTMLElement[] =>
    tags.length > 0 ? [create("optgroup", { label }, ...tags.map(option))] : [];
  const isUnlisted = chosen !== undefined && ![...translated, ...COMMON].includes(chosen);
  choice.replaceChildren(
    create("option", { value: "" }, "Default locale"),
    ...(isUnlisted ? [create("option", { selected: true }, chosen)] : []),
    ...group("Translations", translated),
    ...group(
      "Common",
      COMMON.filter((tag) => !translated.includes(tag)),
    ),
  );
}
