import { escapeXmlAttribute, escapeXmlText } from "../../../../lambda/xml/write.ts";
import { labelOf } from "../../labels.ts";
import type { Choice } from "./choices.ts";
import type { Field } from "./form.ts";
import type { Label } from "./labels.ts";

type Attributes = Readonly<Record<string, string | boolean | undefined>>;

/** The form as the survey template reads it: each path, translation and list of choices is already looked up. */
export function formElement(outline: Field, id: string | undefined): string {
  /** The id of each distinct list, by its lines. Many questions share a list. */
  const lists = new Map<string, string>();

  function listId({ name = "", choices = [] }: Field): string | undefined {
    if (choices.length === 0) return undefined;
    const lines = choices.map(choiceLine).join("\n");
    if (!lists.has(lines)) lists.set(lines, `${name}-${lists.size + 1}`);
    return lists.get(lines);
  }

  function linesOf(field: Field): string[] {
    const { kind, name, type, conditional, repeats, labels, fields } = field;
    const needsLabel = labels.length === 0 && (kind === "question" || repeats);
    const shown = needsLabel ? [{ wording: [labelOf(name ?? "")] }] : labels;
    const attributes = { name, type, choices: listId(field), conditional, repeats };
    return block(kind, attributes, [...shown.map(labelLine), ...fields.flatMap(linesOf)]);
  }

  const title = outline.labels.length > 0 ? outline.labels : [{ wording: [labelOf(id ?? "Form")] }];
  const fields = outline.fields.flatMap(linesOf);
  const choices = [...lists].flatMap(([lines, id]) => block("choices", { id }, lines.split("\n")));
  const form = block("form", { id }, [...title.map(labelLine), ...fields, ...choices]);
  return form.join("\n  ");
}

function choiceLine({ value, labels, conditions }: Choice): string {
  const content = [...labels.map(labelLine), ...conditions.map((condition) => `<${tag("when", condition)}/>`)];
  return `<${tag("choice", { value })}>${content.join("")}</choice>`;
}

function labelLine({ language, wording }: Label): string {
  const parts = wording.map((part) =>
    typeof part === "string" ? escapeXmlText(part) : `<${tag("answer", { of: part.answer })}/>`,
  );
  return `<${tag("label", { lang: language })}>${parts.join("").trim()}</label>`;
}

function block(name: string, attributes: Attributes, lines: readonly string[]): string[] {
  return [`<${tag(name, attributes)}>`, ...lines.map((line) => `  ${line}`), `</${name}>`];
}

function tag(name: string, attributes: Attributes): string {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined && value !== false);
  return [name, ...given.map(([key, value]) => `${key}="${escapeXmlAttribute(String(value))}"`)].join(" ");
}
