import * as v from "valibot";
import { TransientError } from "../errors.ts";
import { type Failure, failureOf, isPermanent } from "../job/failure.ts";
import { emailStatuses, type Result } from "../job/job.ts";
import { readDirectJob, validate } from "./direct-job.ts";
import { type Attempt, type ObservedInvocation, performAll } from "./perform.ts";
import { type EventItem, orInvalid } from "./unwrap.ts";

/** Step Functions takes 256 KiB of result and 32 KiB of cause. */
const MAX_RESULTS_BYTES = 200_000;
const MAX_LISTED_FAILURES = 15;
const MAX_FAILURE_LENGTH = 600;

export const mapBatchSchema = v.object({ Items: v.array(v.unknown()) });

const batchSchema = v.object({
  // JSONPath cannot copy keys that may be absent, so a state machine may pass its whole input as `request`.
  BatchInput: v.looseObject({ request: v.optional(v.record(v.string(), v.unknown())) }),
  Items: v.array(v.object({ Key: v.string(), Size: v.optional(v.number()) })),
});

const requestSchema = v.strictObject({
  template: v.string(),
  bucket: v.optional(v.unknown()),
  prefix: v.optional(v.unknown()),
  params: v.optional(v.unknown()),
  email: v.optional(v.unknown()),
  idempotencyKey: v.optional(v.unknown()),
});

interface ItemResult {
  readonly key: string;
  readonly id: string;
  /** The key of the document, or of a split's report. */
  readonly output: string;
  readonly email?: string;
  /** The status of each named email, or for a split its counts. */
  readonly emails?: object;
}

export interface MapResult {
  readonly succeeded: number;
  /** Folder markers. */
  readonly skipped: number;
  readonly results: readonly ItemResult[];
  /** How many results there was no room for. */
  readonly omitted?: number;
}

type MapFile = EventItem & { readonly key: string };

/** Tries every file and then throws if any failed: Step Functions counts and redrives only a child that fails. */
export async function handleMapBatch(event: unknown, invocation: ObservedInvocation): Promise<MapResult> {
  const { BatchInput, Items } = validate(batchSchema, event);
  const { request, ...fixed } = BatchInput;
  const { bucket, prefix: _listed, ...common } = validate(requestSchema, { ...request, ...fixed });
  const files = Items.filter(({ Key }) => !Key.endsWith("/")).flatMap(({ Key: key, Size: size }): MapFile[] => {
    const job = { ...common, data: { bucket, key } };
    const items = orInvalid(job, () => [{ event: job, job: readDirectJob(job, invocation.store) }]);
    return items.map((item) => ({ ...item, key, size }));
  });

  const attempts = await performAll(files, invocation);
  throwIfAnyFailed(attempts);
  const results = attempts.flatMap((attempt) =>
    "outcome" in attempt && attempt.outcome.result ? itemResult(attempt.item.key, attempt.outcome.result) : [],
  );
  return { succeeded: results.length, skipped: Items.length - files.length, ...thoseThatFit(results) };
}

function throwIfAnyFailed(attempts: readonly Attempt<MapFile>[]): void {
  const failures = attempts.flatMap((attempt) => {
    const failure = failureIn(attempt);
    return failure ? { ...failure, key: attempt.item.key } : [];
  });
  const [first] = failures;
  if (!first) return;
  const lines = failures
    .slice(0, MAX_LISTED_FAILURES)
    .map(({ key, name, message }) => `${key}: ${name}: ${message.split("\n")[0]}`.slice(0, MAX_FAILURE_LENGTH));
  const message = [`${failures.length} of ${attempts.length} files failed.`, ...lines].join("\n");
  if (attempts.some((attempt) => "thrown" in attempt && !isPermanent(attempt.thrown)))
    throw new TransientError(message);
  throw Object.assign(new Error(message), { name: first.name });
}

function failureIn(attempt: Attempt): Failure | undefined {
  if ("thrown" in attempt) return failureOf(attempt.thrown);
  return attempt.outcome.failure;
}

function itemResult(key: string, result: Result): ItemResult {
  if ("records" in result)
    return { key, id: result.id, output: result.report.key, ...(result.emails && { emails: result.emails }) };
  const emails = emailStatuses(result.emails);
  return { key, id: result.id, output: result.output.key, email: result.email.status, ...(emails && { emails }) };
}

function thoseThatFit(all: readonly ItemResult[]): Pick<MapResult, "results" | "omitted"> {
  let bytes = 0;
  const results = all.filter((result) => {
    bytes += Buffer.byteLength(JSON.stringify(result));
    return bytes <= MAX_RESULTS_BYTES;
  });
  return results.length < all.length ? { results, omitted: all.length - results.length } : { results };
}
