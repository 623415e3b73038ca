import { DataError } from "../../errors.ts";
import { type Limits, limitExceeded } from "../../limits.ts";
import { positionAt, quote, type Source } from "../../source.ts";
import { repeatedName, TreeBuilder } from "../builder.ts";
import { forbiddenCharacter } from "../characters.ts";
import { wholeDocument, type XmlData } from "../data.ts";
import { decodeText, type Input, inflate } from "../decode.ts";
import { declaredPrefix, makeName, type Name, XML_NAMESPACE } from "../names.ts";
import { NONE } from "../nodes.ts";
import { type ComplexType, type ElementDeclaration, type SchemaModel, XSD_NAMESPACE } from "../schema-model.ts";
import type { Tree } from "../tree.ts";
import { finder, type Layout, layoutOf } from "./layout.ts";
import { encodeName, isPlainName } from "./names.ts";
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
const TYPE_KEY = "@xsi:type";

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

  #element(member: Member, declaration: ElementDeclaration | undefined, parent?: StartTag, namespace?: string): void {
    const builder = this.#builder;
    if (builder.depth >= this.#limits.maxDataDepth) {
      const at = positionAt(this.#source, member.offset);
      throw limitExceeded("The JSON nests too deeply", "maxDataDepth", this.#limits, at);
    }
    const { attributes, content } = partsOf(member);
    const tag = new StartTag(parent);
    const plainAttributes = attributes.filter((attribute) => !this.#declares(tag, attribute));
    const guestName = namespace === undefined ? undefined : makeName(encodeName(member.key), namespace);
    const name = tag.elementName(member.key, declaration?.name ?? guestName);
    const picked = plainAttributes.find(({ key }) => key === TYPE_KEY);
    const { type, typeName } = typeOf(declaration, picked && this.#text(picked));
    const layout = type && layoutOf(type);
    for (const attribute of plainAttributes) {
      const key = attribute.key.slice(1);
      const attributeName = tag.attributeName(key, layout?.attribute(key)?.name);
      const text = this.#text(attribute);
      const value = attribute === picked && typeName ? tag.typeName(text, typeName) : text;
      tag.attributes.push({ name: attributeName, value });
    }
    this.#refuseRepeats(tag, member);
    builder.open(name, tag.attributes, member.offset);
    for (const child of layout ? inSchemaOrder(content, layout, tag) : content) {
      if (isText(child)) builder.text(this.#text(child), NONE);
      else
        this.#element(
          child,
          layout && (ownElement(child, layout, tag) ?? guest(child, layout, tag)),
          tag,
          layout?.guestNamespace,
        );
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

/** The declared type, unless `@xsi:type` picks one that is derived from it; and the full name of what is picked. */
function typeOf(
  declaration: ElementDeclaration | undefined,
  picked: string | undefined,
): { type: ComplexType | undefined; typeName?: Name | undefined } {
  const declared = declaration?.type();
  const type = declared?.kind === "complex" ? declared : undefined;
  if (!declaration || picked === undefined) return { type };
  const { prefix, local } = makeName(picked, "");
  const named = [
    { type, typeName: declaration.typeName },
    ...(type?.derived() ?? []).map((heir) => ({ type: heir, typeName: heir.name })),
  ];
  return (
    named.find(({ typeName }) => typeName?.qualified === picked) ??
    named.find(({ typeName }) => typeName?.local === local) ?? {
      type,
      typeName: /^xsd?$/.test(prefix) ? makeName(picked, XSD_NAMESPACE) : undefined,
    }
  );
}

/** Beside an xs:any, a key in another namespace is another element, even if its local name is the same. */
function ownElement(member: Member, layout: Layout, parent: StartTag): ElementDeclaration | undefined {
  const element = layout.element(member.key);
  if (!element || !layout.isOpen) return element;
  return (statedNamespace(member, parent) ?? element.name.uri) === element.name.uri ? element : undefined;
}

/** The global element that a key stands for in an xs:any. */
function guest(member: Member, { guests }: Layout, parent: StartTag): ElementDeclaration | undefined {
  const uri = statedNamespace(member, parent);
  const { local } = makeName(member.key, "");
  return guests.find(({ name }) =>
    uri === undefined ? name.qualified === member.key : name.uri === uri && name.local === local,
  );
}

/** The namespace that the JSON gives a key: by a declared prefix, or by an `@xmlns` of its own. */
function statedNamespace({ key, value }: Member, parent: StartTag): string | undefined {
  const { prefix } = makeName(key, "");
  const own =
    typeof value === "string" ? undefined : value.find((part) => part.key === (prefix ? `@xmlns:${prefix}` : "@xmlns"));
  if (typeof own?.value === "string") return own.value;
  return prefix ? parent.uriOf(prefix) : undefined;
}

function inSchemaOrder(content: readonly Member[], layout: Layout, parent: StartTag): Member[] {
  const elements = content.filter((member) => !isText(member));
  const keyOf = (member: Member): string => ownElement(member, layout, parent)?.name.qualified ?? OTHER_KEYS;
  return [...content.filter(isText), ...arrange(elements, keyOf, layout.steps)];
}
