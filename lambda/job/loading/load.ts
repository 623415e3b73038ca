import { posix } from "node:path";
import { TemplateError, type XmlMergeError } from "../../errors.ts";
import { DEFAULT_LIMITS, type Limits } from "../../limits.ts";
import { type CompiledSplit, compileSplit } from "../../template/fields.ts";
import { prepareIntl } from "../../template/locale.ts";
import { readsClock } from "../../template/now.ts";
import type { Outline } from "../../template/outline.ts";
import type { Namespaces } from "../../xml/names.ts";
import type { Schema } from "../../xsd/schema.ts";
import { whileWaiting } from "../ahead.ts";
import {
  addressFields,
  type EmailPlan,
  emailOutline,
  type NamedEmailPlan,
  planEmail,
  planNamedEmails,
  writtenEmails,
} from "../manifest/email-plan.ts";
import {
  compileRegionalField,
  expressionOrigin,
  type FieldSource,
  type RegionalField,
  readDefaultLocale,
  readNamedFile,
} from "../manifest/fields.ts";
import { compileGuards, type Guards } from "../manifest/guards.ts";
import { compileLabel, type LabelField } from "../manifest/label-field.ts";
import { NamedFiles } from "../manifest/named-files.ts";
import { readManifest } from "../manifest/read.ts";
import type { Manifest } from "../manifest/schema.ts";
import { compileVariables, outlineWithin, type Variable, variablesFor } from "../manifest/variables.ts";
import { type Body, compileBody } from "./body.ts";
import { MANIFEST_FILE, type TemplateFiles } from "./files.ts";
import type { TemplateFolder } from "./folder.ts";
import { type FoundTemplate, findTemplate } from "./locate.ts";
import { FolderResources } from "./resources.ts";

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
  readonly guards: Guards;
  readonly variables: readonly Variable[];
  readonly key: LabelField | undefined;
  /** The manifest's `name`, if it has a split. */
  readonly outputName: LabelField | undefined;
  readonly email: EmailPlan | undefined;
  readonly emails: ReadonlyMap<string, NamedEmailPlan>;
  /** The paths of the body, the manifest's fields and the emails' templates. With `split`, they start at a record. */
  readonly outline: Outline;
  /** What `doc()`, `t()` and the codes use. */
  readonly resources: FolderResources;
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
  startReadingNamedFiles(manifest, folder);
  if (manifest.locale || manifest.timeZone) whileWaiting(prepareIntl);
  const [body, schema] = await Promise.all([
    compileBody(found, manifest.namespaces ?? {}, limits),
    loadSchema(found, manifest, fieldsWith({}), limits),
  ]);
  const fields = fieldsWith(body.namespaces);
  const locale = compileRegionalField("locale", manifest.locale, fields);
  const timeZone = compileRegionalField("timeZone", manifest.timeZone, fields);
  const split =
    manifest.split === undefined
      ? undefined
      : compileSplit(manifest.split, expressionOrigin(manifest.split, ["split"], fields));
  const guards = compileGuards(manifest, fields);
  const variables = compileVariables(manifest, fields);
  const key = compileLabel("key", manifest, fields);
  if (key && readsClock(outlineWithin(variablesFor(variables, manifest.key), key.outline))) {
    const reason = '"key" cannot read the clock, or a job that is run again later would mail again.';
    throw new TemplateError(`${reason} Take the date from the data, or from a param.`, key.position);
  }
  const outputName = compileLabel("name", manifest, fields);
  const files = new NamedFiles(folder, fields, body.namespaces, limits);
  const email = manifest.email && (await planEmail(manifest.email, ["email"], fields, files));
  const emails = await planNamedEmails(manifest, fields, files);
  const plans = [email ?? {}, ...emails.values()];
  const outlines = [body, locale, timeZone, guards, key, outputName].flatMap((part) => part?.outline ?? []);
  const outline = outlineWithin(variables, [...outlines, ...plans.flatMap(emailOutline)]);
  const resources = new FolderResources(folder, readDefaultLocale(manifest, fields), limits);
  await resources.loadFor([...outline, ...(split?.outline ?? [])]);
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
    guards,
    variables,
    key,
    outputName,
    email,
    emails,
    outline,
    resources,
    addressFaults: plans.flatMap(addressFields).flatMap(({ faults }) => faults),
  };
}

/** Fetches the emails' files while the body compiles. `planEmail` reads them again, and reports any that fails. */
function startReadingNamedFiles(manifest: Manifest, folder: TemplateFolder): void {
  for (const { body, text, attachments = [] } of writtenEmails(manifest)) {
    for (const path of [body, text, ...attachments.map(({ file, template }) => file ?? template)]) {
      if (path) folder.load(path).catch(() => undefined);
    }
  }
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
