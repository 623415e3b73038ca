import * as v from "valibot";
import { TransientError } from "../errors.ts";
import { Unfinished } from "../job/deadline.ts";
import { type ObservedInvocation, performAll } from "./perform.ts";
import { unwrapMessage } from "./unwrap.ts";

/** SQS hides a message for 12 hours at most, counted from when it was received. */
const MAX_POSTPONE_SECONDS = 11 * 3600;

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

/**
 * A message is acknowledged once its work is done, reported under `errors/`, or queued afresh. Any other goes back,
 * and in the end to the dead-letter queue: a direct job that fails, even in one record, has no other place to be seen.
 */
export async function handleMessages(
  messages: readonly QueueMessage[],
  invocation: ObservedInvocation,
  queue: Queue,
): Promise<BatchResponse> {
  let documents = 0;
  const onDocument: ObservedInvocation["onDocument"] = (outcome) => {
    documents++;
    invocation.onDocument?.(outcome);
  };
  const items = messages.flatMap((message) =>
    unwrapMessage(message.body, invocation.store.name).map((item) => ({ ...item, message })),
  );
  const attempts = await performAll(items, { ...invocation, onDocument });
  // Without this condition, work that can never finish would go round for ever.
  const gotFurther = documents > 0 || attempts.some((attempt) => "outcome" in attempt);

  const failed = new Set<string>();
  const followUps = attempts.map(async (attempt) => {
    if (!("thrown" in attempt)) {
      // Only a dropped file's bad records are reported under `errors/`.
      if ("job" in attempt.item && attempt.outcome.failure) failed.add(attempt.item.message.messageId);
      return;
    }
    const { thrown, item } = attempt;
    try {
      // A fresh message starts with all its retries.
      if (thrown instanceof Unfinished && gotFurther) return await queue.send(item.message, JSON.stringify(item.event));
      const wait = thrown instanceof TransientError ? thrown.retryAfterSeconds : undefined;
      if (wait !== undefined) await queue.postpone(item.message, growingWait(wait, item.message));
    } catch (error) {
      invocation.onFault(error, undefined);
    }
    failed.add(item.message.messageId);
  });
  await Promise.all(followUps);
  return { batchItemFailures: [...failed].map((itemIdentifier) => ({ itemIdentifier })) };
}

function growingWait(seconds: number, { attributes }: QueueMessage): number {
  return Math.min(seconds * (Number(attributes?.ApproximateReceiveCount) || 1), MAX_POSTPONE_SECONDS);
}
