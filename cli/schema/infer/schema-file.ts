import type { Name } from "../../../lambda/xml/names.ts";
import { XSD_NAMESPACE } from "../../../lambda/xml/schema-model.ts";
import { escapeXmlAttribute } from "../../../lambda/xml/write.ts";
import type { AttributeProfile, ChildProfile, Profile } from "./profile.ts";
import type { Survey } from "./survey.ts";

type Attributes = Readonly<Record<string, string | false | undefined>>;
type Lines = readonly string[];

/** Where the schema of a namespace is, and what the other files call it. */
export interface SchemaPlace {
  readonly uri: string;
  readonly prefix: string;
  readonly file: string;
}

/** Writes the XSD of one namespace. */
export class SchemaFile {
  readonly #survey: Survey;
  readonly #namespace: string;
  readonly #places: readonly SchemaPlace[];

  constructor(survey: Survey, namespace: string, places: readonly SchemaPlace[]) {
    this.#survey = survey;
    this.#namespace = namespace;
    this.#places = places;
  }

  write(): string {
    const survey = this.#survey;
    const own = <T extends { name: Name }>(all: Map<string, T>): T[] =>
      [...all.values()].filter(({ name }) => name.uri === this.#namespace);
    const others = this.#places.filter(({ uri }) => uri !== this.#namespace);
    const prefixes = this.#places.filter(({ uri }) => uri).map(({ prefix, uri }) => [`xmlns:${prefix}`, uri]);
    const attributes = {
      "xmlns:xs": XSD_NAMESPACE,
      ...Object.fromEntries(prefixes),
      targetNamespace: this.#namespace,
      elementFormDefault: this.#namespace && "qualified",
    };
    const schema = tag("schema", attributes, [
      ...others.flatMap(({ uri, file }) => tag("import", { namespace: uri, schemaLocation: file })),
      ...own(survey.elements).flatMap((profile) => this.#element(profile, {})),
      ...own(survey.types).flatMap((profile) => this.#complexType(profile, profile.name.local)),
      ...own(survey.attributes).flatMap(({ name, type }) => tag("attribute", { name: name.local, type: `xs:${type}` })),
    ]);
    return ['<?xml version="1.0" encoding="UTF-8"?>', ...schema, ""].join("\n");
  }

  #element(profile: Profile, occurs: Attributes): Lines {
    const { name, isTyped } = profile;
    const isSimple = profile.children.size === 0 && profile.attributes.size === 0;
    const attributes = {
      name: name.local,
      type: isTyped ? "xs:anyType" : isSimple && `xs:${profile.textType ?? "string"}`,
      form: name.uri !== this.#namespace && "unqualified",
      nillable: profile.nillable && "true",
      ...occurs,
    };
    return tag("element", attributes, isTyped || isSimple ? [] : this.#complexType(profile));
  }

  #complexType(profile: Profile, name?: string): Lines {
    const attributes = this.#attributes(profile);
    if (profile.children.size > 0) {
      return tag("complexType", { name, mixed: profile.hasText && "true" }, [...this.#content(profile), ...attributes]);
    }
    if (profile.isEmpty && profile.filled > 0) return tag("complexType", { name }, attributes);
    const extension = tag("extension", { base: `xs:${profile.textType ?? "string"}` }, attributes);
    return tag("complexType", { name }, tag("simpleContent", {}, extension));
  }

  #content(profile: Profile): Lines {
    const children = [...profile.children.values()];
    const runs = runsOf(children);
    const isOptional = ({ parents }: ChildProfile): boolean => parents < profile.filled;
    const counted = (child: ChildProfile): Lines =>
      this.#child(child, { minOccurs: isOptional(child) && "0", maxOccurs: child.repeats && "unbounded" });
    if (runs.length < children.length && children.every((child) => child.profile && !child.repeats)) {
      return tag("all", {}, children.flatMap(counted));
    }
    const particles = runs.flatMap((run) => {
      if (run.length === 1) return run.flatMap(counted);
      const branches = run.flatMap((child) => this.#child(child, {}));
      return tag("choice", { minOccurs: run.every(isOptional) && "0", maxOccurs: "unbounded" }, branches);
    });
    return tag("sequence", {}, particles);
  }

  #child({ uri, profile }: ChildProfile, occurs: Attributes): Lines {
    if (!profile) return tag("any", { namespace: uri, processContents: "skip", ...occurs });
    if (!this.#survey.isGlobal(profile)) return this.#element(profile, occurs);
    return tag("element", { ref: this.#reference(profile.name), ...occurs });
  }

  #attributes(profile: Profile): Lines {
    const all = [...profile.attributes.values()];
    const isDescribed = ({ name }: AttributeProfile): boolean => name.uri === "" || this.#survey.describes(name.uri);
    const declarations = all.filter(isDescribed).flatMap(({ name, type, count }) => {
      const use = count === profile.count && "required";
      if (name.uri !== "") return tag("attribute", { ref: this.#reference(name), use });
      return tag("attribute", { name: name.local, type: `xs:${type}`, use });
    });
    const namespace = [...new Set(all.filter((each) => !isDescribed(each)).map(({ name }) => name.uri))].join(" ");
    return [...declarations, ...(namespace ? tag("anyAttribute", { namespace, processContents: "skip" }) : [])];
  }

  #reference({ uri, local }: Name): string {
    return uri === "" ? local : `${this.#places.find((place) => place.uri === uri)?.prefix}:${local}`;
  }
}

/** Attributes without a value are left out. */
function tag(name: string, attributes: Attributes, content: Lines = []): Lines {
  const written = Object.entries(attributes).map(([key, value]) =>
    value ? ` ${key}="${escapeXmlAttribute(value)}"` : "",
  );
  const start = `<xs:${name}${written.join("")}`;
  return content.length === 0 ? [`${start}/>`] : [`${start}>`, ...content.map((line) => `  ${line}`), `</xs:${name}>`];
}

/**
 * An order that all the samples keep. Children that were seen both before and after one another share a run.
 * Runs are the strongly connected components of "comes after", by Tarjan's algorithm, which gives earlier ones first.
 */
function runsOf(children: readonly ChildProfile[]): ChildProfile[][] {
  const runs: ChildProfile[][] = [];
  const stack: ChildProfile[] = [];
  const depths = new Map<ChildProfile, number>();
  const visit = (child: ChildProfile): number => {
    const depth = stack.push(child) - 1;
    depths.set(child, depth);
    let lowest = depth;
    for (const earlier of child.after) lowest = Math.min(lowest, depths.get(earlier) ?? visit(earlier));
    if (lowest < depth) return lowest;
    const run = new Set(stack.splice(depth));
    for (const member of run) depths.set(member, Infinity);
    runs.push(run.size === 1 ? [child] : children.filter((each) => run.has(each)));
    return Infinity;
  };
  for (const child of children) if (!depths.has(child)) visit(child);
  return runs;
}
