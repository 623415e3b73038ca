import pMap from "p-map";
import { TransientError } from "../../errors.ts";
import type { Warning } from "../../template/warnings.ts";
import { jsonContent } from "../bucket/json-file.ts";
import { PREFIX } from "../bucket/layout.ts";
import {
  countRecords,
  placeReport,
  type RecordEntry,
  type SplitReport,
  splitReportFile,
  summarizeFailures,
} from "../bucket/split-report.ts";
import { Unfinished } from "../deadline.ts";
import type { EmailIds } from "../delivery/former-ids.ts";
import { type Failure, failureOf, isPermanent } from "../failure.ts";
import type { Job, SplitResult } from "../job.ts";
import { digest, jobId } from "../job-id.ts";
import type { DataRecord } from "../produce/open-data.ts";
import type { Invocation } from "../services.ts";
import { fewWarnings, type ResolvedJob, receiptOf, runDocument } from "./run-document.ts";

/** After so many transient faults with no success between them, the rest of the records would only meet the same. */
const MAX_FAULTS_IN_A_ROW = 25;

interface IdentifiedRecord extends EmailIds {
  readonly record: number;
  readonly data: DataRecord;
}

interface Pending extends IdentifiedRecord {
  /** Set if the record was done under a former id. */
  readonly done: RecordEntry | undefined;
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
  const all = identify(job, records);
  const progressFile = splitReportFile(invocation.store, progressKey(resolved));
  const saved = await progressFile.read();
  const blank: SplitReport = { version: 1, id, template: job.template, total: all.length, records: [], warnings: [] };
  const earlier = saved.value && stillApplies(saved.value, all) ? saved.value : blank;
  // Writing the report first decides, once for all records, whether this upload may use the name.
  const superseded = destination.upload !== undefined && !(await placeReport(destination, earlier)).written;

  const entries = new Map(earlier.records.map((entry) => [entry.record, entry]));
  const pending = all.flatMap((each) => {
    const done = entries.get(each.record);
    return done?.id === each.id ? [] : [{ ...each, done }];
  });
  const pass = await runRecords({ ...resolved, destination: { ...destination, superseded } }, pending, invocation);
  for (const entry of pass.entries) entries.set(entry.record, entry);

  const report = {
    ...blank,
    records: [...entries.values()].sort((a, b) => a.record - b.record),
    warnings: fewWarnings([...earlier.warnings, ...pass.warnings]),
  };
  if (pass.entries.length < pending.length) {
    await invocation.store.write(progressFile.key, jsonContent(report));
    await placeReport(destination, report);
    throw (
      pass.fault ?? new Unfinished(`${entries.size} of ${all.length} records are done. Run the job again to go on.`)
    );
  }

  const { bucket, key } = (await placeReport(destination, report)).document;
  if (saved.etag !== undefined) await invocation.store.delete(progressFile.key);
  return {
    result: {
      id,
      template: job.template,
      records: countRecords(report),
      report: { bucket, key },
      warnings: report.warnings,
    },
    failure: summarizeFailures(report, key),
  };
}

async function runRecords(resolved: ResolvedJob, pending: readonly Pending[], invocation: Invocation) {
  const entries: RecordEntry[] = [];
  let warnings: Warning[] = [];
  let fault: unknown;
  let faultsInARow = 0;
  let blocked = false;
  let outOfTime = false;

  const runRecord = async ({ record, id, formerIds, data, done }: Pending, index: number): Promise<void> => {
    // The first always starts, so that every invocation gets further.
    outOfTime ||= index > 0 && invocation.deadline.spareTime() <= 0;
    if (blocked || outOfTime) return;
    const destination = { ...resolved.destination, stem: `${resolved.destination.stem}/${record}`, key: undefined };
    const own = { ...resolved, id, formerIds, record, destination };
    try {
      if (done) {
        // Finding its receipt leaves an alias, which keeps a corrected file from mailing it again.
        await receiptOf(own, invocation);
        entries.push({ ...done, id });
      } else {
        const result = await runDocument(own, data, invocation);
        entries.push({ record, id, output: result.output.key, email: result.email });
        warnings = fewWarnings([...warnings, ...result.warnings]);
      }
      faultsInARow = 0;
    } catch (error) {
      if (isPermanent(error)) {
        const cause = failureOf(error);
        const failure = { ...cause, id: cause.id ?? id, record, recordLine: lineOf(data) };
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
function identify(job: Job, records: readonly DataRecord[]): IdentifiedRecord[] {
  const seen = new Map<string, number>();
  const idOf = (fingerprint: string): string => {
    const occurrence = (seen.get(fingerprint) ?? 0) + 1;
    seen.set(fingerprint, occurrence);
    return jobId(job, `${fingerprint}#${occurrence}`);
  };
  return records.map((data, index) => ({
    record: index + 1,
    id: idOf(data.fingerprint()),
    formerIds: data.formerFingerprints().map(idOf),
    data,
  }));
}

/** The manifest's `split` may have been edited since the place was saved. */
function stillApplies(saved: SplitReport, records: readonly IdentifiedRecord[]): boolean {
  return saved.records.every(({ record, id }) => {
    const now = records[record - 1];
    return now?.id === id || now?.formerIds?.includes(id);
  });
}

function progressKey({ id, destination: { store, stem, upload } }: ResolvedJob): string {
  return `${PREFIX.progress}${digest(JSON.stringify([id, store.name, stem, upload?.sequencer]))}.json`;
}
