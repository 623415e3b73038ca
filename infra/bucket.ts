import { Duration, RemovalPolicy, Validations } from "aws-cdk-lib";
import { BlockPublicAccess, Bucket, BucketEncryption, type IBucket } from "aws-cdk-lib/aws-s3";
import type { Construct } from "constructs";
import { folderOf } from "./place.ts";
import type { XmlMergeProps } from "./props.ts";

/** A message can name an old version of its upload for 14 days in a queue, and as long again after a redrive. */
const OLD_VERSIONS_KEPT = Duration.days(30);
/** A spread split removes its own working files, unless a message of its is never taken out of the dead letters. */
const PARTS_KEPT = Duration.days(30);

/** Plain RETAIN would also keep what a failed first deployment made. */
export function removalPolicyOf({ removalPolicy }: XmlMergeProps): RemovalPolicy {
  return removalPolicy ?? RemovalPolicy.RETAIN_ON_UPDATE_OR_DELETE;
}

export function createBucket(scope: Construct, prefix: string, props: XmlMergeProps): Bucket {
  const { encryptionKey, accessLogsBucket, lifecycleRules = [], receiptRetention = Duration.days(90) } = props;
  const bucket = new Bucket(scope, "Bucket", {
    blockPublicAccess: BlockPublicAccess.BLOCK_ALL,
    encryption: encryptionKey ? BucketEncryption.KMS : BucketEncryption.S3_MANAGED,
    encryptionKey,
    bucketKeyEnabled: encryptionKey && true,
    enforceSSL: true,
    versioned: true,
    removalPolicy: removalPolicyOf(props),
    // CloudFormation deletes only an empty bucket.
    autoDeleteObjects: props.removalPolicy === RemovalPolicy.DESTROY,
    serverAccessLogsBucket: accessLogsBucket,
    serverAccessLogsPrefix: accessLogsBucket && `${scope.node.path}/`,
    lifecycleRules: [
      // Each step of a delivery writes a version of the receipt, and only the last one matters.
      {
        id: "Receipts",
        prefix: folderOf({ prefix }, "receipts"),
        expiration: receiptRetention,
        noncurrentVersionExpiration: Duration.days(1),
      },
      { id: "SplitParts", prefix: folderOf({ prefix }, "parts"), expiration: PARTS_KEPT },
      { id: "OldUploads", prefix: folderOf({ prefix }, "inbox"), noncurrentVersionExpiration: OLD_VERSIONS_KEPT },
      { id: "OldErrorReports", prefix: folderOf({ prefix }, "errors"), noncurrentVersionExpiration: OLD_VERSIONS_KEPT },
      { id: "Leftovers", abortIncompleteMultipartUploadAfter: Duration.days(7), expiredObjectDeleteMarker: true },
      ...lifecycleRules,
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
