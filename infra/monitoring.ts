import { Duration } from "aws-cdk-lib";
import {
  type Alarm,
  AlarmStatusWidget,
  Dashboard,
  GraphWidget,
  type IMetric,
  MathExpression,
  type Metric,
  type MetricOptions,
} from "aws-cdk-lib/aws-cloudwatch";
import type { IFunction } from "aws-cdk-lib/aws-lambda";
import type { IConfigurationSet } from "aws-cdk-lib/aws-ses";
import type { ITopic } from "aws-cdk-lib/aws-sns";
import type { IQueue } from "aws-cdk-lib/aws-sqs";
import { Construct } from "constructs";
import type { MetricName } from "../lambda/aws/metric-names.ts";
import { type Advice, createAlarm, letAlarmsPublish, type Trigger } from "./alarms.ts";

const HOUR = Duration.hours(1);
const MIN_EMAILS = 100;
const MIN_EVENTS = 2;

/** What the alarms and the dashboard need of a deployment. */
interface Monitored {
  readonly function: IFunction;
  readonly queue: IQueue;
  readonly timeout: Duration;
  /** Undefined if the deployment sends no mail. */
  readonly configurationSet: IConfigurationSet | undefined;
  metric(name: MetricName): Metric;
  metricDeadLetters(options?: MetricOptions): Metric;
  metricQueueAge(options?: MetricOptions): Metric;
}

/** The alarms and the dashboard. */
export class Monitoring extends Construct {
  readonly alarms: Alarm[] = [];
  readonly dashboard: Dashboard;
  readonly #topic: ITopic | undefined;

  constructor(scope: Construct, id: string, merge: Monitored, topic: ITopic | undefined) {
    super(scope, id);
    this.#topic = topic;
    if (topic) letAlarmsPublish(this, topic);
    this.#watchJobs(merge);
    this.#watchForOutages(merge);
    if (merge.configurationSet) this.#watchMail(merge);
    this.dashboard = new Dashboard(this, "Dashboard", {
      widgets: [[new AlarmStatusWidget({ title: "Alarms", alarms: this.alarms, width: 24 })], graphsOf(merge)],
    });
  }

  #watchJobs(merge: Monitored): void {
    this.#addAlarm("DeadLetters", { metric: merge.metricDeadLetters() }, [
      "Messages have used up their retries.",
      "Find the cause in the function's log, mend it, and redrive the dead-letter queue within 14 days.",
    ]);
    this.#addAlarm("JobsFailed", { metric: merge.metric("JobsFailed") }, [
      "A job has failed for good.",
      "`xml-merge status` says why, and `xml-merge retry` runs dropped files again after a fix.",
    ]);
    const longWait = Math.max(HOUR.toSeconds(), 12 * merge.timeout.toSeconds());
    this.#addAlarm("QueueAge", { metric: merge.metricQueueAge(), threshold: longWait }, [
      "An upload has waited for a long time.",
      "Check the SES daily quota and the function's errors, or raise sesSendRate or maxConcurrency.",
    ]);
  }

  /** The queue's age is no guide here: SQS leaves out a message that has been received three times. */
  #watchForOutages(merge: Monitored): void {
    this.#addAlarm(
      "JobsDeferred",
      { metric: merge.metric("JobsDeferred"), datapointsToAlarm: 3, evaluationPeriods: 5 },
      [
        "Jobs keep meeting a transient fault, and wait to be tried again.",
        'Search the function\'s log for "Job deferred", whose reason names the cause.',
      ],
    );
    // The window takes in two crashes of one message, which are a visibility timeout apart. A period is 300 seconds.
    const evaluationPeriods = Math.ceil((7 * merge.timeout.toSeconds()) / 300) + 1;
    this.#addAlarm(
      "FunctionErrors",
      { metric: merge.function.metricErrors(), datapointsToAlarm: 2, evaluationPeriods },
      [
        "The function keeps crashing, timing out or failing its callers.",
        "Look in its log for the error, and for a timeout or a lack of memory.",
      ],
    );
  }

  #watchMail(merge: Monitored): void {
    this.#addAlarm("OutcomesUnknown", { metric: merge.metric("EmailOutcomesUnknown") }, [
      "An email may or may not have been sent, and will not be sent again by itself.",
      "`xml-merge status` lists those that SES's events have not settled since.",
    ]);
    const sent = merge.metric("EmailsSent");
    this.#addAlarm("Bounces", { metric: percentage(merge.metric("EmailsBounced"), sent), threshold: 5 }, [
      "5% or more of an hour's emails bounced for good, the rate at which SES reviews an account.",
      "Find where the bad addresses come from.",
    ]);
    this.#addAlarm("Complaints", { metric: percentage(merge.metric("EmailComplaints"), sent), threshold: 0.1 }, [
      "0.1% or more of an hour's emails were marked as spam, the rate at which SES reviews an account.",
      "Check that recipients expect this mail and can unsubscribe.",
    ]);
  }

  #addAlarm(id: string, trigger: Trigger, advice: Advice): void {
    this.alarms.push(createAlarm(this, id, trigger, advice, this.#topic));
  }
}

/** One bad address among a handful of emails is no trend. */
function percentage(events: Metric, sent: Metric): IMetric {
  return new MathExpression({
    expression: `IF(sent >= ${MIN_EMAILS} AND events >= ${MIN_EVENTS}, 100 * events / sent, 0)`,
    usingMetrics: { events, sent },
    period: HOUR,
    label: `${events.metricName} (%)`,
  });
}

function graphsOf(merge: Monitored): GraphWidget[] {
  const graph = (title: string, left: IMetric[], right: IMetric[]) =>
    new GraphWidget({ title, left, right, width: 12 });
  const handler = merge.function;
  const graphs = [
    graph("Jobs", [merge.metric("DocumentsStored")], [merge.metric("JobsFailed"), merge.metric("JobsDeferred")]),
    graph(
      "Queue",
      [
        merge.queue.metricApproximateNumberOfMessagesVisible({ label: "Waiting" }),
        merge.metricDeadLetters({ label: "Dead letters" }),
      ],
      [merge.metricQueueAge({ label: "Age of the oldest" })],
    ),
    graph(
      "Function",
      [handler.metricDuration({ statistic: "p95" })],
      [handler.metricErrors(), handler.metricThrottles()],
    ),
  ];
  if (!merge.configurationSet) return graphs;
  const trouble = [
    merge.metric("EmailsBounced"),
    merge.metric("EmailComplaints"),
    merge.metric("EmailsRejected"),
    merge.metric("EmailOutcomesUnknown"),
  ];
  return [...graphs, graph("Email", [merge.metric("EmailsSent"), merge.metric("EmailsAlreadySent")], trouble)];
}
