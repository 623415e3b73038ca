import { TemplateNotFound } from "../../lambda/errors.ts";
import type { Document } from "../../lambda/job/loading/body.ts";
import type { LoadedTemplate } from "../../lambda/job/loading/load.ts";
import { openData } from "../../lambda/job/produce/open-data.ts";
import type { Params } from "../../lambda/params.ts";
import { readSamples, type Sample } from "../samples/files.ts";
import { showProgress } from "../terminal.ts";
import { listTemplates, type Workspace } from "../workspace.ts";
import { Expectation } from "./expected.ts";
import { Findings } from "./findings.ts";
import { inspectRecord, inspectTemplate, localSettings, type Settings } from "./inspection.ts";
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
    const documents = await renderSample(template, sample, settings, findings);
    if (!documents) continue;
    const expectation = new Expectation(workspace, sample.path, documents);
    await findings.attempt(async () => {
      if (options.update && (await expectation.update())) updated.push(expectation.file);
      const difference = await expectation.compare();
      if (difference) findings.add("error", difference);
    });
  }
  return report;
}

/** A document for each record, or undefined if one of them has none. */
async function renderSample(
  template: LoadedTemplate,
  sample: Sample,
  settings: Settings,
  findings: Findings,
): Promise<Document[] | undefined> {
  const opened = await findings.attempt(() => openData(template, sample, settings), sample.file);
  if (!opened) return undefined;
  const { records, split } = opened;
  noteSharedLists(opened, sample.file, findings);
  const documents: Document[] = [];
  for (const [index, record] of records.entries()) {
    const label = split ? `${sample.file}, record ${index + 1}` : sample.file;
    showProgress(`Checking ${label}`);
    const rendered = await inspectRecord(template, record, { ...settings, pdf: false, sample: label }, findings);
    if (rendered) documents.push(rendered.product.document);
  }
  return documents.length === records.length ? documents : undefined;
}
