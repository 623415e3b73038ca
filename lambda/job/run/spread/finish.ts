import { InvalidJob } from "../../../errors.ts";
import type { Destination } from "../../bucket/destination.ts";
import { ErrorReport } from "../../bucket/error-reports.ts";
import { errorReportKey, progressKey } from "../../bucket/layout.ts";
import { placeReport, type SplitReport, summarizeFailures } from "../../bucket/split-report.ts";
import type { Plan, SpreadFiles } from "../../bucket/spread-files.ts";
import { type Failure, failureOf, isPermanent } from "../../failure.ts";
import { parseLocation } from "../../job.ts";
import { type QueuedInvocation, storeFor } from "../../services.ts";
import { reportEnding } from "../run-dropped-file.ts";
import { joinProgress } from "../run-records.ts";

export function destinationOf({ job, stem, upload }: Plan, invocation: QueuedInvocation): Destination {
  return { store: storeFor(job.output?.bucket, invocation), stem, upload };
}

/** Called as each lane ends. The last writes the reports and removes the working files; if two do, they write the same. */
export async function finishIfDone(plan: Plan, files: SpreadFiles, invocation: QueuedInvocation): Promise<void> {
  const progress = (await files.countDone()) === plan.parts ? joinProgress(await files.progress(plan)) : undefined;
  // Another worker may have finished, and removed some of what was just read, or come before what was just written.
  if (!(await files.plan())) return files.remove();
  if (!progress) return;
  const { id, job, total, upload } = plan;
  if (progress.records.length < total) return startAgain(files, invocation);
  const failure = await storeReport({ version: 1, id, template: job.template, total, ...progress }, plan, invocation);
  if (upload) {
    const report = new ErrorReport(invocation.store, errorReportKey(parseLocation(upload.source).key));
    await reportEnding(upload, failure, report, invocation.store);
  } else if (failure) {
    // A direct job has no error report, and its own message is long gone. This one stands for it as a dead letter.
    const { name, failed = total, report } = failure;
    await invocation.queue.send({ splitFailed: { id, template: job.template, name, failed, total, report } });
  }
  await invocation.store.delete(progressKey(files.split));
  await files.remove();
}

async function storeReport(
  report: SplitReport,
  plan: Plan,
  invocation: QueuedInvocation,
): Promise<Failure | undefined> {
  try {
    return summarizeFailures(report, (await placeReport(destinationOf(plan, invocation), report)).document.key);
  } catch (error) {
    if (!isPermanent(error)) throw error;
    const failure = { ...failureOf(error), id: plan.id };
    invocation.onDocument?.(failure);
    return failure;
  }
}

/** Hands the split back to its event, which divides it afresh or reports what is wrong, as for any job. */
export async function startAgain(files: SpreadFiles, { queue }: QueuedInvocation): Promise<void> {
  // Otherwise the event could join this run just before it is removed.
  await files.abandon();
  const { value: start } = await files.start.read();
  if (start) await queue.send(start.event);
  else if (await files.plan()) {
    throw new InvalidJob("The working files of this split are gone. Upload its file, or send its job, again.");
  }
  await files.remove();
}
