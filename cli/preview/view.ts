import { likelyExtension } from "../../lambda/job/loading/body.ts";
import type { TemplateFiles } from "../../lambda/job/loading/files.ts";
import type { LoadedTemplate } from "../../lambda/job/loading/load.ts";
import { attachesPdf, writtenEmails } from "../../lambda/job/manifest/email-plan.ts";
import { type DataRecord, openData, parseData } from "../../lambda/job/produce/open-data.ts";
import { produce } from "../../lambda/job/produce/produce.ts";
import { type Labels, labelRecords } from "../../lambda/job/produce/record-labels.ts";
import { findBrowser } from "../../lambda/pdf/find-browser.ts";
import { checkLocale } from "../../lambda/template/locale.ts";
import type { XmlData } from "../../lambda/xml/data.ts";
import { decodeText, inflate } from "../../lambda/xml/decode.ts";
import { Findings } from "../check/findings.ts";
import { type Inspected, inspectRecord, inspectTemplate, type Settings } from "../check/inspection.ts";
import { checkPaths } from "../check/paths.ts";
import { readSamples, type Sample } from "../samples/files.ts";
import { bySpelling, type SampleShape, shapesOfSamples } from "../samples/shape.ts";
import type { PathNode, View, ViewRequest } from "./protocol.ts";
import type { Results } from "./results.ts";

const EXAMPLE_LENGTH = 60;

/** Runs the pipeline as far as it gets. What stops it is a finding, not a failure of the request. */
export async function buildView(
  wanted: ViewRequest,
  files: TemplateFiles,
  given: Settings,
  results: Results,
): Promise<View> {
  const findings = new Findings();
  const settings = { ...given, now: given.now ?? Date.now(), locale: usableLocale(wanted.locale, findings) };
  const samples = (await findings.attempt(() => readSamples(files, wanted.template))) ?? [];
  const sample = samples.find(({ name }) => name === wanted.sample);
  const draft = wanted.draft && { file: wanted.draft.file, content: wanted.draft.text };
  const source = draft ?? sample;
  const sampleText = sample && (await findings.attempt(() => textOf(sample, settings)));
  const view = { findings: findings.all, sampleText };

  const template = await inspectTemplate(wanted.template, files, settings, findings);
  if (template) await checkPaths(template, draft ? [...samples, draft] : samples, settings, findings);
  if (!source) return view;
  const opened = template && (await findings.attempt(() => openData(template, source, settings)));
  const record = opened?.records[wanted.record - 1] ?? opened?.records.at(-1);
  if (!template || !record) {
    // The paths help most while the template is still wrong.
    const whole = await findings.attempt(() => parseData({ schema: template?.schema }, source, settings.limits));
    return { ...view, paths: whole && pathTree(whole.data, template) };
  }
  const all = await findings.attempt(() => labelRecords(template, opened?.records ?? [], settings), source.file);
  const labels = all?.[wanted.record - 1] ?? all?.at(-1);
  const inspected = await inspect(template, record, { ...settings, sample: source.file, labels }, findings);
  const print = async (): Promise<Uint8Array | undefined> =>
    inspected?.product.pdf ?? (await produce(template, record, { ...settings, pdf: true, email: false })).pdf;
  const result = inspected && results.add(template, inspected, wanted.message, print);
  const locales = [...(template.resources.messages?.locales.keys() ?? [])].sort();
  return { ...view, locales, paths: pathTree(record.data, template), records: opened?.records.length, result };
}

function usableLocale(locale: string | undefined, findings: Findings): string | undefined {
  const reason = locale === undefined ? undefined : checkLocale(locale);
  if (!reason) return locale;
  findings.add("warning", { code: "unknown-locale", message: reason });
  return undefined;
}

function textOf({ content, file }: Sample, { limits }: Settings): string {
  return decodeText(inflate(content, file, limits), file);
}

async function inspect(
  template: LoadedTemplate,
  record: DataRecord,
  options: Settings & { readonly sample: string; readonly labels?: Labels },
  findings: Findings,
): Promise<Inspected | undefined> {
  const needsPdf = writtenEmails(template.manifest).some(attachesPdf);
  const printsNow = needsPdf && (await findings.attempt(findBrowser));
  if (needsPdf && !printsNow) {
    const message = "The PDF attachment is left out here. Install Chrome or Chromium, or set CHROME_PATH.";
    findings.add("warning", { code: "no-browser", message });
  }
  return inspectRecord(template, record, { ...options, pdf: printsNow ? undefined : false }, findings);
}

/** The paths below the data's context element. Within a repeated element, they start from it, as a loop's do. */
function pathTree(data: XmlData, template: LoadedTemplate | undefined): PathNode[] {
  const hasMarkup = !template || ["html", "xml"].includes(likelyExtension(template.bodyFile));
  const loopOver = (path: string): string => (hasMarkup ? `data-each="${path}"` : `[[#each ${path}]]`);
  return shapesOfSamples([data], bySpelling).flatMap((context) => pathsIn(context, "", undefined, loopOver));
}

function pathsIn(
  shape: SampleShape,
  prefix: string,
  loop: string | undefined,
  loopOver: (path: string) => string,
): PathNode[] {
  const attributes = shape.attributes.map(({ qualified, values }) => {
    const name = `@${qualified}`;
    return { name, snippet: `[[${prefix}${name}]]`, loop, example: exampleOf(values), repeated: false, children: [] };
  });
  const elements = shape.children.map((child) => {
    const { name, repeated, values } = child;
    const path = prefix + name.qualified;
    const isValue = !repeated && (child.children.length === 0 || values.some(Boolean));
    return {
      name: name.qualified,
      snippet: isValue ? `[[${path}]]` : loopOver(path),
      loop,
      example: exampleOf(values),
      repeated,
      children: repeated ? pathsIn(child, "", loopOver(path), loopOver) : pathsIn(child, `${path}/`, loop, loopOver),
    };
  });
  return [...attributes, ...elements];
}

function exampleOf(values: readonly string[]): string {
  return values.find(Boolean)?.slice(0, EXAMPLE_LENGTH) ?? "";
}
