import * as v from "valibot";
import { isPermanent } from "../job/failure.ts";
import type { Result } from "../job/job.ts";
import { handleMapBatch, type MapResult, mapBatchSchema } from "./distributed-map.ts";
import { type ObservedInvocation, performAll } from "./perform.ts";
import { type BatchResponse, handleMessages, type Queue, sqsEventSchema } from "./sqs.ts";
import { isNotification, unwrap } from "./unwrap.ts";

export type Response = Result | BatchResponse | MapResult | { readonly results: readonly Result[] };

/** Does what an event asks, and answers as its sender expects. */
export async function dispatch(event: unknown, invocation: ObservedInvocation, queue: Queue): Promise<Response> {
  if (v.is(sqsEventSchema, event)) return handleMessages(event.Records, invocation, queue);
  if (v.is(mapBatchSchema, event)) return handleMapBatch(event, invocation);

  const attempts = await performAll(unwrap(event, invocation.store), invocation);
  const errors = attempts.flatMap((attempt) => ("thrown" in attempt ? [attempt.thrown] : []));
  if (errors.length > 0) throw errors.find((error) => !isPermanent(error)) ?? errors[0];
  const results = attempts.flatMap((attempt) => ("outcome" in attempt && attempt.outcome.result) || []);
  const [only] = results;
  return only && !isNotification(event) ? only : { results };
}
