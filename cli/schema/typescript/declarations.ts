import {
  type AttributeDeclaration,
  type ComplexType,
  type ElementDeclaration,
  guestsOf,
  hasWildcard,
  type SimpleType,
  XSD_NAMESPACE,
} from "../../../lambda/xml/schema-model.ts";
import { type Choice, canBeEmpty, type Key, type Keys, keysOf, namesOf } from "./keys.ts";
import { scalarType, uncheckedRules, valueType } from "./scalars.ts";
import { comment, grouped, Identifiers, indent, literal, objectOf, propertyName, unionOf } from "./syntax.ts";

/** Names that the generated module uses itself. */
const RESERVED = [
  "XmlDocument",
  "XmlLayout",
  "XmlStep",
  "XmlScope",
  "Array",
  "Error",
  "JSON",
  "Map",
  "RegExp",
  "Infinity",
  "Number",
  "Object",
  "Record",
  "String",
];

/** Writes a TypeScript type for each schema type that the document elements lead to. */
export class Declarations {
  /** Every type that has been given a name, and so must be declared. */
  readonly names = new Map<ComplexType | SimpleType, string>();
  /** What the types cannot say about the structure. */
  readonly gaps = new Set<string>();
  readonly #identifiers = new Identifiers(RESERVED);

  /** Declares all the types that `rootType` has named, and those that they name in turn. */
  write(): string[] {
    const written: string[] = [];
    for (const [type, name] of this.names) {
      written.push(type.kind === "simple" ? this.#simpleType(type, name) : this.#complexType(type, name));
    }
    return written;
  }

  /** Only an object names the document element, so there text cannot stand alone. */
  rootType(root: ElementDeclaration): string {
    const type = root.type();
    const text = type.kind === "simple" ? [`{ "#text": ${this.#scalar(type, root.fixed)} }`] : [];
    return unionOf([...text, ...this.#objectForms(root, "")]);
  }

  /** The types of an element that is given as its text alone. */
  #textForms(element: ElementDeclaration): string[] {
    const type = element.type();
    if (type.kind === "simple") return [this.#scalar(type, element.fixed)];
    if (type.abstract || type.attributes.some(({ required }) => required)) return [];
    if (type.text) return [this.#scalar(type.text, element.fixed)];
    return type.mixed && canBeEmpty(type.content) ? ["string"] : [];
  }

  /** The types of an element that is given as an object. `owner` helps to name an anonymous type. */
  #objectForms(element: ElementDeclaration, owner: string): string[] {
    const { local } = element.name;
    for (const constraint of element.constraints) this.gaps.add(`${local}: ${constraint}`);
    const type = element.type();
    const own = typeSpellings(element).map(literal);
    const ownKey = `"@xsi:type"?: ${unionOf(own)}`;
    const nil = element.nillable ? [this.#nil(type, own.length > 0 ? [`${ownKey};`] : [])] : [];
    if (type.kind === "simple") {
      return own.length === 0 ? nil : [`{ ${ownKey}; "#text": ${this.#scalar(type, element.fixed)} }`, ...nil];
    }
    const declared = type.abstract ? [] : [this.#nameOf(type, local, `${owner} ${local}`)];
    const derived = pickableTypes(type).map(
      (heir) => `({ "@xsi:type": ${literal(heir.name?.qualified ?? "")} } & ${this.#nameOf(heir)})`,
    );
    // xs:anyType takes any key already, and any type.
    if (!type.name) return [...declared, ...nil];
    return [...declared.map((name) => `({ ${ownKey} } & ${name})`), ...derived, ...nil];
  }

  #nameOf(type: ComplexType | SimpleType, ...fallbacks: string[]): string {
    const { name } = type;
    const candidates = name ? [name.local, name.qualified, `${name.qualified} Type`] : fallbacks;
    const identifier = this.names.get(type) ?? this.#identifiers.claim(...candidates);
    this.names.set(type, identifier);
    return identifier;
  }

  #scalar(type: SimpleType, fixed?: string): string {
    if (fixed !== undefined) return valueType(fixed, type);
    return type.name ? this.#nameOf(type) : scalarType(type, (member) => this.#scalar(member));
  }

  #nil(type: ComplexType | SimpleType, typeKey: readonly string[]): string {
    const attributes = type.kind === "complex" ? type.attributes.map((attribute) => this.#attribute(attribute)) : [];
    return objectOf(['"@xsi:nil": true;', ...typeKey, ...attributes]);
  }

  #simpleType(type: SimpleType, name: string): string {
    const definition = scalarType(type, (member) => this.#scalar(member));
    return `${comment(type.documentation, unchecked(uncheckedRules(type)))}export type ${name} = ${definition};`;
  }

  #complexType(type: ComplexType, name: string): string {
    const report = (gap: string): void => void this.gaps.add(`${name}: ${gap}`);
    if (hasWildcard(type.content)) report("which other elements it may hold (xs:any, xs:anyType): any key is accepted");
    if (type.anyAttribute) report("attributes that the schema does not name (xs:anyAttribute)");
    if (type.mixed) report('text between elements (mixed content): "#text" is written first');
    const own = type.attributes.map((attribute) => this.#attribute(attribute));
    if (type.text) own.push(`${comment(unchecked(inlineRules(type.text)))}"#text": ${this.#scalar(type.text)};`);
    // Only xs:anyType takes an xsi:type that makes its text a number or a boolean.
    else if (type.mixed)
      own.push(`"#text"?: ${type.anyAttribute && !type.name ? "string | number | boolean" : "string"};`);
    if (hasWildcard(type.content)) own.push("[other: string]: unknown;");
    // The writer needs the layouts of what may stand in an xs:any.
    for (const guest of guestsOf(type)) this.#objectForms(guest, "");
    const keys = keysOf(type.content, report);
    const body = this.#object(keys, name, own);
    const isInterface = keys.choices.length === 0 && body.startsWith("{");
    return `${comment(type.documentation)}export ${isInterface ? `interface ${name} ${body}` : `type ${name} = ${body};`}`;
  }

  #object({ plain, choices }: Keys, owner: string, others: readonly string[]): string {
    const members = [...others, ...plain.map((key) => this.#property(key, owner))];
    const parts = choices.map((choice) => this.#choice(choice, owner));
    return [...(members.length > 0 ? [objectOf(members)] : []), ...parts].join(" & ") || "Record<never, never>";
  }

  #choice({ branches, names }: Choice, owner: string): string {
    const cases = branches.map((branch) => {
      const own = namesOf(branch);
      const forbidden = names.filter((name) => !own.includes(name)).map((name) => `${propertyName(name)}?: never;`);
      return indent(`| ${this.#object(branch, owner, forbidden)}`);
    });
    return `(\n${cases.join("\n")}\n)`;
  }

  #property({ element, min, max }: Key, owner: string): string {
    const type = element.type();
    const one = unionOf([...this.#textForms(element), ...this.#objectForms(element, owner)]);
    const counts = max > 1 ? [min > 0 && `at least ${min}`, max < Infinity && `at most ${max}`] : [];
    const rules = [...counts.filter((count) => count !== false), ...(type.kind === "simple" ? inlineRules(type) : [])];
    const key = propertyName(element.name.qualified) + (min === 0 ? "?" : "");
    return `${comment(element.documentation, unchecked(rules))}${key}: ${max > 1 ? `${grouped(one)}[]` : one};`;
  }

  #attribute({ name, type, required, fixed, documentation }: AttributeDeclaration): string {
    const key = literal(`@${name.qualified}`) + (required ? "" : "?");
    return `${comment(documentation, unchecked(inlineRules(type)))}${key}: ${this.#scalar(type, fixed)};`;
  }
}

/** The types that a document may pick with xsi:type. Libraries such as UBL derive hundreds from each text type. */
export function pickableTypes(type: ComplexType): ComplexType[] {
  return type.text && !type.abstract ? [] : type.derived().filter(({ abstract }) => !abstract);
}

/** The values of xsi:type that name an element's declared type. */
function typeSpellings({ name, typeName }: ElementDeclaration): string[] {
  if (!typeName) return [];
  if (typeName.uri === XSD_NAMESPACE) return [typeName.qualified, `xsd:${typeName.local}`];
  return name.prefix === "" && name.uri === typeName.uri ? [typeName.qualified, typeName.local] : [typeName.qualified];
}

/** A named type states its rules where it is declared. */
function inlineRules(type: SimpleType): string[] {
  return type.name ? [] : uncheckedRules(type);
}

function unchecked(rules: readonly string[]): string | undefined {
  return rules.length === 0 ? undefined : `Unchecked: ${rules.join("; ")}.`;
}
