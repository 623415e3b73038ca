import { readFileSync } from "node:fs";
import validateAsl from "asl-validator";
import { Duration } from "aws-cdk-lib";
import { Template } from "aws-cdk-lib/assertions";
import * as sfn from "aws-cdk-lib/aws-stepfunctions";
import { CallAwsService, SqsSendMessage } from "aws-cdk-lib/aws-stepfunctions-tasks";
import { expect, test } from "vitest";
import { XmlMerge } from "../../infra/index.ts";
import { newApp, newStack } from "./support/synthesize.ts";

test("the documented workflow that waits for a spread split is a valid state machine", () => {
  const [, example] = /```ts\n(.*?)```/s.exec(readFileSync("docs/mail-merge.md", "utf8"));
  const stack = newStack(newApp());
  const merge = new XmlMerge(stack, "Merge", { mailFrom: "a@example.com", sesSendRate: 280 });
  const scope = { stack, merge, sfn, Duration, CallAwsService, SqsSendMessage };
  new Function(...Object.keys(scope), example.replace(/^import .*/gm, ""))(...Object.values(scope));

  const template = Template.fromStack(stack);
  const [{ Properties }] = Object.values(template.findResources("AWS::StepFunctions::StateMachine"));
  const parts = Properties.DefinitionString["Fn::Join"][1];
  const definition = JSON.parse(parts.map((part) => (typeof part === "string" ? part : "aws")).join(""));

  expect(validateAsl(definition).errors).toEqual([]);
  expect(Object.keys(definition.States)).toHaveLength(6);
  // There is one lane for each instance that the queue may have.
  template.hasResourceProperties("AWS::Lambda::EventSourceMapping", { ScalingConfig: { MaximumConcurrency: 70 } });
  template.hasResourceProperties("AWS::Lambda::Function", { Environment: { Variables: { QUEUE_CONCURRENCY: "70" } } });
});
