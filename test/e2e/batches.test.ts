import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { awsError } from "../support/local-aws.ts";
import { deploy, notification, people, person, timeDropsTo, viaSqs } from "./deployment.ts";

const together = (...events) => ({ Records: events.flatMap(({ Records }) => Records) });
const denying = (denied) => (call) => (call.key === denied ? awsError(403, "AccessDenied") : undefined);
const mapBatch = (template, keys) => ({ BatchInput: { template }, Items: keys.map((Key) => ({ Key, Size: 1 })) });

test.each([
  ["small files", 2, "xml", 100_000],
  ["large files", 1, "xml", 3_000_000],
  ["files that may be large once unpacked", 1, "xml.gz", 100_000],
  ["tiny files that are large once unpacked", 1, "xml.gz", 3_000, 3_000_000],
  ["such files under a plain name", 1, "xml", 3_000, 3_000_000],
  ["tiny files that stay small", 2, "xml.gz", 3_000],
  ["inline jobs", 2],
])("%s run %i at a time", async (_title, expected, extension, size, padding = 0) => {
  const { aws, handler } = await deploy();
  const events = ["Ada", "Bob"].map(async (name) => {
    if (!extension) return { template: "page", data: { xml: person(name) } };
    const key = `inbox/page/${name}.${extension}`;
    await aws.put(
      key,
      extension.endsWith("gz") || padding ? gzipSync(person(name) + " ".repeat(padding)) : person(name),
    );
    return notification(key, { size });
  });
  let writing = 0;
  let most = 0;
  aws.intercept = async ({ method }) => {
    if (method !== "PUT") return;
    most = Math.max(most, ++writing);
    for (let waits = 0; most < 2 && waits < (expected === 2 ? 500 : 20); waits++) await sleep(10);
    writing--;
  };

  await handler(viaSqs(...(await Promise.all(events))));

  expect(most).toBe(expected);
  expect(await aws.keys("output/")).toHaveLength(2);
});

test("with no time to spare, the first job of a batch runs and the next does not begin", async () => {
  const { aws, handler, upload } = await deploy();
  const event = together(await upload("inbox/page/a.xml", person("A")), await upload("inbox/page/b.xml", person("B")));
  let looks = 0;
  const context = timeDropsTo(14_000, () => looks++ > 0);

  await expect(handler(event, context)).rejects.toThrow("before this job began");
  expect(await aws.keys("output/")).toEqual(["output/page/a.html"]);
});

test("a notification is answered with a list, even of one result", async () => {
  const { drop } = await deploy();

  expect(await drop("inbox/page/a.xml", person("Ada"))).toMatchObject({ results: [{ template: "page" }] });
});

test("SES's greeting to a new topic is acknowledged", async () => {
  const { handler } = await deploy();

  const response = await handler(viaSqs("Successfully validated SNS topic for Amazon SES event publishing."));

  expect(response).toEqual({ batchItemFailures: [] });
});

test.each([
  ["a notification", together({ Records: [{}] }, notification("inbox/page/b.xml"))],
  ["a Distributed Map batch", mapBatch("page", ["missing.xml", "inbox/page/b.xml"])],
])("%s with a permanent failure and then a transient one is worth a retry", async (_title, event) => {
  const { aws, handler } = await deploy();
  await aws.put("inbox/page/b.xml", person("Bob"));
  aws.intercept = denying("inbox/page/b.xml");

  await expect(handler(event)).rejects.toMatchObject({ name: "TransientError" });
});

/** Invokes with no time to spare after the first file, as often as Step Functions would. */
async function retrying(handler, batch) {
  for (let invocations = 1; invocations <= 10; invocations++) {
    let looks = 0;
    const ending = await handler(
      batch,
      timeDropsTo(14_000, () => looks++ > 0),
    ).catch((error) => error);
    if (ending.name !== "TransientError") return { ending, invocations };
  }
}

test("a Distributed Map batch gets further with each retry, and its result is of all its files", async () => {
  const { aws, handler, recipients } = await deploy();
  const names = ["Ada", "Bob", "Cy"];
  for (const name of names) await aws.put(name, person(name));

  const { ending, invocations } = await retrying(handler, mapBatch("note", names));

  expect(invocations).toBe(3);
  expect(ending).toMatchObject({ succeeded: 3, results: names.map((key) => ({ key, email: "sent" })) });
  expect(recipients()).toHaveLength(3);
  expect(await aws.keys("receipts/progress/")).toEqual([]);
});

test("a bad file neither holds up its batch's retries nor is forgotten, and a redrive tries it again", async () => {
  const { aws, handler, recipients } = await deploy();
  await aws.put("a", "<Person>");
  await aws.put("b", person("Bob"));
  const batch = mapBatch("note", ["a", "b"]);

  const { ending } = await retrying(handler, batch);
  expect(ending).toMatchObject({ name: "DataError", message: expect.stringContaining("1 of 2 files failed.\na: ") });

  await aws.put("a", person("Ada"));
  expect(await handler(batch)).toMatchObject({ succeeded: 2 });
  expect(recipients()).toEqual(["ada@example.com", "bob@example.com"]);
});

test("a Distributed Map batch gives a split's report as its output", async () => {
  const { aws, handler } = await deploy();
  await aws.put("a.xml", people(person("Ada")));

  const { results } = await handler(mapBatch("letters", ["a.xml"]));

  expect(await aws.json(results[0].output)).toMatchObject({ total: 1 });
});

test("a Distributed Map batch leaves out the results that Step Functions has no room for", async () => {
  const { aws, handler } = await deploy();
  // A quote takes two bytes in JSON.
  const key = `${'"'.repeat(1000)}.xml`;
  await aws.put(key, person("Ada"));

  const response = await handler(mapBatch("page", Array(130).fill(key)));

  expect(JSON.stringify(response).length).toBeLessThan(256 * 1024);
  expect(response).toMatchObject({ succeeded: 130, omitted: 130 - response.results.length });
});

test.each([
  ["many", Array(100).fill(`${"a".repeat(500)}.xml`)],
  ["long", Array(15).fill(`${"a".repeat(3000)}.xml`)],
])("a Distributed Map batch's %s failures fit in the cause that Step Functions takes", async (_title, keys) => {
  const { handler } = await deploy();

  const { message } = await handler(mapBatch("page", keys)).catch((error) => error);

  expect(message).toContain(`${keys.length} of ${keys.length} files failed.`);
  expect(message.length).toBeLessThan(32 * 1024);
});
