import { Duration, RemovalPolicy, Validations } from "aws-cdk-lib";
import { BlockPublicAccess, Bucket, BucketEncryption, type IBucket } from "aws-cdk-lib/aws-s3";
import type { Construct } from "constructs";
import { PREFIX } from "../lambda/job/bucket/layout.ts";
import type { XmlMergeProps } from "./props.ts";

export function createBucket(scope: Construct, props: XmlMergeProps): Bucket {
  const { encryptionKey, accessLogsBucket, receiptRetention = Duration.days(90) } = props;
  const bucket = new Bucket(scope, "Bucket", {
    blockPublicAccess: BlockPublicAccess.BLOCK_ALL,
    encryption: encryptionKey ? BucketEncryption.KMS : BucketEncryption.S3_MANAGED,
    encryptionKey,
    bucketKeyEnabled: encryptionKey && true,
    enforceSSL: true,
    versioned: true,
    removalPolicy: RemovalPolicy.RETAIN,
    serverAccessLogsBucket: accessLogsBucket,
    serverAccessLogsPrefix: accessLogsBucket && `${scope.node.path}/`,
    lifecycleRules: [
      // Each step of a delivery writes a version of the receipt, and only the last one matters.
      {
        id: "Receipts",
        prefix: PREFIX.receipts,
        expiration: receiptRetention,
        noncurrentVersionExpiration: Duration.days(1),
      },
      { id: "Leftovers", abortIncompleteMultipartUploadAfter: Duration.days(7), expiredObjectDeleteMarker: true },
    ],
  });
  if (!accessLogsBucket) {
    Validations.of(bucket).acknowledge({
      id: "AwsSolutions-S1",
      reason: "Access logs need a second bucket, which belongs to the account. Set accessLogsBucket to write them.",
    });
  }
  return bucket;
}

/** Another handle on `bucket`. An imported bucket may not know its key, and grants need it. */
export function referTo(scope: Construct, id: string, bucket: IBucket, encryptionKey = bucket.encryptionKey): IBucket {
  const { bucketArn, bucketName } = bucket;
  return Bucket.fromBucketAttributes(scope, id, { bucketArn, bucketName, encryptionKey });
}
