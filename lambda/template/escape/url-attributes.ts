import { type UrlSyntax, urlsMatching } from "./urls-in-text.ts";

// biome-ignore format: a table
export const URL_ATTRIBUTES: ReadonlySet<string> = new Set([
  "action", "archive", "background", "base", "cite", "classid", "codebase", "data", "dynsrc", "formaction", "href", "icon",
  "imagesrcset", "longdesc", "lowsrc", "manifest", "ping", "poster", "profile", "src", "srcset", "usemap",
]);

const IMAGE_ATTRIBUTES = new Set(["background", "lowsrc", "poster", "src"]);
/** These show their `src` as a document, in which scripts run. */
const FRAMES = new Set(["embed", "frame", "iframe"]);

const ONE_URL: UrlSyntax = { find: (text) => [{ start: 0, end: text.length }], encodeOther: encodeURIComponent };
const ONE_IMAGE: UrlSyntax = { ...ONE_URL, isImage: true };

/** Entries such as "a.png 2x", with commas between them. A comma within a URL belongs to it, but not one at its end. */
const SOURCE_SET: UrlSyntax = {
  isImage: true,
  delimiters: /\s|^,|,$/g,
  find: urlsMatching(/(?<entries>\0)(?=\s*$|\s+,|,\s)|(?<url>[^\s,](?:\S*[^\s,])?)(?:,+|[^,]*)/dg),
  encodeOther: (value) => encodeURIComponent(value.trim()),
};

const SPACED_URLS: UrlSyntax = {
  delimiters: /\s/g,
  find: urlsMatching(/(?<entries>\0)(?!\S)|(?<url>\S+)/dg),
  encodeOther: encodeURIComponent,
};

/** How an attribute holds URLs, if it does. Its name is in lower case and has no prefix. */
export function urlSyntaxOf(attribute: string, element: string): UrlSyntax | undefined {
  if (!URL_ATTRIBUTES.has(attribute)) return undefined;
  if (attribute.endsWith("srcset")) return SOURCE_SET;
  if (attribute === "ping" || attribute === "archive") return SPACED_URLS;
  const name = element.slice(element.indexOf(":") + 1);
  const isImage = attribute === "href" ? name === "image" : IMAGE_ATTRIBUTES.has(attribute) && !FRAMES.has(name);
  return isImage ? ONE_IMAGE : ONE_URL;
}
