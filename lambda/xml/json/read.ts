import { DataError } from "../../errors.ts";
import { type Limits, limitExceeded } from "../../limits.ts";
import { positionAt, quote, type Source } from "../../source.ts";
import { repeatedName, TreeBuilder } from "../builder.ts";
import { forbiddenCharacter } from "../characters.ts";
import { wholeDocument, type XmlData } from "../data.ts";
import { decodeText, type Input, inflate } from "../decode.ts";
import { declaredPrefix, makeName, XML_NAMESPACE } from "../names.ts";
import type { ComplexType, ElementDeclaration, SchemaModel } from "../schema-model.ts";
import { NONE, type Tree } from "../tree.ts";
import { finder, type Layout, layoutOf } from "./layout.ts";
import { isPlainName } from "./names.ts";
import { arrange, OTHER_KEYS } from "./order.ts";
import { type Member, parseJson } from "./parse.ts";
import { StartTag } from "./scope.ts";

export interface JsonOptions {
  /** The name to give in errors. */
  readonly file: string;
  readonly limits: Limits;
  /** Supplies the order of elements, and their namespaces. */
  readonly model?: SchemaModel | undefined;
}

const DEFAULT_ROOT = "data";
/** The element for each value of an array that has no key of its own. */
const ITEM = "item";
const TEXT_KEY = "#text";

/** Reads JSON as XML. Positions in the tree are positions in the JSON. */
export function readJson(input: Input, { file, limits, model }: JsonOptions): XmlData {
  const source = { file, text: decodeText(inflate(input, file, limits), file) };
  const root = documentElement(parseJson(source, limits));
  return wholeDocument(new Converter(source, limits).convert(root, model));
}

function documentElement({ member, keys }: ReturnType<typeof parseJson>): Member {
  const [only] = keys === 1 && typeof member.value !== "string" ? member.value : [];
  return only && typeof only.value !== "string" && !only.isArray ? only : { ...member, key: DEFAULT_ROOT };
}

class Converter {
  readonly #source: Source;
  readonly #limits: Limits;
  readonly #builder: TreeBuilder;

  constructor(source: Source, limits: Limits) {
    this.#source = source;
    this.#limits = limits;
    this.#builder = new TreeBuilder(source);
  }

  convert(root: Member, model: SchemaModel | undefined): Tree {
    this.#element(root, finder(model?.elements ?? [])(root.key));
    return this.#builder.tree;
  }

  #element(member: Member, declaration: ElementDeclaration | undefined, parent?: StartTag): void {
    const builder = this.#builder;
    if (builder.depth >= this.#limits.maxDataDepth) {
      const at = positionAt(this.#source, member.offset);
      throw limitExceeded("The JSON nests too deeply", "maxDataDepth", this.#limits, at);
    }
    const { attributes, content } = partsOf(member);
    const tag = new StartTag(parent);
    const plainAttributes = attributes.filter((attribute) => !this.#declares(tag, attribute));
    const name = tag.elementName(member.key, declaration?.name);
    const type = complexTypeOf(declaration, plainAttributes, tag);
    const layout = type && layoutOf(type);
    for (const attribute of plainAttributes) {
      const key = attribute.key.slice(1);
      const attributeName = tag.attributeName(key, layout?.attribute(key)?.name);
      tag.attributes.push({ name: attributeName, value: this.#text(attribute) });
    }
    this.#refuseRepeats(tag, member);
    builder.open(name, tag.attributes, member.offset);
    for (const child of layout ? inSchemaOrder(content, layout) : content) {
      if (isText(child)) builder.text(this.#text(child), NONE);
      else this.#element(child, layout?.element(child.key), tag);
    }
    builder.close();
  }

  #declares(tag: StartTag, attribute: Member): boolean {
    const prefix = declaredPrefix(attribute.key.slice(1));
    if (prefix === undefined) return false;
    const isAllowed = (prefix === "xml") === (attribute.value === XML_NAMESPACE);
    const isValid = isAllowed && (attribute.key === "@xmlns" || (isPlainName(prefix) && attribute.value !== ""));
    if (isValid) tag.declare(prefix, this.#text(attribute));
    return isValid;
  }

  #refuseRepeats({ attributes }: StartTag, owner: Member): void {
    const repeated = repeatedName(attributes);
    if (!repeated) return;
    const reason = `${quote(owner.key)} has the attribute ${quote(`@${repeated}`)} twice. Remove one.`;
    throw new DataError(reason, positionAt(this.#source, owner.offset));
  }

  #text({ value, offset }: Member): string {
    const text = typeof value === "string" ? value : "";
    const forbidden = forbiddenCharacter(text);
    if (forbidden === undefined) return text;
    const reason = `This value holds the character ${forbidden}, which XML cannot hold. Remove it where the data is made.`;
    throw new DataError(reason, positionAt(this.#source, offset));
  }
}

/** An element's attributes, and its text and child elements with each array spread out. */
function partsOf(member: Member): { attributes: Member[]; content: Member[] } {
  const { value, isArray } = member;
  if (typeof value === "string") return { attributes: [], content: [{ ...member, key: TEXT_KEY }] };
  if (isArray) return { attributes: [], content: value.map((item) => ({ ...item, key: ITEM })) };
  const isAttribute = (part: Member): boolean => part.key.startsWith("@") && typeof part.value === "string";
  const content = value.filter((part) => !isAttribute(part)).flatMap(spread);
  return { attributes: value.filter(isAttribute), content };
}

function spread(member: Member): Member[] {
  const { key, value, isArray } = member;
  return isArray && typeof value !== "string" ? value.map((item) => ({ ...item, key })) : [member];
}

function isText({ key, value }: Member): boolean {
  return key === TEXT_KEY && typeof value === "string";
}

/** The declared type, unless `@xsi:type` picks one that is derived from it. */
function complexTypeOf(
  declaration: ElementDeclaration | undefined,
  attributes: readonly Member[],
  tag: StartTag,
): ComplexType | undefined {
  const declared = declaration?.type();
  if (declared?.kind !== "complex") return undefined;
  const picked = attributes.find(({ key }) => key === "@xsi:type")?.value;
  if (typeof picked !== "string") return declared;
  const type = [declared, ...declared.derived()].find(({ name }) => name?.local === makeName(picked, "").local);
  // The value is itself a name, whose prefix needs declaring.
  tag.spell(picked, type?.name);
  return type ?? declared;
}

function inSchemaOrder(content: readonly Member[], layout: Layout): Member[] {
  const elements = content.filter((member) => !isText(member));
  const keyOf = ({ key }: Member): string => layout.element(key)?.name.qualified ?? OTHER_KEYS;
  return [...content.filter(isText), ...arrange(elements, keyOf, layout.steps)];
}
