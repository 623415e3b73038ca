import { type Position, positionAt } from "../../source.ts";
import { type CompiledText, compileText } from "../../template/fields.ts";
import { type FieldSource, faultAt, hasTokens } from "./fields.ts";
import type { Manifest } from "./schema.ts";

/** The manifest's `key` or `name`, which tell one record from another. */
export interface LabelField extends CompiledText {
  readonly position: Position;
}

const WITHOUT_TOKENS = {
  key: "every job would be the same one, and only the first would be mailed",
  name: "every record would have the same file",
};

export function compileLabel(field: "key" | "name", manifest: Manifest, fields: FieldSource): LabelField | undefined {
  const written = manifest[field];
  if (written === undefined) return undefined;
  const origin = fields.originOf([field]);
  const text = compileText(written, origin);
  if (field === "name" && manifest.split === undefined) return undefined;
  if (hasTokens(text)) return { ...text, position: positionAt(origin.source, origin.offset) };
  throw faultAt(fields, [field], `"${field}" has no token, so ${WITHOUT_TOKENS[field]}. Write it as in "[[ID]]".`);
}
