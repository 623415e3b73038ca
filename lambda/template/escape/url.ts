import { decodeHTMLAttribute } from "entities/decode";
import { type Place, quote } from "../../source.ts";
import type { Evaluate } from "../../xpath/expression.ts";
import type { Parts } from "../expressions.ts";
import type { Part } from "../output.ts";
import type { Escape } from "./text.ts";

interface Segment {
  /** As a browser reads it, once entities are decoded. */
  readonly text: Evaluate<string>;
  /** Set for the template's own text. */
  readonly written?: string;
}

const SCHEMES = new Set(["http", "https", "mailto", "tel", "cid"]);
const RASTER_IMAGE = /^data:image\/(?:png|gif|jpe?g|webp|avif|bmp)[;,]/i;
const STARTS_WITH_HOST = /^[/\\]{2}/;
const WHOLE_HOST = /^(?:https?:)?\/\/[\w.-]+\.[a-z]+(?::\d+)?$/i;

/** `attribute` is the attribute's name; `parts` are its literal text, as written, and its tokens. */
export function urlValue(attribute: string, parts: Parts, escapeValue: Escape, place: Place): Part {
  const isList = attribute.endsWith("srcset");
  const segments = segmentsOf(parts, isList);
  const [first, , afterToken] = segments;
  // In "https://www.shop[[N]].com" the host goes on after the token.
  const namesHost = WHOLE_HOST.test(first?.written?.trim() ?? "") && !/^[\w-]*\.\w/.test(afterToken?.written ?? "");
  return (context, output) => {
    let url = "";
    let html = "";
    let opening: string | undefined;
    for (const { text, written } of segments) {
      const piece = text(context);
      url += piece;
      html += written ?? escapeValue(piece);
      if (written?.trim() !== "") opening ??= piece;
    }
    const urls = (isList ? url.split(/,\s+/) : [url]).map(asBrowsersRead);
    const staysOnHost = keepsHost(asBrowsersRead(opening ?? ""), urls[0] ?? "", namesHost);
    if (staysOnHost && urls.every((one) => isAllowed(one, attribute))) {
      output.add(html);
      return;
    }
    context.evaluation.settings.warn(
      "unsafe-url",
      place,
      () =>
        `${quote(url)} was replaced by about:invalid. A URL must be http, https, mailto, tel or cid, or a path on the same host: correct the data.`,
    );
    output.add("about:invalid");
  };
}

function segmentsOf(parts: Parts, isList: boolean): Segment[] {
  let before = "";
  return parts.map((part) => {
    if (typeof part === "string") {
      const text = decodeHTMLAttribute(part);
      before = isList ? (before + text).replace(/^.*,\s/s, "") : before + text;
      return { text: () => text, written: part };
    }
    const encode = encoderAfter(before);
    const evaluate = part.string();
    before += "x";
    return { text: (context) => encode(evaluate(context)) };
  });
}

function encoderAfter(before: string): Escape {
  if (before.trim() === "") return (value) => value.trim();
  if (/[?#]/.test(before)) return encodeURIComponent;
  return (value) => encodeURIComponent(value).replace(/%(?:2F|40|2B|3D)/g, decodeURIComponent);
}

/** A whole URL may name any host, but what follows the template's "/" or "https://example.com" must stay there. */
function keepsHost(opening: string, url: string, namesHost: boolean): boolean {
  if (namesHost) return /^(?:[/?#]|$)/.test(url.slice(opening.length));
  return !STARTS_WITH_HOST.test(url) || STARTS_WITH_HOST.test(opening);
}

/** Browsers skip control characters before a URL, and tabs and line breaks anywhere in it. */
function asBrowsersRead(url: string): string {
  return url.replace(/^[\p{Cc}\s]+|[\t\n\r]/gu, "");
}

function isAllowed(url: string, attribute: string): boolean {
  const scheme = /^([a-z][a-z\d+.-]*):/i.exec(url)?.[1];
  if (scheme === undefined || SCHEMES.has(scheme.toLowerCase())) return true;
  return (attribute === "src" || attribute === "srcset") && RASTER_IMAGE.test(url);
}
