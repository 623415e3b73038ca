import { relative, sep } from "node:path";
import pMap, { pMapIterable, pMapSkip } from "p-map";
import { DataNotFound } from "../../lambda/errors.ts";
import { ErrorReport, type FailedUpload } from "../../lambda/job/bucket/error-reports.ts";
import { describeHome, locationOf, wholeLocation } from "../../lambda/job/bucket/home.ts";
import { errorReportKey, keyProblem, PREFIX, SPLIT_REPORT_EXTENSION } from "../../lambda/job/bucket/layout.ts";
import { countRecords, emailsOf, type SplitReport, splitReportFile } from "../../lambda/job/bucket/split-report.ts";
import { readReceipt } from "../../lambda/job/delivery/former-ids.ts";
import { namedEmailIdsIn } from "../../lambda/job/delivery/named-emails.ts";
import type { Receipt } from "../../lambda/job/delivery/receipts.ts";
import { errorsIn } from "../../lambda/job/failure.ts";
import { describeLocation, type Location, parseLocation, type RecordCounts } from "../../lambda/job/job.ts";
import { JOB_ID } from "../../lambda/job/job-id.ts";
import type { ListedObject, Metadata, Store } from "../../lambda/job/ports.ts";
import { findOutputs, isSuperseded } from "../../lambda/job/run/run-dropped-file.ts";
import { showProgress } from "../terminal.ts";
import { findFailures, READS_AT_ONCE, scanReceipts } from "./survey.ts";
import { findSpreadSplits } from "./under-way.ts";

/** All that the store knows of one file or job. */
export interface History {
  readonly subject: string;
  /** Set for a dropped file. */
  readonly dropped?: Location;
  /** The file in the inbox is newer than any result or report. */
  readonly waiting?: boolean;
  readonly id?: string | undefined;
  readonly output?: string | undefined;
  readonly records?: RecordCounts | undefined;
  readonly failure?: FailedUpload | undefined;
  readonly emails: readonly Receipt[];
}

/** `target` is a job id, a key, a key without its `inbox/`, or a path into the folder. */
export async function findHistory(target: string, store: Store): Promise<History> {
  const history = JOB_ID.test(target) ? await jobHistory(target, store) : await fileHistory(target, store);
  if (history) return history;
  throw new DataNotFound(
    `${describeHome(store)} knows nothing of ${target}. Give a key such as inbox/<template>/<file>.xml, or a job id.`,
  );
}

/** The id of a job is also that of its `email`. Whoever asks after it wants to hear of the named ones too. */
export async function withNamedEmails(history: History, target: string, store: Store): Promise<History> {
  const [own, other] = history.emails;
  if (!own || other || own.email || !JOB_ID.test(target)) return history;
  const output = await store.head(outputKeyOf(own, store));
  if (output?.metadata["job-id"] !== target) return history;
  return { ...history, emails: [own, ...(await receiptsOf(namedEmailIdsIn(output.metadata), store))] };
}

async function jobHistory(id: string, store: Store): Promise<History | undefined> {
  const subject = `Job ${id}`;
  const receipt = (await readReceipt(id, store)).receipt.value;
  if (receipt) return { subject, id, output: receipt.output, emails: [receipt] };
  const failure = (await findFailures(store)).find((entry) =>
    [entry, ...errorsIn(entry)].some((part) => part.id === id),
  );
  if (failure) return { subject, id, dropped: parseLocation(failure.source), failure, emails: [] };
  const [spread] = await findSpreadSplits(store, (split) => split.id === id);
  const output = spread ? { key: spread.output, metadata: { "job-id": id } } : await findOutputOf(id, store);
  if (output) return { subject, ...(await outputHistory(output.key, output.metadata, store)) };
  // A direct job may have put its output anywhere.
  const { found: emails } = await scanReceipts(store, ({ job }) => job === id);
  return emails[0] && { subject, id, output: emails[0].output, emails };
}

