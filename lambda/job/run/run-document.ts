import type { Now } from "../../template/now.ts";
import type { Warning } from "../../template/warnings.ts";
import { type Destination, place } from "../bucket/destination.ts";
import { ABSENT } from "../bucket/json-file.ts";
import { type EmailIds, type FoundReceipt, findReceipt } from "../delivery/former-ids.ts";
import { alreadySent, peekAtReceipt, sendOnce } from "../delivery/send-once.ts";
import { inOrder, withJobId } from "../failure.ts";
import { type DocumentResult, describeLocation, type EmailResult, type Job } from "../job.ts";
import type { VersionedTemplate } from "../loading/cache.ts";
import type { DataRecord } from "../produce/open-data.ts";
import { type Product, produce } from "../produce/produce.ts";
import type { Invocation } from "../services.ts";

/** A result must fit in a Step Functions payload. */
const MAX_WARNINGS = 50;

export interface ResolvedJob extends EmailIds {
  readonly job: Job;
  readonly template: VersionedTemplate;
  readonly destination: Destination;
  /** What `current-dateTime()` gives. It is no part of the id. */
  readonly now: Now;
  /** The record's number, in a split. */
  readonly record?: number;
}

/** Renders one document, stores it, and then mails it if that is asked for and not yet done. */
export async function runDocument(
  resolved: ResolvedJob,
  data: DataRecord,
  invocation: Invocation,
): Promise<DocumentResult> {
  const { id, job, template, record, now } = resolved;
  const options = { params: job.params, email: job.email, now, limits: invocation.limits, mail: invocation.mail };
  const product = await invocation.deadline.limit((deadline) => produce(template, data, { ...options, deadline }));

  const [stored, { id: emailId, receipt }] = await inOrder(
    storeProduct(resolved, product),
    receiptOf(resolved, invocation),
  );

  const madeBy = { template: job.template, templateVersion: template.version };
  const mail = async (): Promise<EmailResult> => {
    const email = await invocation.deadline.limit(() => product.email());
    if ("skipped" in email) return { status: "skipped", reason: email.skipped };
    const source = "key" in job.data ? describeLocation(job.data) : undefined;
    const dropped = resolved.destination.upload !== undefined;
    const identity = { id: emailId, ...madeBy, source, dropped, record, output: stored.output.key };
    return sendOnce(identity, email, receipt, invocation);
  };
  const email = alreadySent(receipt.value) ?? (await withJobId(emailId, mail));

  const result = { id, ...madeBy, ...stored, email, warnings: fewWarnings(product.warnings) };
  invocation.onDocument?.(result);
  return result;
}

/** The receipt of the job's email, and the id that it is sent under. */
export async function receiptOf(resolved: ResolvedJob, invocation: Invocation): Promise<FoundReceipt> {
  const { id, formerIds, job, template } = resolved;
  if (!(job.email ?? template.manifest.email)) return { id, receipt: ABSENT };
  // A claim protects only its own id, so a failure to read the others cannot be passed over.
  if (formerIds?.length) return findReceipt(resolved, invocation.store);
  return { id, receipt: await peekAtReceipt(id, invocation) };
}

/** Joins the warnings about one place, and keeps the first places. */
export function fewWarnings(warnings: Iterable<Warning>): Warning[] {
  const byPlace = new Map<string, Warning>();
  for (const warning of warnings) {
    const place = [warning.code, warning.file, warning.line, warning.column, warning.message].join();
    const earlier = byPlace.get(place);
    if (earlier) byPlace.set(place, { ...earlier, count: earlier.count + warning.count });
    else if (byPlace.size < MAX_WARNINGS) byPlace.set(place, warning);
  }
  return [...byPlace.values()];
}

async function storeProduct(
  { id, template, destination }: ResolvedJob,
  product: Product,
): Promise<Pick<DocumentResult, "output" | "pdf">> {
  const { content: body, contentType, extension } = product.document;
  const metadata = { "job-id": id, "template-version": template.version };
  const key = destination.key ?? `${destination.stem}.${extension}`;
  const { document: output, written } = await place(destination, key, { body, contentType, metadata });
  if (!product.pdf) return { output };
  // The document goes first, since it settles whose name this is.
  const pdf = { body: product.pdf, contentType: "application/pdf", metadata };
  const placed = await place({ ...destination, superseded: !written }, `${destination.stem}.pdf`, pdf);
  return { output, pdf: placed.document };
}
