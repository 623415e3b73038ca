import { Validations } from "aws-cdk-lib";
import { Grant, type IGrantable, type IRole, Policy } from "aws-cdk-lib/aws-iam";
import type { IBucket } from "aws-cdk-lib/aws-s3";
import type { Construct } from "constructs";
import { everythingIn, folderOf, type Place } from "./place.ts";

/** Narrower than the CDK's own grants, which add wildcard actions, tagging and legal holds. */
const READ = ["s3:GetObject", "s3:GetObjectVersion"];
const WRITE = ["s3:PutObject", "s3:AbortMultipartUpload"];

export function grantRead(bucket: IBucket, grantee: IGrantable, patterns: readonly string[]): Grant {
  bucket.encryptionKey?.grant(grantee, "kms:Decrypt");
  return grantOnObjects(bucket, grantee, READ, patterns);
}

export function grantWrite(bucket: IBucket, grantee: IGrantable, patterns: readonly string[]): Grant {
  // A multipart upload also decrypts.
  bucket.encryptionKey?.grant(grantee, "kms:GenerateDataKey", "kms:Decrypt");
  return grantOnObjects(bucket, grantee, WRITE, patterns);
}

/** Without this, S3 answers 403 for a key that is absent, which cannot be told from a missing permission. */
export function grantList(bucket: IBucket, grantee: IGrantable, prefix?: string): Grant {
  return Grant.addToPrincipalOrResource({
    grantee,
    actions: ["s3:ListBucket"],
    resourceArns: [bucket.bucketArn],
    resource: bucket,
    conditions: prefix === undefined ? undefined : { StringLike: { "s3:prefix": `${prefix}*` } },
  });
}

/** What it takes to make `templates/` a copy of a folder, short of reading what is there. */
export function grantReplaceTemplates(place: Place, grantee: IGrantable): Grant {
  const { bucket } = place;
  const templates = everythingIn(place, "templates");
  return grantWrite(bucket, grantee, templates)
    .combine(grantList(bucket, grantee, folderOf(place, "templates")))
    .combine(grantOnObjects(bucket, grantee, ["s3:DeleteObject"], templates));
}

/** What a job needs of the bucket that holds its data. */
export function grantData(bucket: IBucket, grantee: IGrantable, pattern: string): Grant {
  return grantRead(bucket, grantee, [pattern]).combine(grantList(bucket, grantee));
}

/** What a job needs of the bucket that takes its output: it looks at what is there before replacing it. */
export function grantOutput(bucket: IBucket, grantee: IGrantable, pattern: string): Grant {
  return grantWrite(bucket, grantee, [pattern]).combine(grantData(bucket, grantee, pattern));
}

export function grantOnObjects(bucket: IBucket, grantee: IGrantable, actions: string[], patterns: readonly string[]) {
  const resourceArns = patterns.map((pattern) => bucket.arnForObjects(pattern));
  return Grant.addToPrincipalOrResource({ grantee, actions, resourceArns, resource: bucket });
}

/**
 * A policy for `role` that lives in `scope`'s stack. Adding to the role's own policy would make its stack depend on
 * that one, which already depends on it.
 */
export function policyBeside(scope: Construct, id: string, role: IRole): Policy {
  const policy = new Policy(scope, id, { roles: [role] });
  acknowledgeWildcards(policy, "Jobs name their objects at run time, within the bucket and prefix that were given.");
  return policy;
}

/** For cdk-nag, which asks why a policy holds a `*`. */
export function acknowledgeWildcards(scope: Construct, reason: string): void {
  Validations.of(scope).acknowledge({ id: "AwsSolutions-IAM5", reason });
}
