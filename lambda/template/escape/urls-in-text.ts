import { type EncodedUrl, INVALID_URL, type UrlOptions, urlEncoder } from "./url.ts";
import { HOLE, withHoles } from "./url-parts.ts";

export interface UrlRange {
  readonly start: number;
  readonly end: number;
  /** It is a single value that stands for whole entries of the list, as in `srcset="[[Sources]]"`. */
  readonly isEntries?: boolean;
}

/** How URLs are written in some kind of text, such as a `srcset`, a style or a header. */
export interface UrlSyntax extends UrlOptions {
  /** The URLs in a text that has a `HOLE` for each value, in order. */
  find(text: string): UrlRange[];
  /** Undoes the escapes that the template may use within a URL. */
  decode?(text: string): string;
  /** For a value that stands in no URL. `index` counts all the values. */
  encodeOther(value: string, index: number): string;
}

/** Texts and values in turn, starting and ending with a text. */
export interface FilledText {
  /** The template's texts, which differ from those given only where a URL was refused. */
  readonly texts: readonly string[];
  readonly values: readonly string[];
  /** The message for each URL that was refused, by the index of its first value. */
  readonly refusals: ReadonlyMap<number, string>;
}

export type FillText = (values: readonly string[]) => FilledText;

/** A URL that holds the values from `first` up to, but not including, `end`. */
interface UrlWithValues {
  readonly first: number;
  readonly end: number;
  /** How much of the text before its first value, and after its last, belongs to it. */
  readonly lead: number;
  readonly trail: number;
  readonly encode: (values: readonly string[]) => EncodedUrl;
}

/** Fills a text that holds any number of URLs. `texts` is the template's own text around the values. */
export function urlsInText(texts: readonly string[], syntax: UrlSyntax): FillText {
  const urls = urlsWithValues(withHoles(texts), syntax);
  const inUrl = texts.map((_, index) => urls.some(({ first, end }) => first <= index && index < end));
  return (given) => {
    const values = given.map((value, index) => (inUrl[index] ? "" : syntax.encodeOther(value, index)));
    const kept = [...texts];
    const refusals = new Map<number, string>();
    for (const { first, end, lead, trail, encode } of urls) {
      const url = encode(given.slice(first, end));
      if ("values" in url) values.splice(first, end - first, ...url.values);
      else {
        const before = kept[first] ?? "";
        kept[first] = before.slice(0, before.length - lead) + INVALID_URL;
        kept.fill("", first + 1, end);
        kept[end] = kept[end]?.slice(trail) ?? "";
        refusals.set(first, url.refusal);
      }
    }
    return { texts: kept, values, refusals };
  };
}

/** Finds URLs by a pattern with the flags `dg`, in which the group `url` or `entries` marks each. */
export function urlsMatching(pattern: RegExp): UrlSyntax["find"] {
  return (text) =>
    Array.from(text.matchAll(pattern)).flatMap(({ indices }) => {
      const { url, entries } = indices?.groups ?? {};
      const range = url ?? entries;
      return range ? [{ start: range[0], end: range[1], isEntries: entries !== undefined }] : [];
    });
}

function urlsWithValues(text: string, syntax: UrlSyntax): UrlWithValues[] {
  return syntax.find(text).flatMap(({ start, end, isEntries }) => {
    const texts = text.slice(start, end).split(HOLE);
    if (texts.length === 1) return [];
    const first = text.slice(0, start).split(HOLE).length - 1;
    const decoded = texts.map((one) => syntax.decode?.(one) ?? one);
    return {
      first,
      end: first + texts.length - 1,
      lead: texts[0]?.length ?? 0,
      trail: texts.at(-1)?.length ?? 0,
      encode: isEntries ? entriesChecker(syntax) : urlEncoder(decoded, syntax),
    };
  });
}

/** Whole entries from data stay as they are, provided that each of their URLs could have been a value by itself. */
function entriesChecker(syntax: UrlSyntax): UrlWithValues["encode"] {
  const encode = urlEncoder(["", ""], syntax);
  return ([value = ""]) => {
    const urls = syntax.find(value).map(({ start, end }) => encode([value.slice(start, end)]));
    return urls.find((url) => "refusal" in url) ?? { values: [value.trim()] };
  };
}
