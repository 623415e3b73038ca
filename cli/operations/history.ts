import { relative, sep } from "node:path";
import pMap, { pMapIterable, pMapSkip } from "p-map";
import { DataNotFound } from "../../lambda/errors.ts";
import { ErrorReport, type FailedUpload } from "../../lambda/job/bucket/error-reports.ts";
import { describeHome, locationOf, wholeKey } from "../../lambda/job/bucket/home.ts";
import { errorReportKey, keyProblem, PREFIX, SPLIT_REPORT_EXTENSION } from "../../lambda/job/bucket/layout.ts";
import { countRecords, type SplitReport, splitReportFile } from "../../lambda/job/bucket/split-report.ts";
import { readReceipt } from "../../lambda/job/delivery/former-ids.ts";
import type { Receipt } from "../../lambda/job/delivery/receipts.ts";
import { describeLocation, type Location, parseLocation, type RecordCounts } from "../../lambda/job/job.ts";
import { JOB_ID } from "../../lambda/job/job-id.ts";
import type { ListedObject, Store } from "../../lambda/job/ports.ts";
import { findOutputs, isSuperseded } from "../../lambda/job/run/run-dropped-file.ts";
import { showProgress } from "../terminal.ts";
import { findFailures, findReceipts, READS_AT_ONCE } from "./survey.ts";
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

async function jobHistory(id: string, store: Store): Promise<History | undefined> {
  const subject = `Job ${id}`;
  const receipt = (await readReceipt(id, store)).receipt.value;
  if (receipt) return { subject, id, output: receipt.output, emails: [receipt] };
  const failure = (await findFailures(store)).find((entry) =>
    [entry, ...(entry.records ?? [])].some((part) => part.id === id),
  );
  if (failure) return { subject, id, dropped: parseLocation(failure.source), failure, emails: [] };
  const [spread] = await findSpreadSplits(store, (split) => split.id === id);
  const output = spread?.output ?? (await findOutputOf(id, store));
  return output === undefined ? undefined : { subject, ...(await outputHistory(output, id, store)) };
}

/** The slow way, for a job that sent no email: only its output's metadata knows its id. */
async function findOutputOf(id: string, store: Store): Promise<string | undefined> {
  const matching = async ({ key }: ListedObject) => {
    showProgress(`Looking at ${key}`);
    return (await store.head(key))?.metadata["job-id"] === id ? key : pMapSkip;
  };
  for await (const key of pMapIterable(store.list(PREFIX.output), matching, { concurrency: READS_AT_ONCE })) return key;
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
  const { found: emails } = await findReceipts(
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
  const stored = output ? await outputHistory(output.key, output.metadata["job-id"], store) : { emails: [] };
  return { subject, dropped, waiting, failure, ...stored };
}

async function outputHistory(output: string, id: string | undefined, store: Store): Promise<Omit<History, "subject">> {
  const split = output.endsWith(`.${SPLIT_REPORT_EXTENSION}`) ? await readReport(output, id, store) : undefined;
  const ids =
    split?.records.filter(({ email }) => email?.status !== "skipped").map((entry) => entry.id) ?? (id ? [id] : []);
  const receipts = await pMap(ids, (each) => readReceipt(each, store), { concurrency: READS_AT_ONCE });
  return {
    id,
    output: wholeKey(store, output),
    records: split && countRecords(split),
    emails: receipts.flatMap(({ receipt }) => receipt.value ?? []),
  };
}

/** The report of a spread split is only filled in at the end, so until then its parts are asked. */
async function readReport(output: string, id: string | undefined, store: Store): Promise<SplitReport | undefined> {
  const spread = await findSpreadSplits(store, (split) => split.output === output && split.id === id);
  return spread.at(-1)?.report ?? (await splitReportFile(store, output).read()).value;
}
