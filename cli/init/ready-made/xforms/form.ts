import { DataError } from "../../../../lambda/errors.ts";
import { type Choice, choicesOf } from "./choices.ts";
import { childNamed, childrenNamed, descendantsNamed, type Element, type Path, pathFrom, stepsOf } from "./elements.ts";
import { type Label, Labels, literal } from "./labels.ts";

/** A question, or what holds questions. A section is a group that only the form has, and no element of the data. */
export interface Field {
  readonly kind: "question" | "group" | "section";
  readonly name?: string;
  labels: readonly Label[];
  readonly fields: Field[];
  readonly type?: string;
  readonly choices?: readonly Choice[];
  /** Not everybody can answer it, so a blank is not worth showing. */
  readonly conditional?: boolean;
  repeats?: boolean;
}

export interface Form {
  readonly outline: Field;
  /** The blank submission. */
  readonly instance: Element;
  readonly languages: readonly string[];
  /** The paths of the controls that could not be followed. */
  readonly unplaced: readonly string[];
}

const CHOICE_CONTROLS = ["select1", "select", "rank"];
const CONTROLS = [...CHOICE_CONTROLS, "input", "textarea", "secret", "range", "upload", "trigger"];

/** Reads an XForms definition, ODK's or the W3C's. */
export function readForm(document: Element, file: string): Form {
  const [model] = descendantsNamed(document, "model");
  const instance = childNamed(model, "instance")?.children[0];
  if (!model || !instance) {
    throw new DataError(
      "This is not an XForms definition: it has no <model> with an <instance>. Download the form as XML, not as XLSForm.",
      { file },
    );
  }
  const reader = new BodyReader(model, instance.name, literal(descendantsNamed(document, "title")[0]));
  reader.read(childNamed(document, "body") ?? document, [], undefined);
  return { outline: reader.outline, instance, languages: reader.labels.languages, unplaced: reader.unplaced };
}

interface Section {
  readonly field: Field;
  /** The path of the group that it lies in. */
  readonly within: string;
}

class BodyReader {
  readonly outline: Field;
  readonly labels: Labels;
  readonly unplaced: string[] = [];
  readonly #model: Element;
  readonly #rootName: string;
  readonly #fields = new Map<string, Field>();
  readonly #binds = new Map<string, Element["attributes"]>();
  readonly #pathsByBindId = new Map<string, Path>();

  constructor(model: Element, rootName: string, title: readonly Label[]) {
    this.#model = model;
    this.#rootName = rootName;
    this.labels = new Labels(model);
    this.outline = { kind: "group", labels: title, fields: [] };
    this.#fields.set("", this.outline);
    this.#readBinds(model, []);
  }

  read(parent: Element, context: Path, section: Section | undefined): void {
    for (const element of parent.children) {
      const isControl = CONTROLS.includes(element.name);
      const path = this.#pathOf(element, context);
      if (isControl && path?.length) this.#readControl(element, path, section);
      else if (isControl) this.#skip(element);
      else if (element.name === "group" || element.name === "repeat") this.#readGroup(element, path, context, section);
      else this.read(element, context, section);
    }
  }

  #readControl(control: Element, path: Path, section: Section | undefined): void {
    const bind = this.#binds.get(path.join("/")) ?? {};
    const hasChoices = CHOICE_CONTROLS.includes(control.name);
    const type = hasChoices || control.name === "secret" ? control.name : (bind.type?.replace(/.*:/, "") ?? "string");
    this.#place(path, section, {
      kind: "question",
      labels: this.labels.of(control),
      type,
      conditional: bind.relevant !== undefined || bind.readonly?.startsWith("true") === true,
      ...(hasChoices && { choices: choicesOf(control, this.#model, this.labels) }),
    });
  }

  #readGroup(element: Element, ownPath: Path | undefined, context: Path, section: Section | undefined): void {
    const labels = this.labels.of(element);
    // A repeat's label is written on a group around it.
    const [only, ...others] = element.children.filter(({ name }) => name !== "label" && name !== "hint");
    const path = only?.name === "repeat" && others.length === 0 ? (ownPath ?? this.#pathOf(only, context)) : ownPath;
    if (!path?.length || (element.name === "group" && path.join("/") === context.join("/") && this.#isLabelled(path))) {
      const inner: Section = { field: { kind: "section", labels, fields: [] }, within: context.join("/") };
      this.read(element, context, labels.length > 0 ? inner : section);
      return;
    }
    const group = this.#place(path, section, { kind: "group", labels });
    if (group.labels.length === 0) group.labels = labels;
    if (element.name === "repeat") group.repeats = true;
    // Inside <group ref="a">, forms write <repeat nodeset="a"> as often as the full path.
    const isRepeatedName = only?.name === "repeat" && only.attributes.nodeset === element.attributes.ref;
    this.read(element, ownPath && !isRepeatedName ? ownPath : context, section);
  }

  #isLabelled(path: Path): boolean {
    return Boolean(this.#fields.get(path.join("/"))?.labels.length);
  }

  /** The field at the path, which is added, with the groups above it, unless it is there. */
  #place(path: Path, section: Section | undefined, description: Omit<Field, "fields">): Field {
    const known = this.#fields.get(path.join("/"));
    if (known) return known;
    const above = path.slice(0, -1);
    const group = this.#place(above, section, { kind: "group", labels: [] });
    const holder = section?.within === above.join("/") ? section.field : group;
    if (holder !== group && holder.fields.length === 0) group.fields.push(holder);
    const field = { ...description, name: path.at(-1) ?? "", fields: [] };
    holder.fields.push(field);
    this.#fields.set(path.join("/"), field);
    return field;
  }

  #skip({ attributes }: Element): void {
    const written = attributes.ref ?? attributes.bind;
    if (written) this.unplaced.push(written.trim());
  }

  #readBinds(parent: Element, context: Path): void {
    for (const bind of childrenNamed(parent, "bind")) {
      const path = this.#pathOf(bind, context);
      if (!path) continue;
      this.#binds.set(path.join("/"), { ...this.#binds.get(path.join("/")), ...bind.attributes });
      if (bind.attributes.id) this.#pathsByBindId.set(bind.attributes.id, path);
      this.#readBinds(bind, path);
    }
  }

  #pathOf({ attributes }: Element, context: Path): Path | undefined {
    if (attributes.bind) return this.#pathsByBindId.get(attributes.bind);
    const written = attributes.ref ?? attributes.nodeset;
    const steps = written?.trim() ? stepsOf(written) : undefined;
    return steps && pathFrom(context, steps, this.#rootName);
  }
}
