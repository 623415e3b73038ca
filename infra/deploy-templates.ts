import { SymlinkFollowMode, Validations } from "aws-cdk-lib";
import type { ILogGroup } from "aws-cdk-lib/aws-logs";
import type { IBucket } from "aws-cdk-lib/aws-s3";
import { BucketDeployment, Source } from "aws-cdk-lib/aws-s3-deployment";
import type { Construct } from "constructs";
import { PREFIX } from "../lambda/job/bucket/layout.ts";
import { referTo } from "./bucket.ts";
import { acknowledgeWildcards, grantList, grantOnObjects, grantWrite } from "./grants.ts";

/** The CDK shares one handler among deployments of the same size, so an unusual size keeps ours, and its role, apart. */
const HANDLER_MEMORY = 640;

export function deployTemplates(scope: Construct, folder: string, bucket: IBucket, logGroup: ILogGroup): void {
  // BucketDeployment asks for the whole bucket and has no option for less. This handle gives it templates/ alone.
  const destinationBucket = referTo(scope, "TemplatesDestination", bucket);
  destinationBucket.grantReadWrite = (deployer) => {
    grantList(bucket, deployer, PREFIX.templates);
    grantOnObjects(bucket, deployer, ["s3:DeleteObject"], [`${PREFIX.templates}*`]);
    return grantWrite(bucket, deployer, [`${PREFIX.templates}*`]);
  };

  const deployment = new BucketDeployment(scope, "Templates", {
    sources: [Source.asset(folder, { exclude: [".*"], followSymlinks: SymlinkFollowMode.ALWAYS })],
    destinationBucket,
    destinationKeyPrefix: PREFIX.templates,
    prune: true,
    memoryLimit: HANDLER_MEMORY,
    logGroup,
  });

  const handler = deployment.handlerRole.node.scope ?? deployment;
  acknowledgeWildcards(handler, "The CDK's deployment handler reads the CDK's asset bucket and writes templates/.");
  Validations.of(handler).acknowledge(
    { id: "AwsSolutions-IAM4", reason: "The CDK gives its deployment handler the managed policy for writing logs." },
    { id: "AwsSolutions-L1", reason: "The CDK chooses the runtime of its deployment handler." },
  );
}
