import type { Alarm } from "aws-cdk-lib/aws-cloudwatch";
import { PolicyStatement } from "aws-cdk-lib/aws-iam";
import type { IBucket } from "aws-cdk-lib/aws-s3";
import {
  DistributedMap,
  ItemBatcher,
  JsonPath,
  ResultWriterV2,
  S3ObjectsItemReader,
  type StateMachine,
} from "aws-cdk-lib/aws-stepfunctions";
import { LambdaInvoke } from "aws-cdk-lib/aws-stepfunctions-tasks";
import { Construct } from "constructs";
import { createAlarm } from "./alarms.ts";
import { grantData, policyBeside } from "./grants.ts";
import { checkWholeNumber } from "./mistakes.ts";
import { createStateMachine, invocationProps, retryTransientErrors } from "./workflow.ts";
import type { XmlMerge } from "./xml-merge.ts";

const RESULTS_FOLDER = "batches";

export interface XmlMergeBatchProps {
  /** The deployment that does the jobs. */
  readonly merge: XmlMerge;

  /**
   * The bucket that holds the data. The function is granted read access to all of it.
   *
   * @default - the bucket of the XmlMerge, and no further grant
   */
  readonly bucket?: IBucket;

  /**
   * Files for each invocation of the function.
   *
   * @default 25
   */
  readonly batchSize?: number;

  /**
   * Batches in progress at once. More than the XmlMerge's own `maxConcurrency` can pass its `sesSendRate`.
   *
   * @default - the XmlMerge's `maxConcurrency`
   */
  readonly maxConcurrency?: number;

  /**
   * How many files may fail before the run stops and fails. Failures in one batch count as one; with a `batchSize`
   * of 1 the count is exact.
   *
   * @default 0
   */
  readonly toleratedFailures?: number;
}

/**
 * A state machine that runs everything under a prefix through one template. Its input is
 * `{ "template", "prefix" }`, and optionally a job's `params`, `email` and `idempotencyKey`.
 */
export class XmlMergeBatch extends Construct {
  readonly stateMachine: StateMachine;
  /** Fires when a run fails, and tells the XmlMerge's `alarmTopic`. */
  readonly alarm: Alarm;

  constructor(scope: Construct, id: string, props: XmlMergeBatchProps) {
    super(scope, id);
    const { merge, bucket = merge.bucket, batchSize = 25, toleratedFailures = 0 } = props;
    checkWholeNumber(this, "batchSize", batchSize, 1, 500);
    checkWholeNumber(this, "maxConcurrency", props.maxConcurrency, 1, 10_000);
    checkWholeNumber(this, "toleratedFailures", toleratedFailures, 0, 1_000_000);
    // Without this flag, the CDK drops resultWriterV2 in silence.
    this.node.setContext("@aws-cdk/aws-stepfunctions:useDistributedMapResultWriterV2", true);

    // No Catch: the function tries every file and then throws if one failed, and only a failed child is counted
    // and redriven. No key of the execution's either, so that running a prefix again mails only those still unmailed.
    const mergeBatch = new LambdaInvoke(this, "Merge a batch", invocationProps(merge));
    retryTransientErrors(mergeBatch);

    const everyFile = new DistributedMap(this, "Every file", {
      itemReader: new S3ObjectsItemReader({ bucket, prefix: JsonPath.stringAt("$.prefix") }),
      itemBatcher: new ItemBatcher({
        maxItemsPerBatch: batchSize,
        // A thousand bytes is a legal key, and a child's input must stay under 256 KiB.
        maxInputBytesPerBatch: 200_000,
        batchInput: { bucket: bucket.bucketName, "request.$": "$" },
      }),
      maxConcurrency: props.maxConcurrency ?? merge.maxConcurrency,
      // Step Functions counts every file of a failed batch, the good ones too.
      toleratedFailureCount: toleratedFailures * batchSize,
      resultWriterV2: new PrefixResultWriter(merge.bucket, merge.prefix + RESULTS_FOLDER),
    }).itemProcessor(mergeBatch);

    this.stateMachine = createStateMachine(this, merge, everyFile);
    merge.bucket.encryptionKey?.grant(this.stateMachine, "kms:GenerateDataKey", "kms:Encrypt", "kms:Decrypt");
    if (props.bucket) grantData(props.bucket, policyBeside(this, "ReadData", merge.role), "*");

    const advice = [
      "A batch has failed.",
      "Its execution lists the files at fault. Mend them, and redrive it within 14 days.",
    ] as const;
    this.alarm = createAlarm(this, "Failed", { metric: this.stateMachine.metricFailed() }, advice, merge.alarmTopic);
  }
}

/** The CDK's own writer asks for the whole bucket, templates/ and inbox/ included. */
class PrefixResultWriter extends ResultWriterV2 {
  readonly #objects: string;

  constructor(bucket: IBucket, prefix: string) {
    super({ bucket, prefix });
    this.#objects = bucket.arnForObjects(`${prefix}/*`);
  }

  override providePolicyStatements(): PolicyStatement[] {
    const actions = ["s3:PutObject", "s3:GetObject", "s3:ListMultipartUploadParts", "s3:AbortMultipartUpload"];
    return [new PolicyStatement({ actions, resources: [this.#objects] })];
  }
}
