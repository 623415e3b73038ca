import { quote } from "../../source.ts";
import { expressionAt } from "../../template/fields.ts";
import type { Outline, Read } from "../../template/outline.ts";
import type { Rendering } from "../../template/rendering.ts";
import type { Value } from "../../xpath/evaluation.ts";
import type { Evaluate } from "../../xpath/expression.ts";
import { LOCAL_NAME } from "../../xpath/tokenize.ts";
import { expressionOrigin, type FieldSource, faultAt } from "./fields.ts";
import type { Manifest } from "./schema.ts";

/** One entry of the manifest's `let`. */
export interface Variable {
  readonly name: string;
  readonly read: Read;
  readonly value: Evaluate<Value>;
}

const VARIABLE_NAME = new RegExp(`^${LOCAL_NAME}$`, "u");
const REFERENCE = new RegExp(`(?<=\\$\\s*)${LOCAL_NAME}`, "gu");

export function compileVariables(manifest: Manifest, fields: FieldSource): Variable[] {
  return Object.entries(manifest.let ?? {}).map(([name, written]) => {
    const path = ["let", name];
    if (!VARIABLE_NAME.test(name)) {
      const rule = 'A name starts with a letter, has no spaces, and is written here without its "$".';
      throw faultAt(fields, path, `${quote(name)} cannot be a variable's name. ${rule}`);
    }
    const read = expressionAt(written, expressionOrigin(written, path, fields));
    return { name, read, value: read.bound() };
  });
}

export function bindVariables(variables: readonly Variable[], rendering: Rendering): Rendering {
  for (const { name, value } of variables) rendering.bind(name, value);
  return rendering;
}

/**
 * The variables that some fields name, and those that these name in turn. A field that is read ahead of the document
 * gets no others: they might fail for want of the record or the locale that the field is about to choose.
 */
export function variablesFor(variables: readonly Variable[], ...written: (string | undefined)[]): Variable[] {
  if (variables.length === 0) return [];
  const named = new Set(written.join(" ").match(REFERENCE));
  const needed: Variable[] = [];
  for (const variable of variables.toReversed()) {
    if (!named.has(variable.name)) continue;
    needed.unshift(variable);
    for (const name of variable.read.parsed.text.match(REFERENCE) ?? []) named.add(name);
  }
  return needed;
}

export function outlineWithin(variables: readonly Variable[], outline: Outline): Outline {
  return variables.reduceRight<Outline>((inner, { name, read }) => [{ kind: "let", read, name, inner }], outline);
}
