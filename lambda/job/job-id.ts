import { createHash } from "node:crypto";
import * as v from "valibot";
import type { Job } from "./job.ts";

export const JOB_ID = /^[0-9a-f]{32}$/;
/** A job id, or anything else that `digest` made. */
export const digestSchema = v.pipe(v.string(), v.regex(JOB_ID));

export function digest(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex").slice(0, 32);
}

/**
 * One id sends one email, so this recipe can never change: every job that is repeated across the change would mail
 * again. `content` stands for the data: a digest of the file, or of one record's view of it.
 */
export function jobId(job: Job, content: string): string {
  const location = "key" in job.data ? [job.data.bucket ?? null, job.data.key] : null;
  return idOf(job, location, content);
}

/** The id of a job or record that has a manifest's `key`. Like the other recipes, it can never change. */
export function keyedId(job: Job, key: string): string {
  return idOf(job, "key", key);
}

/** `base` is the id of the job or record, made without the job's overrides of `email`. */
export function namedEmailId(base: string, name: string): string {
  return digest(JSON.stringify([base, name]));
}

function idOf(job: Job, location: unknown, content: string): string {
  const parts = [job.template, location, content, job.params ?? {}, job.email ?? {}, job.idempotencyKey ?? null];
  return digest(JSON.stringify(parts, sortKeys));
}

function sortKeys(_key: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
