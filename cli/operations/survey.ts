import pMap, { pMapSkip } from "p-map";
import { ErrorReport, type FailedUpload } from "../../lambda/job/bucket/error-reports.ts";
import { errorReportKey, isDroppedFile, PREFIX } from "../../lambda/job/bucket/layout.ts";
import { type Receipt, receiptFile } from "../../lambda/job/delivery/receipts.ts";
import { parseLocation } from "../../lambda/job/job.ts";
import { JOB_ID } from "../../lambda/job/job-id.ts";
import type { ListedObject, Store } from "../../lambda/job/ports.ts";
import { isSuperseded, outputKeys } from "../../lambda/job/run/run-dropped-file.ts";
import { plural, showProgress } from "../terminal.ts";

export const READS_AT_ONCE = 32;

/** Every dropped file whose latest upload failed. */
export async function findFailures(store: Store): Promise<FailedUpload[]> {
  const read = async ({ key }: ListedObject): Promise<FailedUpload[]> => {
    showProgress(`Reading ${key}`);
    const failures = await new ErrorReport(store, key).read();
    return pMap(failures, async (failure) => ((await isSuperseded(failure, store)) ? pMapSkip : failure));
  };
  return (await pMap(store.list(PREFIX.errors), read, { concurrency: READS_AT_ONCE })).flat();
}

/** Reads every receipt that changed after `since`, which takes one request each, and keeps those that are wanted. */
export async function scanReceipts(
  store: Store,
  wanted: (receipt: Receipt) => boolean,
  since = new Date(0),
): Promise<{ found: Receipt[]; total: number }> {
  let files = 0;
  let total = 0;
  const read = async ({ key, modified }: ListedObject) => {
    const id = key.slice(PREFIX.receipts.length, -".json".length);
    if (!JOB_ID.test(id) || modified < since) return pMapSkip;
    showProgress(`Reading ${plural(++files, "receipt")}`);
    const { value } = await receiptFile(store, id).read();
    // An alias is no email of its own.
    if (value) total++;
    return value && wanted(value) ? value : pMapSkip;
  };
  const found = await pMap(store.list(PREFIX.receipts), read, { concurrency: READS_AT_ONCE });
  return { found, total };
}

/** Dropped files with neither a result nor a report: still queued, or in the dead-letter queue. */
export async function findWaiting(
  store: Store,
  failures: readonly FailedUpload[],
  since = new Date(0),
): Promise<string[]> {
  const reported = new Set(failures.map(({ source }) => errorReportKey(parseLocation(source).key)));
  const stored = new Set<string>();
  for await (const { key, modified } of store.list(PREFIX.output)) if (modified >= since) stored.add(key);
  const waiting: string[] = [];
  for await (const { key, modified } of store.list(PREFIX.inbox)) {
    if (!isDroppedFile(key) || modified < since || reported.has(errorReportKey(key))) continue;
    if (!outputKeys(key).some((output) => stored.has(output))) waiting.push(key);
  }
  return waiting;
}
