import type { Attribute } from "../builder.ts";
import { makeName, type Name, XML_NAMESPACE, XSI_NAMESPACE } from "../names.ts";
import { encodeName, isPlainName } from "./names.ts";

/** The attributes of one element, with the namespace declarations that its names turn out to need. */
export class StartTag {
  readonly attributes: Attribute[] = [];
  readonly #parent: StartTag | undefined;
  /** Prefixes ("" for the default namespace) and the namespaces that they stand for. */
  #declared: Map<string, string> | undefined;

  constructor(parent: StartTag | undefined) {
    this.#parent = parent;
  }

  declare(prefix: string, uri: string): void {
    this.#declared ??= new Map();
    this.#declared.set(prefix, uri);
    this.attributes.push({ name: prefix ? `xmlns:${prefix}` : "xmlns", value: uri });
  }

  /** The element's name. `wanted` is the schema's name for it, which gives a namespace that the JSON leaves open. */
  elementName(key: string, wanted: Name | undefined): string {
    const hasNoPrefix = !key.includes(":");
    if (wanted && hasNoPrefix && !this.#declared?.has("") && (this.uriOf("") ?? "") !== wanted.uri) {
      this.declare("", wanted.uri);
    }
    return this.spell(key, wanted);
  }

  attributeName(key: string, wanted: Name | undefined): string {
    return this.spell(wanted?.uri && !key.includes(":") ? wanted.qualified : key, wanted);
  }

  /** A colon marks a prefix only if the JSON or the schema says what it stands for. */
  spell(key: string, wanted: Name | undefined): string {
    const { prefix, local } = makeName(key, "");
    if (prefix === "") return wanted?.local === key ? key : encodeName(key);
    if (!isPlainName(prefix) || !isPlainName(local)) return encodeName(key);
    const implied = prefix === "xsi" ? XSI_NAMESPACE : wanted?.uri;
    if (this.uriOf(prefix) === undefined && implied) this.declare(prefix, implied);
    return this.uriOf(prefix) === undefined ? encodeName(key) : key;
  }

  /** The value for an xsi:type that means `type`. It is itself a name, so its namespace must be in scope. */
  typeName(written: string, type: Name): string {
    const { prefix } = makeName(written, "");
    if (prefix !== "") this.spell(written, type);
    if (prefix !== "" || type.uri === "" || this.uriOf("") === type.uri) return written;
    return this.spell(type.qualified, type);
  }

  uriOf(prefix: string): string | undefined {
    if (prefix === "xml") return XML_NAMESPACE;
    return this.#declared?.get(prefix) ?? this.#parent?.uriOf(prefix);
  }
}
