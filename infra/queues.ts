import { Duration, Stack, Validations } from "aws-cdk-lib";
import { type EventPattern, Rule } from "aws-cdk-lib/aws-events";
import { SqsQueue } from "aws-cdk-lib/aws-events-targets";
import type { IFunction } from "aws-cdk-lib/aws-lambda";
import { SqsEventSource } from "aws-cdk-lib/aws-lambda-event-sources";
import { EventType, type IBucket } from "aws-cdk-lib/aws-s3";
import { SqsDestination } from "aws-cdk-lib/aws-s3-notifications";
import { type IQueue, Queue, QueueEncryption, type QueueProps } from "aws-cdk-lib/aws-sqs";
import type { Construct } from "constructs";
import { DELIVERIES } from "../lambda/events/back-off.ts";
import { objectsCreated } from "./object-events.ts";
import { folderOf, type Place } from "./place.ts";

// Keys managed by SQS: S3 and EventBridge can use those without a change to anyone's key policy.
const COMMON: QueueProps = {
  encryption: QueueEncryption.SQS_MANAGED,
  enforceSSL: true,
  retentionPeriod: Duration.days(14),
};

export interface Consumer {
  readonly handler: IFunction;
  readonly timeout: Duration;
  readonly deadLetterQueue: IQueue;
}

interface Pace {
  readonly batchSize: number;
  /** Needed for batches of over ten. With any, a quiet queue can keep a message for 20 seconds. */
  readonly batchingSeconds?: number;
  readonly maxConcurrency: number;
}

export function createDeadLetterQueue(scope: Construct): Queue {
  return new Queue(scope, "DeadLetters", COMMON);
}

/** A queue that the function works through. */
export function createWorkQueue(scope: Construct, id: string, consumer: Consumer, pace: Pace): Queue {
  const { batchingSeconds } = pace;
  const queue = new Queue(scope, id, {
    ...COMMON,
    // Lambda's advice: a batch that is throttled is tried again within one visibility timeout.
    visibilityTimeout: Duration.seconds(6 * consumer.timeout.toSeconds() + (batchingSeconds ?? 0)),
    deadLetterQueue: { queue: consumer.deadLetterQueue, maxReceiveCount: DELIVERIES },
  });
  consumer.handler.addEventSource(
    new SqsEventSource(queue, {
      batchSize: pace.batchSize,
      maxBatchingWindow: batchingSeconds === undefined ? undefined : Duration.seconds(batchingSeconds),
      maxConcurrency: pace.maxConcurrency,
      reportBatchItemFailures: true,
    }),
  );
  return queue;
}

export function routeEvents(scope: Construct, id: string, eventPattern: EventPattern, to: IQueue, otherwise: IQueue) {
  new Rule(scope, id, { eventPattern, targets: [new SqsQueue(to, { deadLetterQueue: otherwise })] });
}

export function notifyOfUploads(place: Place, queue: IQueue): void {
  const { bucket } = place;
  bucket.addEventNotification(EventType.OBJECT_CREATED, new SqsDestination(queue), {
    prefix: folderOf(place, "inbox"),
  });
  acknowledgeNotificationsHandler(bucket);
}

/**
 * For a bucket that others use too. S3 refuses a notification whose prefix overlaps another's, and one on a bucket in
 * another stack would make the two stacks depend on each other. EventBridge has neither problem.
 */
export function routeUploads(scope: Construct, place: Place, queue: IQueue, deadLetterQueue: IQueue): void {
  const { bucket } = place;
  bucket.enableEventBridgeNotification();
  acknowledgeNotificationsHandler(bucket);
  routeEvents(scope, "UploadRule", objectsCreated(bucket, folderOf(place, "inbox")), queue, deadLetterQueue);
}

function acknowledgeNotificationsHandler(bucket: IBucket): void {
  const handler = Stack.of(bucket).node.children.find(({ node }) => node.id.startsWith("BucketNotificationsHandler"));
  if (!handler) return;
  Validations.of(handler).acknowledge({
    id: "AwsSolutions-IAM4",
    reason: "The CDK gives the handler that sets bucket notifications the managed policy for writing logs.",
  });
}
