import { unescape as decodePercents } from "node:querystring";
import { quote } from "../../source.ts";
import { INVALID_URL, percentEncode, urlEncoder } from "../../template/escape/url.ts";
import { interleave } from "../../template/tokens.ts";
import type { Evaluate } from "../../xpath/expression.ts";
import { compiled } from "../output.ts";
import type { Element } from "../package/elements.ts";
import { readSideText, type SideText, type StoryTools } from "./attributes.ts";
import type { Values } from "./values.ts";

/** What would end the address in a field, or make it one that Word cannot read. */
const NOT_IN_LINK = /[\s"<>\\^`{|}\p{Cc}]|%(?![\da-f]{2})/giu;
/** Word opens an address without one of these as a file, or on a network share. */
const WHOLE_ADDRESS = /^(?:https?:\/\/[^/\\]|mailto:|tel:)/i;
/** To an editor `[[Url]]` is a file's name, before which it puts the document's folder. */
const ADDED_FOLDER = /^(?:file:.*[\\/]|(?:\.\.?[\\/])+)$/i;

/** Links keep their addresses in the part's relationships. Each address that the data gives gets one of its own. */
export function mergeLinks(elements: readonly Element[], tools: StoryTools): void {
  const { story } = tools.text;
  const links = new Map(story.relationships.filter(({ kind }) => kind === "hyperlink").map((one) => [one.id, one]));
  for (const element of elements) {
    const link = links.get(element.get("r:id") ?? "");
    if (!link) continue;
    // Word keeps what follows a "#" apart.
    const anchor = element.get("w:anchor");
    const address = readAddress(link.target + (anchor ? `#${anchor}` : ""), element, tools);
    if (!address) continue;
    const type = link.element.get("Type") ?? "";
    element.unset("w:anchor");
    element.set(
      "r:id",
      compiled(() => {
        const target = compileAddress(address, tools.values);
        return (output, context) => output.add(output.additions.relate(story, type, target(context), true));
      }),
    );
  }
  for (const { element, target } of links.values()) {
    if (!decodeTokens(target).includes("[[")) continue;
    element.remove();
    element.parent = undefined;
  }
}

/** Undefined if it holds no token. */
export function readAddress(address: string, element: Element, { text }: StoryTools): SideText | undefined {
  return readSideText(decodeTokens(address), "link", element, text);
}

/** Editors percent-encode some of a token's characters. The rest of the address stays as it is. */
function decodeTokens(address: string): string {
  let decoded = "";
  let depth = 0;
  for (const [piece] of address.matchAll(/(?:\[|%5b){2}|\[|\]|%5[bd]|(?:%(?!5[bd])[\da-f]{2})+|./gis)) {
    const characters = decodePercents(piece);
    if (characters === "[[") depth += 2;
    else if (depth > 0 && characters === "[") depth++;
    decoded += depth > 0 ? characters.replace("\\", "/") : piece;
    if (depth > 0 && characters === "]") depth--;
  }
  return decoded;
}

/** Call it while the step is compiled. */
export function compileAddress({ source, tokens, texts: written }: SideText, values: Values): Evaluate<string> {
  const all = tokens.map((token) => values.elsewhere(source, token));
  const [opening = "", ...rest] = written.map((text) => percentEncode(text, /"/g));
  const startsWithValue =
    opening.trim() === "" || (ADDED_FOLDER.test(opening) && !/^file:\/\/[^/\\]|^file:\/\/\/\\\\/i.test(opening));
  const texts = [startsWithValue ? "" : opening, ...rest];
  const encode = urlEncoder(texts, { delimiters: NOT_IN_LINK });
  // Google Docs makes "http://[[Url]]" of "[[Url]]".
  const mayBeWhole = /^https?:\/\/\0\/?$/i.test(texts.join("\0"));
  return (context) => {
    const given = all.map(({ read }) => read(context).trim());
    const [first = ""] = given;
    if (mayBeWhole && WHOLE_ADDRESS.test(first)) return percentEncode(first, NOT_IN_LINK);
    const url = encode(given);
    const address = "values" in url ? interleave(texts, url.values).trim() : "";
    if ("values" in url && (!startsWithValue || WHOLE_ADDRESS.test(address))) return address;
    const refusal =
      "refusal" in url
        ? url.refusal
        : `${quote(address)} was replaced by ${INVALID_URL}. A link in a Word file must start with https://, http://, mailto: or tel:. Correct the data or the link's address.`;
    const { place } = all[0] ?? { place: { source, offset: 0 } };
    // A link that is simply blank has had its warning, as a missing value.
    if (address !== "" || "refusal" in url) context.evaluation.settings.warn("unsafe-url", place, () => refusal);
    return INVALID_URL;
  };
}
