import { Duration, Names } from "aws-cdk-lib";
import { type Alarm, type Dashboard, Metric, type MetricOptions, Stats } from "aws-cdk-lib/aws-cloudwatch";
import type { Rule } from "aws-cdk-lib/aws-events";
import type { Grant, IGrantable, IRole } from "aws-cdk-lib/aws-iam";
import type { Function as LambdaFunction } from "aws-cdk-lib/aws-lambda";
import { type ILogGroup, LogGroup, RetentionDays } from "aws-cdk-lib/aws-logs";
import type { IBucket } from "aws-cdk-lib/aws-s3";
import type { IConfigurationSet } from "aws-cdk-lib/aws-ses";
import type { ITopic } from "aws-cdk-lib/aws-sns";
import type { IQueue } from "aws-cdk-lib/aws-sqs";
import { Construct } from "constructs";
import { METRIC_NAMESPACE, type MetricName } from "../lambda/aws/metric-names.ts";
import { createBucket, referTo, removalPolicyOf } from "./bucket.ts";
import { checkProps } from "./check-props.ts";
import { concurrencyOf } from "./environment.ts";
import { createFunction, createRole } from "./function.ts";
import { grantData, grantList, grantOutput, grantRead, grantReplaceTemplates, grantWrite } from "./grants.ts";
import { Mail, senderAddresses } from "./mail.ts";
import { mistakeIn } from "./mistakes.ts";
import { Monitoring } from "./monitoring.ts";
import { type OnFailureOptions, type OnOutputOptions, onObjectCreated } from "./object-events.ts";
import { everythingIn, type Folder, folderOf, prefixOf, templateFolderOf } from "./place.ts";
import type { XmlMergeProps } from "./props.ts";
import { createDeadLetterQueue, createWorkQueue, notifyOfUploads, routeUploads } from "./queues.ts";
import { checkTemplates, deployTemplates } from "./templates.ts";

/** A bucket whose uploads become documents and emails, and the function that does it. */
export class XmlMerge extends Construct {
  readonly bucket: IBucket;
  /** What its keys in the bucket start with: nothing, or folders that end with "/". */
  readonly prefix: string;
  readonly function: LambdaFunction;
  /** The function's role. */
  readonly role: IRole;
  readonly logGroup: ILogGroup;
  /** Holds uploads until the function takes them. */
  readonly queue: IQueue;
  readonly deadLetterQueue: IQueue;
  /** Undefined without `mailFrom`. */
  readonly configurationSet: IConfigurationSet | undefined;
  readonly alarms: readonly Alarm[];
  readonly dashboard: Dashboard;

  /** The props of the same names, or their defaults. */
  readonly timeout: Duration;
  readonly maxConcurrency: number;
  readonly logRetention: RetentionDays;
  readonly alarmTopic: ITopic | undefined;

  private readonly serviceName: string;
  private readonly ownsBucket: boolean;

  // The ids of the constructs made here become logical IDs. Changing one replaces a user's bucket or queue.
  constructor(scope: Construct, id: string, props: XmlMergeProps = {}) {
    super(scope, id);
    checkProps(this, props);
    const senders = senderAddresses(this, props);
    this.prefix = prefixOf(this, props);
    const templates = props.templates === undefined ? undefined : checkTemplates(this, props.templates, props);

    const timeout = props.timeout ?? Duration.minutes(2);
    const maxConcurrency = concurrencyOf(props);
    this.timeout = timeout;
    this.maxConcurrency = maxConcurrency;
    this.logRetention = props.logRetention ?? RetentionDays.THREE_MONTHS;
    this.alarmTopic = props.alarmTopic;
    this.ownsBucket = !props.bucket;
    this.serviceName = Names.uniqueResourceName(this, { separator: "-", maxLength: 128 });

    const bucket = this.bucketFrom(props);
    const place = { bucket, prefix: this.prefix };
    const role = createRole(this, place, props);
    const logGroup = new LogGroup(this, "Logs", {
      retention: this.logRetention,
      removalPolicy: removalPolicyOf(props),
    });
    const deadLetterQueue = createDeadLetterQueue(this);
    const { serviceName } = this;
    const handler = createFunction(this, props, { ...place, role, logGroup, deadLetterQueue, serviceName, timeout });
    this.bucket = bucket;
    this.role = role;
    this.logGroup = logGroup;
    this.deadLetterQueue = deadLetterQueue;
    this.function = handler;

    const consumer = { handler, timeout, deadLetterQueue };
    this.queue = createWorkQueue(this, "Queue", consumer, { batchSize: 10, maxConcurrency });
    // A split that is too long for one invocation goes on as a new message.
    this.queue.grant(role, "sqs:SendMessage");
    if (props.bucket) routeUploads(this, { ...place, bucket: props.bucket }, this.queue, deadLetterQueue);
    else notifyOfUploads(place, this.queue);

    const mail = senders.length > 0 ? new Mail(this, "Mail", { ...consumer, senders, maxConcurrency }) : undefined;
    this.configurationSet = mail?.configurationSet;

    const monitoring = new Monitoring(this, "Monitoring", this, props.alarmTopic);
    this.alarms = monitoring.alarms;
    this.dashboard = monitoring.dashboard;

    if (!templates) return;
    const steps = deployTemplates(this, templates, { ...place, logGroup }, props);
    // If a first deployment fails, its bucket must still be empty for CloudFormation to remove it.
    for (const step of steps) step.node.addDependency(handler, monitoring, ...(mail ? [mail] : []));
  }

