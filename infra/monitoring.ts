import { Duration } from "aws-cdk-lib";
import {
  Alarm,
  AlarmStatusWidget,
  ComparisonOperator,
  Dashboard,
  GraphWidget,
  type IMetric,
  MathExpression,
  type Metric,
  type MetricOptions,
  TreatMissingData,
} from "aws-cdk-lib/aws-cloudwatch";
import { SnsAction } from "aws-cdk-lib/aws-cloudwatch-actions";
import type { IFunction } from "aws-cdk-lib/aws-lambda";
import type { IConfigurationSet } from "aws-cdk-lib/aws-ses";
import type { ITopic } from "aws-cdk-lib/aws-sns";
import type { IQueue } from "aws-cdk-lib/aws-sqs";
import { Construct } from "constructs";
import type { MetricName } from "../lambda/aws/metric-names.ts";

const HOUR = Duration.hours(1);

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

  constructor(scope: Construct, id: string, merge: Monitored, topic: ITopic | undefined) {
    super(scope, id);
    this.#watchJobs(merge);
    if (merge.configurationSet) this.#watchMail(merge);
    if (topic) for (const alarm of this.alarms) alarm.addAlarmAction(new SnsAction(topic));
    this.dashboard = new Dashboard(this, "Dashboard", {
      widgets: [[new AlarmStatusWidget({ title: "Alarms", alarms: this.alarms, width: 24 })], graphsOf(merge)],
    });
  }

  #watchJobs(merge: Monitored): void {
    this.#addAlarm("DeadLetters", merge.metricDeadLetters(), 1, [
      "Messages have used up their retries.",
      "Find the cause in the function's log, mend it, and redrive the dead-letter queue within 14 days.",
    ]);
    this.#addAlarm("JobsFailed", merge.metric("JobsFailed"), 1, [
      "A job has failed for good.",
      "`xml-merge status` says why, and `xml-merge retry` runs dropped files again after a fix.",
    ]);
    this.#addAlarm("QueueAge", merge.metricQueueAge(), Math.max(HOUR.toSeconds(), 12 * merge.timeout.toSeconds()), [
      "An upload has waited for a long time.",
      "Check the SES daily quota and the function's errors, or raise sesSendRate or maxConcurrency.",
    ]);
  }

  #watchMail(merge: Monitored): void {
    this.#addAlarm("OutcomesUnknown", merge.metric("EmailOutcomesUnknown"), 1, [
      "An email may or may not have been sent, and will not be sent again by itself.",
      "`xml-merge status` lists those that SES's events have not settled since.",
    ]);
    const sent = merge.metric("EmailsSent");
    this.#addAlarm("Bounces", percentage(merge.metric("EmailsBounced"), sent), 5, [
      "5% or more of an hour's emails bounced, the rate at which SES reviews an account.",
      "Find where the bad addresses come from.",
    ]);
    this.#addAlarm("Complaints", percentage(merge.metric("EmailComplaints"), sent), 0.1, [
      "0.1% or more of an hour's emails were marked as spam, the rate at which SES reviews an account.",
      "Check that recipients expect this mail and can unsubscribe.",
    ]);
  }

  #addAlarm(id: string, metric: IMetric, threshold: number, [meaning, remedy]: [string, string]): void {
    this.alarms.push(
      new Alarm(this, id, {
        alarmDescription: `${meaning} ${remedy}`,
        metric,
        threshold,
        comparisonOperator: ComparisonOperator.GREATER_THAN_OR_EQUAL_TO_THRESHOLD,
        evaluationPeriods: 1,
        treatMissingData: TreatMissingData.NOT_BREACHING,
      }),
    );
  }
}

function percentage(events: Metric, sent: Metric): IMetric {
  // An hour in which nothing was sent divides by zero, which CloudWatch treats as missing.
  return new MathExpression({
    expression: "100 * events / sent",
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
