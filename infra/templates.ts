import { execFileSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { IgnoreMode, SymlinkFollowMode, Token, Validations } from "aws-cdk-lib";
import { CfnFunction } from "aws-cdk-lib/aws-lambda";
import type { ILogGroup } from "aws-cdk-lib/aws-logs";
import { type BucketDeployment, Source } from "aws-cdk-lib/aws-s3-deployment";
import type { Construct } from "constructs";
import { SHARED_FOLDER } from "../lambda/job/loading/files.ts";
import { DEFAULT_LIMITS } from "../lambda/limits.ts";
import { referTo } from "./bucket.ts";
import { limitSettings, memoryOf } from "./environment.ts";
import { networkOf } from "./function.ts";
import { acknowledgeWildcards, grantReplaceTemplates } from "./grants.ts";
import type { Inspection } from "./inspect-templates.ts";
import { addressIn, senderAddresses } from "./mail.ts";
import { mistakeIn } from "./mistakes.ts";
import { builtFile } from "./package-files.ts";
import { folderOf, type Place } from "./place.ts";
import type { XmlMergeProps } from "./props.ts";
import { deployAsPublication } from "./publication.ts";

/** The CDK shares one handler among deployments of the same size, so an unusual size keeps ours, and its role, apart. */
const HANDLER_MEMORY = 640;

export interface CheckedTemplates {
  readonly folder: string;
  readonly names: readonly string[];
}

/** Fails synthesis unless every template in `folder` compiles, and can be sent by this deployment. */
export function checkTemplates(scope: Construct, folder: string, props: XmlMergeProps): CheckedTemplates {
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

  const faults = inspections.flatMap(
    ({ name, fault, senders = [] }) => fault ?? senders.flatMap((from) => senderFault(scope, name, from, props) ?? []),
  );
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
  return { folder, names: inspections.map(({ name }) => name) };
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

function senderFault(scope: Construct, name: string, from: string, props: XmlMergeProps): string | undefined {
  const address = addressIn(scope, `the manifest of ${name}`, from).toLowerCase();
  const mayBeIt = (sender: string) => Token.isUnresolved(sender) || sender.toLowerCase() === address;
  if (senderAddresses(scope, props).some(mayBeIt)) return undefined;
  const remedy = props.mailFrom === undefined ? "Set mailFrom to it" : "Add it to otherSenders";
  return `${name} is sent from "${from}", which the function may not use. ${remedy}, or remove "from" from the manifest.`;
}

export function deployTemplates(
  scope: Construct,
  { folder, names }: CheckedTemplates,
  surroundings: Place & { readonly logGroup: ILogGroup },
  props: XmlMergeProps,
): BucketDeployment[] {
  const { bucket, logGroup } = surroundings;
  // BucketDeployment asks for the whole bucket and has no option for less. This handle gives it templates/ alone.
  const destinationBucket = referTo(scope, "TemplatesDestination", bucket);
  destinationBucket.grantReadWrite = (deployer) => grantReplaceTemplates(surroundings, deployer);

  const steps = deployAsPublication(
    scope,
    { folder, names },
    {
      sources: [
        Source.asset(folder, {
          exclude: withheld(folder, names),
          ignoreMode: IgnoreMode.GIT,
          followSymlinks: SymlinkFollowMode.ALWAYS,
        }),
      ],
      destinationBucket,
      destinationKeyPrefix: folderOf(surroundings, "templates"),
      prune: props.pruneTemplates ?? true,
      memoryLimit: HANDLER_MEMORY,
      logGroup,
      ...networkOf(props),
    },
  );

  const handler = steps[0].handlerRole.node.scope ?? steps[0];
  // A new account may allow less. `memoryLimit` is part of the logical IDs, so the size is lowered behind it.
  const resource = handler.node.defaultChild;
  if (resource instanceof CfnFunction)
    resource.memorySize = Math.min(resource.memorySize ?? HANDLER_MEMORY, memoryOf(props));
  acknowledgeWildcards(handler, "The CDK's deployment handler reads the CDK's asset bucket and writes templates/.");
  Validations.of(handler).acknowledge(
    { id: "AwsSolutions-IAM4", reason: "The CDK gives its deployment handler the managed policy for writing logs." },
    { id: "AwsSolutions-L1", reason: "The CDK chooses the runtime of its deployment handler." },
  );
  return steps;
}

/** Patterns for what `publish` leaves at home too. Samples often hold real people's data. */
function withheld(folder: string, names: readonly string[]): string[] {
  const wanted = new Set([SHARED_FOLDER, ...names.flatMap((name) => [name, `${name}.html`])]);
  const strangers = readdirSync(folder).filter((entry) => !wanted.has(entry));
  return [".*", "*~", "~$*", "/*/samples/", ...strangers.map((entry) => `/${entry.replace(/[^\w.-]/g, "\\$&")}`)];
}