  /** Lets `grantee` upload to `inbox/`, or only to that of one template. */
  grantDrop(grantee: IGrantable, template?: string): Grant {
    return grantWrite(this.bucket, grantee, [`${templateFolderOf(this, "inbox", template)}*`]);
  }

  /** Lets `grantee` run `xml-merge publish`, and so decide what is mailed, and to whom. */
  grantPublish(grantee: IGrantable): Grant {
    return grantReplaceTemplates(this, grantee).combine(
      grantRead(this.bucket, grantee, everythingIn(this, "templates")),
    );
  }

  /** Lets `grantee` list and read `output/`. */
  grantReadOutput(grantee: IGrantable): Grant {
    return grantRead(this.bucket, grantee, everythingIn(this, "output")).combine(
      grantList(this.bucket, grantee, folderOf(this, "output")),
    );
  }

  /** Lets `grantee` run jobs, and so mail anything that the function can read to anyone that it may mail. */
  grantInvoke(grantee: IGrantable): Grant {
    return this.function.grantInvoke(grantee);
  }

  /** Lets jobs take their data from `bucket`. */
  grantReadData(bucket: IBucket, keyPattern = "*"): Grant {
    return grantData(bucket, this.role, keyPattern);
  }

  /** Lets jobs store their output in `bucket`. */
  grantWriteOutput(bucket: IBucket, keyPattern = "*"): Grant {
    return grantOutput(bucket, this.role, keyPattern);
  }

  /** A rule for each document, PDF or split's report that is stored under `output/`. Its email may not have gone yet. */
  onOutput(id: string, options: OnOutputOptions = {}): Rule {
    return this.onStored(id, "output", options);
  }

  /** A rule for each report that is written under `errors/`: an upload, or a record of it, has failed for good. */
  onFailure(id: string, options: OnFailureOptions = {}): Rule {
    return this.onStored(id, "errors", options);
  }

  /** One of the function's own counts. By default, its sum over five minutes. */
  metric(metricName: MetricName, options?: MetricOptions): Metric {
    return new Metric({
      namespace: METRIC_NAMESPACE,
      metricName,
      dimensionsMap: { service: this.serviceName },
      statistic: Stats.SUM,
      ...options,
    }).attachTo(this);
  }

  metricDocumentsStored(options?: MetricOptions): Metric {
    return this.metric("DocumentsStored", options);
  }

  /** Jobs, and records of a split, that failed for good. */
  metricJobsFailed(options?: MetricOptions): Metric {
    return this.metric("JobsFailed", options);
  }

  metricEmailsSent(options?: MetricOptions): Metric {
    return this.metric("EmailsSent", options);
  }

  /** Emails that may or may not have been sent. */
  metricOutcomesUnknown(options?: MetricOptions): Metric {
    return this.metric("EmailOutcomesUnknown", options);
  }

  metricBounces(options?: MetricOptions): Metric {
    return this.metric("EmailsBounced", options);
  }

  metricComplaints(options?: MetricOptions): Metric {
    return this.metric("EmailComplaints", options);
  }

  /** Messages in the dead-letter queue. */
  metricDeadLetters(options?: MetricOptions): Metric {
    return this.deadLetterQueue.metricApproximateNumberOfMessagesVisible(options);
  }

  /** Seconds that the oldest upload has waited. */
  metricQueueAge(options?: MetricOptions): Metric {
    return this.queue.metricApproximateAgeOfOldestMessage(options);
  }

  private onStored(id: string, folder: Folder, options: OnOutputOptions): Rule {
    const { bucket } = this;
    // An existing bucket already sends its events, since its uploads come that way.
    if (this.ownsBucket) bucket.enableEventBridgeNotification();
    return onObjectCreated(this, id, { bucket, folder: templateFolderOf(this, folder, options.template) }, options);
  }

  private bucketFrom(props: XmlMergeProps): IBucket {
    const { bucket, encryptionKey } = props;
    if (!bucket) return createBucket(this, this.prefix, props);
    const rival = this.node.root.node
      .findAll()
      .filter((other) => other instanceof XmlMerge)
      .find((other) => other !== this && other.prefix === this.prefix && other.bucket.bucketName === bucket.bucketName);
    if (rival) {
      throw mistakeIn(
        this,
        `${rival.node.path} already uses this bucket. Both would take every upload, and each would remove the ` +
          "other's templates. Give each a prefix of its own.",
      );
    }
    return encryptionKey ? referTo(this, "ExistingBucket", bucket, encryptionKey) : bucket;
  }
}
