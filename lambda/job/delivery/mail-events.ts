import { ErrorReport } from "../bucket/error-reports.ts";
import { errorReportKey } from "../bucket/layout.ts";
import { parseLocation } from "../job.ts";
import type { Store } from "../ports.ts";
import { amend, receiptFile } from "./receipts.ts";

/** Every message carries its job's id under this name, and SES's events bring it back. */
export const JOB_ID_TAG = "xml-merge-id";

export interface MailEvent {
  readonly jobId: string;
  readonly messageId: string;
  readonly what: "sent" | "delivered" | "bounced" | "complained" | "rejected";
}

/** Any event proves that SES accepted the message, whatever became of it, and so settles an unknown outcome. */
export async function recordMailEvent({ jobId, messageId, what }: MailEvent, store: Store): Promise<void> {
  const { value } = await receiptFile(store, jobId).update(({ value: receipt }) => {
    if (!receipt || (receipt.status === "sent" && receipt.events?.[what])) return "keep";
    const events = { ...receipt.events, [what]: new Date().toISOString() };
    return amend(receipt, { status: "sent", messageId: receipt.messageId ?? messageId, events });
  });
  if (!value?.dropped || !value.source) return;
  await new ErrorReport(store, errorReportKey(parseLocation(value.source).key)).clearSettled();
}
