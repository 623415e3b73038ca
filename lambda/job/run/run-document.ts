import type { Warning } from "../../template/warnings.ts";
import { whileWaiting } from "../ahead.ts";
import { place } from "../bucket/destination.ts";
import { namedEmailMetadata } from "../delivery/named-emails.ts";
import { inOrder } from "../failure.ts";
import type { DocumentResult } from "../job.ts";
import type { DataRecord } from "../produce/open-data.ts";
import { loadEmailCode, type Product, produce } from "../produce/produce.ts";
import { throwIfRefused } from "../produce/record-labels.ts";
import type { Invocation } from "../services.ts";
import type { ResolvedJob } from "./resolved-job.ts";
import { findReceipts, sendEmails } from "./send-emails.ts";

/** A result must fit in a Step Functions payload. */
const MAX_WARNINGS = 50;

/** Renders one document, stores it, and then sends those of its emails that are not yet sent. */
export async function runDocument(
  resolved: ResolvedJob,
  data: DataRecord,
  invocation: Invocation,
): Promise<DocumentResult> {
  throwIfRefused(resolved);
  const { id, job, template, now } = resolved;
  const options = { params: job.params, email: job.email, now, limits: invocation.limits, mail: invocation.mail };
  const product = await invocation.deadline.limit((deadline) => produce(template, data, { ...options, deadline }));

  if (job.email !== false && (job.email || template.email || template.emails.size > 0)) whileWaiting(loadEmailCode);
  const [stored, pending] = await inOrder(storeProduct(resolved, product), findReceipts(resolved, invocation));
  const mailed = await sendEmails(pending, resolved, product, stored.output.key, invocation);

  const madeBy = { template: job.template, templateVersion: template.version };
  const result = { id, ...madeBy, ...stored, ...mailed, warnings: fewWarnings(product.warnings) };
  invocation.onDocument?.(result);
  return result;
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
  { id, base, template, destination }: ResolvedJob,
  product: Product,
): Promise<Pick<DocumentResult, "output" | "pdf">> {
  const { content: body, contentType, extension } = product.document;
  const metadata = {
    "job-id": id,
    "template-version": template.version,
    ...namedEmailMetadata(base?.id ?? id, [...template.emails.keys()]),
  };
  const key = destination.key ?? `${destination.stem}.${extension}`;
  const { document: output, written } = await place(destination, key, { body, contentType, metadata });
  if (!product.pdf) return { output };
  // The document goes first, since it settles whose name this is.
  const pdf = { body: product.pdf, contentType: "application/pdf", metadata };
  const placed = await place({ ...destination, superseded: !written }, `${destination.stem}.pdf`, pdf);
  return { output, pdf: placed.document };
}
