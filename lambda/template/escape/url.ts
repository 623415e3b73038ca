import { quote } from "../../source.ts";
import { interleave } from "../tokens.ts";
import {
  addsToHost,
  partAfter,
  type SplitUrl,
  splitUrl,
  type TextAround,
  textAroundEach,
  type UrlPart,
} from "./url-parts.ts";

export interface UrlOptions {
  /** The URL is shown as an image, so it may be a `data:` URL of one. */
  readonly isImage?: boolean;
  /** What would end the URL where it is written, and so is percent-encoded in every value. It needs the flag `g`. */
  readonly delimiters?: RegExp;
}

/** The values, ready to go between the template's texts, or the message of an `unsafe-url` warning. */
export type EncodedUrl = { readonly values: readonly string[] } | { readonly refusal: string };

/** What stands in place of a URL that was refused. It leads nowhere. */
export const INVALID_URL = "about:invalid";

interface PartRule {
  /** Undefined if the value cannot stand here. */
  readonly encode: (value: string, around: TextAround, url: SplitUrl) => string | undefined;
  /** Completes "A value …", for the warning. */
  readonly demand?: string;
  /** The origin is complete before a value in this part. */
  readonly followsOrigin?: true;
}

const PARTS: Readonly<Record<UrlPart, PartRule>> = {
  start: { encode: (value) => value },
  afterBlankStart: { encode: (value) => encodeRest(value) ?? encodePath(value), followsOrigin: true },
  scheme: { encode: (value) => only(/^[a-z]*$/i, value), demand: "in a scheme must be letters" },
  afterScheme: {
    encode: (value, { before }) => (before.endsWith(":") && value.startsWith("//") ? encodeRest(value) : undefined),
    demand: 'straight after "https:" must start with "//" and a host',
  },
  user: { encode: (value) => percentEncode(value, /[^\w.!~*'()+=-]/gu) },
  host: { encode: encodeHost, demand: "in a host must be a host name, or part of one" },
  label: {
    encode: (value) => only(/^[\w-]*$/, value),
    demand: 'that adds to a host of the template must be letters, digits, "-" or "_"',
  },
  port: { encode: (value) => only(/^\d*$/, value), demand: "in a port must be digits" },
  afterOrigin: {
    encode: encodeRest,
    demand: 'straight after a host must start with "/", "?" or "#"',
    followsOrigin: true,
  },
  path: { encode: encodePath, followsOrigin: true },
  query: { encode: encodeURIComponent, followsOrigin: true },
};

/**
 * Encodes each value for the part of the URL in which it lands, and refuses a URL whose origin a value would change.
 * `texts` is the template's own text before, between and after the values, with no escapes left in it.
 */
export function urlEncoder(
  texts: readonly string[],
  { isImage = false, delimiters }: UrlOptions = {},
): (values: readonly string[]) => EncodedUrl {
  const surroundings = textAroundEach(texts);
  const [opening = ""] = texts;
  const startsWithValue = opening.trim() === "";
  const written = splitUrl(opening);
  return (values) => {
    const encoded: string[] = [];
    let text = opening;
    let start = written;
    let origin: SplitUrl | undefined;
    for (const [index, around] of surroundings.entries()) {
      const url = index === 0 ? written : splitUrl(text);
      const isStart = startsWithValue && index === 0;
      const hostIsGiven = origin !== undefined || (startsWithValue && Boolean(start.authority));
      const given = (values[index] ?? "").trim().toWellFormed();
      let part = isStart ? "start" : partAfter(url, around, hostIsGiven);
      if (part === "afterOrigin" && !hostIsGiven && addsToHost(given, url, around)) {
        // Data may not put the template's own host under a domain.
        part = written.authority ? "label" : "host";
      }
      const rule = PARTS[part];
      const accepted = rule.encode(given, around, url);
      if (accepted === undefined)
        return refuse(texts, values, `A value ${rule.demand}, and ${quote(given)} does not fit`);
      const value = delimiters ? percentEncode(accepted, delimiters) : accepted;
      if (isStart) start = splitUrl(value);
      if (rule.followsOrigin) origin ??= url;
      encoded.push(value);
      text += value + (texts[index + 1] ?? "");
    }
    const whole = splitUrl(text.trimEnd());
    const fault = checkScheme(whole, written, isImage) ?? checkOrigin(whole, start, origin);
    return fault ? refuse(texts, values, fault) : { values: encoded };
  };
}

const SCHEMES_FROM_DATA = new Set(["", "http", "https", "mailto", "tel", "cid"]);
const RASTER_IMAGE = /^image\/(?:png|gif|jpe?g|webp|avif|bmp)[;,]/i;
const ANY_IMAGE = /^image\/[\w.+-]+[;,]/i;

/** `written` is what the template wrote before the first value. */
function checkScheme({ scheme, rest }: SplitUrl, written: SplitUrl, isImage: boolean): string | undefined {
  if (scheme === "javascript" || scheme === "vbscript") return `A ${scheme}: URL would run the data as code`;
  if (scheme === "data") {
    // SVG can hold scripts, which run unless it is shown as an image.
    const allowed = isImage ? RASTER_IMAGE.test(rest) || ANY_IMAGE.test(written.rest) : RASTER_IMAGE.test(written.rest);
    return allowed ? undefined : "A data: URL must be a raster image, in a place that shows images";
  }
  if (SCHEMES_FROM_DATA.has(scheme) || scheme === written.scheme) return undefined;
  return "A URL from data must be relative, http, https, mailto, tel or cid, and only the template can write another scheme";
}

/** `start` is the template's opening text or the first value, and `origin` the URL as it was when its origin was complete. */
function checkOrigin(whole: SplitUrl, start: SplitUrl, origin: SplitUrl | undefined): string | undefined {
  const moved = origin && (origin.scheme !== whole.scheme || origin.authority !== whole.authority);
  const pathBecameHost = whole.scheme === "" && whole.authority !== undefined && start.authority === undefined;
  return moved || pathBecameHost ? "With these values it would lead to another host" : undefined;
}

function refuse(texts: readonly string[], values: readonly string[], reason: string): EncodedUrl {
  const url = interleave(
    texts,
    values.map((value) => value.trim()),
  );
  return {
    refusal: `${quote(url)} was replaced by ${INVALID_URL}. ${reason}. Correct the data or the template's URL.`,
  };
}

const HOST_NAME = /^[\p{L}\p{N}\p{M}._-]*$/u;
const HOST_AND_MORE = /^([\p{L}\p{N}\p{M}._-]+|\[[\da-f:.]+\])(:\d+)?([/?#].*)?$/isu;

function encodeHost(value: string, { endsHost, endsUrl }: TextAround, { authority }: SplitUrl): string | undefined {
  // Without a host, a browser would take the start of the path for one.
  if (value === "") return endsHost && authority === "" ? undefined : "";
  if (!endsHost) return only(HOST_NAME, value) && encodeURIComponent(value);
  const [, host, port = "", rest = ""] = HOST_AND_MORE.exec(value) ?? [];
  if (host === undefined || (rest !== "" && !endsUrl)) return undefined;
  return percentEncode(host, NOT_IN_URL) + port + encodeRest(rest);
}

const NOT_IN_URL = /[^\w.~:/?#[\]@!$&'()*+,;=%-]|%(?![\da-fA-F]{2})/gu;
const BEYOND_ASCII = /[^\p{ASCII}\s]/gu;

/** Path, query and fragment in one value. One that is not valid in a URL, such as "/Why not?.pdf", is all path. */
function encodeRest(value: string): string | undefined {
  if (!/^(?:[/?#]|$)/.test(value)) return undefined;
  const isAllPath = value.startsWith("/") && value.replace(BEYOND_ASCII, "_").search(NOT_IN_URL) >= 0;
  return isAllPath ? encodePath(value) : percentEncode(value, NOT_IN_URL);
}

function encodePath(value: string): string {
  return percentEncode(value, /[^\w.!~*'()/@+=-]/gu);
}

export function percentEncode(value: string, characters: RegExp): string {
  return value.replace(characters, (found) => Buffer.from(found).toString("hex").toUpperCase().replace(/../g, "%$&"));
}

function only(pattern: RegExp, value: string): string | undefined {
  return pattern.test(value) ? value : undefined;
}
