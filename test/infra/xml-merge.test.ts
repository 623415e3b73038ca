import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Duration } from "aws-cdk-lib";
import { Role, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import { Key } from "aws-cdk-lib/aws-kms";
import { RetentionDays } from "aws-cdk-lib/aws-logs";
import { Bucket } from "aws-cdk-lib/aws-s3";
import { Topic } from "aws-cdk-lib/aws-sns";
import { beforeAll, describe, expect, test } from "vitest";
import { acknowledgeWildcards } from "../../infra/grants.ts";
import { XmlMerge } from "../../infra/index.ts";
import { limitsFromEnvironment } from "../../lambda/limits.ts";
import { mailSettingsFromEnvironment } from "../../lambda/mail/settings.ts";
import { deployed } from "./support/deployed.ts";
import { env, newFolder, newStack, newStrictApp } from "./support/synthesize.ts";

let stack: ReturnType<typeof deployed>;

// Two instances in one stack: Plain with every default, and Full with every option.
beforeAll(() => {
  const app = newStrictApp();
  const scope = newStack(app);
  const templates = newFolder();
  writeFileSync(join(templates, "hello.html"), "<p>[[Name]]</p>");

  new XmlMerge(scope, "Plain");
  const full = new XmlMerge(scope, "Full", {
    templates,
    mailFrom: "Billing <billing@example.com>",
    otherSenders: ["post@bücher.example.com"],
    sesSendRate: 50,
    allowedRecipientDomains: ["example.com", "*.example.com"],
    redirectMailTo: "staging@example.com",
    encryptionKey: new Key(scope, "Key", { enableKeyRotation: true }),
    accessLogsBucket: Bucket.fromBucketName(scope, "AccessLogs", "access-logs"),
    receiptRetention: Duration.days(400),
    timeout: Duration.minutes(10),
    memorySize: 3008,
    limits: { maxDataBytes: 1000 },
    alarmTopic: new Topic(scope, "Topic", { enforceSSL: true }),
    logRetention: RetentionDays.ONE_YEAR,
  });

  const role = (id) => new Role(scope, id, { assumedBy: new ServicePrincipal("ec2.amazonaws.com") });
  const roles = [role("AnyDropper"), role("HelloDropper"), role("Reader"), role("Caller")];
  for (const grantee of roles) acknowledgeWildcards(grantee, "Granted by prefix.");
  full.grantDrop(roles[0]);
  full.grantDrop(roles[1], "hello");
  full.grantReadOutput(roles[2]);
  full.grantInvoke(roles[3]);
  full.grantReadData(Bucket.fromBucketName(scope, "Exports", "exports"), "xml/*");
  full.grantWriteOutput(Bucket.fromBucketName(scope, "Site", "site"));
  full.grantWriteOutput(full.bucket, "*.letter");

  stack = deployed(app.synth().getStackByName("Test").template);
});

const bucket = (instance) => stack.one("AWS::S3::Bucket", instance);
const handler = (instance) => stack.one("AWS::Lambda::Function", instance);
const object = (instance, key) => `arn:aws:s3:::${bucket(instance).name}/${key}`;
const queueArn = (prefix) => `arn:aws:sqs:${env.region}:${env.account}:${stack.one("AWS::SQS::Queue", prefix).name}`;
const sourceOf = (queue) =>
  stack.all("AWS::Lambda::EventSourceMapping").find(({ EventSourceArn }) => EventSourceArn === queueArn(queue));

describe("the bucket", () => {
  test("is private, encrypted, versioned, retained and TLS only", () => {
    expect(bucket("Plain")).toMatchObject({
      deletionPolicy: "RetainExceptOnCreate",
      VersioningConfiguration: { Status: "Enabled" },
      BucketEncryption: {
        ServerSideEncryptionConfiguration: [{ ServerSideEncryptionByDefault: { SSEAlgorithm: "AES256" } }],
      },
    });
    expect(Object.values(bucket("Plain").PublicAccessBlockConfiguration)).toEqual([true, true, true, true]);
    expect(stack.one("AWS::S3::BucketPolicy", "Plain").PolicyDocument.Statement).toMatchObject([
      { Effect: "Deny", Action: "s3:*", Condition: { Bool: { "aws:SecureTransport": "false" } } },
    ]);
  });

  test("takes a key, which all who read or write it may use", () => {
    const key = stack.one("AWS::KMS::Key").name;
    expect(bucket("Full").BucketEncryption.ServerSideEncryptionConfiguration).toEqual([
      { BucketKeyEnabled: true, ServerSideEncryptionByDefault: { SSEAlgorithm: "aws:kms", KMSMasterKeyID: key } },
    ]);
    for (const writer of ["FullRole", "AnyDropper", "CustomCDKBucketDeployment"]) {
      expect(stack.allows(writer, "kms:GenerateDataKey", key), writer).toBe(true);
      expect(stack.allows(writer, "kms:Decrypt", key), writer).toBe(true);
    }
    expect(stack.allows("Reader", "kms:Decrypt", key)).toBe(true);
  });

  test.each([
    ["Plain", 90],
    ["Full", 400],
  ])("of %s expires receipts after %i days, a split's parts after 30, and nothing else", (instance, days) => {
    const expiring = bucket(instance).LifecycleConfiguration.Rules.filter((rule) => rule.ExpirationInDays);
    expect(expiring).toMatchObject([
      { Prefix: "receipts/", ExpirationInDays: days, Status: "Enabled" },
      { Prefix: "receipts/progress/parts/", ExpirationInDays: 30 },
    ]);
  });

  test("gets its templates from a deployer that can touch nothing else", () => {
    expect(stack.one("Custom::CDKBucketDeployment")).toMatchObject({
      DestinationBucketName: bucket("Full").name,
      DestinationBucketKeyPrefix: "templates/",
      Prune: true,
    });
    const may = (action, key) => stack.allows("CustomCDKBucketDeployment", action, object("Full", key));
    expect([may("s3:PutObject", "templates/a"), may("s3:DeleteObject", "templates/a")]).toEqual([true, true]);
    for (const action of ["s3:GetObject", "s3:PutObject", "s3:DeleteObject"]) {
      for (const key of ["inbox/a", "receipts/a", "templates-old/a"]) expect(may(action, key)).toBe(false);
    }
  });
});

describe("uploads", () => {
  test("reach the queue from inbox/ alone", () => {
    expect(stack.one("Custom::S3BucketNotifications", "Plain").NotificationConfiguration).toEqual({
      QueueConfigurations: [
        {
          Events: ["s3:ObjectCreated:*"],
          Filter: { Key: { FilterRules: [{ Name: "prefix", Value: "inbox/" }] } },
          QueueArn: queueArn("PlainQueue"),
        },
      ],
    });
  });

  test.each([
    ["PlainQueue", "Plain"],
    ["FullQueue", "Full"],
    ["FullMailQueue", "Full"],
  ])("%s fits the function's timeout, reports single failures and has dead letters", (id, instance) => {
    const queue = stack.one("AWS::SQS::Queue", id);
    const source = sourceOf(id);
    expect(source).toMatchObject({
      FunctionName: handler(instance).name,
      FunctionResponseTypes: ["ReportBatchItemFailures"],
    });
    expect(queue.VisibilityTimeout).toBe(6 * handler(instance).Timeout + (source.MaximumBatchingWindowInSeconds ?? 0));
    expect(queue.RedrivePolicy.deadLetterTargetArn).toBe(queueArn(`${instance}DeadLetters`));
    expect(queue.RedrivePolicy.maxReceiveCount).toBeGreaterThanOrEqual(5);
    expect(queue.MessageRetentionPeriod).toBe(14 * 24 * 3600);
  });

  test("wait for no batch to fill", () => {
    expect(sourceOf("PlainQueue")).not.toHaveProperty("MaximumBatchingWindowInSeconds");
  });

  test("are mailed at no more than the stated rate, and close to it", () => {
    const instances = sourceOf("FullQueue").ScalingConfig.MaximumConcurrency;
    const rate = instances * Number(handler("Full").Environment.Variables.MAX_SEND_RATE);
    expect(rate).toBeLessThanOrEqual(50);
    expect(rate).toBeGreaterThan(49);
  });
});

describe("the function", () => {
  test("runs on Node 24 and arm64, with no layer", () => {
    expect(handler("Plain")).toMatchObject({ Runtime: "nodejs24.x", Architectures: ["arm64"], MemorySize: 3008 });
    expect(handler("Plain").Layers).toBeUndefined();
  });

  test("gets its settings under the names that it reads", () => {
    const { Variables } = handler("Full").Environment;
    expect(limitsFromEnvironment(Variables).maxDataBytes).toBe(1000);
    expect(mailSettingsFromEnvironment(Variables)).toEqual({
      from: "Billing <billing@example.com>",
      allowedDomains: ["example.com", "*.example.com"],
      redirectTo: "staging@example.com",
    });
  });

  test("keeps its logs for a limited time", () => {
    expect(stack.all("AWS::Logs::LogGroup").map((group) => group.RetentionInDays)).toEqual([90, 365]);
  });

  test.each([
    ["s3:PutObject", "templates/hello.html"],
    ["s3:PutObject", "inbox/hello/a.xml"],
    ["s3:PutObject", "inbox/granted-later.letter"],
    ["s3:PutObject", "elsewhere/a.html"],
    ["s3:DeleteObject", "inbox/hello/a.xml"],
    ["s3:DeleteObject", "receipts/a.json"],
    ["s3:DeleteObject", "output/a.html"],
  ])("may not %s %s", (action, key) => {
    expect(stack.allows("FullRole", action, object("Full", key))).toBe(false);
  });

  test("cannot reach the other instance's bucket", () => {
    expect(stack.allows("PlainRole", "s3:GetObject", object("Plain", "output/a"))).toBe(true);
    expect(stack.allows("PlainRole", "s3:GetObject", object("Full", "output/a"))).toBe(false);
  });
});

describe("mail", () => {
  const maySend = (role, from) =>
    stack.allows(role, "ses:SendRawEmail", `arn:aws:ses:${env.region}:${env.account}:identity/example.com`, {
      "ses:FromAddress": from,
    });

  test("goes only from the given senders", () => {
    expect(maySend("FullRole", "billing@example.com")).toBe(true);
    expect(maySend("FullRole", "post@xn--bcher-kva.example.com")).toBe(true);
    expect(maySend("FullRole", "director@example.com")).toBe(false);
  });

  test("is left out without a sender", () => {
    expect(maySend("PlainRole", "billing@example.com")).toBe(false);
    expect(stack.all("AWS::SES::ConfigurationSet", "Plain")).toEqual([]);
    expect(handler("Plain").Environment.Variables).not.toHaveProperty("MAIL_FROM");
  });

  test("has its own events, and no one else's, brought back", () => {
    const { name } = stack.one("AWS::SES::ConfigurationSet");
    expect(handler("Full").Environment.Variables.CONFIGURATION_SET).toBe(name);
    expect(stack.one("AWS::SES::ConfigurationSetEventDestination").EventDestination).toMatchObject({
      MatchingEventTypes: ["send", "delivery", "bounce", "complaint", "reject"],
      EventBridgeDestination: { EventBusArn: expect.stringMatching(/event-bus\/default$/) },
    });
    expect(stack.one("AWS::Events::Rule")).toMatchObject({
      EventPattern: { source: ["aws.ses"], detail: { mail: { tags: { "ses:configuration-set": [name] } } } },
      Targets: [{ Arn: queueArn("FullMailQueue"), DeadLetterConfig: { Arn: queueArn("FullDeadLetters") } }],
    });
  });
});

describe("grants", () => {
  test.each([
    ["AnyDropper", "s3:PutObject", "inbox/other/a.xml", true],
    ["AnyDropper", "s3:PutObject", "templates/a.html", false],
    ["AnyDropper", "s3:GetObject", "inbox/other/a.xml", false],
    ["HelloDropper", "s3:PutObject", "inbox/hello/2026/a.xml", true],
    ["HelloDropper", "s3:PutObject", "inbox/hello-again/a.xml", false],
    ["Reader", "s3:GetObject", "output/hello/a.html", true],
    ["Reader", "s3:GetObject", "inbox/hello/a.xml", false],
    ["Reader", "s3:PutObject", "output/hello/a.html", false],
  ])("%s: %s %s is %s", (role, action, key, allowed) => {
    expect(stack.allows(role, action, object("Full", key))).toBe(allowed);
  });

  test("a reader lists output/ alone", () => {
    const mayList = (prefix) =>
      stack.allows("Reader", "s3:ListBucket", `arn:aws:s3:::${bucket("Full").name}`, { "s3:prefix": prefix });
    expect([mayList("output/hello/"), mayList("inbox/"), mayList("")]).toEqual([true, false, false]);
  });

  test("a caller invokes the function", () => {
    const arn = `arn:aws:lambda:${env.region}:${env.account}:function:${handler("Full").name}`;
    expect(stack.allows("Caller", "lambda:InvokeFunction", arn)).toBe(true);
  });

  test.each([
    ["s3:GetObject", "exports/xml/a.xml", true],
    ["s3:ListBucket", "exports", true],
    ["s3:GetObject", "exports/payroll/a.xml", false],
    ["s3:PutObject", "exports/xml/a.xml", false],
    ["s3:PutObject", "site/a.html", true],
  ])("in another bucket, %s %s is %s", (action, path, allowed) => {
    expect(stack.allows("FullRole", action, `arn:aws:s3:::${path}`)).toBe(allowed);
  });
});

describe("monitoring", () => {
  const alarms = (instance) => stack.all("AWS::CloudWatch::Alarm", instance);
  const names = (instance) => alarms(instance).map(({ id }) => id.slice(`${instance}Monitoring`.length, -8));

  test("has alarms for jobs, and for mail if there is any", () => {
    expect(names("Plain")).toEqual(["DeadLetters", "JobsFailed", "QueueAge", "JobsDeferred", "FunctionErrors"]);
    expect(names("Full")).toEqual([...names("Plain"), "OutcomesUnknown", "Bounces", "Complaints"]);
    for (const alarm of alarms("Full")) expect(alarm.AlarmActions).toEqual([stack.one("AWS::SNS::Topic").name]);
  });

  test("may publish to a topic that enforces TLS", () => {
    expect(stack.one("AWS::SNS::TopicPolicy").PolicyDocument.Statement).toContainEqual(
      expect.objectContaining({
        Effect: "Allow",
        Principal: { Service: "cloudwatch.amazonaws.com" },
        Action: "sns:Publish",
        Condition: { StringEquals: { "aws:SourceAccount": env.account } },
      }),
    );
  });

  test.each(["Plain", "Full"])("of %s sees two crashes of one message together", (instance) => {
    const { Period, EvaluationPeriods, DatapointsToAlarm } = stack.one(
      "AWS::CloudWatch::Alarm",
      `${instance}MonitoringFunctionErrors`,
    );
    const apart = stack.one("AWS::SQS::Queue", `${instance}Queue`).VisibilityTimeout;
    expect(DatapointsToAlarm).toBe(2);
    expect(Period * (EvaluationPeriods - 1)).toBeGreaterThanOrEqual(apart);
  });

  test.each([
    ["Bounces", 3, 1, false],
    ["Bounces", 100, 4, false],
    ["Bounces", 100, 5, true],
    ["Complaints", 200, 1, false],
    ["Complaints", 2000, 2, true],
  ])("%s: with %i sent, %i raise the alarm: %s", (name, sent, events, fires) => {
    const { Metrics, Threshold } = stack.one("AWS::CloudWatch::Alarm", `FullMonitoring${name}`);
    const evaluate = new Function("IF", "sent", "events", `return ${Metrics[0].Expression.replaceAll("AND", "&&")}`);
    expect(evaluate((test, yes, no) => (test ? yes : no), sent, events) >= Threshold).toBe(fires);
  });

  test("keeps the two instances' metrics apart", () => {
    const services = ["Plain", "Full"].map((instance) => {
      const service = handler(instance).Environment.Variables.POWERTOOLS_SERVICE_NAME;
      const alarm = stack.one("AWS::CloudWatch::Alarm", `${instance}MonitoringJobsFailed`);
      expect(alarm.Dimensions).toEqual([{ Name: "service", Value: service }]);
      expect(stack.one("AWS::CloudWatch::Dashboard", instance).DashboardBody).toContain(service);
      return service;
    });
    expect(services[0]).not.toBe(services[1]);
  });
});
