import { TemplateNotFound } from "../../lambda/errors.ts";
import type { Document } from "../../lambda/job/loading/body.ts";
import type { LoadedTemplate } from "../../lambda/job/loading/load.ts";
import { openData } from "../../lambda/job/produce/open-data.ts";
import { labelRecords } from "../../lambda/job/produce/record-labels.ts";
import type { Params } from "../../lambda/params.ts";
import { readSamples, type Sample } from "../samples/files.ts";
import { showProgress } from "../terminal.ts";
import { listTemplates, type Workspace } from "../workspace.ts";
import { emailOutputs, type LabelledDocument } from "./email-outputs.ts";
import { Expectation } from "./expected.ts";
import { Findings } from "./findings.ts";
import { inspectRecord, inspectTemplate, localSettings, type Settings } from "./inspection.ts";
import { noteMissingGuards } from "./manifest-notes.ts";
import { checkPaths } from "./paths.ts";
import type { Report, TemplateReport } from "./report.ts";
import { noteSharedLists } from "./shared-lists.ts";

/** Expected files would go out of date by themselves if the clock ran. */
export const CHECKING_TIME = "2026-01-15T12:00:00Z";

export interface CheckOptions {
  /** Writes the expected files instead of comparing with them. */
  readonly update?: boolean | undefined;
  readonly now?: string | undefined;
  readonly params?: Params | undefined;
}

export async function checkWorkspace(workspace: Workspace, options: CheckOptions = {}): Promise<Report> {
  const names = await listTemplates(workspace);
  if (names.length === 0) {
    throw new TemplateNotFound(`There are no templates in "${workspace.folder}". Start one with "xml-merge init".`);
  }
  const report: TemplateReport[] = [];
  for (const name of names) report.push(await checkTemplate(workspace, name, options));
  return report;
}

async function checkTemplate(workspace: Workspace, name: string, options: CheckOptions): Promise<TemplateReport> {
  showProgress(`Checking ${name}`);
  const settings = localSettings(options.params, options.now ?? CHECKING_TIME);
  const findings = new Findings();
  const samples = (await findings.attempt(() => readSamples(workspace.files, name))) ?? [];
  const updated: string[] = [];
  const report = { name, samples: samples.length, findings: findings.all, updated };
  const template = await inspectTemplate(name, workspace.files, settings, findings);
  if (!template) return report;

  await checkPaths(template, samples, settings, findings);
  for (const sample of samples) {
    for (const [label, documents] of byFile(await renderSample(template, sample, settings, findings))) {
      const expectation = new Expectation(workspace, sample.path, label, documents);
      await findings.attempt(async () => {
        if (options.update && (await expectation.update())) updated.push(expectation.file);
        const difference = await expectation.compare();
        if (difference) findings.add("error", difference);
      });
    }
  }
  // Advice on a template that works would only distract from an error.
  if (!findings.all.some(({ severity }) => severity === "error")) noteMissingGuards(template, findings);
  return report;
}

/** The outputs that share an expected file, and their label. */
function byFile(outputs: readonly LabelledDocument[]): Iterable<[label: string, documents: Document[]]> {
  const files = new Map<string, [string, Document[]]>();
  for (const [label, document] of outputs) {
    const file = files.get(`${label}.${document.extension}`) ?? [label, []];
    file[1].push(document);
    files.set(`${label}.${document.extension}`, file);
  }
  return files.values();
}

/** What the records give. Nothing if one has no document, and only the documents if an email cannot be composed. */
async function renderSample(
  template: LoadedTemplate,
  sample: Sample,
  settings: Settings,
  findings: Findings,
): Promise<LabelledDocument[]> {
  const opened = await findings.attempt(() => openData(template, sample, settings), sample.file);
  if (!opened) return [];
  const { records, split } = opened;
  noteSharedLists(opened, sample.file, findings);
  const labels = await findings.attempt(() => labelRecords(template, records, settings), sample.file);
  // Expected files name the real recipients, wherever this machine would redirect their mail.
  const options = { ...settings, mail: { ...settings.mail, redirectTo: undefined }, pdf: false } as const;
  const documents: LabelledDocument[] = [];
  const ofEmails: LabelledDocument[] = [];
  let hasAllEmails = true;
  for (const [index, record] of records.entries()) {
    const label = split ? `${sample.file}, record ${index + 1}` : sample.file;
    showProgress(`Checking ${label}`);
    const inspected = await inspectRecord(
      template,
      record,
      { ...options, sample: label, labels: labels?.[index] },
      findings,
    );
    if (!inspected) continue;
    documents.push(["", inspected.product.document]);
    ofEmails.push(...emailOutputs(template, inspected));
    hasAllEmails &&= [...inspected.emails.values()].every(Boolean);
  }
  return documents.length < records.length ? [] : [...documents, ...(hasAllEmails ? ofEmails : [])];
}
