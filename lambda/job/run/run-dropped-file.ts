import { InvalidJob } from "../../errors.ts";
import { quote } from "../../source.ts";
import type { Destination } from "../bucket/destination.ts";
import { ErrorReport, type FailedUpload } from "../bucket/error-reports.ts";
import {
  droppedPath,
  errorReportKey,
  hasDataExtension,
  keyProblem,
  outputStem,
  PREFIX,
  SPLIT_REPORT_EXTENSION,
} from "../bucket/layout.ts";
import { cameFrom, isOlder, type Upload } from "../bucket/upload.ts";
import { type Failure, failureOf, inOrder, isPermanent } from "../failure.ts";
import { describeLocation, type Location, parseLocation, type StoredData } from "../job.ts";
import { DOCUMENT_EXTENSIONS, likelyExtension } from "../loading/body.ts";
import type { VersionedTemplate } from "../loading/cache.ts";
import { isTemplateName } from "../loading/files.ts";
import type { ObjectInfo, Store } from "../ports.ts";
import type { Invocation } from "../services.ts";
import type { Outcome } from "./run-job.ts";
import { fetchData, runWithInputs } from "./start-job.ts";

/** A file in the inbox, as an event names it. */
export interface DroppedFile extends StoredData {
  readonly sequencer?: string | undefined;
}

/** Runs a dropped file. A failure that would only repeat is reported and returned; any other is thrown. */
export async function runDroppedFile(file: DroppedFile, invocation: Invocation): Promise<Partial<Outcome>> {
  const report = new ErrorReport(invocation.store, errorReportKey(file.key));
  let upload: Upload = { source: describeLocation(file), sequencer: file.sequencer };
  let outcome: Partial<Outcome>;
  try {
    const job = { template: templateOf(file.key), data: file };
    const stem = outputStem(file.key);
    const [{ template, found }, object] = await inOrder(
      prepare(job.template, stem, invocation),
      fetchData(file, invocation),
    );
    upload = { ...upload, uploaded: object.modified.toISOString() };
    const destination = { store: invocation.store, stem, upload, found, onWrite: () => report.lookAhead() };
    outcome = await runWithInputs(
      { job, template, data: { content: object.body, file: upload.source }, destination },
      invocation,
    );
  } catch (error) {
    if (!isPermanent(error)) throw error;
    outcome = { failure: failureOf(error) };
  }
  await reportEnding(upload, outcome.failure, report, invocation.store);
  return outcome;
}

/** Writes an upload's error report, or removes that of an earlier one. */
export function reportEnding(
  upload: Upload,
  failure: Failure | undefined,
  report: ErrorReport,
  store: Store,
): Promise<void> {
  if (!failure) return report.clear(upload);
  return reportFailure({ ...failure, ...upload, time: new Date().toISOString() }, report, store);
}

/** Where a dropped file's document or split report can be, whichever template made it. */
export function outputKeys(inboxKey: string): string[] {
  const keys = [...DOCUMENT_EXTENSIONS, SPLIT_REPORT_EXTENSION].map(
    (extension) => `${outputStem(inboxKey)}.${extension}`,
  );
  return keys.filter((key) => !keyProblem(key));
}

/** The document or split report that a dropped file has. */
export async function findOutputs(file: Location, store: Store): Promise<(ObjectInfo & { key: string })[]> {
  const found = outputKeys(file.key).map(async (key) => {
    const object = await store.head(key);
    return object && cameFrom(object.metadata, describeLocation(file)) ? [{ ...object, key }] : [];
  });
  return (await Promise.all(found)).flat();
}

/** Whether a newer upload of the same file has a result. */
export async function isSuperseded(upload: Upload, store: Store): Promise<boolean> {
  return (await findOutputs(parseLocation(upload.source), store)).some(({ metadata }) => isOlder(upload, metadata));
}

function templateOf(key: string): string {
  const [name = "", ...path] = key.slice(PREFIX.inbox.length).split("/");
  const refuse = (reason: string): InvalidJob => new InvalidJob(reason, { file: key });
  if (path.length === 0) throw refuse(`This file names no template. Put it in ${PREFIX.inbox}<template>/.`);
  if (!isTemplateName(name)) throw refuse(`${quote(name)} cannot be a template's name. Use letters, digits, - and _.`);
  if (!hasDataExtension(key))
    throw refuse("Only .xml and .json files are read, plain or with .gz. Rename it if it is one.");
  const problem = keyProblem(droppedPath(key));
  if (problem) throw refuse(`Without its extension, the key ${problem}. Rename the file.`);
  return name;
}

/** Loads the template, and looks at the likely output's key while the data is still on its way. */
async function prepare(
  name: string,
  stem: string,
  invocation: Invocation,
): Promise<{ template: VersionedTemplate; found?: Destination["found"] }> {
  const [template, found] = await inOrder(invocation.templates.get(name), lookAtOutput(name, stem, invocation));
  return { template, found };
}

async function lookAtOutput(name: string, stem: string, invocation: Invocation): Promise<Destination["found"]> {
  const template = await invocation.templates.likely(name);
  const single = likelyExtension(template.bodyFile);
  const key = `${stem}.${template.manifest.split ? SPLIT_REPORT_EXTENSION : single}`;
  const object = keyProblem(key) ? undefined : await invocation.store.head(key);
  return object && { key, object };
}

async function reportFailure(failure: FailedUpload, report: ErrorReport, store: Store): Promise<void> {
  if (await isSuperseded(failure, store)) return;
  await report.add(failure);
  // A newer upload or an event from SES would remove this report, but may have finished just before it was written.
  if (await isSuperseded(failure, store)) await report.clear(failure);
  else if (failure.name === "EmailOutcomeUnknown") await report.clearSettled();
}
