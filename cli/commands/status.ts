import { type Command, InvalidArgumentError } from "commander";
import { wholeLocation } from "../../lambda/job/bucket/home.ts";
import { countRecords } from "../../lambda/job/bucket/split-report.ts";
import { type Receipt, statusOf } from "../../lambda/job/delivery/receipts.ts";
import type { Store } from "../../lambda/job/ports.ts";
import { printable } from "../../lambda/source.ts";
import { openStore } from "../open-store.ts";
import { findHistory, type History, withNamedEmails } from "../operations/history.ts";
import { findFailures, findWaiting, scanReceipts } from "../operations/survey.ts";
import { findSpreadSplits, type SpreadSplit } from "../operations/under-way.ts";
import { describeDelivery, describeFailure, describeOrigin, describeSent } from "../operations/wording.ts";
import { colours, plural, print } from "../terminal.ts";

interface Options {
  readonly json?: boolean;
  readonly days?: number;
}

const DAY_MS = 24 * 3600 * 1000;

const HELP = `
Example:
  xml-merge status s3://my-bucket --days 7
  xml-merge status s3://my-bucket inbox/invoice/2026-0042.xml`;

export function define(command: Command): void {
  command
    .description("Tell what happened to a file or job. Without one, list failures, unknown outcomes and bounces.")
    .argument("<location>", "a folder, or s3://bucket[/prefix]")
    .argument("[target]", "a file's key, or a job id")
    .option("--days <n>", "list emails and waiting files of the last n days only", parseDays)
    .option("--json", "print JSON")
    .addHelpText("after", HELP)
    .action(async (location: string, target: string | undefined, options: Options) => {
      const store = await openStore(location);
      if (target === undefined) return printOverview(store, location, options);
      const history = await withNamedEmails(await findHistory(target, store), target, store);
      if (options.json) printJson({ ...history, emails: history.emails.map(withCurrentStatus) });
      else printHistory(history);
    });
}

async function printOverview(store: Store, location: string, { json, days }: Options): Promise<void> {
  const since = days === undefined ? undefined : new Date(Date.now() - days * DAY_MS);
  const failures = await findFailures(store);
  const waiting = await findWaiting(store, failures, since);
  const { found, total } = await scanReceipts(store, needsAttention, since);
  const receipts = found.map(withCurrentStatus);
  const unknown = receipts.filter(({ status }) => status === "unknown");
  const undelivered = receipts.filter(({ status }) => status === "sent");
  const unsent = receipts.filter(({ status }) => status === "sending" || status === "released");
  const sent = total - unknown.length - unsent.length;
  const underWay = (await findSpreadSplits(store)).map((split) => summarizeSplit(split, store));
  if (json) return printJson({ sent, failures, unknown, undelivered, unsent, waiting, underWay });

  const failed = failures.map((failure) => `${printable(failure.source)}\n${describeFailure(failure)}`);
  printSection("Failed", failed, `Once the cause is put right: xml-merge retry ${location}`);
  const resend = `If one did not arrive: xml-merge retry ${location} <id> --resend-unknown`;
  printSection("Outcome unknown", unknown.map(receiptLine), resend);
  printSection("Sent, but bounced, rejected or complained of", undelivered.map(receiptLine));
  printSection("Not sent yet", unsent.map(receiptLine));
  printSection("Waiting, with no result or report yet", waiting.map(printable));
  printSection("Under way", underWay.map(splitLine), "One that stands still has messages in the dead-letter queue.");
  const problems = `${plural(failures.length, "failed file")}, ${plural(unknown.length, "unknown outcome")}`;
  print(`${plural(sent, "email")} sent, ${problems}, ${waiting.length} waiting.`);
}

function printHistory({ subject, waiting, id, output, records, failure, emails }: History): void {
  const row = (label: string, text: string): void => print(`  ${colours.dim(label.padEnd(8))}${printable(text)}`);
  print(colours.bold(printable(subject)));
  if (waiting) row("Waiting", "its latest upload has no result or report yet");
  if (id) row("Job", id);
  if (output) row(records ? "Report" : "Output", output);
  if (records) {
    const { total, succeeded, failed } = records;
    row("Records", `${total}: ${succeeded} done, ${failed} failed, ${total - succeeded - failed} to do`);
    row("Emails", describeSent(emails));
  } else if (output && emails.length === 0) {
    row("Email", "none on record");
  }
  for (const receipt of records ? emails.filter(needsAttention) : emails) {
    row("Email", `${receipt.email ? `${receipt.email}: ` : ""}${describeDelivery(receipt)}, as of ${receipt.updated}`);
    if (receipt.source !== subject || receipt.id !== id)
      row("", `${describeOrigin(receipt)}, ${receipt.email ? "id" : "job"} ${receipt.id}`);
    if (receipt.messageId) row("", `message ${receipt.messageId}`);
  }
  if (!failure) return;
  row("Failed", failure.time);
  print(describeFailure(failure));
}

function printSection(title: string, entries: readonly string[], advice?: string): void {
  if (entries.length === 0) return;
  print(colours.bold(`${title} (${entries.length})`));
  for (const entry of entries) print(entry.replace(/^/gm, "  "));
  if (advice) print(colours.dim(`  ${advice}`));
  print();
}

function summarizeSplit({ source, output, started, report }: SpreadSplit, store: Store) {
  return {
    id: report.id,
    source,
    output: wholeLocation(store, output),
    started: started.toISOString(),
    records: countRecords(report),
  };
}

function splitLine({ source, output, started, records }: ReturnType<typeof summarizeSplit>): string {
  const done = (records.succeeded + records.failed).toLocaleString("en-US");
  const counts = `${done} of ${plural(records.total, "record")}, ${records.failed} failed`;
  return `${printable(source ?? output)}: ${counts}, since ${started}`;
}

function receiptLine(receipt: Receipt): string {
  return `${receipt.id}  ${describeOrigin(receipt)}: ${describeDelivery(receipt)}, as of ${receipt.updated}`;
}

function needsAttention({ status, events = {}, bounce }: Receipt): boolean {
  // An out-of-office reply is a transient bounce of an email that arrived.
  const bounced = "bounced" in events && !(bounce?.type === "Transient" && "delivered" in events);
  return status !== "sent" || bounced || "complained" in events || "rejected" in events;
}

function withCurrentStatus(receipt: Receipt): Receipt {
  return { ...receipt, status: statusOf(receipt) };
}

function printJson(value: unknown): void {
  print(JSON.stringify(value, undefined, 2));
}

function parseDays(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("Give a number above zero.");
}
