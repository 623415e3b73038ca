import {
  findNodeAtLocation,
  getNodeValue,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from "jsonc-parser";
import * as v from "valibot";
import { TemplateError } from "../../errors.ts";
import { positionAt, quote, type Source } from "../../source.ts";
import { decodeText, type Input } from "../../xml/decode.ts";
import { describePath, explainIssue, isUnknownKey, type KeyPath, pathOf } from "./issues.ts";
import { type Manifest, manifestSchema } from "./schema.ts";

export interface ManifestFile {
  readonly manifest: Manifest;
  /** Where the text of a field starts. */
  placeOf(path: KeyPath): { readonly source: Source; readonly offset: number };
}

const SYNTAX_FAULTS: Readonly<Record<string, string>> = {
  CommaExpected: "A comma is missing before this.",
  ColonExpected: "A colon is missing after the key.",
  CloseBraceExpected: 'A "}" is missing.',
  CloseBracketExpected: 'A "]" is missing.',
  EndOfFileExpected: 'Nothing may follow the last "}".',
  InvalidCommentToken: "JSON has no comments. Remove this one.",
  InvalidEscapeCharacter: "A backslash in JSON text must be doubled.",
  UnexpectedEndOfString: "This text lacks its closing quote. It must end on the line where it starts.",
  InvalidCharacter: "This text holds a tab or another control character. Remove it.",
};

export function readManifest(input: Input, file: string): ManifestFile {
  const source = { file, text: decodeText(input, file, TemplateError) };
  const root = parseJson(source);
  refuseRepeatedKeys(root, source);
  refuseListsForObjects(root, source);
  refuseReservedNames(root, source);
  const result = v.safeParse(manifestSchema, getNodeValue(root));
  if (!result.success) {
    const [issue] = result.issues;
    const node = findNodeAtLocation(root, [...pathOf(issue)]) ?? root;
    const { offset } = (isUnknownKey(issue) && node.parent) || node;
    throw new TemplateError(explainIssue(issue, manifestSchema), positionAt(source, offset));
  }
  const placeOf = (path: KeyPath) => {
    const node = findNodeAtLocation(root, [...path]) ?? root;
    return { source, offset: node.offset + (node.type === "string" ? 1 : 0) };
  };
  return { manifest: result.output, placeOf };
}

function parseJson(source: Source): Node {
  const errors: ParseError[] = [];
  const root = parseTree(source.text, errors, { disallowComments: true });
  const [error] = errors;
  if (root && !error) return root;
  if (!error || source.text.trim() === "") {
    throw new TemplateError("The manifest is empty. Write {} in it, or delete it.", { file: source.file });
  }
  const before = source.text.slice(0, error.offset).trimEnd();
  if (before.endsWith(",") && /[}\]]/.test(source.text.charAt(error.offset))) {
    const reason = "JSON allows no trailing comma after the last item. Remove it.";
    throw new TemplateError(reason, positionAt(source, before.length - 1));
  }
  const reason =
    SYNTAX_FAULTS[printParseErrorCode(error.error)] ??
    'This is not valid JSON. Keys and text need straight double quotes, as in "locale": "en-GB".';
  throw new TemplateError(reason, positionAt(source, error.offset));
}

/** Otherwise the second "to" would silently replace the first. */
function refuseRepeatedKeys(node: Node, source: Source): void {
  const seen = new Set<string>();
  for (const child of node.children ?? []) {
    refuseRepeatedKeys(child, source);
    if (child.type !== "property") continue;
    const key = String(child.children?.[0]?.value);
    if (seen.has(key)) {
      throw new TemplateError(`The key ${quote(key)} is there twice. Keep one.`, positionAt(source, child.offset));
    }
    seen.add(key);
  }
}

/** Valibot takes a list for an object with the keys 0, 1 and so on. */
function refuseListsForObjects(root: Node, source: Source): void {
  const emails = [["email"], ...keysOf(root, "emails").map((key) => ["emails", String(key.value)])];
  const inEmails = emails.flatMap((path) => [path, [...path, "headers"]]);
  for (const path of [[], ["namespaces"], ["let"], ["emails"], ...inEmails]) {
    const node = findNodeAtLocation(root, [...path]);
    if (node?.type !== "array") continue;
    const subject = path.length > 0 ? `"${describePath(path)}"` : "The manifest";
    throw new TemplateError(`${subject} must be an object in { }, not a list.`, positionAt(source, node.offset));
  }
}

/** Valibot drops these keys without a word. */
function refuseReservedNames(root: Node, source: Source): void {
  const names = [...keysOf(root, "let"), ...keysOf(root, "emails")];
  const reserved = names.find(({ value }) => ["constructor", "prototype", "__proto__"].includes(value));
  if (!reserved) return;
  const reason = `The name ${quote(reserved.value)} is reserved. Choose another.`;
  throw new TemplateError(reason, positionAt(source, reserved.offset));
}

function keysOf(root: Node, key: string): Node[] {
  const node = findNodeAtLocation(root, [key]);
  return node?.type === "object" ? (node.children ?? []).flatMap(({ children }) => children?.[0] ?? []) : [];
}
