import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Duration, RemovalPolicy, Validations } from "aws-cdk-lib";
import { Vpc } from "aws-cdk-lib/aws-ec2";
import { SqsQueue } from "aws-cdk-lib/aws-events-targets";
import { Role, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import { Key } from "aws-cdk-lib/aws-kms";
import { Tracing } from "aws-cdk-lib/aws-lambda";
import { Bucket } from "aws-cdk-lib/aws-s3";
import { Topic } from "aws-cdk-lib/aws-sns";
import { Queue } from "aws-cdk-lib/aws-sqs";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { acknowledgeWildcards } from "../../infra/grants.ts";
import { XmlMerge, XmlMergeBatch } from "../../infra/index.ts";
import { objectCreated, people, person, TEMPLATES } from "../e2e/deployment.ts";
import { xmlMerge } from "../support/cli.ts";
import { folderWith } from "../support/folder.ts";
import { loadHandler, startLocalAws } from "../support/local-aws.ts";
import { deployed } from "./support/deployed.ts";
import { requestsOf } from "./support/running.ts";
import { newApp, newFolder, newStack, newStrictApp } from "./support/synthesize.ts";

const KEPT = ["_shared/footer.html", "hello/images/samples/a.txt", "hello/template.html", "lone.html"];
const WITHHELD = ["hello/samples/ada.xml", "hello/template.html~", "hello/.env", "exports [old]/ada.xml", "ada.xml"];

let stack: ReturnType<typeof deployed>;
let assets: string;

// Billing and Surveys share a bucket. Own has a new one, and the other options.
beforeAll(() => {
  const app = newStrictApp({ "@aws-cdk/core:defaultCrossStackReferences": "strong" });
  const scope = newStack(app);
  const templates = newFolder();
  for (const path of [...KEPT, ...WITHHELD]) {
    mkdirSync(dirname(join(templates, path)), { recursive: true });
    writeFileSync(join(templates, path), "<p></p>");
  }
  const bucket = Bucket.fromBucketName(scope, "Documents", "documents");
  const alarmTopic = new Topic(newStack(app, "Topics"), "Topic", { enforceSSL: true });
  const billing = new XmlMerge(scope, "Billing", {
    bucket,
    prefix: "team/billing",
    mailFrom: "a@example.com",
    alarmTopic,
  });
  new XmlMerge(scope, "Surveys", { bucket, prefix: "team/surveys/", tracing: true, alarmTopic });
  new XmlMergeBatch(scope, "Batch", { merge: billing });

  const vpc = new Vpc(scope, "Vpc");
  Validations.of(vpc).acknowledge({ id: "AwsSolutions-VPC7", reason: "Not under test." });
  const own = new XmlMerge(scope, "Own", {
    templates,
    prefix: "own/",
    vpc,
    tracing: Tracing.ACTIVE,
    removalPolicy: RemovalPolicy.DESTROY,
    lifecycleRules: [{ id: "Output", prefix: "own/output/", expiration: Duration.days(365) }],
  });

  const next = new Queue(scope, "Next", { enforceSSL: true });
  Validations.of(next).acknowledge({ id: "AwsSolutions-SQS3", reason: "Not under test." });
  own.onOutput("Stored", { target: new SqsQueue(next) });
  billing.onOutput("Printed", { target: new SqsQueue(next), template: "invoice", suffix: ".pdf" });
  billing.onFailure("Failed").addTarget(new SqsQueue(next));

  const role = (id) => new Role(scope, id, { assumedBy: new ServicePrincipal("ec2.amazonaws.com") });
  const [publisher, user] = [role("Publisher"), role("User")];
  for (const grantee of [publisher, user]) acknowledgeWildcards(grantee, "Granted by prefix.");
  billing.grantPublish(publisher);
  billing.grantDrop(user);
  billing.grantReadOutput(user);

  const assembly = app.synth();
  assets = assembly.directory;
  stack = deployed(assembly.getStackByName("Test").template);
});

const handler = (instance) => stack.one("AWS::Lambda::Function", `${instance}Function`);
const keyFilter = (rule) => stack.one("AWS::Events::Rule", rule).EventPattern.detail.object.key;

describe("a prefix", () => {
  test("confines uploads, templates and a batch's results", () => {
    expect(keyFilter("BillingUploadRule")).toEqual([{ prefix: "team/billing/inbox/" }]);
    expect(keyFilter("SurveysUploadRule")).toEqual([{ prefix: "team/surveys/inbox/" }]);
    const [{ Filter }] = stack.one("Custom::S3BucketNotifications", "Own").NotificationConfiguration
      .QueueConfigurations;
    expect(Filter.Key.FilterRules).toEqual([{ Name: "prefix", Value: "own/inbox/" }]);
    expect(stack.one("Custom::CDKBucketDeployment").DestinationBucketKeyPrefix).toBe("own/templates/");
    expect(stack.definition("Batch").States["Every file"].ResultWriter.Parameters.Prefix).toBe("team/billing/batches");
  });

  test.each(["BillingRole", "Publisher", "User"])("confines every object that %s is granted or denied", (role) => {
    const resources = stack.statementsOf(role).flatMap(({ Resource }) => Resource);
    const objects = resources.filter((arn) => arn.startsWith("arn:aws:s3:::documents/"));
    expect(objects).not.toEqual([]);
    expect(objects.filter((arn) => !arn.startsWith("arn:aws:s3:::documents/team/billing/"))).toEqual([]);
  });

  test("is all that publishing and then running a file need", async () => {
    const aws = await startLocalAws();
    onTestFinished(() => aws.stop());
    const refusedTo = (role) =>
      aws.calls
        .splice(0)
        .flatMap(requestsOf)
        .filter((request) => !stack.allows(role, ...request));
    await aws.put("team/billing/templates/old.html", "<p></p>");

    const args = ["publish", folderWith(TEMPLATES), "s3://documents/team/billing", "--prune"];
    expect(await xmlMerge(args, { env: aws.env })).toMatchObject({ status: 0 });
    expect(refusedTo("Publisher")).toEqual([]);

    const invoke = await loadHandler({ ...aws.env, ...handler("Billing").Environment.Variables });
    await aws.put("team/billing/inbox/letters/a.xml", people(person("Ada"), "<Person><Email>?</Email></Person>"));
    await invoke(objectCreated("team/billing/inbox/letters/a.xml"));
    expect(aws.mail).toHaveLength(1);
    expect(await aws.keys("team/billing/errors/")).toHaveLength(1);
    expect(refusedTo("BillingRole")).toEqual([]);
  });
});

test("a publisher reaches nothing but templates", () => {
  for (const action of ["s3:GetObject", "s3:PutObject", "s3:DeleteObject"]) {
    const may = (key) => stack.allows("Publisher", action, `arn:aws:s3:::documents/team/billing/${key}`);
    expect(["templates/a.html", "inbox/a/a.xml", "output/a.html"].map(may)).toEqual([true, false, false]);
  }
});

test("samples, and whatever else is no part of a template, are not deployed", () => {
  const [key] = stack.one("Custom::CDKBucketDeployment").SourceObjectKeys;
  const staged = readdirSync(join(assets, `asset.${key.replace(".zip", "")}`), { recursive: true });
  expect([...KEPT, ...WITHHELD].filter((path) => staged.includes(path))).toEqual(KEPT);
});

test("templates are copied between the two writes of a publication, and jobs run it from the first", async () => {
  const copy = stack.one("Custom::CDKBucketDeployment");
  const steps = stack.all("Custom::XmlMergePublication");
  const [begin, end] = ["Begin", "End"].map((name) => steps.find(({ id }) => id.includes(name)));
  const recordOf = ({ SourceObjectKeys: [key] }) =>
    readFileSync(join(assets, `asset.${key.replace(".zip", "")}`, ".publication.json"), "utf8");
  expect(begin).toMatchObject({ Prune: false, dependsOn: expect.arrayContaining([handler("Own").id]) });
  expect(copy).toMatchObject({ Exclude: [".publication.json"], dependsOn: expect.arrayContaining([begin.id]) });
  expect(end).toMatchObject({ Prune: false, dependsOn: expect.arrayContaining([copy.id]) });
  const { id, pending } = JSON.parse(recordOf(begin));
  expect(pending.files.map(([path]) => path)).toEqual(KEPT);
  expect(JSON.parse(recordOf(end))).toEqual({ version: 1, id });

  const aws = await startLocalAws();
  onTestFinished(() => aws.stop());
  await aws.put("templates/hello/template.html", "old");
  await aws.put("templates/hello/template.json", '{ "split": "Gone" }');
  await aws.put("templates/.publication.json", recordOf(begin));
  const { output } = await (await loadHandler(aws.env))({ template: "hello", data: { xml: "<a/>" } });
  expect(await aws.text(output.key)).toBe("<p></p>");
});

test("templates are copied after the function exists, so a failure before that leaves the bucket empty", () => {
  expect(stack.one("Custom::CDKBucketDeployment").dependsOn).toContain(handler("Own").id);
});

test("a function in a VPC may attach to it", () => {
  expect(handler("Own").VpcConfig.SubnetIds).toContainEqual(expect.stringContaining("PrivateSubnet"));
  expect(stack.one("AWS::IAM::Role", "OwnRole").ManagedPolicyArns).toEqual([expect.stringContaining("VPCAccess")]);
  expect(stack.one("AWS::IAM::Role", "BillingRole").ManagedPolicyArns).toBeUndefined();
});

test.each([
  ["Own", { Mode: "Active" }],
  ["Surveys", { Mode: "Active" }],
  ["Billing", undefined],
])("%s is traced as %j", (instance, config) => {
  expect(handler(instance).TracingConfig).toEqual(config);
  expect(stack.allows(`${instance}Role`, "xray:PutTraceSegments", "*")).toBe(config !== undefined);
});

test("DESTROY empties and removes the bucket, and the log", () => {
  expect(stack.one("AWS::S3::Bucket").deletionPolicy).toBe("Delete");
  expect(stack.one("Custom::S3AutoDeleteObjects").BucketName).toBe(stack.one("AWS::S3::Bucket").name);
  expect(stack.one("AWS::Logs::LogGroup", "Own").deletionPolicy).toBe("Delete");
  expect(stack.one("AWS::Logs::LogGroup", "Billing").deletionPolicy).toBe("RetainExceptOnCreate");
});

test("old uploads and error reports expire, but not before a queue is done with them, and rules can be added", () => {
  const rules = stack.one("AWS::S3::Bucket").LifecycleConfiguration.Rules;
  const ruleFor = (prefix) => rules.find(({ Prefix }) => Prefix === prefix);
  for (const prefix of ["own/inbox/", "own/errors/"]) {
    expect(ruleFor(prefix).NoncurrentVersionExpiration.NoncurrentDays).toBeGreaterThan(14);
    expect(ruleFor(prefix).ExpirationInDays).toBeUndefined();
  }
  expect([ruleFor("own/receipts/").ExpirationInDays, ruleFor("own/output/").ExpirationInDays]).toEqual([90, 365]);
});

test.each([
  ["OwnStored", { prefix: "own/output/" }],
  ["BillingPrinted", { wildcard: "team/billing/output/invoice/*.pdf" }],
  ["BillingFailed", { prefix: "team/billing/errors/" }],
])("the rule %s starts the next step for %j", (rule, filter) => {
  expect(keyFilter(rule)).toEqual([filter]);
  expect(stack.one("AWS::Events::Rule", rule).Targets).toMatchObject([{ Arn: expect.stringContaining(":Next") }]);
});

test("a rule turns on the new bucket's events", () => {
  expect(stack.one("Custom::S3BucketNotifications", "Own").NotificationConfiguration.EventBridgeConfiguration).toEqual(
    {},
  );
});

test("a failed batch raises an alarm", () => {
  expect(stack.one("AWS::CloudWatch::Alarm", "Batch")).toMatchObject({
    MetricName: "ExecutionsFailed",
    AlarmActions: stack.one("AWS::CloudWatch::Alarm", "BillingMonitoringDeadLetters").AlarmActions,
  });
});

test("a topic keeps its default policy, unless it gets another later; its key lets alarms through", () => {
  const app = newApp();
  const scope = newStack(app);
  const masterKey = new Key(scope, "Key");
  const [bare, late] = [new Topic(scope, "Bare", { masterKey }), new Topic(scope, "Late")];
  new XmlMerge(scope, "First", { alarmTopic: bare });
  new XmlMerge(scope, "Second", { alarmTopic: late });
  late.grantPublish(new ServicePrincipal("budgets.amazonaws.com"));

  const { one } = deployed(app.synth().getStackByName("Test").template);
  const services = ({ Statement }) => Statement.flatMap(({ Principal }) => Principal.Service ?? []);
  expect(one("AWS::SNS::TopicPolicy").id).toMatch(/^Late/);
  expect(services(one("AWS::SNS::TopicPolicy").PolicyDocument)).toContain("cloudwatch.amazonaws.com");
  expect(services(one("AWS::KMS::Key").KeyPolicy)).toEqual(["cloudwatch.amazonaws.com"]);
});
