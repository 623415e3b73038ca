import pMap from "p-map";
import { TransientError } from "../../errors.ts";
import type { Warning } from "../../template/warnings.ts";
import { place } from "../bucket/destination.ts";
import { jsonContent } from "../bucket/json-file.ts";
import { PREFIX, SPLIT_REPORT_EXTENSION } from "../bucket/layout.ts";
import {
  countRecords,
  type RecordEntry,
  type SplitReport,
  splitReportFile,
  summarizeFailures,
} from "../bucket/split-report.ts";
import { Unfinished } from "../deadline.ts";
import { type Failure, failureOf, isPermanent } from "../failure.ts";
import type { Job, SplitResult } from "../job.ts";
import { digest, jobId } from "../job-id.ts";
import type { DataRecord } from "../produce/open-data.ts";
import type { Invocation } from "../services.ts";
import { fewWarnings, type ResolvedJob, runDocument } from "./run-document.ts";

/** After so many transient faults with no success between them, the rest of the records would only meet the same. */
const MAX_FAULTS_IN_A_ROW = 25;
/** Finding a line reads the file up to it, which is too slow to do for every record of a large one. */
const MAX_LOCATED_FAILURES = 100;

interface Pending {
  readonly record: number;
  readonly id: string;
  readonly data: DataRecord;
}

/**
 * One document and one email for each record. If time runs out or a record meets a transient fault, this saves its
 * place and throws; the same job then does only the records that are left.
 */
export async function runSplit(
  resolved: ResolvedJob,
  records: readonly DataRecord[],
  invocation: Invocation,
): Promise<{ result: SplitResult; failure: Failure | undefined }> {
  const { id, job, destination } = resolved;
  const blank: SplitReport = {
    version: 1,
    id,
    template: job.template,
    total: records.length,
    records: [],
    warnings: [],
  };
  const reportKey = `${destination.stem}.${SPLIT_REPORT_EXTENSION}`;
  const placeReport = (report: SplitReport) =>
    place(destination, reportKey, { ...jsonContent(report), metadata: { "job-id": id } });

  const progressFile = splitReportFile(invocation.store, progressKey(resolved));
  const saved = await progressFile.read();
  // Writing the report first decides, once for all records, whether this upload may use the name.
  const superseded = destination.upload !== undefined && !(await placeReport(blank)).written;

  const all = identify(job, records);
  const earlier = saved.value && stillApplies(saved.value, all) ? saved.value : blank;
  const done = new Set(earlier.records.map(({ record }) => record));
  const pending = all.filter(({ record }) => !done.has(record));
  const pass = await runRecords({ ...resolved, destination: { ...destination, superseded } }, pending, invocation);

  const entries = [...earlier.records, ...pass.entries].sort((a, b) => a.record - b.record);
  const report = { ...blank, records: entries, warnings: fewWarnings([...earlier.warnings, ...pass.warnings]) };
  if (entries.length < records.length) {
    await invocation.store.write(progressFile.key, jsonContent(report));
    await placeReport(report);
    throw (
      pass.fault ??
      new Unfinished(`${entries.length} of ${records.length} records are done. Invocation the job again to go on.`)
    );
  }

  await placeReport(report);
  if (saved.etag !== undefined) await invocation.store.delete(progressFile.key);
  const where = { bucket: destination.store.name, key: reportKey };
  return {
    result: { id, template: job.template, records: countRecords(report), report: where, warnings: report.warnings },
    failure: summarizeFailures(report, reportKey),
  };
}

async function runRecords(resolved: ResolvedJob, pending: readonly Pending[], invocation: Invocation) {
  const entries: RecordEntry[] = [];
  let warnings: Warning[] = [];
  let fault: unknown;
  let failures = 0;
  let faultsInARow = 0;
  let blocked = false;
  let outOfTime = false;

  const runRecord = async ({ record, id, data }: Pending, index: number): Promise<void> => {
    // The first always starts, so that every invocation gets further.
    outOfTime ||= index > 0 && invocation.deadline.spareTime() <= 0;
    if (blocked || outOfTime) return;
    const destination = { ...resolved.destination, stem: `${resolved.destination.stem}/${record}`, key: undefined };
    try {
      const result = await runDocument({ ...resolved, id, record, destination }, data, invocation);
      entries.push({ record, id, output: result.output.key, email: result.email });
      warnings = fewWarnings([...warnings, ...result.warnings]);
      faultsInARow = 0;
    } catch (error) {
      if (isPermanent(error)) {
        const recordLine = ++failures <= MAX_LOCATED_FAILURES ? lineOf(data) : undefined;
        const failure = { ...failureOf(error), id, record, recordLine };
        entries.push({ record, id, error: failure });
        invocation.onDocument?.(failure);
      } else if (error instanceof Unfinished) {
        outOfTime = true;
      } else {
        const lasting = error instanceof TransientError && error.retryAfterSeconds !== undefined;
        if (lasting || fault === undefined) fault = error;
        blocked ||= lasting || ++faultsInARow >= MAX_FAULTS_IN_A_ROW;
      }
    }
  };
  await pMap(pending, runRecord, { concurrency: invocation.concurrency });

  // A long split is bound to meet some throttling. That must not cost it a retry for each invocation.
  return { entries, warnings, fault: outOfTime && !blocked ? undefined : fault };
}

function lineOf({ data }: DataRecord): number | undefined {
  return data.open().position(data.node).line;
}

/** A record's id ignores its position, so that correcting, adding or removing one leaves the others' ids alone. */
function identify(job: Job, records: readonly DataRecord[]): Pending[] {
  const seen = new Map<string, number>();
  return records.map((data, index) => {
    const fingerprint = data.fingerprint();
    const occurrence = (seen.get(fingerprint) ?? 0) + 1;
    seen.set(fingerprint, occurrence);
    return { record: index + 1, id: jobId(job, `${fingerprint}#${occurrence}`), data };
  });
}

/** The manifest's `split` may have been edited since the place was saved. */
function stillApplies(saved: SplitReport, records: readonly Pending[]): boolean {
  return saved.records.every(({ record, id }) => records[record - 1]?.id === id);
}

function progressKey({ id, destination: { store, stem, upload } }: ResolvedJob): string {
  return `${PREFIX.progress}${digest(JSON.stringify([id, store.name, stem, upload?.sequencer]))}.json`;
}
