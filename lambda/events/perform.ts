import pMap from "p-map";
import { Unfinished } from "../job/deadline.ts";
import { type MailEvent, recordMailEvent } from "../job/delivery/mail-events.ts";
import { type Failure, failureOf, isPermanent } from "../job/failure.ts";
import { describeLocation } from "../job/job.ts";
import { runDrop } from "../job/run/run-drop.ts";
import { type Outcome, runJob } from "../job/run/run-job.ts";
import type { Run } from "../job/services.ts";
import type { Work } from "./unwrap.ts";

/** A larger file runs by itself, so that memory never has to hold several. */
const SMALL_FILE_BYTES = 2 * 1024 * 1024;
const LIKELY_COMPRESSION = 30;

/** A run that tells its operator what happens. */
export interface Invocation extends Run {
  /** Hears of a job that failed for good. */
  readonly onFailure: (failure: Failure, source: string | undefined) => void;
  /** Hears of a passing fault, or a bug. */
  readonly onFault: (error: unknown, source: string | undefined) => void;
  readonly onMailEvent: (event: MailEvent) => void;
}

/** `thrown` was not dealt with: the work must be retried, or its sender told. */
export type Attempt<W extends Work = Work> = { readonly work: W } & (
  | { readonly outcome: Partial<Outcome> }
  | { readonly thrown: unknown }
);

/** Tries each piece of work, whatever becomes of the others. */
export async function performAll<W extends Work>(works: readonly W[], invocation: Invocation): Promise<Attempt<W>[]> {
  const attempts: Attempt<W>[] = [];
  let started = false;
  const attempt = async ([index, work]: [number, W]): Promise<void> => {
    try {
      if (started && invocation.deadline.spareTime() <= 0) {
        throw new Unfinished("The invocation ran out of time before this job began. Run it again.");
      }
      started = true;
      attempts[index] = { work, outcome: await perform(work, invocation) };
    } catch (thrown) {
      if (isPermanent(thrown)) invocation.onFailure(failureOf(thrown), sourceOf(work));
      else invocation.onFault(thrown, sourceOf(work));
      attempts[index] = { work, thrown };
    }
  };
  const small = [...works.entries()].filter(([, work]) => isSmall(work));
  const large = [...works.entries()].filter(([, work]) => !isSmall(work));
  await pMap(small, attempt, { concurrency: invocation.concurrency });
  await pMap(large, attempt, { concurrency: 1 });
  return attempts;
}

function sourceOf(work: Work): string | undefined {
  if ("drop" in work) return describeLocation(work.drop);
  return "job" in work && "key" in work.job.data ? describeLocation(work.job.data) : undefined;
}

async function perform(work: Work, invocation: Invocation): Promise<Partial<Outcome>> {
  if ("invalid" in work) throw work.invalid;
  if ("job" in work) return runJob(work.job, invocation);
  if ("mailEvent" in work) {
    await recordMailEvent(work.mailEvent, invocation.store);
    invocation.onMailEvent(work.mailEvent);
    return {};
  }
  const outcome = await runDrop(work.drop, invocation);
  // The bad records of a split have been told of one by one.
  if (outcome.failure && !outcome.result) invocation.onFailure(outcome.failure, sourceOf(work));
  return outcome;
}

function isSmall(work: Work): boolean {
  const source = sourceOf(work);
  if (source === undefined) return true;
  const size = work.size ?? Number.POSITIVE_INFINITY;
  return size * (/\.gz$/i.test(source) ? LIKELY_COMPRESSION : 1) <= SMALL_FILE_BYTES;
}
