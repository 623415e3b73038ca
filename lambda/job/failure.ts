import * as v from "valibot";
import { SchemaViolation, TransientError, XmlMergeError } from "../errors.ts";

const emailOutcomeSchema = v.object({
  /** Absent for the manifest's `email`. */
  name: v.optional(v.string()),
  id: v.string(),
  status: v.picklist(["sent", "already-sent", "skipped", "failed"]),
  messageId: v.optional(v.string()),
  reason: v.optional(v.string()),
  error: v.optional(v.object({ name: v.string(), message: v.string() })),
});

/** What became of one of a document's emails. */
export type EmailOutcome = v.InferOutput<typeof emailOutcomeSchema>;

const errorSchema = v.object({
  name: v.string(),
  message: v.string(),
  file: v.optional(v.string()),
  line: v.optional(v.number()),
  column: v.optional(v.number()),
  violations: v.optional(v.array(v.unknown())),
  /** The id of the job or record, if it got far enough to have one, or of the email that failed. */
  id: v.optional(v.string()),
  /** That email's name, if it has one. */
  email: v.optional(v.string()),
  /** What became of every email, if the manifest names any and one failed. */
  emails: v.optional(v.array(emailOutcomeSchema)),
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

type Subject = Pick<Failure, "id" | "email" | "emails">;

const subjects = new WeakMap<Error, Subject>();

/** Lets logs and reports say what the error is about. */
export function setSubject(error: unknown, subject: Subject): void {
  if (error instanceof Error) subjects.set(error, subject);
}

/**
 * The error of an email, with its name at the start of the reason. It is always a copy, since a cached template throws
 * the same error for every job.
 */
export function aboutEmail(name: string | undefined, error: unknown): unknown {
  if (!(error instanceof XmlMergeError)) return error;
  const reason = name === undefined ? error.reason : `emails.${name}: ${error.reason}`;
  return Reflect.construct(error.constructor, [reason, { ...error, cause: error.cause }]);
}

/** False for a split with more bad records than its failure has room for. */
export function listsAll({ records, failed = 1 }: Failure): boolean {
  return (records?.length ?? 1) >= failed;
}

/** The single errors that a failure stands for: one for each record that it lists, or for each of their failed emails. */
export function errorsIn(failure: Failure): Failure[] {
  return (failure.records ?? [failure]).flatMap<Failure>((part) => {
    const { record, recordLine, emails } = part;
    return (
      emails?.flatMap(({ id, name, error }) => (error ? { ...error, id, email: name, record, recordLine } : [])) ?? part
    );
  });
}

/** Lets the logs and reports of whatever `work` throws name the job. Of nested calls, the innermost counts. */
export async function withJobId<T>(id: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof Error && !subjects.has(error)) setSubject(error, { id });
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
    ...subjects.get(error),
  };
}
