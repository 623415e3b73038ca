import { DeleteObjectCommand, PutBucketNotificationConfigurationCommand } from "@aws-sdk/client-s3";
import {
  CreateQueueCommand,
  DeleteMessageCommand,
  PurgeQueueCommand,
  ReceiveMessageCommand,
} from "@aws-sdk/client-sqs";
import validateAsl from "asl-validator";
import { afterEach, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { XmlMergeStack } from "../../infra/stack.ts";
import { awsError, loadHandler, startLocalAws } from "../support/local-aws.ts";
import { deployed } from "./support/deployed.ts";
import { deployTemplates, execute, lambdaContext, requestsOf, sample } from "./support/running.ts";
import { env, newStrictApp } from "./support/synthesize.ts";

// The project's own stack, run on local servers: its settings, notification and definitions, and the built handler.
let stack: ReturnType<typeof deployed>;
let aws: Awaited<ReturnType<typeof startLocalAws>>;
let invoke: (event: unknown, context?: unknown) => Promise<unknown>;

beforeAll(async () => {
  const app = newStrictApp({ mailFrom: "Surveys <surveys@example.com>" });
  new XmlMergeStack(app, "XmlMerge", { env });
  stack = deployed(app.synth().getStackByName("XmlMerge").template, { MergeBucketA7233C9F: "documents" });

  aws = await startLocalAws({ bucket: "documents" });
  await deployTemplates(aws);
  const settings = stack.one("AWS::Lambda::Function", "MergeFunction").Environment.Variables;
  const handler = await loadHandler({ ...aws.env, ...settings, MAX_SEND_RATE: "1000" });
  invoke = (event, context = lambdaContext()) => handler(event, context);
  return aws.stop;
});

beforeEach(async () => {
  const leftovers = (await aws.keys()).filter((key) => !key.startsWith("templates/"));
  await Promise.all(leftovers.map((Key) => aws.s3.send(new DeleteObjectCommand({ Bucket: aws.bucket, Key }))));
  Object.assign(aws, { calls: [], mail: [], intercept: undefined });
});

// Whatever a test made the function do, the synthesized policy must allow.
afterEach(() => {
  const refused = aws.calls.flatMap(requestsOf).filter((request) => !stack.allows("MergeRole", ...request));
  expect(refused).toEqual([]);
});

const recipients = () => aws.mail.flatMap((mail) => mail.recipients).sort();
const actions = () => aws.calls.map(({ action }) => action);
const BOTH = ["audit@example.com", "zoe.okafor@example.com"];

test.each(["Survey", "Batch"])("the definition of %s is valid", (id) => {
  expect(validateAsl(stack.definition(id)).errors).toEqual([]);
});

describe("an upload", () => {
  let QueueUrl: string;
  let queueArn: string;

  beforeAll(async () => {
    const { name } = stack.one("AWS::SQS::Queue", "MergeQueue");
    ({ QueueUrl } = await aws.sqs.send(new CreateQueueCommand({ QueueName: name })));
    const { NotificationConfiguration } = stack.one("Custom::S3BucketNotifications");
    queueArn = NotificationConfiguration.QueueConfigurations[0].QueueArn;
    await aws.s3.send(new PutBucketNotificationConfigurationCommand({ Bucket: aws.bucket, NotificationConfiguration }));
  });

  beforeEach(async () => {
    await aws.sqs.send(new PurgeQueueCommand({ QueueUrl }));
  });

  /** Does what the event source does, until the queue is empty. Gives the number of messages. */
  async function drainQueue(context = lambdaContext) {
    const { Messages = [] } = await aws.sqs.send(new ReceiveMessageCommand({ QueueUrl, MaxNumberOfMessages: 10 }));
    if (Messages.length === 0) return 0;
    const Records = Messages.map(({ MessageId, ReceiptHandle, Body }) => ({
      eventSource: "aws:sqs",
      eventSourceARN: queueArn,
      messageId: MessageId,
      receiptHandle: ReceiptHandle,
      attributes: { ApproximateReceiveCount: "1" },
      body: Body,
    }));
    const { batchItemFailures } = await invoke({ Records }, context());
    for (const { MessageId, ReceiptHandle } of Messages) {
      if (batchItemFailures.some(({ itemIdentifier }) => itemIdentifier === MessageId)) continue;
      await aws.sqs.send(new DeleteMessageCommand({ QueueUrl, ReceiptHandle }));
    }
    return Messages.length + (await drainQueue());
  }

  test("travels through S3 and SQS to a document and two emails, and its output starts nothing", async () => {
    await aws.put("inbox/survey-completed/June + July.xml", sample("survey"));

    expect(await drainQueue()).toBe(1);
    expect(await aws.text("output/survey-completed/June + July.html")).toContain("Zoë Okafor");
    expect(recipients()).toEqual(BOTH);
    const configurationSet = stack.one("AWS::SES::ConfigurationSet").name;
    expect(aws.mail).toMatchObject([{ configurationSet }, { configurationSet }]);
  });

  test("that fails is reported, and the report goes once it is corrected", async () => {
    await aws.put("inbox/survey-completed/a.xml", "<Survey>");
    await drainQueue();
    expect(await aws.keys("errors/")).toEqual(["errors/survey-completed/a.json"]);

    await aws.put("inbox/survey-completed/a.xml", sample("survey"));
    await drainQueue();
    expect(await aws.keys("errors/")).toEqual([]);
  });

  test("waits in the queue when the daily quota is spent", async () => {
    aws.intercept = ({ mail }) => mail && awsError(400, "Throttling", "Daily message quota exceeded.");
    await aws.put("inbox/survey-completed/a.xml", sample("survey"));
    await drainQueue();
    expect(actions()).toContain("sqs:ChangeMessageVisibility");
  });

  test("that is split, and outlasts an invocation, goes on through the queue", async () => {
    await aws.put("templates/letter/template.html", "<title>Hello</title><p>[[Email]]</p>");
    await aws.put("templates/letter/template.json", '{ "split": "Person", "email": { "to": "[[Email]]" } }');
    const people = Array.from({ length: 30 }, (_, n) => `<Person><Email>p${n}@example.com</Email></Person>`);
    await aws.put("inbox/letter/people.xml", `<People>${people.join("")}</People>`);

    await drainQueue(() => ({ ...lambdaContext(), getRemainingTimeInMillis: () => (aws.mail.length ? 0 : 120_000) }));
    expect(actions()).toContain("sqs:SendMessage");
    expect(new Set(recipients()).size).toBe(30);
    expect(aws.mail).toHaveLength(30);
  });

  test("is read at the version that its event names", async () => {
    const key = "inbox/survey-completed/a.xml";
    await aws.put(key, sample("survey"));
    const detail = { bucket: { name: aws.bucket }, object: { key, "version-id": "3HL4kqtJlcpXroDTDmJ" } };
    await invoke({ source: "aws.s3", "detail-type": "Object Created", detail });
    expect(actions()).toContain("s3:GetObjectVersion");
  });
});

test("an event from SES reaches its receipt", async () => {
  const { id } = (await invoke({ template: "survey-completed", data: { xml: sample("survey") } })).emails.thanks;
  const { messageId, tags } = aws.mail.find((mail) => mail.tags["xml-merge-email"] === "thanks");
  const mail = { messageId, tags: Object.fromEntries(Object.entries(tags).map(([name, value]) => [name, [value]])) };
  const event = { source: "aws.ses", "detail-type": "Email Bounced", detail: { eventType: "Bounce", mail } };

  const reply = await invoke({ Records: [{ eventSource: "aws:sqs", messageId: "1", body: JSON.stringify(event) }] });
  expect(reply).toEqual({ batchItemFailures: [] });
  expect(await aws.text(`receipts/${id}.json`)).toMatch(/bounce/i);
});

describe("the survey workflow", () => {
  async function run(xml, { task = invoke, name } = {}) {
    await aws.put("surveys/a.xml", xml);
    return execute(stack.definition("Survey"), { key: "surveys/a.xml" }, (job) => task(job), name);
  }

  test("notifies the audit team and thanks the respondent", async () => {
    const { output, entered } = await run(sample("survey"));
    expect(entered.at(-1)).toBe("Thanked");
    expect(output).toMatchObject({ audit: { email: { status: "sent" } }, thanks: { email: { status: "sent" } } });
    expect(recipients()).toEqual(BOTH);
  });

  test.each([
    ["no address", sample("anonymous")],
    ["a mistyped address", sample("survey").replace("zoe.okafor@example.com", "zoe.okafor")],
  ])("succeeds without thanks for %s", async (_, xml) => {
    const { entered, failure } = await run(xml);
    expect([entered.at(-1), failure]).toEqual(["Not thanked", undefined]);
    expect(recipients()).toEqual(["audit@example.com"]);
  });

  test("catches bad data by name, without a retry, and passes on the cause", async () => {
    const { entered, failure, retries } = await run("<Survey><Title></Survey>");
    expect(entered).toEqual(["Notify the audit team", "Bad survey"]);
    expect([failure.Error, retries]).toEqual(["BadSurvey", 0]);
    expect(aws.mail).toEqual([]);
  });

  test("retries a TransientError", async () => {
    aws.intercept = ({ mail }) => mail && awsError(400, "Throttling", "Daily message quota exceeded.");
    const task = (job) =>
      invoke(job).finally(() => {
        aws.intercept = undefined;
      });
    expect((await run(sample("survey"), { task })).retries).toBe(1);
    expect(recipients()).toEqual(BOTH);
  });

  test("retries a timeout that came after the send, and sends no second email", async () => {
    let calls = 0;
    const task = async (job) => {
      const result = await invoke(job);
      if (calls++ === 0) throw Object.assign(new Error("Task timed out"), { name: "Sandbox.Timedout" });
      return result;
    };
    expect((await run(sample("survey"), { task })).output.audit.email.status).toBe("already-sent");
    expect(recipients()).toEqual(BOTH);
  });

  test("sends nothing when redriven, and again in a new execution", async () => {
    await run(sample("survey"), { name: "first" });
    await run(sample("survey"), { name: "first" });
    expect(aws.mail).toHaveLength(2);
    await run(sample("survey"), { name: "second" });
    expect(aws.mail).toHaveLength(4);
  });
});

// The emulator has no ItemReader or ItemBatcher, so this builds a child's input as they do, and runs the child.
describe("a child of the batch machine", () => {
  const request = { template: "survey-thanks", prefix: "surveys/" };
  const surveyOf = (name) => sample("survey").replace("zoe.okafor@", `${name}@`);

  async function run(input) {
    const { ItemBatcher, ItemProcessor } = stack.definition("Batch").States["Every file"];
    const BatchInput = Object.fromEntries(
      Object.entries(ItemBatcher.BatchInput).map(([key, value]) =>
        value === "$" ? [key.replace(".$", ""), input] : [key, value],
      ),
    );
    const listed = { Etag: '"0cc175b9"', LastModified: 1781271720, Size: 900, StorageClass: "STANDARD" };
    const Items = [input.prefix, ...(await aws.keys(input.prefix))].map((Key) => ({ ...listed, Key }));
    const { StartAt, States } = ItemProcessor;
    return execute({ StartAt, States }, { BatchInput, Items }, (batch) => invoke(batch));
  }

  test("fails if a file does, after doing the others; its redrive mails nobody twice", async () => {
    await aws.put("surveys/a.xml", surveyOf("ada"));
    await aws.put("surveys/b.xml", "<Survey>");
    await aws.put("surveys/c + d.xml", surveyOf("cy"));
    expect((await run(request)).failure.Error).toBe("DataError");
    expect(recipients()).toEqual(["ada@example.com", "cy@example.com"]);

    await aws.put("surveys/b.xml", surveyOf("bo"));
    expect((await run(request)).output.succeeded).toBe(3);
    expect(recipients()).toEqual(["ada@example.com", "bo@example.com", "cy@example.com"]);
  });

  test("obeys the execution's options, and refuses a misspelt one", async () => {
    await aws.put("surveys/a.xml", surveyOf("ada"));
    expect((await run({ ...request, email: false })).output.succeeded).toBe(1);
    expect((await run({ ...request, emial: false })).failure.Error).toBe("InvalidJob");
    expect(aws.mail).toEqual([]);
  });
});
