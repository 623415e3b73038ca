import { quote } from "../source.ts";

export const DEFAULT_LOCALE = "en-US";
export const DEFAULT_TIME_ZONE = "UTC";

/** Asking `Intl` is slow, and nearly every job names the same few. */
const acceptedLocales = new Set([DEFAULT_LOCALE]);
const acceptedZones = new Set([DEFAULT_TIME_ZONE]);
const MAX_REMEMBERED = 1000;

/** Java, PHP and POSIX write `pt_BR` for the language tag `pt-BR`. */
export function languageTag(locale: string): string {
  return locale.includes("_") ? locale.replaceAll("_", "-") : locale;
}

/** The first use of each of these lists every locale, which takes as long as a request to S3. */
export function prepareIntl(): void {
  Intl.DateTimeFormat.supportedLocalesOf(DEFAULT_LOCALE);
  Intl.NumberFormat.supportedLocalesOf(DEFAULT_LOCALE);
}

/** Why the locale cannot be used, if it cannot. For an unknown one, `Intl` would silently use the machine's. */
export function checkLocale(locale: string): string | undefined {
  if (passes(locale, acceptedLocales, () => Intl.NumberFormat.supportedLocalesOf(languageTag(locale)).length > 0))
    return undefined;
  return `${quote(locale)} is not a known locale. Use a language tag such as "en-GB".`;
}

/** Why the time zone cannot be used, if it cannot. */
export function checkTimeZone(timeZone: string): string | undefined {
  if (passes(timeZone, acceptedZones, () => Boolean(new Intl.DateTimeFormat(DEFAULT_LOCALE, { timeZone }))))
    return undefined;
  return `${quote(timeZone)} is not a known time zone. Use an IANA name such as "Europe/London".`;
}

function passes(name: string, accepted: Set<string>, test: () => boolean): boolean {
  if (accepted.has(name)) return true;
  try {
    if (!test()) return false;
  } catch {
    return false;
  }
  if (accepted.size < MAX_REMEMBERED) accepted.add(name);
  return true;
}
