import { escapeXmlAttribute, escapeXmlText } from "../../../../lambda/xml/write.ts";
import { labelOf } from "../../labels.ts";
import type { Choice } from "./choices.ts";
import { type Path, pathFrom } from "./elements.ts";
import type { Field, Form } from "./form.ts";
import type { Label } from "./labels.ts";

type Attributes = Readonly<Record<string, string | boolean | undefined>>;
/** Writes the way to another answer. */
type Route = (steps: readonly string[]) => string;

/** The form as the survey template reads it: each path, translation and list of choices is already looked up. */
export function formElement({ outline, instance }: Form, id: string | undefined): string {
  /** The id of each distinct list, by its lines. Many questions share a list. */
  const lists = new Map<string, string>();

  /** Climbs no higher than it must, so that it stays within one turn of a repeat. */
  function routeFrom(here: Path): Route {
    return (steps) => {
      const there = pathFrom(here, steps, instance.name);
      const fork = there.findIndex((name, depth) => name !== here[depth] || depth === there.length - 1);
      return [...here.slice(fork).map(() => ".."), ...there.slice(fork)].join("/");
    };
  }

  function listId({ name = "", choices = [] }: Field, route: Route): string | undefined {
    if (choices.length === 0) return undefined;
    const lines = choices.map((choice) => choiceLine(choice, route)).join("\n");
    if (!lists.has(lines)) lists.set(lines, `${name}-${lists.size + 1}`);
    return lists.get(lines);
  }

  function linesOf(field: Field, above: Path): string[] {
    const { kind, name, type, conditional, repeats, labels, fields } = field;
    const path = name === undefined ? above : [...above, name];
    const route = routeFrom(path);
    const needsLabel = labels.length === 0 && (kind === "question" || repeats);
    const shown = needsLabel ? [{ wording: [labelOf(name ?? "")] }] : labels;
    const attributes = { name, type, choices: listId(field, route), conditional, repeats };
    return block(kind, attributes, [...labelLines(shown, route), ...fields.flatMap((inner) => linesOf(inner, path))]);
  }

  const title = outline.labels.length > 0 ? outline.labels : [{ wording: [labelOf(id ?? "Form")] }];
  const fields = outline.fields.flatMap((field) => linesOf(field, []));
  const choices = [...lists].flatMap(([lines, id]) => block("choices", { id }, lines.split("\n")));
  const form = block("form", { id }, [...labelLines(title, routeFrom([])), ...fields, ...choices]);
  return form.join("\n  ");
}

function choiceLine({ value, labels, conditions }: Choice, route: Route): string {
  const content = [
    ...labelLines(labels, route),
    ...conditions.map(({ of, is }) => `<${tag("when", { of: route(of), is })}/>`),
  ];
  return `<${tag("choice", { value })}>${content.join("")}</choice>`;
}

function labelLines(labels: readonly Label[], route: Route): string[] {
  return labels.map(({ language, wording }) => {
    const parts = wording.map((part) =>
      typeof part === "string" ? escapeXmlText(part) : `<${tag("answer", { of: route(part.answer) })}/>`,
    );
    return `<${tag("label", { lang: language })}>${parts.join("").trim()}</label>`;
  });
}

function block(name: string, attributes: Attributes, lines: readonly string[]): string[] {
  return [`<${tag(name, attributes)}>`, ...lines.map((line) => `  ${line}`), `</${name}>`];
}

function tag(name: string, attributes: Attributes): string {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined && value !== false);
  return [name, ...given.map(([key, value]) => `${key}="${escapeXmlAttribute(String(value))}"`)].join(" ");
}
