import { type Attribute, NO_ATTRIBUTES, repeatedName, TreeBuilder } from "./builder.ts";
import { type Entities, forbiddenCharacter, htmlEntity, resolveReferences, xmlEntity } from "./characters.ts";
import { Codes, codeSet } from "./codes.ts";
import type { ReadOptions } from "./parser.ts";
import { type Spelling, Spellings } from "./spellings.ts";
import { COMMENT, DOCUMENT_NODE, INSTRUCTION, NONE, type Tree } from "./tree.ts";

const TAB = 0x09;
const LINE_FEED = 0x0a;
const EXCLAMATION = 0x21;
const QUOTE = 0x22;
const AMPERSAND = 0x26;
const APOSTROPHE = 0x27;
const SLASH = 0x2f;
const LESS = 0x3c;
const EQUALS = 0x3d;
const GREATER = 0x3e;
const QUESTION = 0x3f;
const BRACKET = 0x5d;

const SPACE = codeSet(/[ \t\n]/);
const PLAIN_TEXT = codeSet(/(?![<&\]])[\t\n -\xff]/);
const PLAIN_VALUE = codeSet(/(?![<&"'])[ -\xff]/);

const S = String.raw`[ \t\n]`;
const setting = (name: string, value: string): string => `${S}+${name}${S}*=${S}*(?:"${value}"|'${value}')`;
const XML_DECLARATION = new RegExp(
  String.raw`<\?xml${setting("version", String.raw`1\.\d+`)}(?:${setting("encoding", String.raw`[A-Za-z][\w.-]*`)})?` +
    String.raw`(?:${setting("standalone", "(?:yes|no)")})?${S}*\?>`,
  "y",
);
/** One that declares nothing itself. */
const DOCTYPE = new RegExp(
  String.raw`<!DOCTYPE${S}+[\w.:-]+(?:${S}+(?:SYSTEM|PUBLIC)(?:${S}+(?:"[ !#-~]*"|'[ -&(-~]*')){1,2})?${S}*>`,
  "y",
);

/** In place of an offset: the document is not for the scanner. */
const GIVE_UP = -1;

/**
 * Reads an ordinary document, whose line ends are normalised. It gives undefined for one that is unusual, malformed or
 * too deep, and never says why: that is for the parser, which must give the same tree wherever this gives one.
 */
export function scan(text: string, options: ReadOptions): Tree | undefined {
  return new Scanner(text, options).read();
}

/** Each method takes the offset of a part of the document, and gives the offset after it. */
class Scanner {
  readonly #text: string;
  readonly #codes: Codes;
  readonly #names: Spellings;
  readonly #builder: TreeBuilder;
  readonly #maxDepth: number;
  readonly #open: Spelling[] = [];
  #entities: Entities;

  constructor(text: string, { file, limits, xmlEntitiesOnly }: ReadOptions) {
    this.#text = text;
    this.#codes = Codes.of(text);
    this.#names = new Spellings(text, this.#codes);
    this.#builder = new TreeBuilder({ file, text });
    this.#maxDepth = limits.maxDataDepth;
    this.#entities = xmlEntitiesOnly ? xmlEntity : htmlEntity;
  }

  read(): Tree | undefined {
    const codes = this.#codes;
    const { tree } = this.#builder;
    let at = codes.skip(SPACE, 0);
    XML_DECLARATION.lastIndex = at;
    if (XML_DECLARATION.test(this.#text)) at = codes.skip(SPACE, XML_DECLARATION.lastIndex);
    while (codes.bytes[at] === LESS) {
      at = this.#outerPart(at);
      if (at === GIVE_UP) return undefined;
      at = codes.skip(SPACE, at);
    }
    return at === this.#text.length && tree.root !== NONE ? tree : undefined;
  }

  /** The root element, or something beside it. */
  #outerPart(at: number): number {
    const text = this.#text;
    if (text[at + 1] === "?") return this.#instruction(at);
    if (text.startsWith("<!--", at)) return this.#comment(at);
    if (this.#builder.tree.root !== NONE) return GIVE_UP;
    return text[at + 1] === "!" ? this.#doctype(at) : this.#root(at);
  }

  #root(start: number): number {
    const { bytes } = this.#codes;
    let at = start;
    do {
      if (bytes[at] !== LESS) at = this.#characters(at);
      if (at === GIVE_UP) break;
      const second = bytes[at + 1];
      if (second === SLASH) at = this.#endTag(at);
      else if (second === EXCLAMATION) at = this.#text[at + 2] === "[" ? this.#cdata(at) : this.#comment(at);
      else if (second === QUESTION) at = this.#instruction(at);
      else at = this.#startTag(at);
    } while (at !== GIVE_UP && this.#builder.parent !== DOCUMENT_NODE);
    return at;
  }

  /** Text, up to the next `<`. */
  #characters(start: number): number {
    const end = this.#codes.skip(PLAIN_TEXT, start);
    if (this.#codes.bytes[end] !== LESS) return this.#specialCharacters(start, end);
    this.#builder.sourceText(start, end);
    return end;
  }

  #specialCharacters(start: number, firstSpecial: number): number {
    const codes = this.#codes;
    let end = firstSpecial;
    while (codes.bytes[end] === AMPERSAND || codes.bytes[end] === BRACKET) end = codes.skip(PLAIN_TEXT, end + 1);
    const written = this.#text.slice(start, end);
    if (codes.bytes[end] !== LESS || written.includes("]]>")) return GIVE_UP;
    const text = resolveReferences(written, this.#entities);
    if (text === undefined) return GIVE_UP;
    this.#builder.text(text, text.length === written.length ? start : NONE);
    return end;
  }

  #startTag(start: number): number {
    const name = this.#names.read(start + 1);
    if (name === undefined || this.#open.length >= this.#maxDepth) return GIVE_UP;
    const { bytes } = this.#codes;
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
      this.#open.push(name);
      return end + 1;
    }
    this.#builder.close();
    return bytes[end + 1] === GREATER ? end + 2 : GIVE_UP;
  }

  /** Stops at the tag's `/` or `>`. */
  #attributes(start: number, found: Attribute[]): number {
    const codes = this.#codes;
    const { bytes } = codes;
    for (let end = start; end !== GIVE_UP; ) {
      const at = codes.skip(SPACE, end);
      if (bytes[at] === GREATER || bytes[at] === SLASH) return at;
      const name = at > end ? this.#names.read(at) : undefined;
      if (name === undefined) break;
      const equals = codes.skip(SPACE, at + name.length);
      if (bytes[equals] !== EQUALS) break;
      end = this.#value(codes.skip(SPACE, equals + 1), name.text, found);
    }
    return GIVE_UP;
  }

  #value(at: number, name: string, found: Attribute[]): number {
    const codes = this.#codes;
    const quote = codes.bytes[at];
    if (quote !== QUOTE && quote !== APOSTROPHE) return GIVE_UP;
    const start = at + 1;
    let end = codes.skip(PLAIN_VALUE, start);
    let isVerbatim = true;
    for (let code = codes.bytes[end]; code !== quote; code = codes.bytes[end]) {
      if (code === AMPERSAND || code === TAB || code === LINE_FEED) isVerbatim = false;
      else if (code !== QUOTE && code !== APOSTROPHE) return GIVE_UP;
      end = codes.skip(PLAIN_VALUE, end + 1);
    }
    const written = this.#text.slice(start, end);
    const value = isVerbatim ? written : resolveReferences(written.replace(/[\t\n]/g, " "), this.#entities);
    if (value === undefined) return GIVE_UP;
    found.push({ name, value, start: isVerbatim ? start : undefined });
    return end + 1;
  }

  #endTag(start: number): number {
    const name = this.#open.pop();
    if (name === undefined || !this.#names.standsAt(name, start + 2)) return GIVE_UP;
    const codes = this.#codes;
    let end = start + 2 + name.length;
    if (codes.bytes[end] !== GREATER) end = codes.skip(SPACE, end);
    this.#builder.close();
    return codes.bytes[end] === GREATER ? end + 1 : GIVE_UP;
  }

  #cdata(at: number): number {
    const start = at + "<![CDATA[".length;
    const text = this.#text.startsWith("<![CDATA[", at) ? this.#upTo("]]>", start) : undefined;
    if (text === undefined) return GIVE_UP;
    this.#builder.text(text, start);
    return start + text.length + "]]>".length;
  }

  #comment(at: number): number {
    const start = at + "<!--".length;
    const text = this.#text.startsWith("<!--", at) ? this.#upTo("--", start) : undefined;
    if (text === undefined || !this.#text.startsWith("-->", start + text.length)) return GIVE_UP;
    this.#builder.aside(COMMENT, "", text);
    return start + text.length + "-->".length;
  }

  #instruction(at: number): number {
    const target = this.#names.read(at + 2);
    if (target === undefined || target.text.toLowerCase() === "xml") return GIVE_UP;
    const targetEnd = at + 2 + target.length;
    const start = this.#codes.skip(SPACE, targetEnd);
    const body = this.#upTo("?>", start);
    if (body === undefined || (body !== "" && start === targetEnd)) return GIVE_UP;
    this.#builder.aside(INSTRUCTION, target.text, body);
    return start + body.length + "?>".length;
  }

  #doctype(at: number): number {
    const { tree } = this.#builder;
    DOCTYPE.lastIndex = at;
    if (tree.idAttributes || !DOCTYPE.test(this.#text)) return GIVE_UP;
    tree.idAttributes = new Set();
    // The external DTD, which is never read, may declare them.
    this.#entities = htmlEntity;
    return DOCTYPE.lastIndex;
  }

  /** The text from `start` to `closer`, if that comes and XML allows all that is before it. */
  #upTo(closer: string, start: number): string | undefined {
    const end = this.#text.indexOf(closer, start);
    const text = end < 0 ? undefined : this.#text.slice(start, end);
    return text === undefined || forbiddenCharacter(text) ? undefined : text;
  }
}
