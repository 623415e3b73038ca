import * as v from "valibot";
import { SchemaViolation, TransientError, XmlMergeError } from "../errors.ts";

const errorSchema = v.object({
  name: v.string(),
  message: v.string(),
  file: v.optional(v.string()),
  line: v.optional(v.number()),
  column: v.optional(v.number()),
  violations: v.optional(v.array(v.unknown())),
  /** The id of the job or record, if it got far enough to have one. */
  id: v.optional(v.string()),
  /** Its number in a split, from 1. */
  record: v.optional(v.number()),
  /** Where that record starts in the data. */
  recordLine: v.optional(v.number()),
});

export const failureSchema = v.object({
  ...errorSchema.entries,
  /** For a whole split: how many records failed, the first of them, and the key of the report on all. */
  failed: v.optional(v.number()),
  records: v.optional(v.array(errorSchema)),
  report: v.optional(v.string()),
});

/** An error as reports keep it. */
export type Failure = v.InferOutput<typeof failureSchema>;

/** Whether the same job would fail in the same way again. An unexpected error counts as worth a retry. */
export function isPermanent(error: unknown): error is XmlMergeError {
  return error instanceof XmlMergeError && !(error instanceof TransientError);
}

const jobIds = new WeakMap<Error, string>();

/** Lets the logs and reports of whatever `work` throws name the job. Of nested calls, the innermost counts. */
export async function withJobId<T>(id: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof Error && !jobIds.has(error)) jobIds.set(error, id);
    throw error;
  }
}

/** Waits for both. If both fail, the error is always the first one's, whichever was quicker. */
export async function inOrder<A, B>(first: Promise<A>, second: Promise<B>): Promise<[A, B]> {
  await Promise.allSettled([first, second]);
  return [await first, await second];
}

export function failureOf(error: unknown): Failure {
  if (!(error instanceof Error)) return { name: "Error", message: String(error) };
  return {
    name: error.name,
    message: error.message,
    ...(error instanceof XmlMergeError && { file: error.file, line: error.line, column: error.column }),
    ...(error instanceof SchemaViolation && { violations: [...error.violations] }),
    id: jobIds.get(error),
  };
}
