import { TemplateError } from "../../errors.ts";
import { type Place, positionOf, type Source } from "../../source.ts";
import { readMarker } from "../../template/markers/marker.ts";
import { findOpener, type Token } from "../../template/tokens.ts";
import { escapeXmlText } from "../../xml/write.ts";
import { type Element, isMarkerNode, type Node } from "../package/elements.ts";
import type { Story } from "../package/open.ts";
import { readTypedToken } from "./autocorrect.ts";
import { characterOf, hasContent, INLINE, PROPERTIES, remainsOf } from "./content.ts";
import type { Values } from "./values.ts";

/** A token's stretch of the text as it is in the file, and of the text once autocorrect is undone. */
interface FoundToken extends Token {
  readonly typed: Token;
}

export interface TextWithTokens {
  /** With autocorrect undone in the tokens, and on one line. */
  readonly typed: string;
  readonly tokens: readonly FoundToken[];
  /** Where, in `typed`, a token opens that is never closed. */
  readonly unclosedAt: number | undefined;
}

export function findTypedTokens(text: string): TextWithTokens {
  const tokens: FoundToken[] = [];
  let typed = "";
  let at = 0;
  let unclosedAt: number | undefined;
  for (let start = findOpener(text, 0); start >= 0; start = findOpener(text, at)) {
    typed += text.slice(at, start);
    at = start;
    const token = readTypedToken(text, start);
    if (!token) {
      unclosedAt = typed.length;
      break;
    }
    tokens.push({ start, end: token.end, typed: { start: typed.length, end: typed.length + token.text.length } });
    typed += token.text;
    at = token.end;
  }
  return { typed: (typed + text.slice(at)).replace(/[\r\n]/g, " "), tokens, unclosedAt };
}

export function unclosedToken(place: Place): TemplateError {
  return new TemplateError(
    `This token is not closed. End it with ]] in the same paragraph, and close each quote and bracket in it. For a literal "[[", type [['[[']].`,
    positionOf(place),
  );
}

/** An element of a run that gives some of its paragraph's text. */
interface Segment {
  readonly element: Element;
  readonly start: number;
  readonly end: number;
}

interface Paragraph extends TextWithTokens {
  readonly segments: readonly Segment[];
  /** Its number, from 0, which is its line in the source. */
  readonly line: number;
  readonly offset: number;
}

/** A story's text, with a paragraph on each line, so that a position numbers and quotes the paragraph. */
export class StoryText {
  readonly story: Story;
  readonly #source: Source;
  readonly #paragraphs = new Map<Element, Paragraph>();

  constructor(story: Story) {
    this.story = story;
    const lines: string[] = [];
    let offset = 0;
    const inTextBoxes = new Map<string, Paragraph>();
    for (const element of story.root.descendants()) {
      if (element.name !== "w:p") continue;
      const { segments, text } = joinText(element);
      const found = findTypedTokens(text);
      // A text box is stored twice. Both copies get one line, so that a fault in it is reported once.
      const twin = element.closest("mc:Fallback") && inTextBoxes.get(found.typed);
      const paragraph = { ...found, segments, line: twin?.line ?? lines.length, offset: twin?.offset ?? offset };
      this.#paragraphs.set(element, paragraph);
      if (twin) continue;
      if (element.closest("mc:Choice")) inTextBoxes.set(found.typed, paragraph);
      lines.push(found.typed);
      offset += found.typed.length + 1;
    }
    this.#source = { file: story.file, text: lines.join("\n") };
  }

