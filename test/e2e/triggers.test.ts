import { gzipSync } from "node:zlib";
import PostalMime from "postal-mime";
import { expect, test } from "vitest";
import { awsError } from "../support/local-aws.ts";
import {
  deploy,
  eventBridge,
  failedMessages,
  notification,
  objectCreated,
  person,
  viaSns,
  viaSqs,
} from "./deployment.ts";

const snsEnvelope = (event) => ({ Type: "Notification", Message: JSON.stringify(event) });

test("every trigger finds an awkward key, and all of them together send one email", async () => {
  const { aws, handler } = await deploy();
  const key = "inbox/note/2026/a b+c%20d é 文.XML";
  await aws.put(key, person("Ada"));
  const events = [notification(key), objectCreated(key)].flatMap((event) => [
    event,
    viaSns(event),
    viaSqs(event),
    viaSqs(snsEnvelope(event)),
  ]);

  for (const event of events) {
    aws.calls.length = 0;
    await handler(event);
    expect(aws.calls).toContainEqual(
      expect.objectContaining({ method: "PUT", key: "output/note/2026/a b+c%20d é 文.html" }),
    );
  }
  const direct = await handler({ template: "note", data: { bucket: aws.bucket, key } });

  const output = await aws.get("output/note/2026/a b+c%20d é 文.html");
  expect(output.ContentType).toBe("text/html; charset=utf-8");
  expect(await output.Body.transformToString()).toBe("<p>Dear Ada</p>");
  expect(aws.mail).toHaveLength(1);
  expect(direct.email).toEqual({ status: "already-sent", messageId: aws.mail[0].messageId });
  expect(await PostalMime.parse(aws.mail[0].raw)).toMatchObject({
    subject: "Hello Ada",
    to: [{ address: "ada@example.com" }],
    text: expect.stringContaining("Dear Ada"),
  });
});

test.each([
  ["a.xml.gz", gzipSync(person("Ada"))],
  ["a.json", '{ "Person": { "Name": "Ada" } }'],
  ["a.JSON.GZ", gzipSync('{ "Person": { "Name": "Ada" } }')],
])("%s becomes a.html", async (name, content) => {
  const { aws, drop } = await deploy();
  await drop(`inbox/page/${name}`, content);
  expect(await aws.text("output/page/a.html")).toBe("<p>Ada</p>");
});

test("events that ask for nothing make no call", async () => {
  const { aws, handler } = await deploy();
  const events = [
    { Service: "Amazon S3", Event: "s3:TestEvent" },
    notification("inbox/note/"),
    notification("inbox/note/a.xml.filepart"),
    notification("inbox/note/.DS_Store"),
    notification("output/note/a.xml"),
    notification("inbox/note/a.xml", {}, "ObjectRemoved:Delete"),
    eventBridge("aws.s3", "Object Deleted", {}),
    eventBridge("aws.ses", "Email Sent", { eventType: "Send", mail: { messageId: "of another sender", tags: {} } }),
  ];

  for (const event of events) expect(await handler(event)).toEqual({ results: [] });
  expect(await handler(viaSqs(...events))).toEqual({ batchItemFailures: [] });
  expect(aws.calls).toEqual([]);
});

test("a queue gets back only what is neither done nor reported", async () => {
  const { aws, handler, upload, recipients } = await deploy();
  aws.intercept = ({ key }) => (key === "inbox/note/slow.xml" ? awsError(500, "InternalError") : undefined);

  const response = await handler(
    viaSqs(
      await upload("inbox/note/bad.xml", "<Person>"),
      await upload("inbox/note/slow.xml", person("Bob")),
      "not JSON",
      { template: "nowhere", data: { xml: person("Cy") } },
      await upload("inbox/note/good.xml", person("Ada")),
    ),
  );

  expect(failedMessages(response)).toEqual(["m1", "m2", "m3"]);
  expect(await aws.keys("errors/")).toEqual(["errors/note/bad.json"]);
  expect(recipients()).toEqual(["ada@example.com"]);
});

test("a message goes back if its report cannot be stored", async () => {
  const { aws, handler, upload } = await deploy();
  aws.intercept = ({ method }) => (method === "PUT" ? awsError(403, "AccessDenied") : undefined);
  expect(failedMessages(await handler(viaSqs(await upload("inbox/note/bad.xml", "<Person>"))))).toEqual(["m0"]);
});

test("a notification throws for a transient fault, once its other records are done", async () => {
  const { aws, handler, upload, recipients } = await deploy();
  const events = [await upload("inbox/note/a.xml", person("Ada")), await upload("inbox/note/b.xml", person("Bob"))];
  aws.intercept = ({ key }) => (key === "inbox/note/a.xml" ? "hang up" : undefined);

  const handled = handler({ Records: events.flatMap(({ Records }) => Records) });

  await expect(handled).rejects.toMatchObject({ name: "TransientError" });
  expect(recipients()).toEqual(["bob@example.com"]);
});

test("a Distributed Map batch tries every file, fails if one did, and mails nobody twice on redrive", async () => {
  const { aws, handler, recipients } = await deploy();
  await aws.put("data/a.xml", "<Person>");
  await aws.put("data/b c+d.xml", person("Bob"));
  const Items = ["data/", "data/a.xml", "data/b c+d.xml"].map((Key) => ({
    Key,
    Etag: '"0"',
    Size: 70,
    LastModified: 1,
  }));
  const batch = { BatchInput: { bucket: aws.bucket, request: { template: "note", prefix: "data/" } }, Items };

  await expect(handler(batch)).rejects.toMatchObject({
    name: "DataError",
    message: expect.stringContaining("1 of 2 files failed.\ndata/a.xml: DataError"),
  });
  await aws.put("data/a.xml", person("Ada"));

  expect(await handler(batch)).toMatchObject({
    succeeded: 2,
    skipped: 1,
    results: [
      { key: "data/a.xml", email: "sent" },
      { key: "data/b c+d.xml", email: "already-sent" },
    ],
  });
  expect(recipients()).toEqual(["ada@example.com", "bob@example.com"]);
});
