import {
  type CompiledCondition,
  type CompiledText,
  compileCondition,
  compileText,
  expressionAt,
} from "../../template/fields.ts";
import type { Outline, Read } from "../../template/outline.ts";
import type { Items } from "../../xpath/evaluation.ts";
import type { Evaluate } from "../../xpath/expression.ts";
import { expressionOrigin, type FieldSource, faultAt } from "./fields.ts";
import type { KeyPath } from "./issues.ts";
import type { NamedFiles, PartTemplate } from "./named-files.ts";
import type { AttachmentFields } from "./schema.ts";

export type AttachmentSource =
  | { readonly kind: "pdf" | "document" | "data" }
  | { readonly kind: "file"; readonly path: string; readonly content: Uint8Array }
  | { readonly kind: "template"; readonly template: PartTemplate; readonly asPdf: boolean };

export interface Base64Source {
  readonly kind: "base64";
  readonly read: Read;
  readonly items: Evaluate<Items>;
  readonly contentType: CompiledText | undefined;
}

export interface AttachmentPlan {
  readonly source: AttachmentSource | Base64Source;
  readonly if: CompiledCondition | undefined;
  readonly filename: CompiledText | undefined;
}

export async function planAttachment(
  written: AttachmentFields,
  path: KeyPath,
  fields: FieldSource,
  files: NamedFiles,
): Promise<AttachmentPlan> {
  const { if: test, filename } = written;
  return {
    source: await planSource(written, path, fields, files),
    if: test === undefined ? undefined : compileCondition(test, expressionOrigin(test, [...path, "if"], fields)),
    filename: filename === undefined ? undefined : compileText(filename, fields.originOf([...path, "filename"])),
  };
}

/** Of its fields, and not of its template. */
export function attachmentOutline({ source, if: test, filename }: AttachmentPlan): Outline {
  const name = filename?.outline ?? [];
  const own: Outline =
    source.kind === "base64"
      ? [{ kind: "loop", read: source.read, grouped: false, inner: [...name, ...(source.contentType?.outline ?? [])] }]
      : name;
  return [...(test?.outline ?? []), ...own];
}

async function planSource(
  { use, file, template, base64, contentType, as: printed }: AttachmentFields,
  path: KeyPath,
  fields: FieldSource,
  files: NamedFiles,
): Promise<AttachmentPlan["source"]> {
  if (printed && !/\.(?:x?html?|xslt?)$/i.test(template ?? "")) {
    const reason = '"as" goes with an HTML "template": a PDF is printed from nothing else. Remove it, or name one.';
    throw faultAt(fields, [...path, "as"], reason);
  }
  if (contentType !== undefined && base64 === undefined) {
    const reason = '"contentType" goes with "base64": other attachments have the type of their extension. Remove it.';
    throw faultAt(fields, [...path, "contentType"], reason);
  }
  if ([use, file, template, base64].filter((given) => given !== undefined).length === 1) {
    if (use) return { kind: use };
    if (file !== undefined) return { kind: "file", path: file, content: await files.read(file, [...path, "file"]) };
    if (template !== undefined) {
      return { kind: "template", template: await files.template(template, [...path, "template"]), asPdf: !!printed };
    }
    if (base64 !== undefined) {
      const read = expressionAt(base64, expressionOrigin(base64, [...path, "base64"], fields));
      const type = contentType ? compileText(contentType, fields.originOf([...path, "contentType"])) : undefined;
      return { kind: "base64", read, items: read.items().value, contentType: type };
    }
  }
  throw faultAt(fields, path, 'An attachment needs exactly one of "use" and "file", or of "template" and "base64".');
}