  /** The start of the paragraph that an element stands in, or of the first one in what it describes. */
  placeOf(element: Element): Place {
    return { source: this.#source, offset: this.#nearest(element)?.offset ?? 0 };
  }

  /** For text that belongs to an element but is no part of its paragraph, such as a link's target. */
  sourceBeside(element: Element, text: string): { source: Source; offset: number } {
    const offset = this.#nearest(element)?.line ?? 0;
    return { source: { file: this.story.file, text: "\n".repeat(offset) + text }, offset };
  }

  /** Takes each token out of the runs that it is spread over, and puts a value or a marker where it began. */
  placeTokens(values: Values): void {
    const source = this.#source;
    for (const { tokens, segments, offset, unclosedAt } of this.#paragraphs.values()) {
      if (unclosedAt !== undefined) throw unclosedToken({ source, offset: offset + unclosedAt });
      let next = 0;
      const emptied: Element[] = [];
      for (const segment of segments) {
        while ((tokens[next]?.end ?? Number.POSITIVE_INFINITY) <= segment.start) next++;
        if ((tokens[next]?.start ?? segment.end) >= segment.end) continue;
        const { element } = segment;
        const nodes = nodesOf(segment, tokens.slice(next), ({ start, end }) => {
          const token = { start: offset + start, end: offset + end };
          const marker = readMarker(source, token);
          return marker ? { marker, parent: element } : values.inRun(source, token, element.prefix);
        });
        unbind(element);
        if (nodes.length === 0) emptied.push(element);
        else element.fill(nodes).set("xml:space", "preserve");
      }
      for (const element of emptied) removeWithWrappers(element);
    }
  }

  #nearest(element: Element): Paragraph | undefined {
    for (let at: Element | undefined = element; at; at = at.parent) {
      const paragraph =
        at.name === "w:p" ? at : (at.closest("w:p") ?? at.descendants().find(({ name }) => name === "w:p"));
      if (paragraph) return this.#paragraphs.get(paragraph);
    }
    return undefined;
  }
}

/** The elements of a paragraph, less its properties and what its text boxes hold. */
export function inlineElements(paragraph: Element): Element[] {
  return paragraph.descendants(({ name }) => name !== "w:txbxContent" && !PROPERTIES.has(name));
}

function joinText(paragraph: Element): { segments: Segment[]; text: string } {
  const segments: Segment[] = [];
  let text = "";
  for (const element of inlineElements(paragraph)) {
    const characters = element.name === "w:t" ? element.text : characterOf(element);
    if (!characters) continue;
    segments.push({ element, start: text.length, end: text.length + characters.length });
    text += characters;
  }
  return { segments, text };
}

/** What is left of a segment's text, and the tokens that start in it. */
function nodesOf(
  { element, start, end }: Segment,
  tokens: readonly FoundToken[],
  make: (typed: Token) => Node,
): Node[] {
  const nodes: Node[] = [];
  let at = start;
  const keepUntil = (until: number): void => {
    if (until > at) nodes.push(escapeXmlText(element.text.slice(at - start, until - start)));
  };
  for (const token of tokens) {
    if (token.start >= end) break;
    keepUntil(token.start);
    if (token.start >= start) nodes.push(make(token.typed));
    at = token.end;
  }
  keepUntil(end);
  return nodes;
}

/** On opening, Word would put a bound control's stored text back, which is the token. A cover page's title is one. */
function unbind(text: Element): void {
  for (let control = text.closest("w:sdt"); control; control = control.closest("w:sdt")) {
    for (const setting of control.child("w:sdtPr")?.elements ?? [])
      if (/^w(?:15)?:(?:dataBinding|showingPlcHdr)$/.test(setting.name)) setting.remove();
  }
}

function removeWithWrappers(element: Element): void {
  let top = element.fill([]);
  top.remove();
  while (top.parent && INLINE.has(top.parent.name) && !hasContent(top.parent, true) && !holdsComment(top.parent)) {
    top = top.parent;
    const remains = remainsOf(top);
    // A marker in it has yet to be given its place.
    if (remains.some(isMarkerNode)) return;
    top.replaceWith(remains);
  }
}

function holdsComment(element: Element): boolean {
  return element.descendants().some(({ name }) => name === "w:commentReference");
}
