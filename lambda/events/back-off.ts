import { TransientError } from "../errors.ts";

/** How often the construct's queues deliver a message before it is a dead letter. */
export const DELIVERIES = 8;

const FIRST_WAIT_SECONDS = 60;
const USUAL_TIMEOUT_SECONDS = 120;
/** With this, the waits add up to more than the queue's own would, at six timeouts for each delivery. */
const LAST_WAIT_IN_TIMEOUTS = 32;
/** Messages that were throttled together should not come back together. */
const JITTER = 0.25;
/** SQS hides a message for 12 hours at most, counted from when it was received. */
const MAX_WAIT_SECONDS = 11 * 3600;

/** Seconds to wait after `fault` ended a message's `delivery`th attempt, in a function with this timeout. */
export function waitAfter(fault: unknown, delivery: number, timeoutMs: number): number {
  const asked = fault instanceof TransientError ? fault.retryAfterSeconds : undefined;
  return Math.min(asked === undefined ? growingWait(delivery, timeoutMs) : asked * delivery, MAX_WAIT_SECONDS);
}

function growingWait(delivery: number, timeoutMs: number): number {
  const timeout = Math.max(Number.isFinite(timeoutMs) ? timeoutMs / 1000 : 0, USUAL_TIMEOUT_SECONDS);
  // The longest wait comes before the last delivery.
  const progress = Math.min((delivery - 1) / (DELIVERIES - 2), 1);
  const wait = FIRST_WAIT_SECONDS * ((LAST_WAIT_IN_TIMEOUTS * timeout) / FIRST_WAIT_SECONDS) ** progress;
  return Math.round(wait * (1 + JITTER * Math.random()));
}
