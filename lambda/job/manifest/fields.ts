import { DataError, type XmlMergeError } from "../../errors.ts";
import { positionAt, printable, quote } from "../../source.ts";
import { type CompiledText, compileText, type FieldOrigin } from "../../template/fields.ts";
import { checkLocale, checkTimeZone } from "../../template/locale.ts";
import type { Outline } from "../../template/outline.ts";
import type { Rendering } from "../../template/rendering.ts";
import type { FaultClass } from "../../xml/decode.ts";
import type { TemplateFolder } from "../loading/folder.ts";
import type { KeyPath } from "./issues.ts";
import type { Manifest } from "./schema.ts";

const CHECKS = { locale: checkLocale, timeZone: checkTimeZone };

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

/** A `locale` or `timeZone`. */
export interface RegionalField {
  readonly written: string;
  readonly outline: Outline;
  /** Undefined stands for the default. `rendering` is asked for only if the field has tokens. */
  value(rendering: () => Rendering): string | undefined;
}

/** `parent` is the path of the object that has the field. */
export function compileRegionalField(
  key: keyof typeof CHECKS,
  written: string | undefined,
  fields: FieldSource,
  parent: KeyPath = [],
): RegionalField {
  if (written === undefined) return { written: "", outline: [], value: () => undefined };
  const path = [...parent, key];
  const text = compileText(written, fields.originOf(path));
  const checked = (value: string, Fault = fields.Fault): string => {
    const reason = CHECKS[key](value);
    if (reason) throw faultAt(fields, path, reason, Fault);
    return value;
  };
  if (!hasTokens(text)) {
    const fixed = checked(written.trim());
    return { written, outline: [], value: () => fixed };
  }
  return {
    written,
    outline: text.outline,
    value: (rendering) => {
      const value = text.renderIn(rendering()).trim();
      return value === "" ? undefined : checked(value, DataError);
    },
  };
}

export function readDefaultLocale({ defaultLocale }: Manifest, fields: FieldSource): string | undefined {
  const reason = defaultLocale === undefined ? undefined : checkLocale(defaultLocale);
  if (reason) throw faultAt(fields, ["defaultLocale"], reason);
  return defaultLocale;
}
