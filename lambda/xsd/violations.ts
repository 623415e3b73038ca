import { SchemaViolation, type Violation } from "../errors.ts";
import { printable } from "../source.ts";
import type { Name } from "../xml/names.ts";
import { DOCUMENT_NODE } from "../xml/nodes.ts";
import type { SchemaModel } from "../xml/schema-model.ts";
import type { Tree } from "../xml/tree.ts";
import type { Verdict } from "./libxml2.ts";

const MAX_VALUE_LENGTH = 80;
const MAX_MESSAGE_LENGTH = 600;
const MAX_ROOTS_NAMED = 5;

/** libxml2's verdict in the terms of the user's file, which may have been JSON or in another encoding. */
export function schemaViolation(verdict: Verdict, tree: Tree, schema: { file: string; model: SchemaModel }): Error {
  const found = verdict.complaints.map(({ route, message }) => {
    const node = route.reduce((parent, index) => tree.elements(parent)[index] ?? parent, DOCUMENT_NODE);
    const isWrongRoot = message.includes("for the validation root");
    return {
      position: tree.position(node),
      element: tree.name(node).qualified || undefined,
      message: isWrongRoot ? wrongRoot(tree.name(node), schema.model) : reword(message, tree.name(node)),
    };
  });
  const violations = found.map(
    ({ position, element, message }): Violation => ({ line: position.line, element, message }),
  );
  const list = violations.map(({ line, element, message }) => `\n  line ${line}, <${element}>: ${message}`);
  const more = verdict.count - violations.length;
  return new SchemaViolation(
    `The data does not match ${schema.file}. Correct the data, or the schema if it is out of date.${list.join("")}` +
      (more > 0 ? `\n  … and ${more.toLocaleString("en-US")} more.` : ""),
    violations,
    found[0]?.position ?? { file: tree.source.file },
  );
}

function wrongRoot(root: Name, model: SchemaModel): string {
  const namesake = model.elements.find(({ name }) => name.local === root.local);
  if (namesake) return `It is in ${namespaceOf(root)}, but the schema expects it in ${namespaceOf(namesake.name)}.`;
  const expected = model.roots.slice(0, MAX_ROOTS_NAMED).map(({ name }) => `<${name.local}>`);
  return `The schema has no such document element. Expected is ${expected.join(" or ") || "none at all"}.`;
}

function namespaceOf({ uri }: Name): string {
  return uri ? `the namespace "${printable(uri)}"` : "no namespace";
}

function reword(message: string, element: Name): string {
  const detail = message
    .replace(/^Element '[^']*'(?:: |, (a))/, (_, initial: string | undefined) => initial?.toUpperCase() ?? "")
    .replace(/(?<=^|\s)'([^']*)'/g, (quoted, value: string) =>
      value.length > MAX_VALUE_LENGTH && !value.startsWith("{") ? `'${value.slice(0, MAX_VALUE_LENGTH)}…'` : quoted,
    )
    .replace(/\[facet '\w+'\] /, "")
    .replace(/the (?:local )?atomic type/, "the type");
  // Namespaces only clutter the message, unless they are what is wrong.
  const expected = /Expected is (?:one of )?\( (.*) \)/.exec(detail)?.[1]?.split(", ") ?? [];
  const isNamespaceWrong =
    detail.startsWith("This element is not expected") &&
    expected.some((name) => name.replace(/^\{.*\}/, "") === element.local);
  const text = isNamespaceWrong
    ? `${detail} This one is in ${namespaceOf(element)}.`
    : detail.replace(/(?<=^|[\s'])\{[^\s{}']+\}(?=\p{L})/gu, "");
  return printable(text.length > MAX_MESSAGE_LENGTH ? `${text.slice(0, MAX_MESSAGE_LENGTH)}…` : text);
}
