import { type Attribute, NO_ATTRIBUTES, repeatedName, TreeBuilder } from "./builder.ts";
import {
  byteSet,
  type Entities,
  forbiddenCharacter,
  htmlEntity,
  resolveReferences,
  skip,
  xmlEntity,
} from "./characters.ts";
import { COMMENT, INSTRUCTION, NONE } from "./nodes.ts";
import type { ReadOptions } from "./parser.ts";
import { type Spelling, Spellings } from "./spellings.ts";
import type { Tree } from "./tree.ts";
import type { Utf8Source } from "./utf8-source.ts";

const EXCLAMATION = 0x21;
const QUOTE = 0x22;
const APOSTROPHE = 0x27;
const SLASH = 0x2f;
const LESS = 0x3c;
const EQUALS = 0x3d;
const GREATER = 0x3e;
const QUESTION = 0x3f;
const OPEN_BRACKET = 0x5b;

const SPACE = byteSet(/[ \t\n]/);
// ASCII that stands for itself, and so can stay a stretch of the source.
const PLAIN_TEXT = byteSet(/(?![<&\]])[\t\n -\x7f]/);
const PLAIN_VALUE = byteSet(/(?![<&"'])[ -\x7f]/);
/** Text that needs only decoding. U+FFFE and U+FFFF, which XML forbids, start with the byte EF. */
const LITERAL_TEXT = byteSet(/(?![<&\]\xef])[\t\n -\xff]/);
const ANY_TEXT = byteSet(/[^<]/);
const IN_QUOTES = byteSet(/[^<"]/);
const IN_APOSTROPHES = byteSet(/[^<']/);

const S = String.raw`[ \t\n]`;
const setting = (name: string, value: string): string => `${S}+${name}${S}*=${S}*(?:"${value}"|'${value}')`;
const XML_DECLARATION = new RegExp(
  String.raw`^<\?xml${setting("version", String.raw`1\.\d+`)}(?:${setting("encoding", String.raw`[A-Za-z][\w.-]*`)})?` +
    String.raw`(?:${setting("standalone", "(?:yes|no)")})?${S}*\?>`,
);
/** One that declares nothing itself. */
const DOCTYPE = new RegExp(
  String.raw`^<!DOCTYPE${S}+[\w.:-]+(?:${S}+(?:SYSTEM|PUBLIC)(?:${S}+(?:"[ !#-~]*"|'[ -&(-~]*')){1,2})?${S}*>`,
);

/** A longer declaration or DOCTYPE is unusual. */
const MAX_HEADING_BYTES = 512;

/** In place of an offset: the document is not for the scanner. */
const GIVE_UP = -1;

/**
 * Reads an ordinary document, whose line ends are normalised. It gives undefined for one that is unusual, malformed or
 * too deep, and never says why: that is for the parser, which must give the same tree wherever this gives one.
 */
export function scan(source: Utf8Source, options: ReadOptions): Tree | undefined {
  return new Scanner(source, options).read();
}

/** Each method takes the byte offset of a part of the document, and gives the offset after it. */
class Scanner {
  readonly #source: Utf8Source;
  readonly #bytes: Buffer;
  readonly #names: Spellings;
  readonly #builder: TreeBuilder;
  readonly #maxDepth: number;
  /** The name of the open element at each depth. */
  readonly #open: Spelling[] = [];
  #entities: Entities;

  constructor(source: Utf8Source, { limits, xmlEntitiesOnly }: ReadOptions) {
    this.#source = source;
    this.#bytes = source.bytes;
    this.#names = new Spellings(source);
    this.#builder = new TreeBuilder(source, source.bytes.length);
    this.#maxDepth = limits.maxDataDepth;
    this.#entities = xmlEntitiesOnly ? xmlEntity : htmlEntity;
  }

  read(): Tree | undefined {
    const bytes = this.#bytes;
    const { tree } = this.#builder;
    let at = skip(SPACE, bytes, 0);
    if (this.#has("<?xml", at)) at = skip(SPACE, bytes, this.#heading(XML_DECLARATION, at) ?? at);
    while (at < bytes.length) {
      at = bytes[at] === LESS ? this.#outerPart(at) : GIVE_UP;
      if (at === GIVE_UP) return undefined;
      at = skip(SPACE, bytes, at);
    }
    return tree.root === NONE ? undefined : tree;
  }

  /** The root element, or something beside it. */
  #outerPart(at: number): number {
    if (this.#has("<?", at)) return this.#instruction(at);
    if (this.#has("<!--", at)) return this.#comment(at);
    if (this.#builder.tree.root !== NONE) return GIVE_UP;
    if (this.#has("</", at)) return GIVE_UP;
    return this.#has("<!", at) ? this.#doctype(at) : this.#root(at);
  }

  #root(start: number): number {
    const bytes = this.#bytes;
    let at = start;
    do {
      if (bytes[at] !== LESS) at = this.#characters(at);
      if (at === GIVE_UP) break;
      const second = bytes[at + 1];
      if (second === SLASH) at = this.#endTag(at);
      else if (second === EXCLAMATION) at = bytes[at + 2] === OPEN_BRACKET ? this.#cdata(at) : this.#comment(at);
      else if (second === QUESTION) at = this.#instruction(at);
      else at = this.#startTag(at);
    } while (at !== GIVE_UP && this.#builder.depth > 0);
    return at;
  }

  /** Text, up to the next `<`. */
  #characters(start: number): number {
    const end = skip(PLAIN_TEXT, this.#bytes, start);
    if (this.#bytes[end] !== LESS) return this.#specialCharacters(start, end);
    this.#builder.sourceText(start, end);
    return end;
  }

  #specialCharacters(start: number, firstSpecial: number): number {
    const bytes = this.#bytes;
    const literalEnd = skip(LITERAL_TEXT, bytes, firstSpecial);
    const end = skip(ANY_TEXT, bytes, literalEnd);
    const isLiteral = end === literalEnd;
    const written = isLiteral ? this.#source.decode(start, end) : this.#source.slice(start, end);
    const text = isLiteral ? written : this.#resolve(written);
    if (text === undefined || end === bytes.length || (!isLiteral && written.includes("]]>"))) return GIVE_UP;
    this.#builder.text(text, NONE);
    return end;
  }

  #startTag(start: number): number {
    const name = this.#names.read(start + 1);
    const { depth } = this.#builder;
    if (name === undefined || depth >= this.#maxDepth) return GIVE_UP;
    const bytes = this.#bytes;
    let end = start + 1 + name.length;
    let attributes = NO_ATTRIBUTES;
    if (bytes[end] !== GREATER) {
      const found: Attribute[] = [];
      end = this.#attributes(end, found);
      if (end === GIVE_UP || repeatedName(found) !== undefined) return GIVE_UP;
      attributes = found;
    }
    this.#builder.open(name.text, attributes, start);
    if (bytes[end] === GREATER) {
      this.#open[depth] = name;
      return end + 1;
    }
    this.#builder.close();
    return bytes[end + 1] === GREATER ? end + 2 : GIVE_UP;
  }

  /** Stops at the tag's `/` or `>`. */
  #attributes(start: number, found: Attribute[]): number {
    const bytes = this.#bytes;
    for (let end = start; end !== GIVE_UP; ) {
      const at = skip(SPACE, bytes, end);
      if (bytes[at] === GREATER || bytes[at] === SLASH) return at;
      const name = at > end ? this.#names.read(at) : undefined;
      if (name === undefined) break;
      const equals = skip(SPACE, bytes, at + name.length);
      if (bytes[equals] !== EQUALS) break;
      end = this.#value(skip(SPACE, bytes, equals + 1), name.text, found);
    }
    return GIVE_UP;
  }

  #value(at: number, name: string, found: Attribute[]): number {
    const bytes = this.#bytes;
    const quote = bytes[at];
    if (quote !== QUOTE && quote !== APOSTROPHE) return GIVE_UP;
    const start = at + 1;
    const plainEnd = skip(PLAIN_VALUE, bytes, start);
    if (bytes[plainEnd] === quote) {
      found.push({ name, value: this.#source.ascii(start, plainEnd), start });
      return plainEnd + 1;
    }
    const end = skip(quote === QUOTE ? IN_QUOTES : IN_APOSTROPHES, bytes, plainEnd);
    const value = this.#resolve(this.#source.slice(start, end).replace(/[\t\n]/g, " "));
    if (value === undefined || bytes[end] !== quote) return GIVE_UP;
    found.push({ name, value, start: undefined });
    return end + 1;
  }

  #endTag(start: number): number {
    const name = this.#open[this.#builder.depth - 1];
    if (name === undefined || !this.#names.standsAt(name, start + 2)) return GIVE_UP;
    const bytes = this.#bytes;
    let end = start + 2 + name.length;
    if (bytes[end] !== GREATER) end = skip(SPACE, bytes, end);
    this.#builder.close();
    return bytes[end] === GREATER ? end + 1 : GIVE_UP;
  }

  #cdata(at: number): number {
    const start = at + "<![CDATA[".length;
    const end = this.#has("<![CDATA[", at) ? this.#find("]]>", start) : GIVE_UP;
    const text = this.#legalText(start, end);
    if (text === undefined) return GIVE_UP;
    this.#builder.text(text, NONE);
    return end + "]]>".length;
  }

  #comment(at: number): number {
    const start = at + "<!--".length;
    const end = this.#has("<!--", at) ? this.#find("--", start) : GIVE_UP;
    const text = this.#legalText(start, end);
    if (text === undefined || !this.#has("-->", end)) return GIVE_UP;
    this.#builder.aside(COMMENT, "", text);
    return end + "-->".length;
  }

  #instruction(at: number): number {
    const target = this.#names.read(at + 2);
    if (target === undefined || target.text.toLowerCase() === "xml") return GIVE_UP;
    const targetEnd = at + 2 + target.length;
    const start = skip(SPACE, this.#bytes, targetEnd);
    const end = this.#find("?>", start);
    const text = this.#legalText(start, end);
    if (text === undefined || (end > start && start === targetEnd)) return GIVE_UP;
    this.#builder.aside(INSTRUCTION, target.text, text);
    return end + "?>".length;
  }

  #doctype(at: number): number {
    const { tree } = this.#builder;
    const isSecond = tree.idAttributes !== undefined;
    if (isSecond) return GIVE_UP;
    tree.idAttributes = new Set();
    // The external DTD, which is never read, may declare them.
    this.#entities = htmlEntity;
    return this.#heading(DOCTYPE, at) ?? GIVE_UP;
  }

  /** `pattern` matches only ASCII. */
  #heading(pattern: RegExp, at: number): number | undefined {
    const match = pattern.exec(this.#bytes.toString("latin1", at, at + MAX_HEADING_BYTES));
    return match ? at + match[0].length : undefined;
  }

  #has(ascii: string, at: number): boolean {
    for (let index = 0; index < ascii.length; index++) {
      if (this.#bytes[at + index] !== ascii.charCodeAt(index)) return false;
    }
    return true;
  }

  #find(closer: string, start: number): number {
    const end = this.#bytes.indexOf(closer, start, "latin1");
    return end < 0 ? GIVE_UP : end;
  }

  /** The text between two offsets, if its end was found and XML allows all of it. */
  #legalText(start: number, end: number): string | undefined {
    if (end === GIVE_UP) return undefined;
    const text = this.#source.slice(start, end);
    return forbiddenCharacter(text) ? undefined : text;
  }

  #resolve(written: string): string | undefined {
    return forbiddenCharacter(written) ? undefined : resolveReferences(written, this.#entities);
  }
}
