import type { BaseIssue } from "valibot";
import { quote } from "../../source.ts";
import { didYouMean } from "../../suggest.ts";

export type KeyPath = readonly (string | number)[];

const KINDS: Readonly<Record<string, string>> = {
  string: "text in double quotes",
  boolean: "true or false, without quotes",
  array: "a list in [ ]",
  record: "an object in { }",
  strict_object: "an object in { }",
  union: "text, or a list of texts",
};

export function pathOf(issue: BaseIssue<unknown>): KeyPath {
  return (issue.path ?? []).map(({ key }) => (typeof key === "number" ? key : String(key)));
}

/** `email.attachments[0].use`. */
export function describePath(path: KeyPath): string {
  return path.map((key, index) => (typeof key === "number" ? `[${key}]` : index > 0 ? `.${key}` : key)).join("");
}

export function isUnknownKey(issue: BaseIssue<unknown>): boolean {
  return issue.type === "strict_object" && issue.expected === "never";
}

/** Says what is wrong, and what would be right, for one issue that `schema` found. */
export function explainIssue(issue: BaseIssue<unknown>, schema: object): string {
  const path = pathOf(issue);
  if (isUnknownKey(issue)) return explainUnknownKey(path, schema);
  const subject = path.length > 0 ? `"${describePath(path)}"` : "The whole value";
  if (issue.type === "strict_object" && issue.received === "undefined") return `${subject} is missing. Add it.`;
  const expected = KINDS[issue.type] ?? issue.expected?.replace(/^\(|\)$/g, "").replaceAll(" | ", " or ");
  const suggestion = typeof issue.input === "string" ? didYouMean(issue.input, choicesOf(issue)) : "";
  return `${subject} must be ${expected}.${suggestion}`;
}

function explainUnknownKey(path: KeyPath, schema: object): string {
  const key = String(path.at(-1));
  const parent = path.slice(0, -1);
  const keys = keysAt(schema, parent);
  const home = keys.find((sibling) => keysAt(schema, [...parent, sibling]).includes(key));
  const isOuter = parent.length > 0 && keysAt(schema, parent.slice(0, -1)).includes(key);
  const unknown = `Unknown key ${quote(key)}${parent.length > 0 ? ` in "${describePath(parent)}"` : ""}.`;
  if (home) return `${unknown} It belongs inside "${home}".`;
  if (isOuter) return `${unknown} It belongs one level further out.`;
  return unknown + (didYouMean(key, keys) || ` The keys are: ${keys.join(", ")}.`);
}

function choicesOf({ type, expected }: BaseIssue<unknown>): string[] {
  return type === "picklist" ? (expected?.match(/\w+/g) ?? []) : [];
}

/** Follows a path through valibot's optional, array, record and object schemas. */
function keysAt(schema: unknown, path: KeyPath): string[] {
  if (!isObject(schema)) return [];
  if (schema.wrapped) return keysAt(schema.wrapped, path);
  const [key, ...rest] = path;
  if (typeof key === "number") return keysAt(schema.item, rest);
  if (schema.type === "record" && key !== undefined) return keysAt(schema.value, rest);
  if (!isObject(schema.entries)) return [];
  return key === undefined ? Object.keys(schema.entries) : keysAt(schema.entries[key], rest);
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}
