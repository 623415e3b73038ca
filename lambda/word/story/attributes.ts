import type { Source } from "../../source.ts";
import { interleave, type Token } from "../../template/tokens.ts";
import { escapeXmlAttribute } from "../../xml/write.ts";
import { compiled } from "../output.ts";
import type { Element } from "../package/elements.ts";
import { findTypedTokens, type StoryText, unclosedToken } from "./paragraphs.ts";
import type { Values } from "./values.ts";

/** What compiles the tokens of one story. */
export interface StoryTools {
  readonly text: StoryText;
  readonly values: Values;
}

/** Text with tokens that is no part of a paragraph. */
export interface SideText {
  readonly source: Source;
  readonly tokens: readonly Token[];
  /** Before, between and after the tokens. */
  readonly texts: readonly string[];
}

/** `label` says in messages what the text is. Undefined if it holds no token. */
export function readSideText(written: string, label: string, element: Element, text: StoryText): SideText | undefined {
  if (!written.includes("[[")) return undefined;
  const { typed, tokens, unclosedAt } = findTypedTokens(written);
  const lead = `${label}: `;
  const { source, offset } = text.sourceBeside(element, lead + typed);
  const shift = offset + lead.length;
  if (unclosedAt !== undefined) throw unclosedToken({ source, offset: shift + unclosedAt });
  return {
    source,
    tokens: tokens.map((token) => ({ start: shift + token.typed.start, end: shift + token.typed.end })),
    texts: [0, ...tokens.map(({ end }) => end)].map((from, index) => written.slice(from, tokens[index]?.start)),
  };
}

export function setText(
  element: Element,
  attribute: string,
  { source, tokens, texts }: SideText,
  values: Values,
): void {
  const step = compiled(() => {
    const all = tokens.map((token) => values.elsewhere(source, token));
    return (output, context) => {
      const given = all.map(({ read }) => read(context));
      output.add(escapeXmlAttribute(interleave(texts, given)));
    };
  });
  element.set(attribute, step);
}

/** Attributes whose text a reader sees. A picture's alt text has been dealt with by then. */
const TEXT_ATTRIBUTES = new Map([
  ["w:hyperlink", { "w:tooltip": "screen tip", "w:anchor": "link" }],
  ["wp:docPr", { descr: "alt text", title: "alt text" }],
  ["v:textpath", { string: "watermark" }],
  ["v:shape", { alt: "alt text" }],
  ["v:rect", { alt: "alt text" }],
  ["w:tblCaption", { "w:val": "alt text" }],
  ["w:tblDescription", { "w:val": "alt text" }],
]);

export function mergeAttributes(elements: readonly Element[], { text, values }: StoryTools): void {
  for (const element of elements) {
    const labels = TEXT_ATTRIBUTES.get(element.name);
    if (!labels) continue;
    for (const [attribute, label] of Object.entries(labels)) {
      const side = readSideText(element.get(attribute) ?? "", label, element, text);
      if (side) setText(element, attribute, side, values);
    }
  }
}
