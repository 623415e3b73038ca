import { QuoteType, Tokenizer, type TokenizerCallbacks } from "htmlparser2";
import { TemplateError } from "../../errors.ts";
import { positionAt, type Source } from "../../source.ts";
import { isDirective } from "../directives/names.ts";
import { findOpener, findTokens, type Token, tokenEnd, unclosedToken } from "../tokens.ts";
import { HTML_ISLANDS, VOID_ELEMENTS } from "./html-rules.ts";
import type { Format, Item, StartTag } from "./items.ts";
import { OpenElements } from "./open-elements.ts";
import { beginTag, finishTag, holdsVerbatim } from "./start-tag.ts";

export interface Scanned {
  readonly items: Item[];
  readonly tokens: Token[];
}

const CONDITIONAL = /^(<!--\s*\[if\s[^\]]*\]>)(.*?)(?:<!\[endif\]\s*)?-->$/is;

/** Cuts a template into tags and text by offsets alone, so that all of it can be copied out as written. */
export function scanMarkup(source: Source, format: Format): Scanned {
  const scanned: Scanned = { items: [], tokens: [] };
  new Scanner(source, format, scanned, 0, source.text.length).scan();
  return scanned;
}

/** For a partial that goes into a `<style>` or the like, where tags mean nothing. */
export function scanText(source: Source): Scanned {
  const { text } = source;
  const tokens = findTokens(text, { source, offset: 0 });
  return {
    items: [{ kind: "text", start: 0, end: text.length, tokens, parent: undefined, conditional: false }],
    tokens,
  };
}

/** Scans a file, or the inside of an Outlook conditional comment, whose tags need not pair with those around it. */
class Scanner implements TokenizerCallbacks {
  readonly #source: Source;
  readonly #format: Format;
  readonly #scanned: Scanned;
  /** Where the scanned stretch starts in the source. The tokenizer's offsets are relative to it. */
  readonly #base: number;
  readonly #end: number;
  readonly #host: StartTag | undefined;
  readonly #open: OpenElements;
  /** The end of the last item. */
  #itemsEnd: number;
  /** The end of the text that the tokenizer has reported since. */
  #textEnd: number;
  /** Tokens that no item has taken yet. */
  #loose: Token[] = [];
  #tag: StartTag | undefined;
  #attribute: { name: string; start: number; valueStart: number | undefined } | undefined;

  constructor(source: Source, format: Format, scanned: Scanned, start: number, end: number, host?: StartTag) {
    this.#source = source;
    this.#format = format;
    this.#scanned = scanned;
    this.#base = this.#itemsEnd = this.#textEnd = start;
    this.#end = end;
    this.#host = host;
    this.#open = new OpenElements(scanned.items, format);
  }

