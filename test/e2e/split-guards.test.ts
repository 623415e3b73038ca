import { CreateQueueCommand, ReceiveMessageCommand } from "@aws-sdk/client-sqs";
import { expect, test } from "vitest";
import { awsError, loadHandler } from "../support/local-aws.ts";
import { deploy, failedMessages, firstTimes, notification, people, person, viaSqs } from "./deployment.ts";

const KEY = "inbox/letters/march.xml";
const REPORT = "output/letters/march.report.json";
const crowd = (size) => people(...Array.from({ length: size }, (_, index) => person(`P${index}`)));
const DENIED = awsError(403, "AccessDenied");
const SPENT = awsError(400, "Throttling", "Daily message quota exceeded.");

const storesDocument = ({ method, key }) => method === "PUT" && key?.endsWith(".html");
const numberOf = ({ key }) => Number(/(\d+)\.html$/.exec(key)?.[1]);
const oneAtATime = () => deploy({ CONCURRENCY: "1" });

/** A context whose time is nearly up once so many more documents have been tried. */
function timeFor(aws, documents) {
  const tried = () => aws.calls.filter(storesDocument).length;
  const limit = tried() + documents;
  return { getRemainingTimeInMillis: () => (tried() < limit ? 300_000 : 10_000) };
}

/** A context that has time for the start of the invocation alone, and `rest` milliseconds after that. */
function lateContext(aws, rest) {
  const before = aws.calls.length;
  return { getRemainingTimeInMillis: () => (aws.calls.length === before ? 300_000 : rest) };
}

async function queueOf(aws) {
  const { QueueUrl } = await aws.sqs.send(new CreateQueueCommand({ QueueName: "jobs" }));
  return async () => (await aws.sqs.send(new ReceiveMessageCommand({ QueueUrl }))).Messages ?? [];
}

test("a queued direct split goes back if a record fails, and mails nobody twice", async () => {
  const { handler, upload, recipients } = await deploy();
  const direct = (...persons) => ({ template: "letters", data: { xml: people(...persons) } });
  const bad = person("Bob", "nonsense");
  const event = viaSqs(direct(bad), direct(person("Ada"), bad), direct(person("Cy")), await upload(KEY, people(bad)));

  expect(failedMessages(await handler(event))).toEqual(["m0", "m1"]);
  expect(failedMessages(await handler(event))).toEqual(["m0", "m1"]);
  expect(recipients()).toEqual(["ada@example.com", "cy@example.com"]);
});

test.each(["dropped", "direct"])("a repeated %s split leaves its finished report whole", async (kind) => {
  const { aws, handler, upload } = await oneAtATime();
  const direct = { template: "letters", data: { xml: crowd(3) }, output: { key: "output/letters/march.html" } };
  const event = kind === "direct" ? direct : await upload(KEY, crowd(3));
  await expect(handler(event, timeFor(aws, 1))).rejects.toThrow("1 of 3");
  await expect(handler(event, timeFor(aws, 1))).rejects.toThrow("2 of 3");
  expect((await aws.json(REPORT)).records).toHaveLength(2);
  await handler(event);
  const finished = await aws.text(REPORT);

  await expect(handler(event, timeFor(aws, 1))).rejects.toThrow("of 3");

  expect(await aws.text(REPORT)).toBe(finished);
});

test("a changed file's unfinished report replaces the earlier file's", async () => {
  const { aws, handler, upload, drop } = await oneAtATime();
  await drop(KEY, crowd(1));
  await expect(handler(await upload(KEY, crowd(4)), timeFor(aws, 1))).rejects.toThrow("of 4");
  expect(await aws.json(REPORT)).toMatchObject({ total: 4 });
});

test("an older upload stores no document beside a newer one's report", async () => {
  const { aws, handler, drop } = await deploy();
  await drop(KEY, crowd(1));
  await aws.put(KEY, crowd(2));
  await handler(notification(KEY, { sequencer: "1" }));
  expect(await aws.keys("output/letters/march/")).toEqual(["output/letters/march/1.html"]);
});

test("a saved place is dropped if the split has been edited since", async () => {
  const { aws, handler, upload } = await oneAtATime();
  const event = await upload(KEY, crowd(3));
  await expect(handler(event, timeFor(aws, 1))).rejects.toThrow("1 of 3");
  const manifest = { split: "Person[Name != 'P0']", email: { to: "[[Email]]" } };
  await aws.put("templates/letters/template.json", JSON.stringify(manifest));

  await (await loadHandler(aws.env))(event);

  expect(aws.mail.flatMap((mail) => mail.recipients).sort()).toEqual([0, 1, 2].map((n) => `p${n}@example.com`));
});

test("a split that goes on makes no request for the records that are done", async () => {
  const { aws, handler, upload } = await oneAtATime();
  const event = await upload(KEY, crowd(2));
  await expect(handler(event, timeFor(aws, 1))).rejects.toThrow("1 of 2");
  const [receipt] = (await aws.keys("receipts/")).filter((key) => !key.includes("progress"));
  aws.calls.length = 0;

  await handler(event);

  expect(aws.calls.filter(({ key }) => key === receipt || key?.endsWith("/1.html"))).toEqual([]);
});

