import { quote } from "../source.ts";
import type { Attribute } from "./builder.ts";
import { htmlEntity, numberedCharacter } from "./characters.ts";

export interface DtdFaults {
  invalid(reason: string): Error;
  /** Counts text that the DTD adds to the document, and throws when there is too much. */
  expanded(length: number): void;
}

/** For one element. */
interface AttributeRules {
  readonly types: Map<string, string>;
  readonly defaults: Map<string, string>;
}

const LITERAL = `"[^"]*"|'[^']*'`;
const SUBSET = new RegExp(String.raw`^(?:[^"'[]|${LITERAL})*\[(.*)\]\s*$`, "s");
const PART = new RegExp(String.raw`\s+|<!--.*?-->|<\?.*?\?>|<!([A-Z]+)\s((?:[^"'>]|${LITERAL})*)>`, "sy");
const ENTITY = new RegExp(String.raw`^(%\s+)?(\S+)\s+(?:(${LITERAL})$|SYSTEM|PUBLIC)`);
const ATTRIBUTE = new RegExp(
  String.raw`\s+(\S+)\s+((?:NOTATION\s*)?\([^)]*\)|[A-Z]+)\s+(?:#REQUIRED|#IMPLIED|(?:#FIXED\s+)?(${LITERAL}))`,
  "y",
);
const MAX_ENTITY_NESTING = 64;
const ORDINARY_DEFAULTS = 8;
const BYTES_PER_ATTRIBUTE = 20;

/** The entities and attribute rules in a document's own DOCTYPE. An external DTD is never read. */
export class Dtd {
  readonly idAttributes = new Set<string>();
  readonly #attributes = new Map<string, AttributeRules>();
  /** Null for an external entity. */
  readonly #entities = new Map<string, string | null>();
  readonly #faults: DtdFaults;

  constructor(doctype: string, faults: DtdFaults) {
    this.#faults = faults;
    const subset = SUBSET.exec(doctype)?.[1] ?? "";
    for (let at = 0; at < subset.length; at = PART.lastIndex) {
      PART.lastIndex = at;
      const part = PART.exec(subset);
      if (!part) throw this.#unreadable(subset.slice(at));
      const [whole, keyword, body = ""] = part;
      if (keyword === "ENTITY") this.#declareEntity(body.trim());
      else if (keyword === "ATTLIST") this.#declareAttributes(body.trim());
      else if (keyword && keyword !== "ELEMENT" && keyword !== "NOTATION") throw this.#unreadable(whole);
    }
  }

  /** The text of `&name;`, or undefined if nothing declares it. */
  expand(name: string, inAttribute: boolean, within: readonly string[] = []): string | undefined {
    const value = this.#entities.get(name);
    if (value === undefined) return htmlEntity(name);
    if (value === null) {
      throw this.#faults.invalid(`&${name}; is an external entity, and those are never fetched. Put its text here.`);
    }
    if (within.includes(name) || within.length > MAX_ENTITY_NESTING) {
      throw this.#faults.invalid(`The entity &${name}; refers to itself or nests too deeply. Put its text here.`);
    }
    if (value.includes("<")) {
      throw this.#faults.invalid(`The entity &${name}; holds markup, which is not supported. Put the markup here.`);
    }
    this.#faults.expanded(value.length);
    return this.#expandAll(value, inAttribute, [...within, name]);
  }

  /** An element's attributes, with their defaults added and their types applied. */
  complete(element: string, written: readonly Attribute[]): readonly Attribute[] {
    const rules = this.#attributes.get(element);
    if (!rules) return written;
    const values = new Map(written.map(({ name, value }) => [name, value]));
    for (const [name, value] of rules.defaults) if (!values.has(name)) values.set(name, value);
    // Defaults share their text, so only the nodes count: a few on every row are ordinary, thousands are a bomb.
    this.#faults.expanded(Math.max(0, values.size - written.length - ORDINARY_DEFAULTS) * BYTES_PER_ATTRIBUTE);
    return Array.from(values, ([name, value]) => {
      const keepsSpaces = (rules.types.get(name) ?? "CDATA") === "CDATA";
      return { name, value: keepsSpaces ? value : value.split(" ").filter(Boolean).join(" ") };
    });
  }

  #expandAll(text: string, inAttribute: boolean, within: readonly string[]): string {
    const spaced = inAttribute ? text.replace(/[\t\n\r]/g, " ") : text;
    return spaced.replace(/&(?:([^\s&;]+);)?/g, (reference, name: string | undefined) => {
      const value = name?.startsWith("#") ? this.#character(reference) : this.expand(name ?? "", inAttribute, within);
      if (value !== undefined) return value;
      throw this.#faults.invalid(`The DOCTYPE uses ${quote(reference)}, which is not a declared entity. Declare it.`);
    });
  }

  #character(reference: string): string {
    const character = numberedCharacter(reference.slice(1, -1));
    if (character !== undefined) return character;
    throw this.#faults.invalid(`The DOCTYPE uses ${quote(reference)}, which XML does not allow. Remove it.`);
  }

  #declareEntity(body: string): void {
    const [, parameter, name, literal] = ENTITY.exec(body) ?? [];
    if (name === undefined) throw this.#unreadable(`<!ENTITY ${body}>`);
    if (parameter || this.#entities.has(name)) return;
    const reference = literal?.match(/%[\w.:-]+;/)?.[0];
    if (reference) throw this.#unreadable(reference);
    const value = literal?.slice(1, -1).replace(/&#[^;]*;/g, (character) => this.#character(character));
    this.#entities.set(name, value ?? null);
  }

  #declareAttributes(body: string): void {
    const element = body.split(/\s/, 1).join("");
    const rules: AttributeRules = this.#attributes.get(element) ?? { types: new Map(), defaults: new Map() };
    this.#attributes.set(element, rules);
    for (let at = element.length; at < body.length; at = ATTRIBUTE.lastIndex) {
      ATTRIBUTE.lastIndex = at;
      const [, name, type = "", literal] = ATTRIBUTE.exec(body) ?? [];
      if (name === undefined) throw this.#unreadable(body.slice(at).trim());
      if (rules.types.has(name)) continue;
      if (type === "ID") this.idAttributes.add(`${element} ${name}`);
      rules.types.set(name, type);
      if (literal !== undefined) rules.defaults.set(name, this.#expandAll(literal.slice(1, -1), true, []));
    }
  }

  #unreadable(text: string): Error {
    const reference = /^%[^\s;]+;/.exec(text)?.[0];
    return this.#faults.invalid(
      reference
        ? `The DOCTYPE uses the parameter entity ${reference}, and parameter entities (internal or external) are not ` +
            "supported. Write out what it stands for, or remove it."
        : `The DOCTYPE cannot be read from ${quote(text)}. Correct that declaration, or remove it.`,
    );
  }
}
