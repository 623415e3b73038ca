import { readFileSync } from "node:fs";
import { Bucket } from "aws-cdk-lib/aws-s3";
import { expect, test } from "vitest";
import { XmlMerge } from "../../infra/index.ts";
import { deployed } from "./support/deployed.ts";
import { env, newApp, newStack } from "./support/synthesize.ts";

const page = readFileSync("docs/plain-zip.md", "utf8").replaceAll("111122223333", env.account);

/** The construct, with its resources named as on the page. */
function synthesize() {
  const app = newApp();
  const scope = newStack(app);
  const bucket = Bucket.fromBucketName(scope, "Bucket", "my-bucket");
  const merge = new XmlMerge(scope, "Merge", { bucket, mailFrom: "billing@example.com" });
  const named = [
    [merge.queue, "xml-merge-uploads"],
    [merge.node.findChild("Mail").node.findChild("Queue"), "xml-merge-events"],
    [merge.deadLetterQueue, "xml-merge-dead"],
    [merge.configurationSet, "xml-merge"],
    [merge.logGroup, "/aws/lambda/xml-merge"],
  ];
  const names = named.map(([{ node }, name]) => [scope.resolve(node.defaultChild.logicalId), name]);
  return deployed(app.synth().getStackByName("Test").template, Object.fromEntries(names));
}

const stack = synthesize();

/** One line for each action on each resource, so that grouping and order make no difference. */
function permissionsIn(statements) {
  const lines = statements.flatMap(({ Action, Resource, Effect, ...rest }) =>
    [Action]
      .flat()
      .flatMap((action) => [Resource].flat().map((arn) => `${Effect} ${action} ${arn} ${JSON.stringify(rest)}`)),
  );
  return [...new Set(lines)].sort();
}

test("the page's policy is the construct's", () => {
  const { Statement } = JSON.parse(/```json\n(.*?)```/s.exec(page)[1]);
  expect(permissionsIn(Statement)).toEqual(permissionsIn(stack.statementsOf("MergeRole")));
  expect(stack.one("AWS::IAM::Role", "MergeRole").ManagedPolicyArns).toBeUndefined();
});

test("so are its settings and its rule", () => {
  const { Runtime, Handler, MemorySize, Timeout, Environment } = stack.one("AWS::Lambda::Function", "MergeFunction");
  const { maxReceiveCount } = stack.one("AWS::SQS::Queue", "MergeQueue").RedrivePolicy;
  for (const setting of [Runtime, Handler, `${MemorySize} MB`, `${Timeout} seconds`, `${maxReceiveCount} receives`]) {
    expect(page).toContain(setting);
  }
  const unmentioned = Object.keys(Environment.Variables).filter((name) => !page.includes(`\`${name}\``));
  expect(unmentioned).toEqual(["POWERTOOLS_SERVICE_NAME"]);
  expect(JSON.parse(/`(\{ "source".*?)`/.exec(page)[1])).toEqual(
    stack.one("AWS::Events::Rule", "MergeMail").EventPattern,
  );
});
