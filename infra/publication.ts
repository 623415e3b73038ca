import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { CfnResource } from "aws-cdk-lib";
import { BucketDeployment, type BucketDeploymentProps, Source } from "aws-cdk-lib/aws-s3-deployment";
import type { Construct } from "constructs";
import { digest } from "../lambda/job/job-id.ts";
import { isPartOf } from "../lambda/job/loading/files.ts";
import { PUBLICATION_FILE, type Publication, writePublication } from "../lambda/job/loading/publication.ts";

/**
 * Copies the files between the two writes of a publication, as `publish` does, since a deployment uploads in no order.
 * `names` are the templates in `folder`.
 */
export function deployAsPublication(
  scope: Construct,
  { folder, names }: { readonly folder: string; readonly names: readonly string[] },
  props: BucketDeploymentProps,
): [BucketDeployment, ...BucketDeployment[]] {
  const paths = filesBelow(folder, "", (path) => names.some((name) => isPartOf(name, path)));
  const files = new Map(paths.map((path) => [path, readFileSync(join(folder, path))]));
  const pending = { files, replaces: props.prune ? [""] : [] };
  // CloudFormation then runs both writes whenever the files change, and never otherwise.
  const id = digest(writePublication({ id: "", pending }));

  const write = (name: string, publication: Publication): BucketDeployment => {
    const sources = [Source.data(PUBLICATION_FILE, writePublication(publication))];
    const step = new BucketDeployment(scope, name, { ...props, sources, prune: false });
    // So that the stack still has one resource that deploys the templates, for whoever looks it up by type.
    resourceOf(step).addOverride("Type", "Custom::XmlMergePublication");
    return step;
  };
  const copy = new BucketDeployment(scope, "Templates", { ...props, exclude: [PUBLICATION_FILE] });
  const [begin, end] = [write("BeginPublication", { id, pending }), write("EndPublication", { id })];
  resourceOf(copy).addResourceDependency(resourceOf(begin));
  resourceOf(end).addResourceDependency(resourceOf(copy));
  return [begin, copy, end];
}

function resourceOf(deployment: BucketDeployment): CfnResource {
  const resource = deployment.node.findAll().find((child) => {
    return CfnResource.isCfnResource(child) && child.cfnResourceType === "Custom::CDKBucketDeployment";
  });
  if (CfnResource.isCfnResource(resource)) return resource;
  throw new Error("This version of aws-cdk-lib builds a BucketDeployment in a way that xml-merge does not know.");
}

function filesBelow(root: string, folder: string, isWanted: (path: string) => boolean): string[] {
  const entries = readdirSync(join(root, folder)).sort();
  return entries.flatMap((entry) => {
    const path = folder + entry;
    if (!isWanted(path) && !isWanted(`${path}/any`)) return [];
    if (statSync(join(root, path)).isDirectory()) return filesBelow(root, `${path}/`, isWanted);
    return isWanted(path) ? [path] : [];
  });
}
