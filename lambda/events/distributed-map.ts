import * as v from "valibot";
import { TransientError } from "../errors.ts";
import { failureOf, isPermanent } from "../job/failure.ts";
import { emailStatuses, type Result } from "../job/job.ts";
import { readDirectJob, validate } from "./direct-job.ts";
import { type Endings, type FileEnding, type ItemResult, MapProgress } from "./map-progress.ts";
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

  const all = await finishFiles(files, event, common.template, invocation);
  const [first] = all.filter((ending) => "error" in ending);
  if (first) throw Object.assign(new Error(listFailures(all)), { name: first.error });
  const results = all.filter((ending) => "id" in ending);
  return { succeeded: results.length, skipped: Items.length - files.length, ...thoseThatFit(results) };
}

/** Runs the files that no earlier attempt at this batch finished. If any is left, it saves its place and throws. */
async function finishFiles(
  files: readonly MapFile[],
  event: unknown,
  templateName: string,
  invocation: ObservedInvocation,
): Promise<FileEnding[]> {
  // A template that does not load is reported by each file's job.
  const template = await invocation.templates.likely(templateName).catch(() => undefined);
  const progress = new MapProgress(invocation.store, [event, template?.version]);
  const endings = await progress.read();
  const left = files.map((file, place) => ({ ...file, place })).filter(({ place }) => !endings.has(place));

  const unfinished: Endings = new Map();
  for (const attempt of await performAll(left, invocation)) {
    const mayPass = "thrown" in attempt && !isPermanent(attempt.thrown);
    (mayPass ? unfinished : endings).set(attempt.item.place, endingOf(attempt));
  }
  const all = [...endings, ...unfinished].sort(([a], [b]) => a - b).map(([, ending]) => ending);
  if (unfinished.size === 0) {
    await progress.clear();
    return all;
  }
  // Without a version, a failure would outlive the fix to its template.
  if (template && unfinished.size < left.length) await progress.save(endings);
  throw new TransientError(listFailures(all));
}

function endingOf(attempt: Attempt<MapFile>): FileEnding {
  const { key } = attempt.item;
  const { result, failure } = "thrown" in attempt ? { failure: failureOf(attempt.thrown) } : attempt.outcome;
  if (result && !failure) return itemResult(key, result);
  const [message = ""] = failure?.message.slice(0, MAX_FAILURE_LENGTH).split("\n") ?? [];
  return { key, error: failure?.name ?? "Error", message };
}

function listFailures(all: readonly FileEnding[]): string {
  const failures = all.filter((ending) => "error" in ending);
  const lines = failures
    .slice(0, MAX_LISTED_FAILURES)
    .map(({ key, error, message }) => `${key}: ${error}: ${message}`.slice(0, MAX_FAILURE_LENGTH));
  return [`${failures.length} of ${all.length} files failed.`, ...lines].join("\n");
}

function itemResult(key: string, result: Result): ItemResult {
  const common = { key, id: result.id, templateVersion: result.templateVersion };
  if ("records" in result)
    return { ...common, output: result.report.key, ...(result.emails && { emails: result.emails }) };
  const emails = emailStatuses(result.emails);
  return { ...common, output: result.output.key, email: result.email.status, ...(emails && { emails }) };
}

function thoseThatFit(all: readonly ItemResult[]): Pick<MapResult, "results" | "omitted"> {
  let bytes = 0;
  const results = all.filter((result) => {
    bytes += Buffer.byteLength(JSON.stringify(result));
    return bytes <= MAX_RESULTS_BYTES;
  });
  return results.length < all.length ? { results, omitted: all.length - results.length } : { results };
}
