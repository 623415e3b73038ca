import { ErrorReport } from "../bucket/error-reports.ts";
import { errorReportKey } from "../bucket/layout.ts";
import { parseLocation } from "../job.ts";
import type { Store } from "../ports.ts";
import { amend, type Receipt, receiptFile } from "./receipts.ts";

/** Every message carries its job's id under this name, and SES's events bring it back. */
export const JOB_ID_TAG = "xml-merge-id";
/** A named email carries its name too, for whoever else reads those events. */
export const EMAIL_NAME_TAG = "xml-merge-email";

export interface MailEvent {
  readonly jobId: string;
  readonly messageId: string;
  readonly what: "sent" | "delivered" | "bounced" | "complained" | "rejected";
  readonly bounce?: Receipt["bounce"];
  /** SES never tried this address, because it is on the account's suppression list. */
  readonly suppressed?: boolean;
}

/** Whether SES counts the event towards the account's rates. Out-of-office replies and full mailboxes are transient. */
export function countsAgainstSender({ bounce, suppressed }: MailEvent): boolean {
  return !suppressed && (bounce === undefined || bounce.type === "Permanent");
}

/** Any event proves that SES accepted the message, whatever became of it, and so settles an unknown outcome. */
export async function recordMailEvent(
  { jobId, messageId, what, bounce }: MailEvent,
  store: Store,
): Promise<Receipt | undefined> {
  const { value } = await receiptFile(store, jobId).update(({ value: receipt }) => {
    if (!receipt) return "keep";
    // Each recipient can bounce, and a reply from one who is away must not hide another's bad address.
    const graver = gravityOf(bounce) > gravityOf(receipt.bounce);
    if (receipt.status === "sent" && receipt.events?.[what] && !graver) return "keep";
    const events = { ...receipt.events, [what]: receipt.events?.[what] ?? new Date().toISOString() };
    return amend(receipt, {
      status: "sent",
      messageId: receipt.messageId ?? messageId,
      events,
      ...(graver && { bounce }),
    });
  });
  if (value?.dropped && value.source) {
    await new ErrorReport(store, errorReportKey(parseLocation(value.source).key)).clearSettled();
  }
  return value;
}

function gravityOf(bounce: Receipt["bounce"]): number {
  if (!bounce) return 0;
  if (bounce.type === "Transient") return 1;
  return bounce.type === "Permanent" ? 3 : 2;
}
