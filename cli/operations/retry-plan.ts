import type { FailedUpload } from "../../lambda/job/bucket/error-reports.ts";
import { type Receipt, statusOf } from "../../lambda/job/delivery/receipts.ts";
import { errorsIn, listsAll } from "../../lambda/job/failure.ts";
import { describeLocation } from "../../lambda/job/job.ts";
import type { Store } from "../../lambda/job/ports.ts";
import { findHistory } from "./history.ts";
import { findFailures, scanReceipts } from "./survey.ts";

export interface RetryPlan {
  /** The dropped files to run again. */
  readonly sources: readonly string[];
  /** The emails of unknown outcome to free for another send. */
  readonly resend: readonly Receipt[];
  /** How many such emails are left alone. */
  readonly withheld: number;
  /** Emails of direct jobs, which only their caller can run again. */
  readonly direct: readonly Receipt[];
}

/** With no targets, plans for everything that failed. */
export async function planRetry(store: Store, targets: readonly string[], resendUnknown: boolean): Promise<RetryPlan> {
  if (targets.length === 0) return planForAll(store, resendUnknown);
  const sources: string[] = [];
  const receipts: Receipt[] = [];
  for (const target of targets) {
    const { dropped, emails } = await findHistory(target, store);
    if (dropped) sources.push(describeLocation(dropped));
    receipts.push(...emails.filter(({ status }) => status !== "sent"));
  }
  const unknown = receipts.filter(isUnknown);
  if (resendUnknown) return plan(sources, receipts, unknown, 0);
  return plan(
    sources,
    receipts.filter((receipt) => !isUnknown(receipt)),
    [],
    unknown.length,
  );
}

async function planForAll(store: Store, resendUnknown: boolean): Promise<RetryPlan> {
  const failures = await findFailures(store);
  if (resendUnknown) {
    const { found: unknown } = await scanReceipts(store, isUnknown);
    return plan(
      failures.map(({ source }) => source),
      unknown,
      unknown,
      0,
    );
  }
  const curable = failures.filter(
    (failure) => !listsAll(failure) || unknownOutcomesIn(failure) < errorsIn(failure).length,
  );
  const withheld = failures.reduce((sum, failure) => sum + unknownOutcomesIn(failure), 0);
  return plan(
    curable.map(({ source }) => source),
    [],
    [],
    withheld,
  );
}

function plan(
  files: readonly string[],
  unsent: readonly Receipt[],
  resend: readonly Receipt[],
  withheld: number,
): RetryPlan {
  const behindEmails = unsent.flatMap(({ dropped, source }) => (dropped && source) || []);
  const direct = unsent.filter(({ dropped }) => !dropped);
  return { sources: [...new Set([...files, ...behindEmails])], resend, withheld, direct };
}

function isUnknown(receipt: Receipt): boolean {
  return statusOf(receipt) === "unknown";
}

function unknownOutcomesIn(failure: FailedUpload): number {
  return errorsIn(failure).filter(({ name }) => name === "EmailOutcomeUnknown").length;
}
