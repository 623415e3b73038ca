import { describeRecord } from "../../lambda/job/bucket/split-report.ts";
import { type Receipt, statusOf } from "../../lambda/job/delivery/receipts.ts";
import { errorsIn, type Failure } from "../../lambda/job/failure.ts";
import { printable } from "../../lambda/source.ts";

const MAX_RECORDS_SHOWN = 10;

const STATUS_WORDS = {
  sending: "being sent",
  released: "not sent yet",
  unknown: "outcome unknown",
  sent: "sent",
};

/** Indented, to stand under the file's name. */
export function describeFailure(failure: Failure): string {
  const { records, failed = 1, report } = failure;
  const shown = records?.slice(0, MAX_RECORDS_SHOWN) ?? [failure];
  const parts = shown
    .flatMap(errorsIn)
    .map((part) => `${part.record ? `${describeRecord(part)}: ` : ""}${part.name}: ${part.message}`);
  if (failed > shown.length) parts.push(`${failed - shown.length} more are in ${report}.`);
  const lines = parts.flatMap((part) => part.split("\n")).filter(Boolean);
  return lines.map((line) => `  ${printable(line)}`).join("\n");
}

/** As in "sent, delivered, complained" or "sent, bounced (Transient, MailboxFull)". */
export function describeDelivery(receipt: Receipt): string {
  const { events = {}, bounce } = receipt;
  const kind = bounce ? printable(` (${[bounce.type, bounce.subType].filter(Boolean).join(", ")})`) : "";
  const heard = Object.keys(events).map((event) => (event === "bounced" ? event + kind : event));
  return [...new Set([STATUS_WORDS[statusOf(receipt)], ...heard])].join(", ");
}

export function describeOrigin({ source, template, record, email }: Receipt): string {
  return printable(
    `${source ?? `inline data for ${template}`}${record ? `, record ${record}` : ""}${email ? `, email ${email}` : ""}`,
  );
}

/** As in "4 sent (buyer: 3, accounts: 1)". */
export function describeSent(receipts: readonly Receipt[]): string {
  const sent = receipts.filter(({ status }) => status === "sent");
  const names = [...new Set(sent.flatMap(({ email }) => email ?? []))];
  const counts = names.map((name) => `${name}: ${sent.filter(({ email }) => email === name).length}`);
  return `${sent.length} sent${counts.length > 0 ? ` (${counts.join(", ")})` : ""}`;
}
