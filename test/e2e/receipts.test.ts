import { expect, test } from "vitest";
import { openFolder } from "../../cli/open-store.ts";
import { findReceipt } from "../../lambda/job/delivery/former-ids.ts";
import { receiptFile, releaseUnknown } from "../../lambda/job/delivery/receipts.ts";
import { folderWith } from "../support/folder.ts";
import { awsError } from "../support/local-aws.ts";
import { captureLog, deploy, firstTimes, person, sesEvent, timeDropsTo } from "./deployment.ts";

const job = { template: "note", data: { xml: person("Ada") } };
const isSend = ({ mail }) => mail !== undefined;
const onReceipt = (method) => (call) => call.method === method && call.key?.startsWith("receipts/");
const denied = () => awsError(403, "AccessDenied");

function storedReceipt(id, status) {
  const times = { deadline: "2999-01-01T00:00:00Z", updated: "2026-01-01T00:00:00Z" };
  return JSON.stringify({
    version: 1,
    id,
    status,
    template: "note",
    dropped: false,
    output: "o",
    owner: "w",
    ...times,
  });
}

test("a receipt that could not be read ahead still stops a second email", async () => {
  const { aws, handler } = await deploy();
  await handler(job);
  aws.intercept = firstTimes(1, onReceipt("GET"), denied);

  expect((await handler(job)).email).toEqual({ status: "already-sent", messageId: aws.mail[0].messageId });
  expect(aws.mail).toHaveLength(1);
});

test("a claim that was released after it was read ahead is free", async () => {
  const { aws, handler } = await deploy();
  aws.intercept = firstTimes(1, isSend, () => awsError(400, "MessageRejected"));
  await expect(handler(job)).rejects.toMatchObject({ name: "EmailRejected" });
  aws.intercept = firstTimes(1, onReceipt("GET"), async (forward) => {
    const body = String((await forward()).body).replace("released", "sending");
    return { status: 200, headers: { etag: '"earlier"' }, body };
  });

  expect((await handler(job)).email.status).toBe("sent");
});

test("a claim that cannot be written sends nothing, and gives the store's reason", async () => {
  const { aws, handler } = await deploy();
  aws.intercept = firstTimes(Infinity, onReceipt("PUT"), denied);

  await expect(handler(job)).rejects.toThrow("AccessDenied");
  expect(aws.mail).toEqual([]);
});

test("a claim that used up the time is released, and the job continues later", async () => {
  const log = captureLog();
  const { aws, handler } = await deploy(log.env);
  const context = timeDropsTo(900, () => aws.calls.some(onReceipt("PUT")));

  await expect(handler(job, context)).rejects.toMatchObject({ name: "TransientError" });

  expect(aws.calls.filter(isSend)).toEqual([]);
  expect(log.lines()).toMatchObject([{ message: "Job continues later" }]);
  expect((await handler(job)).email.status).toBe("sent");
});

test("a throttled email is not tried again once the spare time is gone", async () => {
  const { aws, handler } = await deploy();
  aws.intercept = firstTimes(1, isSend, () => awsError(400, "Throttling", "Maximum sending rate exceeded."));
  const context = timeDropsTo(10_000, () => aws.calls.some(isSend));

  await expect(handler(job, context)).rejects.toMatchObject({ name: "TransientError" });
  expect(aws.mail).toEqual([]);
});

test("a receipt that an event has settled is rewritten neither by the sender nor by the same event", async () => {
  const { aws, handler } = await deploy();
  const stored = async () => aws.text((await aws.keys("receipts/"))[0]);
  let settled: string;
  aws.intercept = firstTimes(1, isSend, async (forward) => {
    const reply = await forward();
    await handler(sesEvent("Delivery", aws.mail[0]));
    settled = await stored();
    return reply;
  });

  await handler(job);
  await handler(sesEvent("Delivery", aws.mail[0]));

  expect(await stored()).toBe(settled);
});

test("an event about another deployment's email stores nothing", async () => {
  const { aws, handler } = await deploy();

  await handler(sesEvent("Bounce", { messageId: "m", tags: { "xml-merge-id": "0".repeat(32) } }));

  expect(await aws.keys("receipts/")).toEqual([]);
});

test("an event about a direct job's email looks for no error report", async () => {
  const { aws, handler } = await deploy();
  await aws.put("data/a.xml", person("Ada"));
  await handler({ template: "note", data: { key: "data/a.xml" } });

  await handler(sesEvent("Delivery", aws.mail[0]));

  expect(aws.calls.filter(({ key }) => key?.startsWith("errors/"))).toEqual([]);
});

test.each([
  ["unknown", true],
  ["sent", false],
  ["sending", false],
])("an operator can free an email that is %s: %s", async (status, freed) => {
  const store = openFolder(folderWith({ "receipts/a.json": storedReceipt("a", status) }));

  expect(await releaseUnknown(store, "a")).toBe(freed);
  expect((await receiptFile(store, "a").read()).value.status).toBe(freed ? "released" : status);
});

test("an email's own receipt outranks one under a former id", async () => {
  const receipts = { "receipts/a.json": storedReceipt("a", "sent"), "receipts/b.json": storedReceipt("b", "unknown") };

  const found = await findReceipt({ id: "a", formerIds: ["b"] }, openFolder(folderWith(receipts)));

  expect(found).toMatchObject({ id: "a", receipt: { value: { status: "sent" } } });
});

test("an update is not tried again after an error that is not transient", async () => {
  let attempts = 0;
  const update = receiptFile(openFolder(folderWith()), "a").update(() => {
    throw new RangeError(`attempt ${++attempts}`);
  });

  await expect(update).rejects.toThrow("attempt 1");
});

test("an event whose tag is no job's id reads nothing", async () => {
  const { aws, handler } = await deploy();

  await handler(sesEvent("Send", { messageId: "m", tags: { "xml-merge-id": "../templates/note/template" } }));

  expect(aws.calls).toEqual([]);
});

test.each(["receipts/", "output/"])("a write to %s that is always refused ends as transient", async (prefix) => {
  const { aws, drop } = await deploy();
  aws.intercept = ({ method, key }) =>
    method === "PUT" && key.startsWith(prefix) ? awsError(412, "PreconditionFailed") : undefined;

  await expect(drop("inbox/note/a.xml", person("Ada"))).rejects.toThrow("Other workers kept changing");
  expect(aws.mail).toEqual([]);
});
