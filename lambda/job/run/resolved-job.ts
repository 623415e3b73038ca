import type { Now } from "../../template/now.ts";
import type { Destination } from "../bucket/destination.ts";
import type { Job } from "../job.ts";
import type { VersionedTemplate } from "../loading/cache.ts";
import type { Identity } from "./identity.ts";

/** A job, or one record of its split, with its template loaded and its id and destination settled. */
export interface ResolvedJob extends Identity {
  readonly job: Job;
  readonly template: VersionedTemplate;
  readonly destination: Destination;
  /** What `current-dateTime()` gives. It is no part of the id. */
  readonly now: Now;
  /** The record's number, in a split. */
  readonly record?: number;
}
