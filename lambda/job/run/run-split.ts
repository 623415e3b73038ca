import { type Now, readsClock } from "../../template/now.ts";
import { jsonContent } from "../bucket/json-file.ts";
import { progressKey } from "../bucket/layout.ts";
import {
  countEmails,
  countRecords,
  placeReport,
  type SplitReport,
  splitReportFile,
  summarizeFailures,
} from "../bucket/split-report.ts";
import { HandedOn, Unfinished } from "../deadline.ts";
import type { Failure } from "../failure.ts";
import type { SplitResult } from "../job.ts";
import { digest } from "../job-id.ts";
import { outlineWithin } from "../manifest/variables.ts";
import type { OpenedData } from "../produce/open-data.ts";
import type { Invocation } from "../services.ts";
import { refuseUntraceableCorrection } from "./earlier-mailing.ts";
import { identifyRecords } from "./identity.ts";
import type { ResolvedJob } from "./resolved-job.ts";
import { joinProgress, type PendingRecord, runRecords } from "./run-records.ts";

interface SplitData extends OpenedData {
  /** Splits the data again, as at another time. */
  openAt(now: Now): Promise<OpenedData>;
}

/**
 * One document and one email for each record. If time runs out or a record meets a transient fault, this saves its
 * place and throws; the same job then does only the records that are left. A large one that came from a queue is
 * handed on in parts instead.
 */
export async function runSplit(
  resolved: ResolvedJob,
  data: SplitData,
  invocation: Invocation,
): Promise<{ result: SplitResult; failure: Failure | undefined }> {
  const { id, job, template, destination } = resolved;
  const split = splitName(resolved);
  const progressFile = splitReportFile(invocation.store, progressKey(split));
  const saved = await progressFile.read();
  // A split that goes on after midnight keeps the date on which it began, which may also have chosen its records.
  const now = saved.value?.now ?? resolved.now;
  const choosesAnew =
    now !== resolved.now && readsClock(outlineWithin(template.variables, template.split?.outline ?? []));
  const { records, views } = choosesAnew ? await data.openAt(now) : data;
  const all = await invocation.deadline.limit(async (deadline) =>
    identifyRecords(job, template, records, { limits: invocation.limits, now, deadline }),
  );
  await refuseUntraceableCorrection({ ...resolved, now }, all, invocation);
  const blank: SplitReport = { version: 1, id, template: job.template, total: all.length, records: [], warnings: [] };
  const earlier = saved.value && stillApplies(saved.value, all) ? { ...blank, ...joinProgress([saved.value]) } : blank;
  // Writing the report first decides, once for all records, whether this upload may use the name.
  const superseded = destination.upload !== undefined && !(await placeReport(destination, earlier)).written;

  const pending = leftAfter(earlier, all);
  const { queue } = invocation;
  if (queue && all.length >= invocation.spreadFrom && pending.length > 0) {
    const { spreadSplit } = await import("./spread/start.ts");
    const work = { split, earlier, pending, views: views() };
    if (await spreadSplit({ ...resolved, now }, work, { ...invocation, queue })) {
      throw new HandedOn(`${pending.length} of ${all.length} records are queued in parts.`);
    }
  }

  const onRecord = (done: number): void => invocation.onProgress?.(all.length - pending.length + done, all.length);
  const own = { ...resolved, now, destination: { ...destination, superseded } };
  const pass = await runRecords(own, pending, invocation, { onRecord });
  const report = { ...earlier, ...joinProgress([earlier, pass]) };
  if (pass.records.length < pending.length) {
    await invocation.store.write(progressFile.key, jsonContent({ ...report, now }));
    await placeReport(destination, report);
    const { length } = report.records;
    throw pass.fault ?? new Unfinished(`${length} of ${all.length} records are done. Run the job again to go on.`);
  }

  const { bucket, key } = (await placeReport(destination, report)).document;
  if (saved.etag !== undefined) await invocation.store.delete(progressFile.key);
  return {
    result: {
      id,
      template: job.template,
      templateVersion: resolved.template.version,
      records: countRecords(report),
      ...countEmails(report.records),
      report: { bucket, key },
      warnings: report.warnings,
    },
    failure: summarizeFailures(report, key),
  };
}

function leftAfter(earlier: SplitReport, all: readonly PendingRecord[]): PendingRecord[] {
  const entries = new Map(earlier.records.map((entry) => [entry.record, entry]));
  return all.flatMap((each) => {
    const done = entries.get(each.record);
    return done?.id === each.id ? [] : [{ ...each, done }];
  });
}

/** The manifest's `split` may have been edited since the place was saved. */
function stillApplies(saved: SplitReport, records: readonly PendingRecord[]): boolean {
  return saved.records.every(({ record, id }) => {
    const now = records[record - 1];
    return now?.id === id || now?.formerIds?.includes(id);
  });
}

/** Names what is kept of a split while it is under way. */
function splitName({ id, destination: { store, stem, upload } }: ResolvedJob): string {
  return digest(JSON.stringify([id, store.name, stem, upload?.sequencer]));
}
