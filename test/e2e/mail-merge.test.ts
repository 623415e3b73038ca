import { CreateQueueCommand, ReceiveMessageCommand } from "@aws-sdk/client-sqs";
import { expect, test } from "vitest";
import { awsError } from "../support/local-aws.ts";
import { deploy, failedMessages, people, person, viaSqs } from "./deployment.ts";

const KEY = "inbox/letters/march.xml";
const IN_LAMBDA = { AWS_LAMBDA_FUNCTION_NAME: "merge", _X_AMZN_TRACE_ID: "Root=1-0-0;Lineage=1:0:15" };
const crowd = (size) => Array.from({ length: size }, (_, index) => person(`P${index}`));

/** A context whose time is nearly up once SES has taken so many more emails. */
function timeFor(aws, emails) {
  const limit = aws.mail.length + emails;
  return { getRemainingTimeInMillis: () => (aws.mail.length < limit ? 300_000 : 10_000) };
}

test("a bad record is reported, the rest go on, and the corrected file mails only that one", async () => {
  const { aws, drop, recipients } = await deploy();

  const { results } = await drop(KEY, people(person("Ada"), person("Bob", "nonsense"), person("Cy")));

  expect(results[0].records).toEqual({ total: 3, succeeded: 2, failed: 1, sent: 2, alreadySent: 0, skipped: 0 });
  expect(await aws.text("output/letters/march/3.html")).toBe("<p>Dear Cy</p>");
  expect((await aws.json(results[0].report.key)).records).toMatchObject([
    { record: 1, output: "output/letters/march/1.html", email: { status: "sent" } },
    { record: 2, error: { name: "DataError" } },
    { record: 3 },
  ]);
  expect(await aws.json("errors/letters/march.json")).toMatchObject({
    name: "DataError",
    failed: 1,
    record: 2,
    recordLine: 2,
  });

  await drop(KEY, people(person("Bob"), person("Cy"), person("Ada")));

  expect(recipients()).toEqual(["ada@example.com", "bob@example.com", "cy@example.com"]);
  expect(await aws.keys("errors/")).toEqual([]);
});

test("identical records each get their email", async () => {
  const { drop, recipients } = await deploy();
  await drop(KEY, people(person("Ada"), person("Ada")));
  await drop(KEY, people(person("Ada"), person("Ada"), person("Ada")));
  expect(recipients()).toHaveLength(3);
});

test("a split of another source takes none of the names", async () => {
  const { aws, drop, recipients } = await deploy();
  await drop(KEY, people(person("Ada")));

  await drop("inbox/letters/march.XML", people(person("Bob"), person("Cy")));

  expect(await aws.json("errors/letters/march.json")).toMatchObject({ name: "InvalidJob" });
  expect(recipients()).toEqual(["ada@example.com"]);
});

test("a long file goes on in fresh messages, using no retry and repeating no record", async () => {
  const { aws, handler, upload, recipients } = await deploy({ CONCURRENCY: "2", ...IN_LAMBDA });
  const { QueueUrl } = await aws.sqs.send(new CreateQueueCommand({ QueueName: "jobs" }));
  let body = await upload(KEY, people(...crowd(20)));
  let invocations = 0;

  while (body) {
    expect(failedMessages(await handler(viaSqs(body), timeFor(aws, 4)))).toEqual([]);
    body = (await aws.sqs.send(new ReceiveMessageCommand({ QueueUrl }))).Messages?.[0]?.Body;
    invocations++;
  }

  expect(invocations).toBeGreaterThan(3);
  expect(new Set(recipients()).size).toBe(20);
  expect(aws.calls.filter(({ method, key }) => method === "PUT" && key.endsWith(".html"))).toHaveLength(20);
  expect((await aws.json("output/letters/march.report.json")).records).toHaveLength(20);
  expect(await aws.keys("receipts/progress/")).toEqual([]);
  // With this header, Lambda would count the messages as a loop.
  const traced = aws.calls.filter(({ headers }) => headers?.["x-amzn-trace-id"]).map(({ service }) => service);
  expect(new Set(traced)).toEqual(new Set(["s3"]));
});

test("if the rest cannot be queued, the message goes back", async () => {
  const { aws, handler, upload } = await deploy({ CONCURRENCY: "1" });
  const event = viaSqs(await upload(KEY, people(...crowd(3))));
  expect(failedMessages(await handler(event, timeFor(aws, 1)))).toEqual(["m0"]);
});

test("a long direct job is transient, and goes on where it stopped", async () => {
  const { aws, handler } = await deploy({ CONCURRENCY: "1" });
  const job = { template: "letters", data: { xml: people(...crowd(5)) }, output: { key: "post/march.html" } };

  await expect(handler(job, timeFor(aws, 3))).rejects.toMatchObject({
    name: "TransientError",
    message: expect.stringContaining("3 of 5 records are done"),
  });

  expect(await handler(job, timeFor(aws, 3))).toEqual({
    id: expect.any(String),
    template: "letters",
    templateVersion: expect.any(String),
    records: { total: 5, succeeded: 5, failed: 0, sent: 5, alreadySent: 0, skipped: 0 },
    report: { bucket: "documents", key: "post/march.report.json" },
    warnings: [],
  });
  expect(await aws.text("post/march/5.html")).toBe("<p>Dear P4</p>");
});

test("a spent quota stops the split, and the next delivery does the rest", async () => {
  const { aws, handler, upload, recipients } = await deploy({ CONCURRENCY: "1" });
  const event = await upload(KEY, people(...crowd(6)));
  const spent = awsError(400, "Throttling", "Daily message quota exceeded.");
  aws.intercept = ({ mail }) => (mail && aws.mail.length === 2 ? spent : undefined);

  await expect(handler(event)).rejects.toMatchObject({ name: "TransientError" });
  expect(aws.calls.filter(({ mail }) => mail)).toHaveLength(3);

  aws.intercept = undefined;
  await handler(event);
  expect(recipients()).toHaveLength(6);
});

test("no more records are in flight than the setting allows", async () => {
  const { aws, drop } = await deploy({ CONCURRENCY: "3" });
  let most = 0;
  aws.intercept = () => {
    const begun = aws.calls.filter(({ method, key }) => method === "PUT" && key.endsWith(".html")).length;
    most = Math.max(most, begun - aws.mail.length);
  };

  await drop(KEY, people(...crowd(12)));

  expect(most).toBe(3);
});

test("records for which the sending rate leaves no time wait for the next invocation", async () => {
  const { aws, handler, upload } = await deploy({ MAX_SEND_RATE: "0.001" });
  const event = await upload(KEY, people(...crowd(3)));

  await expect(handler(event, timeFor(aws, 100))).rejects.toThrow("1 of 3 records are done");
  expect(await aws.keys("errors/")).toEqual([]);
});
