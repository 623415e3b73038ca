import type { XmlMergeError } from "../../errors.ts";
import { positionAt, printable, quote } from "../../source.ts";
import type { CompiledText, FieldOrigin } from "../../template/fields.ts";
import type { FaultClass } from "../../xml/decode.ts";
import type { TemplateFolder } from "../loading/folder.ts";
import type { KeyPath } from "./issues.ts";

/** Where fields were written: in a manifest, or in a job that overrides it. */
export interface FieldSource {
  originOf(path: KeyPath): FieldOrigin;
  /** The error for a mistake in them. */
  readonly Fault: FaultClass;
}

export function faultAt(fields: FieldSource, path: KeyPath, reason: string, Fault = fields.Fault): XmlMergeError {
  const { source, offset } = fields.originOf(path);
  return new Fault(reason, positionAt(source, offset));
}

export function hasTokens(text: CompiledText): boolean {
  return text.parts.some((part) => typeof part !== "string");
}

/** The origin of a field that is a bare expression. Writing it as a token is an easy slip. */
export function expressionOrigin(written: string, path: KeyPath, fields: FieldSource): FieldOrigin {
  const inner = /^\s*\[\[(.*)\]\]\s*$/s.exec(written)?.[1];
  if (inner === undefined) return fields.originOf(path);
  throw faultAt(fields, path, `Write "${path.at(-1)}" without [[ ]]: ${printable(inner)}`);
}

/** Reads the file that the field at `path` names. */
export async function readNamedFile(
  file: string,
  path: KeyPath,
  fields: FieldSource,
  folder: TemplateFolder,
): Promise<Uint8Array> {
  if (!folder.reaches(file)) throw faultAt(fields, path, folder.explainOutOfReach(file));
  const content = await folder.load(file);
  if (content) return content;
  throw faultAt(fields, path, `There is no file ${quote(folder.describe(file))}. Add it, or correct the path.`);
}
