import * as v from "valibot";
import type { Warning } from "../../template/warnings.ts";
import { type EmailOutcome, type Failure, failureSchema } from "../failure.ts";
import {
  type DocumentResult,
  type EmailCounts,
  ONLY_NAMED_EMAILS,
  type RecordCounts,
  type SplitResult,
} from "../job.ts";
import type { ObjectInfo, Store } from "../ports.ts";
import { type Destination, type Placed, place } from "./destination.ts";
import { JsonFile, jsonContent } from "./json-file.ts";
import { SPLIT_REPORT_EXTENSION } from "./layout.ts";
import { isOlder } from "./upload.ts";

/** The rest are in the report alone. */
const MAX_SUMMARIZED_RECORDS = 100;

const emailSchema = v.looseObject({ status: v.picklist(["sent", "already-sent", "skipped"]) });

const entrySchema = v.object({
  record: v.number(),
  id: v.string(),
  templateVersion: v.optional(v.string()),
  output: v.optional(v.string()),
  email: v.optional(emailSchema),
  emails: v.optional(v.record(v.string(), v.looseObject({ ...emailSchema.entries, id: v.string() }))),
  error: v.optional(failureSchema),
});

const warningSchema = v.looseObject({
  code: v.string(),
  message: v.string(),
  file: v.string(),
  line: v.number(),
  column: v.number(),
  count: v.number(),
});

export const progressSchema = v.object({ records: v.array(entrySchema), warnings: v.array(warningSchema) });

export const splitReportSchema = v.object({
  version: v.literal(1),
  id: v.string(),
  template: v.string(),
  total: v.number(),
  /** The job's `current-dateTime()`. Only a saved place has it. */
  now: v.optional(v.union([v.number(), v.string()])),
  // Until it has as many records, the split is under way.
  ...progressSchema.entries,
});

/** What became of one record. */
export type RecordEntry = v.InferOutput<typeof entrySchema>;

/** Some records that are done, and their warnings. */
export interface Progress {
  readonly records: RecordEntry[];
  readonly warnings: Warning[];
}

/** The full report of a split, and also the form in which an unfinished one keeps its place. */
export type SplitReport = v.InferOutput<typeof splitReportSchema>;

export function splitReportFile(store: Store, key: string): JsonFile<SplitReport> {
  return new JsonFile(store, key, splitReportSchema);
}

export function reportKey({ stem }: Pick<Destination, "stem">): string {
  return `${stem}.${SPLIT_REPORT_EXTENSION}`;
}

/** Whether a newer upload has taken the split's name. */
export async function isReportSuperseded(destination: Destination): Promise<boolean> {
  const { store, upload } = destination;
  if (!upload) return false;
  const report = await store.head(reportKey(destination));
  return report !== undefined && isOlder(upload, report.metadata);
}

/** Stores the report beside the split's documents. An unfinished one never replaces the same job's finished one. */
export function placeReport(destination: Destination, report: SplitReport): Promise<Placed> {
  const key = reportKey(destination);
  const content = { ...jsonContent(report), metadata: { "job-id": report.id } };
  if (report.records.length === report.total) {
    // A workflow can act on this without reading a report that is too large for it.
    const failed = String(report.records.filter(({ error }) => error).length);
    return place(destination, key, { ...content, metadata: { ...content.metadata, failed } });
  }
  const keeps = ({ metadata }: ObjectInfo): boolean => metadata["job-id"] === report.id && !metadata.unfinished;
  return place({ ...destination, keeps }, key, { ...content, metadata: { ...content.metadata, unfinished: "true" } });
}

export function entryOf(record: number, { id, templateVersion, output, email, emails }: DocumentResult): RecordEntry {
  return { record, id, templateVersion, output: output.key, email, ...(emails && { emails }) };
}

/** Every email of a record. `email` is left out where it only says that the manifest has named emails instead. */
export function emailsOf({ id, email, emails, error }: RecordEntry): Pick<EmailOutcome, "name" | "id" | "status">[] {
  if (error) return error.emails ?? [{ id, status: "failed" }];
  const named = Object.entries(emails ?? {}).map(([name, outcome]) => ({ ...outcome, name }));
  return email && email.reason !== ONLY_NAMED_EMAILS ? [{ id, status: email.status }, ...named] : named;
}

/** `sent`, `alreadySent` and `skipped` count emails, of which a record may have several. */
export function countRecords({ total, records }: SplitReport): RecordCounts {
  const failed = records.filter(({ error }) => error).length;
  const { sent, alreadySent, skipped } = countStatuses(records.flatMap(emailsOf));
  return { total, succeeded: records.length - failed, failed, sent, alreadySent, skipped };
}

/** The counts for each named email, if there are any. */
export function countEmails(entries: readonly RecordEntry[]): Pick<SplitResult, "emails"> {
  const all = entries.flatMap(emailsOf);
  const names = [...new Set(all.flatMap(({ name }) => name ?? []))];
  const counts = names.map((name) => [name, countStatuses(all.filter((email) => email.name === name))]);
  return names.length > 0 ? { emails: Object.fromEntries(counts) } : {};
}

function countStatuses(emails: readonly Pick<EmailOutcome, "status">[]): EmailCounts {
  const count = (wanted: EmailOutcome["status"]): number => emails.filter(({ status }) => status === wanted).length;
  return {
    sent: count("sent"),
    alreadySent: count("already-sent"),
    skipped: count("skipped"),
    failed: count("failed"),
  };
}

/** One failure that stands for all the bad records, if there are any. `key` is where the report is. */
export function summarizeFailures({ total, records }: SplitReport, key: string): Failure | undefined {
  const failures = records.flatMap(({ error }) => error ?? []);
  const [first] = failures;
  if (!first) return undefined;
  const message = `${failures.length} of ${total} records failed. ${describeRecord(first)}: ${first.message}`;
  return {
    ...first,
    message,
    failed: failures.length,
    records: failures.slice(0, MAX_SUMMARIZED_RECORDS),
    report: key,
  };
}

export function describeRecord({ record, recordLine }: Failure): string {
  return `Record ${record}${recordLine === undefined ? "" : ` (line ${recordLine})`}`;
}
