import { messageOf } from "../../lambda/errors.ts";
import { errorReportKey, receiptKey } from "../../lambda/job/bucket/layout.ts";
import { Deadline } from "../../lambda/job/deadline.ts";
import { backOff } from "../../lambda/job/delivery/pace.ts";
import { mayRetrySoon } from "../../lambda/job/delivery/send-once.ts";
import { type EmailOutcome, type Failure, failureOf } from "../../lambda/job/failure.ts";
import {
  type DocumentResult,
  describeLocation,
  type EmailResult,
  ONLY_NAMED_EMAILS,
  type Result,
} from "../../lambda/job/job.ts";
import { type DroppedFile, runDroppedFile } from "../../lambda/job/run/run-dropped-file.ts";
import type { Outcome } from "../../lambda/job/run/run-job.ts";
import type { Invocation, Services } from "../../lambda/job/services.ts";
import { printable } from "../../lambda/source.ts";
import { outboxKey } from "../folder/services.ts";
import { colours, plural, print, printNotice, printWarnings, showProgress } from "../terminal.ts";
import { describeFailure } from "./wording.ts";

const LONG_SPLIT_RECORDS = 1_000;
const MAX_ATTEMPTS = 4;
const FIRST_BACKOFF_MS = 250;
/** Enough time to finish the emails under way, and too little for a split to start another record. */
const WINDING_DOWN_MS = 15_000;

/** Where emails go: through SES, or only into files under `outbox/`. */
export type MailTarget = "ses" | "outbox";

const WORDING = {
  ses: { verb: "sent", where: "", describe: (messageId: string) => `message ${messageId}` },
  outbox: { verb: "written", where: " to outbox/", describe: outboxKey },
};

/** Runs dropped files one at a time, and tells the terminal how each went. */
export class FileRunner {
  readonly stop = stopSignal();
  readonly #tally = { files: 0, failed: 0, documents: 0, sent: 0, alreadySent: 0 };
  readonly #wording: (typeof WORDING)[MailTarget];

  constructor(target: MailTarget) {
    this.#wording = WORDING[target];
  }

  /** Ends with the summary. Gives whether every file ran and succeeded. */
  async runAll(files: readonly DroppedFile[], services: Services): Promise<boolean> {
    for (const [index, file] of files.entries()) {
      if (this.stop.aborted) break;
      await this.run(file, services, `${index + 1} of ${files.length}`);
    }
    const left = files.length - this.#tally.files;
    if (left > 0) printNotice(`Stopped with ${plural(left, "file")} to go. Run again for the rest.`);
    this.summarize();
    return left === 0 && this.#tally.failed === 0;
  }

  /** `position` is for the progress line, as in "3 of 20". */
  async run(file: DroppedFile, services: Services, position?: string): Promise<void> {
    const source = describeLocation(file);
    const progress = position ? `${position}: ${source}` : source;
    const onDocument = (outcome: DocumentResult | Failure): void => {
      if ("output" in outcome) this.#tally.documents++;
    };
    const onEmail = ({ status }: EmailOutcome): void => {
      if (status === "sent") this.#tally.sent++;
      if (status === "already-sent") this.#tally.alreadySent++;
    };
    const onProgress = (done: number, total: number): void => {
      const line = `${progress}, ${done.toLocaleString("en-US")} of ${plural(total, "record")}`;
      if (process.stderr.isTTY) showProgress(line);
      // A log has no line to write over.
      else if (total >= LONG_SPLIT_RECORDS && done % Math.ceil(total / 10) === 0) printNotice(printable(line));
    };
    showProgress(progress);
    const deadline = new Deadline(() => (this.stop.aborted ? WINDING_DOWN_MS : Number.POSITIVE_INFINITY));
    const { result, failure, reported } = await attempt(file, {
      ...services,
      deadline,
      onDocument,
      onEmail,
      onProgress,
      onUnrecorded,
    });

    this.#tally.files++;
    if (result) {
      const mark = failure ? colours.yellow("!") : colours.green("✓");
      print(`${mark} ${printable(source)} → ${printable(this.#describe(result))}`);
      printWarnings(result.warnings);
    }
    if (!failure) return;
    this.#tally.failed++;
    const report = reported ? ` → ${errorReportKey(file.key)}` : "";
    if (!result) print(`${colours.red("✗")} ${printable(source + report)}`);
    printNotice(describeFailure(failure));
  }

  summarize(): void {
    const { files, failed, documents, sent, alreadySent } = this.#tally;
    const { verb, where } = this.#wording;
    const heldBack = alreadySent > 0 ? `, ${alreadySent.toLocaleString("en-US")} already ${verb}` : "";
    const emails = `${plural(sent, "email")} ${verb}${where}${heldBack}`;
    const failures = failed > 0 ? colours.red(`${failed} failed`) : "0 failed";
    print(`${plural(files, "file")}: ${plural(documents, "document")} done, ${emails}, ${failures}.`);
  }

  #describe(result: Result): string {
    const { verb, describe } = this.#wording;
    if ("records" in result) {
      const { total, sent, alreadySent, failed } = result.records;
      const counts = `${sent} ${verb}, ${alreadySent} already ${verb}, ${failed} failed`;
      return `${result.report.key} (${plural(total, "record")}: ${counts})`;
    }
    const { output, pdf, email, emails = {} } = result;
    const describeEmail = (outcome: EmailResult, name?: string): string => {
      const label = name ? `email ${name}` : "email";
      if (outcome.status === "already-sent") return ` (${label} already ${verb})`;
      if (outcome.status !== "skipped") return `, ${name ? `${name}: ` : ""}${describe(outcome.messageId)}`;
      return outcome.reason === ONLY_NAMED_EMAILS ? "" : ` (no ${label}: ${outcome.reason.replace(/\.$/, "")})`;
    };
    const named = Object.entries(emails).map(([name, outcome]) => describeEmail(outcome, name));
    return [output.key, pdf ? `, ${pdf.key}` : "", describeEmail(email), ...named].join("");
  }
}

const onUnrecorded: NonNullable<Invocation["onUnrecorded"]> = ({ id, status }, error) => {
  const consequence = "Its email will show as an unknown outcome.";
  printNotice(printable(`Could not record "${status}" in ${receiptKey(id)}. ${consequence} ${messageOf(error)}`));
};

/** There is no queue here to retry a transient fault, such as another process holding the email's claim. */
async function attempt(file: DroppedFile, invocation: Invocation): Promise<Partial<Outcome> & { reported?: boolean }> {
  for (let attempts = 1; ; attempts++) {
    try {
      return { ...(await runDroppedFile(file, invocation)), reported: true };
    } catch (error) {
      if (!mayRetrySoon(error) || attempts === MAX_ATTEMPTS) return { failure: failureOf(error) };
      await backOff(attempts, FIRST_BACKOFF_MS);
    }
  }
}

/** The first Ctrl+C lets the emails under way finish, so that none is left in doubt. A second one does not wait. */
function stopSignal(): AbortSignal {
  const stop = new AbortController();
  const signals = ["SIGINT", "SIGTERM"];
  const onSignal = (): void => {
    for (const signal of signals) process.off(signal, onSignal);
    stop.abort();
  };
  for (const signal of signals) process.on(signal, onSignal);
  return stop.signal;
}
