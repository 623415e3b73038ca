import { Logger } from "@aws-lambda-powertools/logger";
import { Metrics, MetricUnit } from "@aws-lambda-powertools/metrics";
import { TransientError } from "../errors.ts";
import { Unfinished } from "../job/deadline.ts";
import { countsAgainstSender, type MailEvent } from "../job/delivery/mail-events.ts";
import type { Ending } from "../job/delivery/receipts.ts";
import { type Failure, failureOf } from "../job/failure.ts";
import type { DocumentResult } from "../job/job.ts";
import { METRIC_NAMESPACE, type MetricName } from "./metric-names.ts";

const EMAIL_METRICS: Partial<Record<DocumentResult["email"]["status"], MetricName>> = {
  sent: "EmailsSent",
  "already-sent": "EmailsAlreadySent",
};

const EVENT_METRICS: Partial<Record<MailEvent["what"], MetricName>> = {
  bounced: "EmailsBounced",
  complained: "EmailComplaints",
  rejected: "EmailsRejected",
};

/**
 * Logs and metrics. They hold ids, keys, error names and positions. The message of a failure can quote the data, so
 * it goes to the report and not here.
 */
export class Telemetry {
  readonly #logger: Logger;
  readonly #metrics: Metrics;
  readonly #counts = new Map<MetricName, number>();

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
    const { id, template, output, email, warnings } = outcome;
    this.#count("DocumentsStored");
    this.#count(EMAIL_METRICS[email.status]);
    this.#logger.info("Job done", {
      jobId: id,
      template,
      output: withoutAddresses(output.key),
      email: email.status,
      messageId: "messageId" in email ? email.messageId : undefined,
      warnings: warnings.map(({ code }) => code),
    });
  };

  readonly onFailure = ({ id, record, name, file, line, column }: Failure, source: string | undefined): void => {
    this.#count("JobsFailed");
    if (name === "EmailOutcomeUnknown") this.#count("EmailOutcomesUnknown");
    const place = { source: withoutAddresses(source), file: withoutAddresses(file), line, column };
    this.#logger.error("Job failed", { jobId: id, record, errorName: name, ...place });
  };

  readonly onFault = (error: unknown, source: string | undefined): void => {
    const { id, name, message } = failureOf(error);
    const about = { jobId: id, source: withoutAddresses(source), errorName: name };
    if (error instanceof Unfinished) {
      this.#logger.info("Job continues later", { ...about, reason: message });
      return;
    }
    this.#count("JobsDeferred");
    if (error instanceof TransientError)
      this.#logger.warn("Job deferred", { ...about, reason: withoutAddresses(message) });
    else this.#logger.error("Job met a bug in xml-merge", { ...about, stack: framesOf(error) });
  };

  readonly onUnrecorded = ({ id, status, messageId }: Ending & { readonly id: string }, error: unknown): void => {
    const { name, message } = failureOf(error);
    const cause = { errorName: name, reason: withoutAddresses(message) };
    this.#logger.error("Receipt not updated", { jobId: id, email: status, messageId, ...cause });
  };

  readonly onMailEvent = (event: MailEvent): void => {
    const { jobId, messageId, what, bounce } = event;
    if (countsAgainstSender(event)) this.#count(EVENT_METRICS[what]);
    this.#logger.info("Email event", { jobId, messageId, event: what, bounce });
  };

  publish(): void {
    if (this.#counts.size === 0) return;
    for (const [name, count] of this.#counts) this.#metrics.addMetric(name, MetricUnit.Count, count);
    this.#counts.clear();
    this.#metrics.publishStoredMetrics();
  }

  #count(name: MetricName | undefined): void {
    if (name) this.#counts.set(name, (this.#counts.get(name) ?? 0) + 1);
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