/** The slow way, for a job whose id has no receipt: only its output's metadata knows its id. */
async function findOutputOf(id: string, store: Store): Promise<{ key: string; metadata: Metadata } | undefined> {
  const matching = async ({ key }: ListedObject) => {
    showProgress(`Looking at ${key}`);
    const metadata = (await store.head(key))?.metadata;
    return metadata?.["job-id"] === id ? { key, metadata } : pMapSkip;
  };
  for await (const found of pMapIterable(store.list(PREFIX.output), matching, { concurrency: READS_AT_ONCE }))
    return found;
  return undefined;
}

async function fileHistory(target: string, store: Store): Promise<History | undefined> {
  const given = parseLocation(target);
  const whole = locationOf(given.bucket ?? store.name, given.key, store);
  // A key may be given with or without the deployment's prefix.
  const named = whole.bucket === undefined ? whole : given;
  const { bucket } = named;
  for (const key of new Set([named.key, PREFIX.inbox + named.key, relative(store.name, target).split(sep).join("/")])) {
    const history = key.startsWith(PREFIX.inbox) ? await dropHistory({ bucket, key }, store) : undefined;
    if (history) return history;
  }
  const subject = describeLocation({ bucket, key: named.key });
  const { found: emails } = await scanReceipts(
    store,
    ({ source }) => source === subject || source === describeLocation(whole),
  );
  return emails.length > 0 ? { subject, emails } : undefined;
}

async function dropHistory(dropped: Location, store: Store): Promise<History | undefined> {
  const subject = describeLocation(dropped);
  const [file, outputs, reports] = await Promise.all([
    dropped.bucket || keyProblem(dropped.key) ? undefined : store.head(dropped.key),
    findOutputs(dropped, store),
    new ErrorReport(store, errorReportKey(dropped.key)).read(),
  ]);
  const reported = reports.find(({ source }) => source === subject);
  const failure = reported && !(await isSuperseded(reported, store)) ? reported : undefined;
  const [output] = outputs.sort((a, b) => b.modified.getTime() - a.modified.getTime());
  if (!file && !output && !failure) return undefined;

  const lastSeen = [output?.metadata.uploaded, failure && (failure.uploaded ?? failure.time)];
  const waiting = file && lastSeen.every((time) => !time || time < file.modified.toISOString());
  const stored = output ? await outputHistory(output.key, output.metadata, store) : { emails: [] };
  return { subject, dropped, waiting, failure, ...stored };
}

async function outputHistory(output: string, metadata: Metadata, store: Store): Promise<Omit<History, "subject">> {
  const id = metadata["job-id"];
  const split = output.endsWith(`.${SPLIT_REPORT_EXTENSION}`) ? await readReport(output, id, store) : undefined;
  const ids =
    split?.records.flatMap(emailsOf).flatMap((email) => (email.status === "skipped" ? [] : email.id)) ??
    (id ? [id, ...namedEmailIdsIn(metadata)] : []);
  return {
    id,
    output: wholeLocation(store, output),
    records: split && countRecords(split),
    emails: await receiptsOf(ids, store),
  };
}

/** The report of a spread split is only filled in at the end, so until then its parts are asked. */
async function readReport(output: string, id: string | undefined, store: Store): Promise<SplitReport | undefined> {
  const spread = await findSpreadSplits(store, (split) => split.output === output && split.id === id);
  return spread.at(-1)?.report ?? (await splitReportFile(store, output).read()).value;
}

async function receiptsOf(ids: readonly string[], store: Store): Promise<Receipt[]> {
  const found = await pMap(ids, (id) => readReceipt(id, store), { concurrency: READS_AT_ONCE });
  // A named email that was formerly `email` has the job's receipt.
  return [...new Map(found.map(({ id, receipt }) => [id, receipt])).values()].flatMap(({ value }) => value ?? []);
}

/** A receipt names its output by the whole key. */
function outputKeyOf({ output }: Receipt, store: Store): string {
  return locationOf(store.name, output, store).key;
}
