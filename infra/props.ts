import type { Duration, RemovalPolicy } from "aws-cdk-lib";
import type { ISecurityGroup, IVpc, SubnetSelection } from "aws-cdk-lib/aws-ec2";
import type { IKey } from "aws-cdk-lib/aws-kms";
import type { Tracing } from "aws-cdk-lib/aws-lambda";
import type { RetentionDays } from "aws-cdk-lib/aws-logs";
import type { IBucket, LifecycleRule } from "aws-cdk-lib/aws-s3";
import type { ITopic } from "aws-cdk-lib/aws-sns";
import type { Limits } from "../lambda/limits.ts";

export interface XmlMergeProps {
  /**
   * A local folder of templates. Each is compiled at synthesis. Deploying makes the bucket's `templates/` a copy of
   * the folder, without samples, and so removes whatever else is under that prefix.
   *
   * @default - `templates/` is left alone, for `xml-merge publish` to fill
   */
  readonly templates?: string;

  /**
   * `false` adds and replaces templates but removes none, for a bucket that `xml-merge publish` fills too.
   *
   * @default true
   */
  readonly pruneTemplates?: boolean;

  /**
   * The sender, as `address` or `Name <address>`. The address or its domain must be verified in SES.
   *
   * @default - documents are stored, and nothing is mailed
   */
  readonly mailFrom?: string;

  /**
   * Further addresses that a manifest or a job may name as `from`.
   *
   * @default - only `mailFrom` may send
   */
  readonly otherSenders?: readonly string[];

  /**
   * Recipients a second that this deployment may mail: the account's SES rate, or a share of it.
   *
   * @default 14
   */
  readonly sesSendRate?: number;

  /**
   * Mail goes only to these domains. `*.example.com` stands for subdomains.
   *
   * @default - any domain
   */
  readonly allowedRecipientDomains?: readonly string[];

  /**
   * An address that gets every email in place of its recipients, for staging.
   *
   * @default - mail goes to its recipients
   */
  readonly redirectMailTo?: string;

  /**
   * An existing bucket, in the stack's account and Region. Its settings stay as they are, except that it starts to
   * send its events to EventBridge.
   *
   * @default - a private, encrypted, versioned bucket that outlives the stack
   */
  readonly bucket?: IBucket;

  /**
   * The folder of the bucket, such as `billing/`, that holds `templates/`, `inbox/` and the rest.
   *
   * @default - the top of the bucket
   */
  readonly prefix?: string;

  /**
   * What becomes of the new bucket and the function's log when the stack is deleted. `DESTROY` empties the bucket too.
   *
   * @default RemovalPolicy.RETAIN_ON_UPDATE_OR_DELETE
   */
  readonly removalPolicy?: RemovalPolicy;

  /**
   * Further rules for the new bucket. Their prefixes are whole keys, so start them with `prefix`.
   *
   * @default - only receipts, and old versions of uploads and error reports, expire
   */
  readonly lifecycleRules?: readonly LifecycleRule[];

  /**
   * The key that encrypts the new bucket, or that already encrypts `bucket`.
   *
   * @default - the key that `bucket` names; for a new bucket, keys managed by S3
   */
  readonly encryptionKey?: IKey;

  /**
   * Where the new bucket writes its server access logs.
   *
   * @default - no access logs
   */
  readonly accessLogsBucket?: IBucket;

  /**
   * How long the new bucket keeps receipts, which is how long a repeated job sends no second email.
   *
   * @default Duration.days(90)
   */
  readonly receiptRetention?: Duration;

  /**
   * Adds Chromium, so that templates can make PDFs, and moves the function to x86_64.
   * Needs the package `@sparticuz/chromium` to be installed.
   *
   * @default false
   */
  readonly pdf?: boolean;

  /**
   * The function's memory, in MB. The default fits a file at the size limit, with a schema and a stylesheet.
   *
   * @default 3008
   */
  readonly memorySize?: number;

  /**
   * The function's timeout. The queue's visibility timeout follows it.
   *
   * @default Duration.minutes(2)
   */
  readonly timeout?: Duration;

  /**
   * How many instances of the function work on uploads at once. They share `sesSendRate` equally.
   *
   * @default - one for every 4 of `sesSendRate`, and at least 2; without `mailFrom`, 20
   */
  readonly maxConcurrency?: number;

  /**
   * The network that the function runs in. From there it must reach S3, SQS and, to send mail, SES.
   *
   * @default - Lambda's own network
   */
  readonly vpc?: IVpc;

  /**
   * The subnets of `vpc` to use.
   *
   * @default - the private ones
   */
  readonly vpcSubnets?: SubnetSelection;

  /**
   * The function's security groups in `vpc`.
   *
   * @default - a new one that allows all outbound traffic
   */
  readonly securityGroups?: readonly ISecurityGroup[];

  /**
   * Whether X-Ray traces the function's invocations. `true` stands for `Tracing.ACTIVE`.
   *
   * @default false
   */
  readonly tracing?: Tracing | boolean;

  /**
   * Limits on data, templates and output.
   *
   * @default - the library's defaults
   */
  readonly limits?: Partial<Limits>;

  /**
   * A topic that hears of every alarm.
   *
   * @default - alarms change state, and notify nobody
   */
  readonly alarmTopic?: ITopic;

  /**
   * How long logs are kept.
   *
   * @default RetentionDays.THREE_MONTHS
   */
  readonly logRetention?: RetentionDays;
}
