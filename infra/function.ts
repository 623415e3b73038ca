import { type Duration, Size, Validations } from "aws-cdk-lib";
import { Effect, PolicyStatement, Role, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import { Architecture, Code, Function as LambdaFunction, Runtime } from "aws-cdk-lib/aws-lambda";
import type { ILogGroup } from "aws-cdk-lib/aws-logs";
import type { IBucket } from "aws-cdk-lib/aws-s3";
import type { IQueue } from "aws-cdk-lib/aws-sqs";
import type { Construct } from "constructs";
import { PREFIX } from "../lambda/job/bucket/layout.ts";
import { createChromiumLayer } from "./chromium-layer.ts";
import { limitSettings, mailSettings } from "./environment.ts";
import { acknowledgeWildcards, grantList, grantOnObjects, grantRead, grantWrite } from "./grants.ts";
import { builtFile } from "./package-files.ts";
import type { XmlMergeProps } from "./props.ts";

interface Surroundings {
  readonly bucket: IBucket;
  readonly deadLetterQueue: IQueue;
  readonly logGroup: ILogGroup;
  readonly role: Role;
  readonly serviceName: string;
  readonly timeout: Duration;
}

export function createRole(scope: Construct, bucket: IBucket, props: XmlMergeProps): Role {
  const role = new Role(scope, "Role", { assumedBy: new ServicePrincipal("lambda.amazonaws.com") });
  const written = [PREFIX.output, PREFIX.errors, PREFIX.receipts].map((prefix) => `${prefix}*`);
  const neverWritten = [PREFIX.templates, PREFIX.inbox].map((prefix) => `${prefix}*`);

  // A direct job may name any key as its data, but an existing bucket holds things that are none of our business.
  grantRead(bucket, role, props.bucket ? [...neverWritten, ...written] : ["*"]);
  grantList(bucket, role);
  grantWrite(bucket, role, written);
  grantOnObjects(bucket, role, ["s3:DeleteObject"], [`${PREFIX.errors}*`, `${PREFIX.progress}*`]);
  // Holds whatever is granted later: data can never change a template, and output can never trigger a job.
  role.addToPolicy(
    new PolicyStatement({
      effect: Effect.DENY,
      actions: ["s3:PutObject", "s3:DeleteObject"],
      resources: neverWritten.map((pattern) => bucket.arnForObjects(pattern)),
    }),
  );
  acknowledgeWildcards(
    role,
    "Objects are granted by prefix. SES also checks the identities of verified recipients, " +
      "so identities are a wildcard and the sender is fixed by a condition.",
  );
  return role;
}

export function createFunction(scope: Construct, props: XmlMergeProps, surroundings: Surroundings): LambdaFunction {
  const { bucket, deadLetterQueue, logGroup, role, serviceName, timeout } = surroundings;
  logGroup.grantWrite(role);
  const handler = new LambdaFunction(scope, "Function", {
    description: "xml-merge: turns XML into documents and emails",
    runtime: Runtime.NODEJS_24_X,
    architecture: props.pdf ? Architecture.X86_64 : Architecture.ARM_64,
    code: Code.fromAsset(builtFile("lambda")),
    handler: "index.handler",
    layers: props.pdf ? [createChromiumLayer(scope)] : undefined,
    // Chromium unpacks itself into /tmp.
    ephemeralStorageSize: props.pdf ? Size.gibibytes(1) : undefined,
    memorySize: props.memorySize ?? 3008,
    timeout,
    role,
    logGroup,
    // For callers that invoke asynchronously, and so never see an error.
    deadLetterQueue,
    environment: {
      BUCKET_NAME: bucket.bucketName,
      POWERTOOLS_SERVICE_NAME: serviceName,
      ...mailSettings(props),
      ...limitSettings(props.limits),
    },
  });
  Validations.of(handler).acknowledge({
    id: "AwsSolutions-L1",
    reason: "The bundle is built and tested for Node 24, whichever runtime is the newest.",
  });
  return handler;
}
