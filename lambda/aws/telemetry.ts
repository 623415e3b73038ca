import { Logger } from "@aws-lambda-powertools/logger";
import { Metrics, MetricUnit } from "@aws-lambda-powertools/metrics";
import { TransientError } from "../errors.ts";
import { Unfinished } from "../job/deadline.ts";
import { countsAgainstSender, type MailEvent } from "../job/delivery/mail-events.ts";
import type { Ending, Receipt } from "../job/delivery/receipts.ts";
import { type EmailOutcome, type Failure, failureOf } from "../job/failure.ts";
import { type DocumentResult, emailStatuses } from "../job/job.ts";
import { METRIC_NAMESPACE, type MetricName } from "./metric-names.ts";

const EMAIL_METRICS: Partial<Record<EmailOutcome["status"], MetricName>> = {
  sent: "EmailsSent",
  "already-sent": "EmailsAlreadySent",
};

const EVENT_METRICS: Partial<Record<MailEvent["what"], MetricName>> = {
  bounced: "EmailsBounced",
  complained: "EmailComplaints",
  rejected: "EmailsRejected",
};

type Counts = Map<MetricName, number>;

/**
 * Logs and metrics. They hold ids, keys, error names and positions. The message of a failure can quote the data, so
 * it goes to the report and not here.
 */
export class Telemetry {
  readonly #logger: Logger;
  readonly #metrics: Metrics;
  readonly #counts: Counts = new Map();
  /** By template and name. */
  readonly #countsOfEmails = new Map<string, { readonly template: string; readonly email: string; counts: Counts }>();

  constructor({ POWERTOOLS_SERVICE_NAME, POWERTOOLS_METRICS_NAMESPACE }: NodeJS.ProcessEnv) {
    const serviceName = POWERTOOLS_SERVICE_NAME || "xml-merge";
    this.#logger = new Logger({ serviceName });
    this.#metrics = new Metrics({ serviceName, namespace: POWERTOOLS_METRICS_NAMESPACE || METRIC_NAMESPACE });
  }

  begin(requestId: string | undefined): void {
    this.#logger.appendKeys({ requestId });
  }

  readonly onDocument = (outcome: DocumentResult | Failure): void => {
    if (!("output" in outcome)) {
      this.onFailure(outcome, undefined);
      return;
    }
    const { id, template, output, email, emails, warnings } = outcome;
    this.#count("DocumentsStored");
    this.#logger.info("Job done", {
      jobId: id,
      template,
      output: withoutAddresses(output.key),
      email: email.status,
      messageId: "messageId" in email ? email.messageId : undefined,
      emails: emailStatuses(emails),
      warnings: warnings.map(({ code }) => code),
    });
  };

  readonly onEmail = (outcome: EmailOutcome, { id: job, template }: { id: string; template: string }): void => {
    const { name: email, id, status, messageId, error } = outcome;
    const isUnknown = error?.name === "EmailOutcomeUnknown";
    this.#count(isUnknown ? "EmailOutcomesUnknown" : EMAIL_METRICS[status], { template, email });
    if (email === undefined) return;
    const about = { jobId: job, template, emailName: email, emailId: id };
    if (error) this.#logger.error("Email failed", { ...about, errorName: error.name });
    else this.#logger.info("Email done", { ...about, email: status, messageId });
  };

  readonly onFailure = ({ id, email, record, name, file, line, column }: Failure, source: string | undefined): void => {
    this.#count("JobsFailed");
    const place = { source: withoutAddresses(source), file: withoutAddresses(file), line, column };
    this.#logger.error("Job failed", { jobId: id, emailName: email, record, errorName: name, ...place });
  };

  readonly onFault = (error: unknown, source: string | undefined): void => {
    const { id, email, name, message } = failureOf(error);
    const about = { jobId: id, emailName: email, source: withoutAddresses(source), errorName: name };
    if (error instanceof Unfinished) {
      this.#logger.info("Job continues later", { ...about, reason: message });
      return;
    }
    this.#count("JobsDeferred");
    if (error instanceof TransientError)
      this.#logger.warn("Job deferred", { ...about, reason: withoutAddresses(message) });
    else this.#logger.error("Job met a bug in xml-merge", { ...about, stack: framesOf(error) });
  };

  readonly onUnrecorded = (
    { id, email, status, messageId }: Ending & Pick<Receipt, "id" | "email">,
    error: unknown,
  ): void => {
    const { name, message } = failureOf(error);
    const cause = { errorName: name, reason: withoutAddresses(message) };
    this.#logger.error("Receipt not updated", { jobId: id, emailName: email, email: status, messageId, ...cause });
  };

  readonly onMailEvent = (event: MailEvent, receipt: Receipt | undefined): void => {
    const { jobId, messageId, what, bounce } = event;
    if (countsAgainstSender(event)) this.#count(EVENT_METRICS[what], receipt);
    this.#logger.info("Email event", { jobId, emailName: receipt?.email, messageId, event: what, bounce });
  };

  publish(): void {
    this.#publish(this.#counts);
    for (const { template, email, counts } of this.#countsOfEmails.values()) {
      // With both sets of dimensions, one count adds to the total and to the email's own figure.
      this.#metrics.addDimensions({}).addDimensions({ template, email });
      this.#publish(counts);
    }
    this.#countsOfEmails.clear();
  }

  #publish(counts: Counts): void {
    if (counts.size === 0) return;
    for (const [name, count] of counts) this.#metrics.addMetric(name, MetricUnit.Count, count);
    counts.clear();
    this.#metrics.publishStoredMetrics();
  }

  #count(name: MetricName | undefined, about?: Pick<Receipt, "template" | "email">): void {
    if (!name) return;
    const counts = about?.email ? this.#countsOf(about.template, about.email) : this.#counts;
    counts.set(name, (counts.get(name) ?? 0) + 1);
  }

  #countsOf(template: string, email: string): Counts {
    const entry = this.#countsOfEmails.get(`${template}/${email}`) ?? { template, email, counts: new Map() };
    this.#countsOfEmails.set(`${template}/${email}`, entry);
    return entry.counts;
  }
}

/** Files are sometimes named after their recipient. */
function withoutAddresses(text: string | undefined): string | undefined {
  return text?.replace(/[^\s/@]+@[^\s/@]+/g, "[address]");
}

function framesOf(error: unknown): string[] {
  const lines = error instanceof Error ? (error.stack?.split("\n") ?? []) : [];
  return lines.filter((line) => line.startsWith("    at ")).map((line) => line.trim());
}
