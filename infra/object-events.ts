import { type EventPattern, Match, type OnEventOptions, Rule } from "aws-cdk-lib/aws-events";
import type { IBucket } from "aws-cdk-lib/aws-s3";
import type { Construct } from "constructs";
import { mistakeIn } from "./mistakes.ts";

export interface OnFailureOptions extends OnEventOptions {
  /**
   * The template whose files count.
   *
   * @default - every template
   */
  readonly template?: string;
}

export interface OnOutputOptions extends OnFailureOptions {
  /**
   * How the key ends, such as `.pdf` or `.report.json`.
   *
   * @default - documents, PDFs and reports alike
   */
  readonly suffix?: string;
}

export function objectsCreated(bucket: IBucket, folder: string, suffix?: string): EventPattern {
  // Two filters in a list would be alternatives.
  const key = suffix === undefined ? Match.prefix(folder) : Match.wildcard(`${folder}*${suffix}`);
  return {
    source: ["aws.s3"],
    detailType: ["Object Created"],
    detail: { bucket: { name: [bucket.bucketName] }, object: { key } },
  };
}

export function onObjectCreated(
  scope: Construct,
  id: string,
  { bucket, folder }: { readonly bucket: IBucket; readonly folder: string },
  { target, eventPattern, suffix, template: _inFolder, ...props }: OnOutputOptions,
): Rule {
  if (suffix !== undefined && !/^[^*\\]+$/.test(suffix)) {
    throw mistakeIn(scope, `The suffix "${suffix}" is not the end of a key. Write it as ".pdf", with no "*".`);
  }
  const rule = new Rule(scope, id, { ...props, eventPattern: objectsCreated(bucket, folder, suffix) });
  rule.addEventPattern(eventPattern);
  rule.addTarget(target);
  return rule;
}