test("a saved place serves only the destination that it was saved for", async () => {
  const { aws, handler } = await oneAtATime();
  const job = (key) => ({ template: "letters", data: { xml: crowd(2) }, output: { key } });
  await expect(handler(job("post/a.html"), timeFor(aws, 1))).rejects.toThrow("1 of 2");
  await handler(job("post/b.html"));
  expect(await aws.keys("post/b/")).toHaveLength(2);
});

test("a split stops after 25 faults in a row", async () => {
  const { aws, drop } = await oneAtATime();
  aws.intercept = (call) => (storesDocument(call) ? DENIED : undefined);
  await expect(drop(KEY, crowd(30))).rejects.toMatchObject({ name: "TransientError" });
  expect(aws.calls.filter(storesDocument)).toHaveLength(25);
});

test("a success between faults keeps a split going", async () => {
  const { aws, drop, recipients } = await oneAtATime();
  aws.intercept = (call) => (storesDocument(call) && numberOf(call) % 15 !== 0 ? DENIED : undefined);
  await expect(drop(KEY, crowd(30))).rejects.toMatchObject({ name: "TransientError" });
  expect(recipients()).toHaveLength(2);
});

test("the first record starts however little time is spare", async () => {
  const { aws, handler, upload } = await oneAtATime();
  await expect(handler(await upload(KEY, crowd(2)), lateContext(aws, 10_000))).rejects.toThrow("1 of 2");
});

test("a transient fault costs a long split no retry", async () => {
  const { aws, handler, upload } = await oneAtATime();
  const queued = await queueOf(aws);
  aws.intercept = firstTimes(1, storesDocument, () => DENIED);
  expect(failedMessages(await handler(viaSqs(await upload(KEY, crowd(4))), timeFor(aws, 2)))).toEqual([]);
  expect(await queued()).toHaveLength(1);
});

test("a fault with time to spare is no reason for a fresh message", async () => {
  const { aws, handler, upload } = await oneAtATime();
  const queued = await queueOf(aws);
  aws.intercept = firstTimes(1, storesDocument, () => DENIED);
  expect(failedMessages(await handler(viaSqs(await upload(KEY, crowd(2)))))).toEqual(["m0"]);
  expect(await queued()).toEqual([]);
});

test.each([
  ["2", 6 * 3600],
  ["9", 11 * 3600],
  [undefined, 3 * 3600],
])("a spent quota outranks an earlier fault and the deadline: delivery %s waits %i s", async (count, seconds) => {
  const { aws, handler, upload } = await oneAtATime();
  aws.intercept = (call) => (call.mail ? SPENT : storesDocument(call) && numberOf(call) === 1 ? DENIED : undefined);
  const event = viaSqs(await upload(KEY, crowd(4)));
  event.Records[0].attributes.ApproximateReceiveCount = count;

  expect(failedMessages(await handler(event, timeFor(aws, 2)))).toEqual(["m0"]);

  expect(aws.calls.filter(({ service }) => service === "sqs")).toMatchObject([
    { input: { VisibilityTimeout: seconds } },
  ]);
});

test("a split that gets no further uses a retry, not a fresh message", async () => {
  const { aws, handler, upload } = await oneAtATime();
  const queued = await queueOf(aws);
  const event = viaSqs(await upload(KEY, crowd(2)));
  const tooLateToSend = { getRemainingTimeInMillis: () => (aws.calls.some(storesDocument) ? 900 : 300_000) };

  expect(failedMessages(await handler(event, tooLateToSend))).toEqual(["m0"]);
  expect(await queued()).toEqual([]);
});

test("a job that never began is queued afresh if another was dealt with", async () => {
  const { aws, handler, upload } = await oneAtATime();
  const queued = await queueOf(aws);
  const event = viaSqs(await upload("inbox/note/bad.xml", "<Person>"), await upload(KEY, crowd(1)));

  expect(failedMessages(await handler(event, lateContext(aws, 10_000)))).toEqual([]);
  expect(await queued()).toHaveLength(1);
});

test("a record that the sending rate holds back ends the pass", async () => {
  const { aws, handler, upload } = await deploy({ CONCURRENCY: "1", MAX_SEND_RATE: "0.001" });
  await expect(handler(await upload(KEY, crowd(4)), timeFor(aws, 100))).rejects.toThrow("1 of 4");
  expect(aws.calls.filter(storesDocument)).toHaveLength(2);
});

test("every failed record has its line", async () => {
  const { aws, drop } = await deploy();
  await drop(KEY, people(...Array.from({ length: 120 }, () => "<Person><Other/></Person>")));
  expect((await aws.json(REPORT)).records.at(-1).error).toMatchObject({ recordLine: 120, line: 120 });
});

test("a new upload of the same content starts afresh, so that every document is marked as its own", async () => {
  const { aws, handler, upload, drop } = await oneAtATime();
  await expect(handler(await upload(KEY, crowd(2)), timeFor(aws, 1))).rejects.toThrow("1 of 2");
  await drop(KEY, crowd(2));
  const [first, second] = await Promise.all([1, 2].map((n) => aws.get(`output/letters/march/${n}.html`)));
  expect(first.Metadata.sequencer).toBe(second.Metadata.sequencer);
});
