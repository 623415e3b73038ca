import { posix } from "node:path";
import { aboutEmail } from "../../lambda/job/failure.ts";
import type { TemplateFiles } from "../../lambda/job/loading/files.ts";
import { type LoadedTemplate, loadTemplate } from "../../lambda/job/loading/load.ts";
import { requireUsableWord } from "../../lambda/job/loading/word-faults.ts";
import type { SkippedEmail } from "../../lambda/job/produce/draft.ts";
import type { FinishedEmail } from "../../lambda/job/produce/finish-email.ts";
import type { DataRecord } from "../../lambda/job/produce/open-data.ts";
import { type Product, produce } from "../../lambda/job/produce/produce.ts";
import { type Labels, throwIfRefused } from "../../lambda/job/produce/record-labels.ts";
import { type Limits, limitsFromEnvironment } from "../../lambda/limits.ts";
import { type MailSettings, mailSettingsFromEnvironment } from "../../lambda/mail/settings.ts";
import type { Params } from "../../lambda/params.ts";
import type { Now } from "../../lambda/template/now.ts";
import { DEFAULT_SENDER } from "../default-sender.ts";
import type { Findings } from "./findings.ts";
import { checkImages } from "./images.ts";
import { noteListManagement } from "./list-management.ts";
import { noteClientLosses } from "./mail-clients.ts";
import { noteLeftoverPlaceholders } from "./placeholders.ts";
import { checkResources } from "./resources.ts";
import { noteStrayBodies } from "./stray-bodies.ts";

/** What a job would get from its deployment and its caller. */
export interface Settings {
  readonly limits: Limits;
  readonly mail: MailSettings;
  readonly params: Params | undefined;
  readonly now?: Now | undefined;
  /** Overrides the manifest's. */
  readonly locale?: string | undefined;
}

export interface Inspected {
  readonly product: Product;
  /** By name, as in `product.emailNames`. Undefined for one that could not be composed. */
  readonly emails: ReadonlyMap<string | undefined, FinishedEmail | SkippedEmail | undefined>;
}

export function localSettings(params?: Params, now?: Now): Settings {
  const mail = mailSettingsFromEnvironment(process.env);
  return {
    limits: limitsFromEnvironment(process.env),
    mail: { ...mail, from: mail.from ?? DEFAULT_SENDER },
    params,
    now,
  };
}

/** Loads a template, and looks for the mistakes that show without any data. */
export async function inspectTemplate(
  name: string,
  files: TemplateFiles,
  { limits }: Settings,
  findings: Findings,
): Promise<LoadedTemplate | undefined> {
  const sources = new Map<string, Uint8Array>();
  const read = async (path: string): Promise<Uint8Array | undefined> => {
    const content = await files.read(path);
    if (content) sources.set(posix.join(files.root, path), content);
    return content;
  };
  const template = await findings.attempt(async () => {
    const loaded = await loadTemplate(name, { ...files, read }, { limits });
    requireUsableWord(loaded);
    return loaded;
  });
  if (!template) return undefined;
  for (const fault of template.addressFaults) findings.addFailure(fault);
  checkResources(template, findings);
  noteListManagement(sources, findings);
  await findings.attempt(() => noteStrayBodies(template, files, sources, findings));
  await findings.attempt(() => checkImages(template, [...sources], findings));
  await findings.attempt(() => noteLeftoverPlaceholders(template, sources, findings));
  await findings.attempt(() => noteClientLosses(template, findings));
  return template;
}

/** Does all that a job does for one record, short of storing and sending. */
export async function inspectRecord(
  template: LoadedTemplate,
  record: DataRecord,
  options: Settings & { readonly pdf: false | undefined; readonly sample: string; readonly labels?: Labels },
  findings: Findings,
): Promise<Inspected | undefined> {
  const { sample, labels = {} } = options;
  await findings.attempt(() => throwIfRefused(labels), sample);
  const product = await findings.attempt(() => produce(template, record, options), sample);
  if (!product) return undefined;
  const emails = new Map<string | undefined, FinishedEmail | SkippedEmail | undefined>();
  for (const name of product.emailNames) {
    const email = await product.email(name).catch((error) => {
      // A bad address in the manifest has been reported already.
      if (!template.addressFaults.includes(error)) findings.addFailure(aboutEmail(name, error), sample);
      return undefined;
    });
    emails.set(name, email);
  }
  for (const warning of product.warnings) findings.add("warning", warning, sample);
  return { product, emails };
}
