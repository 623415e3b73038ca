import { posix } from "node:path";
import { TemplateError, type XmlMergeError } from "../../errors.ts";
import { DEFAULT_LIMITS, type Limits } from "../../limits.ts";
import { type CompiledSplit, compileSplit } from "../../template/fields.ts";
import type { Outline } from "../../template/outline.ts";
import type { Namespaces } from "../../xml/names.ts";
import type { Schema } from "../../xsd/schema.ts";
import { addressFields, type EmailPlan, emailOutline, planEmail } from "../manifest/email-plan.ts";
import {
  compileRegionalField,
  expressionOrigin,
  type FieldSource,
  type RegionalField,
  readNamedFile,
} from "../manifest/fields.ts";
import { readManifest } from "../manifest/read.ts";
import type { Manifest } from "../manifest/schema.ts";
import { type Body, compileBody } from "./body.ts";
import { MANIFEST_FILE, type TemplateFiles } from "./files.ts";
import type { TemplateFolder } from "./folder.ts";
import { type FoundTemplate, findTemplate } from "./locate.ts";

export interface LoadOptions {
  readonly limits?: Limits | undefined;
}

export interface LoadedTemplate {
  readonly name: string;
  readonly folder: TemplateFolder;
  /** As messages name it. */
  readonly bodyFile: string;
  readonly body: Body;
  /** As it was written. Empty if there is none. */
  readonly manifest: Manifest;
  readonly locale: RegionalField;
  readonly timeZone: RegionalField;
  readonly schema: Schema | undefined;
  readonly split: CompiledSplit | undefined;
  readonly email: EmailPlan | undefined;
  /** The paths of the body and of the manifest's fields. With `split`, they start at a record. */
  readonly outline: Outline;
  /** Bad addresses in the manifest. They stop the email but not the document, so loading does not throw them. */
  readonly addressFaults: readonly XmlMergeError[];
}

export async function loadTemplate(
  name: string,
  files: TemplateFiles,
  options: LoadOptions = {},
): Promise<LoadedTemplate> {
  return compileTemplate(await findTemplate(name, files), options);
}

export async function compileTemplate(
  found: FoundTemplate,
  { limits = DEFAULT_LIMITS }: LoadOptions = {},
): Promise<LoadedTemplate> {
  const { name, folder } = found;
  const { manifest, placeOf } = readManifest(found.manifest?.content ?? "{}", folder.describe(MANIFEST_FILE));
  const fieldsWith = (namespaces: Namespaces): FieldSource => ({
    originOf: (path) => ({ ...placeOf(path), namespaces }),
    Fault: TemplateError,
  });
  startReadingAttachments(manifest, folder);
  const [body, schema] = await Promise.all([
    compileBody(found, manifest.namespaces ?? {}, limits),
    loadSchema(found, manifest, fieldsWith({}), limits),
  ]);
  const fields = fieldsWith(body.namespaces);
  const locale = compileRegionalField("locale", manifest, fields);
  const timeZone = compileRegionalField("timeZone", manifest, fields);
  const split =
    manifest.split === undefined
      ? undefined
      : compileSplit(manifest.split, expressionOrigin(manifest.split, ["split"], fields));
  const email = manifest.email && (await planEmail(manifest.email, fields, folder));
  return {
    name,
    folder,
    bodyFile: folder.describe(found.body.path),
    body,
    manifest,
    locale,
    timeZone,
    schema,
    split,
    email,
    outline: [...body.outline, ...locale.outline, ...timeZone.outline, ...emailOutline(email ?? {})],
    addressFaults: addressFields(email ?? {}).flatMap(({ faults }) => faults),
  };
}

/** Fetches attachments while the body compiles. `planEmail` reads them again, and reports any that fails. */
function startReadingAttachments({ email }: Manifest, folder: TemplateFolder): void {
  for (const { file } of email?.attachments ?? []) if (file) folder.load(file).catch(() => undefined);
}

async function loadSchema(
  { folder, schema }: FoundTemplate,
  { schema: named }: Manifest,
  fields: FieldSource,
  limits: Limits,
): Promise<Schema | undefined> {
  const file =
    named === undefined
      ? schema
      : { path: posix.normalize(named), content: await readNamedFile(named, ["schema"], fields, folder) };
  if (!file) return undefined;
  const { compileSchema } = await import("../../xsd/schema.ts");
  return compileSchema(file.content, { file: folder.describe(file.path), path: file.path, limits }, folder.load);
}
