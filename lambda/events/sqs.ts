import * as v from "valibot";
import { HandedOn, Unfinished } from "../job/deadline.ts";
import { isPermanent } from "../job/failure.ts";
import { waitAfter } from "./back-off.ts";
import { type Attempt, type ObservedInvocation, performAll } from "./perform.ts";
import { type EventItem, unwrapMessage } from "./unwrap.ts";

const messageSchema = v.object({
  messageId: v.string(),
  body: v.string(),
  receiptHandle: v.optional(v.string()),
  eventSourceARN: v.optional(v.string()),
  attributes: v.optional(v.object({ ApproximateReceiveCount: v.optional(v.unknown()) })),
});

export const sqsEventSchema = v.object({ Records: v.pipe(v.array(messageSchema), v.nonEmpty()) });

export type QueueMessage = v.InferOutput<typeof messageSchema>;

/** The queue that a message came from. */
export interface Queue {
  send(beside: QueueMessage, body: string): Promise<void>;
  postpone(message: QueueMessage, seconds: number): Promise<void>;
}

export interface BatchResponse {
  readonly batchItemFailures: readonly { readonly itemIdentifier: string }[];
}

type QueuedItem = EventItem & Required<Pick<EventItem, "requeue">> & { readonly message: QueueMessage };

/**
 * A message is acknowledged once its work is done, reported under `errors/`, or queued afresh. Any other goes back,
 * and in the end to the dead-letter queue: a direct job that fails, even in one record, has no other place to be seen.
 */
export async function handleMessages(
  messages: readonly QueueMessage[],
  invocation: ObservedInvocation,
  queue: Queue,
): Promise<BatchResponse> {
  const timeoutMs = invocation.deadline.timeLeft();
  let documents = 0;
  const onDocument: ObservedInvocation["onDocument"] = (outcome) => {
    documents++;
    invocation.onDocument?.(outcome);
  };
  const items = messages.flatMap((message): QueuedItem[] => {
    const requeue = (event: unknown): Promise<void> => queue.send(message, JSON.stringify(event));
    return unwrapMessage(message.body, invocation.store).map((item) => ({ ...item, message, requeue }));
  });
  const attempts = await performWithOnePart(items, { ...invocation, onDocument });
  // Without this condition, work that can never finish would go round for ever.
  const gotFurther =
    documents > 0 || attempts.some((attempt) => "outcome" in attempt || attempt.thrown instanceof HandedOn);

  const failed = new Set<string>();
  const waits = new Map<QueueMessage, number>();
  const onQueueFault = (error: unknown): void => invocation.onFault(error, undefined);
  const followUps = attempts.map(async (attempt) => {
    const { message, event, requeue } = attempt.item;
    if (!("thrown" in attempt)) {
      // Only a dropped file's bad records are reported under `errors/`.
      if ("job" in attempt.item && attempt.outcome.failure) failed.add(message.messageId);
      return;
    }
    const { thrown } = attempt;
    if (thrown instanceof HandedOn) return;
    try {
      // A fresh message starts with all its retries.
      if (thrown instanceof Unfinished && gotFurther) return await requeue(event);
    } catch (error) {
      onQueueFault(error);
    }
    failed.add(message.messageId);
    if (isPermanent(thrown)) return;
    waits.set(message, Math.max(waitAfter(thrown, deliveryOf(message), timeoutMs), waits.get(message) ?? 0));
  });
  await Promise.all(followUps);
  await Promise.all([...waits].map(([message, seconds]) => queue.postpone(message, seconds).catch(onQueueFault)));
  return { batchItemFailures: [...failed].map((itemIdentifier) => ({ itemIdentifier })) };
}

function deliveryOf({ attributes }: QueueMessage): number {
  return Number(attributes?.ApproximateReceiveCount) || 1;
}

/**
 * A part of a spread split takes all of an instance's share of the rate. So an invocation runs one, after everything
 * else in its batch, and queues any others afresh for other instances.
 *
 * A crash brings back those too, beside their copies. So that parts which always crash cannot multiply for ever, a new
 * one is run if there is any, and one that has come before is only passed on afterwards.
 */
async function performWithOnePart(
  items: readonly QueuedItem[],
  invocation: ObservedInvocation,
): Promise<Attempt<QueuedItem>[]> {
  const parts = items.filter((item) => "splitPart" in item);
  const isNew = ({ message }: QueuedItem): boolean => deliveryOf(message) === 1;
  const own = parts.find(isNew) ?? parts[0];
  const others = parts.filter((part) => part !== own);
  const passOn = async (item: QueuedItem): Promise<Attempt<QueuedItem>[]> => {
    try {
      await item.requeue(item.event);
      return [];
    } catch (thrown) {
      invocation.onFault(thrown, undefined);
      return [{ item, thrown }];
    }
  };
  const kept = [...items.filter((item) => !("splitPart" in item)), ...(own ? [own] : [])];
  const before = await Promise.all(others.filter(isNew).map(passOn));
  const attempts = await performAll(kept, invocation);
  const after = await Promise.all(others.filter((part) => !isNew(part)).map(passOn));
  return [...before.flat(), ...attempts, ...after.flat()];
}
