import type { Params } from "../params.ts";
import type { Warning } from "../template/warnings.ts";
import type { EmailFields } from "./manifest/schema.ts";

export interface Location {
  /** Undefined for the deployment's own bucket, so that naming it or not makes the same job. */
  readonly bucket?: string | undefined;
  readonly key: string;
}

export interface StoredData extends Location {
  readonly versionId?: string | undefined;
}

export interface InlineData {
  readonly content: string;
  readonly format: "xml" | "json";
}

export interface Job {
  readonly template: string;
  readonly data: StoredData | InlineData;
  readonly output?: Location | undefined;
  readonly email?: EmailFields | false | undefined;
  readonly params?: Params | undefined;
  readonly idempotencyKey?: string | undefined;
}

export interface StoredDocument {
  readonly bucket: string;
  readonly key: string;
  readonly contentType: string;
  readonly bytes: number;
}

export type EmailResult =
  | { readonly status: "sent" | "already-sent"; readonly messageId: string }
  | { readonly status: "skipped"; readonly reason: string };

/** Why `email` is skipped in the result of a template that has `emails` instead. */
export const ONLY_NAMED_EMAILS = "The manifest has only named emails.";

/** Each named email has an id of its own, which is that of its receipt. */
export type NamedEmailResult = EmailResult & { readonly id: string };

export interface DocumentResult {
  readonly id: string;
  readonly template: string;
  /** A hash of the template's files. */
  readonly templateVersion: string;
  readonly output: StoredDocument;
  readonly pdf?: StoredDocument;
  readonly email: EmailResult;
  /** By name, if the manifest has `emails`. */
  readonly emails?: Readonly<Record<string, NamedEmailResult>>;
  readonly warnings: readonly Warning[];
}

export interface RecordCounts {
  readonly total: number;
  readonly succeeded: number;
  readonly failed: number;
  readonly sent: number;
  readonly alreadySent: number;
  readonly skipped: number;
}

export type EmailCounts = Pick<RecordCounts, "sent" | "alreadySent" | "skipped" | "failed">;

export interface SplitResult {
  readonly id: string;
  readonly template: string;
  /** The version that finished the split. The report gives that of each record. */
  readonly templateVersion: string;
  readonly records: RecordCounts;
  /** By name, if the manifest has `emails`. */
  readonly emails?: Readonly<Record<string, EmailCounts>>;
  /** Says what became of each record. */
  readonly report: { readonly bucket: string; readonly key: string };
  readonly warnings: readonly Warning[];
}

export type Result = DocumentResult | SplitResult;

/** A result's `emails` in short, as in `{ buyer: "sent" }`. */
export function emailStatuses(emails: DocumentResult["emails"]): Record<string, string> | undefined {
  return emails && Object.fromEntries(Object.entries(emails).map(([name, { status }]) => [name, status]));
}

/** How messages, reports and receipts name an object. */
export function describeLocation({ bucket, key }: Location): string {
  return bucket === undefined ? key : `s3://${bucket}/${key}`;
}

export function parseLocation(described: string): Location {
  const [, bucket, key = described] = /^s3:\/\/([^/]+)\/(.+)$/s.exec(described) ?? [];
  return { bucket, key };
}
