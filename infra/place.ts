import { Token } from "aws-cdk-lib";
import type { IBucket } from "aws-cdk-lib/aws-s3";
import type { Construct } from "constructs";
import { readPrefix } from "../lambda/job/bucket/home.ts";
import { PREFIX } from "../lambda/job/bucket/layout.ts";
import { checkTemplateName, mistakeIn } from "./mistakes.ts";
import type { XmlMergeProps } from "./props.ts";

export type Folder = keyof typeof PREFIX;

/** Where a deployment keeps its files. */
export interface Place {
  readonly bucket: IBucket;
  /** Empty, or ends with "/". */
  readonly prefix: string;
}

export function prefixOf(scope: Construct, { prefix }: XmlMergeProps): string {
  if (Token.isUnresolved(prefix)) throw mistakeIn(scope, "prefix is not known until deployment. Give it as text.");
  return readPrefix(prefix, (reason) => mistakeIn(scope, reason));
}

export function folderOf({ prefix }: Pick<Place, "prefix">, folder: Folder): string {
  return prefix + PREFIX[folder];
}

/** Patterns for IAM. */
export function everythingIn(place: Place, ...folders: Folder[]): string[] {
  return folders.map((folder) => `${folderOf(place, folder)}*`);
}

/** One template's part of a folder, or without `template` the whole of it. */
export function templateFolderOf(scope: Construct & Place, folder: Folder, template: string | undefined): string {
  if (template === undefined) return folderOf(scope, folder);
  checkTemplateName(scope, template);
  return `${folderOf(scope, folder)}${template}/`;
}
