import { type Duration, Size, Validations } from "aws-cdk-lib";
import { Effect, ManagedPolicy, PolicyStatement, Role, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import { Architecture, Code, Function as LambdaFunction, Runtime, Tracing } from "aws-cdk-lib/aws-lambda";
import type { ILogGroup } from "aws-cdk-lib/aws-logs";
import type { IQueue } from "aws-cdk-lib/aws-sqs";
import type { Construct } from "constructs";
import { createChromiumLayer } from "./chromium-layer.ts";
import { concurrencyOf, limitSettings, mailSettings, memoryOf } from "./environment.ts";
import { acknowledgeWildcards, grantList, grantOnObjects, grantRead, grantWrite } from "./grants.ts";
import { builtFile } from "./package-files.ts";
import { everythingIn, type Place } from "./place.ts";
import type { XmlMergeProps } from "./props.ts";

interface Surroundings extends Place {
  readonly deadLetterQueue: IQueue;
  readonly logGroup: ILogGroup;
  readonly role: Role;
  readonly serviceName: string;
  readonly timeout: Duration;
}

export function createRole(scope: Construct, place: Place, props: XmlMergeProps): Role {
  const { bucket } = place;
  const role = new Role(scope, "Role", { assumedBy: new ServicePrincipal("lambda.amazonaws.com") });
  const written = everythingIn(place, "output", "errors", "receipts");
  const neverWritten = everythingIn(place, "templates", "inbox");

  // A direct job may name any key as its data, but an existing bucket holds things that are none of our business.
  grantRead(bucket, role, props.bucket ? [...neverWritten, ...written] : ["*"]);
  grantList(bucket, role);
  grantWrite(bucket, role, written);
  grantOnObjects(bucket, role, ["s3:DeleteObject"], everythingIn(place, "errors", "progress"));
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
      "so identities are a wildcard and the sender is fixed by a condition. X-Ray takes no resource.",
  );
  if (props.vpc) {
    // The CDK adds this only to a role that it makes itself.
    role.addManagedPolicy(ManagedPolicy.fromAwsManagedPolicyName("service-role/AWSLambdaVPCAccessExecutionRole"));
    Validations.of(role).acknowledge({
      id: "AwsSolutions-IAM4",
      reason: "Lambda needs its managed policy to attach the function to a VPC.",
    });
  }
  return role;
}

export function createFunction(scope: Construct, props: XmlMergeProps, surroundings: Surroundings): LambdaFunction {
  const { bucket, prefix, deadLetterQueue, logGroup, role, serviceName, timeout } = surroundings;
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
    memorySize: memoryOf(props),
    timeout,
    role,
    logGroup,
    ...networkOf(props),
    tracing: props.tracing === true ? Tracing.ACTIVE : props.tracing || undefined,
    // For callers that invoke asynchronously, and so never see an error.
    deadLetterQueue,
    environment: {
      BUCKET_NAME: bucket.bucketName,
      ...(prefix && { BUCKET_PREFIX: prefix }),
      POWERTOOLS_SERVICE_NAME: serviceName,
      QUEUE_CONCURRENCY: String(concurrencyOf(props)),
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

export function networkOf({ vpc, vpcSubnets, securityGroups }: XmlMergeProps) {
  return { vpc, vpcSubnets, securityGroups: securityGroups && [...securityGroups] };
}
