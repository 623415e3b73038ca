import { execFileSync } from "node:child_process";
import { statSync } from "node:fs";
import { resolve } from "node:path";
import { SymlinkFollowMode, Token, Validations } from "aws-cdk-lib";
import type { ILogGroup } from "aws-cdk-lib/aws-logs";
import type { IBucket } from "aws-cdk-lib/aws-s3";
import { BucketDeployment, Source } from "aws-cdk-lib/aws-s3-deployment";
import type { Construct } from "constructs";
import { PREFIX } from "../lambda/job/bucket/layout.ts";
import { DEFAULT_LIMITS } from "../lambda/limits.ts";
import { referTo } from "./bucket.ts";
import { limitSettings } from "./environment.ts";
import { acknowledgeWildcards, grantList, grantOnObjects, grantWrite } from "./grants.ts";
import type { Inspection } from "./inspect-templates.ts";
import { addressIn, senderAddresses } from "./mail.ts";
import { mistakeIn } from "./mistakes.ts";
import { builtFile } from "./package-files.ts";
import type { XmlMergeProps } from "./props.ts";

/** The CDK shares one handler among deployments of the same size, so an unusual size keeps ours, and its role, apart. */
const HANDLER_MEMORY = 640;

/** Fails synthesis unless every template in `folder` compiles, and can be sent by this deployment. */
export function checkTemplates(scope: Construct, folder: string, props: XmlMergeProps): void {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw mistakeIn(scope, `templates is "${folder}", but ${resolve(folder)} is not a folder. Correct the path.`);
  }
  const inspections = inspect(folder, props);
  if (inspections.length === 0) {
    throw mistakeIn(
      scope,
      `${resolve(folder)} holds no template, and deploying it would empty the bucket's templates/. ` +
        "Give the folder above your templates: the one that holds <name>/template.html.",
    );
  }

  const faults = inspections.flatMap((inspection) => inspection.fault ?? senderFault(scope, inspection, props) ?? []);
  if (faults.length > 0) {
    throw mistakeIn(scope, `The templates cannot be deployed.\n\n${faults.join("\n\n")}\n`);
  }

  const printed = inspections.filter(({ needsPdf }) => needsPdf).map(({ name }) => name);
  if (printed.length > 0 && !props.pdf) {
    Validations.of(scope).addWarning(
      "xml-merge:pdfNotEnabled",
      `Jobs for ${printed.join(", ")} need a PDF, and will fail until you set pdf: true.`,
    );
  }
}

function inspect(folder: string, { limits }: XmlMergeProps): Inspection[] {
  const printed = execFileSync(process.execPath, [builtFile("inspect-templates.js"), folder], {
    encoding: "utf8",
    stdio: "pipe",
    // Only the deployment's limits count, not those of the shell that synthesizes.
    env: { ...process.env, ...limitSettings(DEFAULT_LIMITS), ...limitSettings(limits) },
  });
  return JSON.parse(printed);
}

function senderFault(scope: Construct, { name, from }: Inspection, props: XmlMergeProps): string | undefined {
  if (from === undefined) return undefined;
  const address = addressIn(scope, `the manifest of ${name}`, from).toLowerCase();
  const mayBeIt = (sender: string) => Token.isUnresolved(sender) || sender.toLowerCase() === address;
  if (senderAddresses(scope, props).some(mayBeIt)) return undefined;
  const remedy = props.mailFrom === undefined ? "Set mailFrom to it" : "Add it to otherSenders";
  return `${name} is sent from "${from}", which the function may not use. ${remedy}, or remove "from" from the manifest.`;
}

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
