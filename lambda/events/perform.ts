import pMap from "p-map";
import { InvalidJob } from "../errors.ts";
import { Unfinished } from "../job/deadline.ts";
import { type MailEvent, recordMailEvent } from "../job/delivery/mail-events.ts";
import type { Receipt } from "../job/delivery/receipts.ts";
import { type Failure, failureOf, isPermanent } from "../job/failure.ts";
import { describeLocation } from "../job/job.ts";
import { runDroppedFile } from "../job/run/run-dropped-file.ts";
import type { Outcome } from "../job/run/run-job.ts";
import { runJob } from "../job/run/start-job.ts";
import type { Invocation } from "../job/services.ts";
import { type Input, isLargerThan } from "../xml/decode.ts";
import type { EventItem } from "./unwrap.ts";

/** A larger file runs by itself, so that memory never has to hold several. */
const SMALL_FILE_BYTES = 2 * 1024 * 1024;
const LIKELY_COMPRESSION = 30;

/** An invocation whose failures, faults and mail events are logged. */
export interface ObservedInvocation extends Invocation {
  /** Hears of a job that failed for good. */
  readonly onFailure: (failure: Failure, source: string | undefined) => void;
  /** Hears of a transient fault, or a bug. */
  readonly onFault: (error: unknown, source: string | undefined) => void;
  readonly onMailEvent: (event: MailEvent, receipt: Receipt | undefined) => void;
}

/** How an item ended. An error in `thrown` has no report, so the caller must retry the item or tell its sender. */
export type Attempt<Item extends EventItem = EventItem> = { readonly item: Item } & (
  | { readonly outcome: Partial<Outcome> }
  | { readonly thrown: unknown }
);

/** Tries each item, whatever becomes of the others. */
export async function performAll<Item extends EventItem>(
  items: readonly Item[],
  invocation: ObservedInvocation,
): Promise<Attempt<Item>[]> {
  const attempts: Attempt<Item>[] = [];
  const small = [...items.entries()].filter(([, item]) => isSmall(item));
  const large = [...items.entries()].filter(([, item]) => !isSmall(item));
  let started = 0;
  const attempt = async ([index, item]: [number, Item], given: ObservedInvocation): Promise<void> => {
    try {
      // The first item always starts, so that every invocation makes progress.
      if (started > 0 && invocation.deadline.spareTime() <= 0) {
        throw new Unfinished("The invocation ran out of time before this job began. Run it again.");
      }
      started++;
      attempts[index] = { item, outcome: await perform(item, given) };
    } catch (thrown) {
      if (thrown instanceof NotSmall) {
        started--;
        large.push([index, item]);
        return;
      }
      if (isPermanent(thrown)) invocation.onFailure(failureOf(thrown), sourceOf(item));
      else invocation.onFault(thrown, sourceOf(item));
      attempts[index] = { item, thrown };
    }
  };
  const sharing = small.length > 1 ? { ...invocation, admit: requireSmall } : invocation;
  await pMap(small, (entry) => attempt(entry, sharing), { concurrency: invocation.concurrency });
  await pMap(large, (entry) => attempt(entry, invocation), { concurrency: 1 });
  return attempts;
}

function sourceOf(item: EventItem): string | undefined {
  if ("droppedFile" in item) return describeLocation(item.droppedFile);
  return "job" in item && "key" in item.job.data ? describeLocation(item.job.data) : undefined;
}

async function perform(item: EventItem, observed: ObservedInvocation): Promise<Partial<Outcome>> {
  if ("invalid" in item) throw item.invalid;
  const onFault = (error: unknown): void => observed.onFault(error, sourceOf(item));
  const queue = item.requeue && { event: item.event, send: item.requeue, onFault };
  const invocation = { ...observed, queue };
  if ("splitPart" in item) {
    if (!queue) throw new InvalidJob("A part of a split runs only from its queue. Send the message there.");
    const { runPart } = await import("../job/run/spread/run-part.ts");
    await runPart(item.splitPart, { ...invocation, queue });
    return {};
  }
  if ("job" in item) return runJob(item.job, invocation);
  if ("mailEvent" in item) {
    const receipt = await recordMailEvent(item.mailEvent, invocation.store);
    invocation.onMailEvent(item.mailEvent, receipt);
    return {};
  }
  const outcome = await runDroppedFile(item.droppedFile, invocation);
  // A failure that comes with a result sums up a split's bad records, which `onDocument` has already logged.
  if (outcome.failure && !outcome.result) invocation.onFailure(outcome.failure, sourceOf(item));
  return outcome;
}

/** An event gives only the stored size, and gzip can shrink a file a thousandfold. */
function requireSmall(content: Input): void {
  if (isLargerThan(content, SMALL_FILE_BYTES)) throw new NotSmall();
}

class NotSmall extends Error {}

function isSmall(item: EventItem): boolean {
  if ("splitPart" in item) return false;
  const source = sourceOf(item);
  if (source === undefined) return true;
  const size = item.size ?? Number.POSITIVE_INFINITY;
  return size * (/\.gz$/i.test(source) ? LIKELY_COMPRESSION : 1) <= SMALL_FILE_BYTES;
}
