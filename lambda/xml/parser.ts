import { SaxesParser } from "saxes";
import { DataError } from "../errors.ts";
import { type Limits, limitExceeded } from "../limits.ts";
import { type Position, positionAt } from "../source.ts";
import { type Attribute, NO_ATTRIBUTES, TreeBuilder } from "./builder.ts";
import { htmlEntity } from "./characters.ts";
import type { FaultClass } from "./decode.ts";
import { Dtd } from "./dtd.ts";
import { explainMalformed } from "./malformed.ts";
import { COMMENT, INSTRUCTION, NONE } from "./nodes.ts";
import type { Tree } from "./tree.ts";

export interface ReadOptions {
  /** The name to give in errors. */
  readonly file: string;
  readonly limits: Limits;
  /** @default DataError */
  readonly Fault?: FaultClass;
  /** Refuses HTML's entities unless there is a DOCTYPE, as other XML parsers will. */
  readonly xmlEntitiesOnly?: boolean;
}

/** Reads any document whose line ends are normalised, or says what is wrong with it. */
export function parse(text: string, options: ReadOptions): Tree {
  return new Reader(text, options).read();
}

// With this many handlers V8 makes a SaxesParser a hash table, which parses five times as slowly. It gives the
// instances of a subclass room for them.
class Parser extends SaxesParser<{ position: false; forceXMLVersion: true; defaultXMLVersion: "1.0" }> {}

/** Connects saxes's events to a tree, applying the DTD and the limits on the way. */
class Reader {
  readonly #text: string;
  readonly #options: ReadOptions;
  readonly #builder: TreeBuilder;
  readonly #parser = new Parser({ position: false, forceXMLVersion: true, defaultXMLVersion: "1.0" });
  /** White space before the declaration, which the parser would refuse. */
  readonly #skipped: number;
  #readUpTo = 0;
  #attributes: Attribute[] | undefined;
  #dtd: Dtd | undefined;
  #inStartTag = false;
  #expandedLength = 0;

  constructor(text: string, options: ReadOptions) {
    this.#text = text;
    this.#options = options;
    this.#builder = new TreeBuilder({ file: options.file, text });
    this.#skipped = Math.max(0, text.search(/[^ \t\n]/));
  }

  read(): Tree {
    const parser = this.#parser;
    parser.on("text", (text) => this.#characters(text));
    parser.on("cdata", (text) => this.#partRead().text(text, this.#readUpTo - "]]>".length - text.length));
    parser.on("opentagstart", () => this.#beginStartTag());
    parser.on("attribute", ({ name, value }) => this.#attribute(name, value));
    parser.on("opentag", ({ name }) => this.#endStartTag(name));
    parser.on("closetag", () => this.#partRead().close());
    parser.on("comment", (text) => this.#partRead().aside(COMMENT, "", text));
    parser.on("processinginstruction", ({ target, body }) => this.#partRead().aside(INSTRUCTION, target, body));
    parser.on("doctype", (doctype) => this.#doctype(doctype));
    parser.on("error", ({ message }) => this.#malformed(message));
    parser.ENTITIES = new Proxy(parser.ENTITIES, { get: (known, name: string) => known[name] ?? this.#entity(name) });
    parser.write(this.#text.slice(this.#skipped)).close();
    return this.#builder.tree;
  }

  // Every reference is longer than its character, so without a DTD the same length means the same text.
  #characters(text: string): void {
    const start = this.#readUpTo;
    this.#readUpTo = this.#offset;
    this.#builder.text(text, !this.#dtd && this.#readUpTo - start === text.length ? start : NONE);
  }

  #beginStartTag(): void {
    this.#inStartTag = true;
  }

  #attribute(name: string, value: string): void {
    const start = this.#offset - value.length;
    const attribute = { name, value, start: this.#text.startsWith(value, start) && start > 0 ? start : undefined };
    if (this.#attributes) this.#attributes.push(attribute);
    else this.#attributes = [attribute];
  }

  #endStartTag(name: string): void {
    const { limits } = this.#options;
    if (this.#builder.depth >= limits.maxDataDepth) {
      throw limitExceeded("The elements nest too deeply", "maxDataDepth", limits, this.#position(this.#readUpTo));
    }
    const written = this.#attributes ?? NO_ATTRIBUTES;
    this.#attributes = undefined;
    this.#inStartTag = false;
    const start = this.#text.lastIndexOf("<", this.#offset);
    this.#partRead().open(name, this.#dtd ? this.#dtd.complete(name, written) : written, start);
  }

  #doctype(doctype: string): void {
    this.#dtd = new Dtd(doctype, {
      invalid: (reason) => this.#fault(reason, this.#offset),
      expanded: (length) => {
        const { limits } = this.#options;
        this.#expandedLength += length;
        if (this.#expandedLength <= limits.maxEntityBytes) return;
        throw limitExceeded("The entities expand too far", "maxEntityBytes", limits, this.#position(this.#offset));
      },
    });
    this.#partRead().tree.idAttributes = this.#dtd.idAttributes;
  }

  #entity(name: string): string | undefined {
    if (this.#dtd) return this.#dtd.expand(name, this.#inStartTag);
    return this.#options.xmlEntitiesOnly ? undefined : htmlEntity(name);
  }

  #malformed(message: string): never {
    const stop = { message, offset: Math.min(this.#offset, this.#text.length - 1), readUpTo: this.#readUpTo };
    const { reason, offset } = explainMalformed(stop, this.#builder);
    throw this.#fault(reason, offset);
  }

  /** The last character that the parser has read. */
  get #offset(): number {
    return this.#skipped + this.#parser.position - 1;
  }

  #partRead(): TreeBuilder {
    this.#readUpTo = this.#offset + 1;
    return this.#builder;
  }

  #position(offset: number): Position {
    return positionAt(this.#builder.tree.source, Math.max(0, offset));
  }

  #fault(reason: string, offset: number): Error {
    return new (this.#options.Fault ?? DataError)(reason, this.#position(offset));
  }
}