  // The tokenizer is fed up to each "[[", which shows whether a token may stand there. A token is then fed as plain
  // letters, so that its quotes and "<" cannot be taken for markup.
  scan(): void {
    const text = this.#source.text.slice(0, this.#end);
    const tokenizer = new Tokenizer(
      { xmlMode: this.#format === "xml", decodeEntities: false, recognizeSelfClosing: true },
      this,
    );
    let fed = this.#base;
    for (let start = findOpener(text, fed); start >= 0; start = findOpener(text, Math.max(fed, start + 2))) {
      tokenizer.write(text.slice(fed, start));
      fed = start;
      if (start < this.#itemsEnd) throw this.#fault("A token cannot stand in an end tag. Move it out.", start);
      if (!this.#tokenMayStart()) continue;
      const end = tokenEnd(text, start);
      if (end === undefined) throw unclosedToken(this.#source, start, "mark its element data-verbatim");
      this.#loose.push({ start, end });
      this.#scanned.tokens.push({ start, end });
      tokenizer.write("x".repeat(end - start));
      fed = end;
    }
    tokenizer.write(text.slice(fed));
    this.#refuseUnfinishedTag();
    tokenizer.end();
    if (this.#tag) throw this.#fault('This tag never ends. Close its quotes, and end it with ">".', this.#tag.start);
    this.#addText(this.#end);
    this.#open.closeAll();
  }

  ontext(_start: number, end: number): void {
    this.#textEnd = this.#base + end;
  }

  onopentagname(start: number, end: number): void {
    const offset = this.#base + start - 1;
    const name = this.#nameAt(start, end);
    this.#addText(offset);
    this.#refuseTokens(this.#base + end, "a tag name");
    this.#open.makeRoomFor(name);
    const foreign = this.#format === "html" && (name === "svg" || name === "math" || this.isInForeignContext());
    const place = { name, start: offset, nameEnd: this.#base + end, foreign, conditional: this.#base > 0 };
    this.#tag = beginTag(place, this.#parent, this.#open.lastClosed);
  }

  onattribname(start: number, end: number): void {
    this.#refuseTokens(this.#base + end, "an attribute name");
    this.#attribute = { name: this.#nameAt(start, end), start: this.#base + start, valueStart: undefined };
  }

  onattribdata(start: number): void {
    if (this.#attribute) this.#attribute.valueStart ??= this.#base + start;
  }

  onattribend(quote: QuoteType, relativeEnd: number): void {
    if (!this.#attribute) return;
    const end = this.#base + relativeEnd;
    const { name, start, valueStart = end } = this.#attribute;
    const quoted = quote === QuoteType.Single || quote === QuoteType.Double;
    const value = { start: valueStart, end: quoted ? end - 1 : end, tokens: this.#takeTokens(end) };
    this.#tag?.attributes.push({ name, start, end, value, quoted });
    this.#attribute = undefined;
  }

  onopentagend(end: number): void {
    this.#addTag(end, false);
  }

  onselfclosingtag(end: number): void {
    this.#addTag(end, true);
  }

  onclosetag(start: number, end: number): void {
    const name = this.#nameAt(start, end);
    const offset = this.#base + start - 2;
    const close = this.#source.text.indexOf(">", this.#base + end);
    this.#addText(offset);
    this.#refuseTokens(this.#base + end, "a tag name");
    if (!this.#open.closeByTag(name) && name === "p") this.#refuseEarlyEnd();
    this.#addLiteral(close < 0 ? this.#end : Math.min(close + 1, this.#end));
  }

  oncomment(_start: number, relativeEnd: number): void {
    const end = Math.min(this.#base + relativeEnd + 1, this.#end);
    this.#addText(this.#constructStart);
    const [, opener, inside] = CONDITIONAL.exec(this.#source.text.slice(this.#itemsEnd, end)) ?? [];
    if (opener !== undefined && inside !== undefined && !holdsVerbatim(this.#parent)) {
      const start = this.#itemsEnd + opener.length;
      this.#addLiteral(start);
      new Scanner(this.#source, this.#format, this.#scanned, start, start + inside.length, this.#parent).scan();
      this.#itemsEnd = start + inside.length;
    }
    this.#addLiteral(end);
  }

  oncdata(start: number, end: number, closerLength: number): void {
    this.#addText(this.#constructStart);
    this.#addLiteral(this.#base + start);
    this.#addText(this.#base + end - closerLength, "cdata");
    this.#addLiteral(Math.min(this.#base + end + 1, this.#end));
  }

  ondeclaration(_start: number, end: number): void {
    this.#addText(this.#constructStart);
    this.#addLiteral(this.#base + end + 1);
  }

  onprocessinginstruction(start: number, end: number): void {
    this.ondeclaration(start, end + 1);
  }

  isInForeignContext(): boolean {
    const parent = this.#open.innermost;
    return parent?.foreign === true && !HTML_ISLANDS.has(parent.name);
  }

  // The tokenizer requires these callbacks. Entities are left undecoded, and scan() handles the end.
  onattribentity(): void {}
  ontextentity(): void {}
  onend(): void {}

  get #parent(): StartTag | undefined {
    return this.#open.innermost ?? this.#host;
  }

  /** Where the tag, comment or declaration that is being read began. */
  get #constructStart(): number {
    let start = Math.max(this.#itemsEnd, this.#textEnd);
    // The tokenizer skips an empty end tag without reporting it.
    while (this.#source.text.startsWith("</>", start)) start += "</>".length;
    return start;
  }

  #tokenMayStart(): boolean {
    if (this.#tag) return !this.#tag.inert && !isDirective(this.#attribute?.name ?? "");
    const inComment = this.#source.text.startsWith("<!--", this.#constructStart) && !this.#inRawText;
    return !inComment && !holdsVerbatim(this.#parent);
  }

  get #inRawText(): boolean {
    const parent = this.#open.innermost;
    return this.#format === "html" && parent !== undefined && parent.content !== "markup" && !parent.foreign;
  }

  #addTag(relativeEnd: number, selfClosed: boolean): void {
    const tag = this.#tag;
    if (!tag) return;
    const { items } = this.#scanned;
    finishTag(tag, this.#source, { end: this.#base + relativeEnd + 1, selfClosed, index: items.length });
    items.push(tag);
    this.#itemsEnd = tag.end;
    this.#tag = undefined;
    if (selfClosed || (this.#format === "html" && VOID_ELEMENTS.has(tag.name))) this.#open.lastClosed = tag;
    else this.#open.open(tag);
  }

  #addText(end: number, kind: "text" | "cdata" = "text"): void {
    if (end <= this.#itemsEnd) return;
    const tokens = this.#takeTokens(end);
    this.#scanned.items.push({
      kind,
      start: this.#itemsEnd,
      end,
      tokens,
      parent: this.#parent,
      conditional: this.#base > 0,
    });
    this.#itemsEnd = end;
  }

  #addLiteral(end: number): void {
    this.#refuseTokens(end, "a declaration");
    this.#scanned.items.push({ kind: "literal", start: this.#itemsEnd, end });
    this.#itemsEnd = end;
  }

  #takeTokens(before: number): Token[] {
    const taken = this.#loose.filter((token) => token.start < before);
    this.#loose = this.#loose.slice(taken.length);
    return taken;
  }

  #refuseTokens(before: number, where: string): void {
    const [token] = this.#takeTokens(before);
    if (!token) return;
    const remedy = 'Use data-if to choose between elements; for a "<" in text, write &lt;.';
    throw this.#fault(`A token cannot stand in ${where}, where data could change the markup. ${remedy}`, token.start);
  }

  /** The tokenizer never reports a tag name that the text ends in, as in `<[[V]]`. */
  #refuseUnfinishedTag(): void {
    const start = this.#constructStart;
    if (this.#tag || this.#inRawText || !this.#loose.some((token) => token.start > start)) return;
    this.#addText(start);
    this.#refuseTokens(this.#end, "a tag name");
  }

  /** In `<p data-if><div>…</div></p>`, the author thinks that the directive covers the div. To a browser it does not. */
  #refuseEarlyEnd(): void {
    let sibling = this.#open.lastClosed;
    while (sibling && sibling.name !== "p") sibling = sibling.previousSibling;
    if (sibling?.ending !== "implied" || sibling.directives.length === 0) return;
    const block = sibling.nextSibling?.name;
    throw this.#fault(
      `A <p> cannot hold a <${block}>: it ends there, and so does its directive. Make it a <div>.`,
      sibling.start,
    );
  }

  #nameAt(start: number, end: number): string {
    const name = this.#source.text.slice(this.#base + start, this.#base + end);
    return this.#format === "html" ? name.toLowerCase() : name;
  }

  #fault(reason: string, offset: number): Error {
    return new TemplateError(reason, positionAt(this.#source, offset));
  }
}
