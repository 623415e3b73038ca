import { join } from "node:path";
import { CfnOutput, Stack, type StackProps } from "aws-cdk-lib";
import type { Construct } from "constructs";
import { XmlMergeBatch } from "./batch.ts";
import { mistakeIn } from "./mistakes.ts";
import { PACKAGE_ROOT } from "./package-files.ts";
import type { XmlMergeProps } from "./props.ts";
import { SurveyWorkflow } from "./survey-workflow.ts";
import { XmlMerge } from "./xml-merge.ts";

/** The project's own deployment. docs/deploy.md lists the context that it takes. */
export class XmlMergeStack extends Stack {
  constructor(scope: Construct, id: string, props?: StackProps) {
    super(scope, id, props);
    const merge = new XmlMerge(this, "Merge", {
      ...templatesFrom(textIn(this, "templates")),
      mailFrom: textIn(this, "mailFrom"),
      redirectMailTo: textIn(this, "redirectMailTo"),
      pdf: textIn(this, "pdf") === "true",
      memorySize: numberIn(this, "memorySize"),
      sesSendRate: numberIn(this, "sesSendRate"),
    });
    const survey = new SurveyWorkflow(this, "Survey", merge);
    const batch = new XmlMergeBatch(this, "Batch", { merge });

    new CfnOutput(this, "BucketName", { value: merge.bucket.bucketName });
    new CfnOutput(this, "FunctionName", { value: merge.function.functionName });
    new CfnOutput(this, "SurveyWorkflowArn", { value: survey.stateMachine.stateMachineArn });
    new CfnOutput(this, "BatchWorkflowArn", { value: batch.stateMachine.stateMachineArn });
  }
}

function templatesFrom(folder: string | undefined): XmlMergeProps {
  // The examples change with the project, which must not remove what its users have published beside them.
  if (folder === undefined) return { templates: join(PACKAGE_ROOT, "templates"), pruneTemplates: false };
  return folder === "none" ? {} : { templates: folder };
}

/** The command line gives every value as text, and cdk.json may not. */
function textIn({ node }: Construct, name: string): string | undefined {
  return String(node.tryGetContext(name) || "") || undefined;
}

function numberIn(scope: Construct, name: string): number | undefined {
  const given: unknown = scope.node.tryGetContext(name) ?? "";
  if (given === "") return undefined;
  if (Number.isFinite(Number(given))) return Number(given);
  throw mistakeIn(scope, `The context ${name} is "${given}". Give a number, with no unit.`);
}
