import { CreateBucketCommand, PutObjectCommand } from "@aws-sdk/client-s3";
import { expect, test } from "vitest";
import { deploy, notification, people, person } from "./deployment.ts";

const job = { template: "page", data: { xml: person("Ada") } };

test.each([
  [{ output: { key: "/a.html" } }, 'starts with "/"'],
  [{ output: { key: "" } }, "names a folder"],
  [{ output: { key: "a/" } }, "names a folder"],
  [{ output: { key: "\ud800.html" } }, "is not valid Unicode"],
  [{ data: { ...job.data, bucket: "other" } }, '"data.bucket" goes with "data.key"'],
])("a job with %j is refused", async (fields, reason) => {
  const { handler } = await deploy();

  await expect(handler({ ...job, ...fields })).rejects.toThrow(reason);
});

test("a param that is null is left out", async () => {
  const { handler } = await deploy();

  expect((await handler({ ...job, params: { a: null } })).id).toBe((await handler(job)).id);
});

test("the output may have the data's key in another bucket", async () => {
  const { aws, handler } = await deploy();
  await aws.s3.send(new CreateBucketCommand({ Bucket: "other" }));
  await aws.put("a.xml", person("Ada"));

  await handler({ template: "page", data: { key: "a.xml" }, output: { bucket: "other", key: "a.xml" } });

  expect(await aws.text("a.xml", "other")).toBe("<p>Ada</p>");
});

test("data that is too large is refused without waiting for its content", async () => {
  const { aws, handler } = await deploy();
  const headers = { "content-length": String(2 ** 30) };
  aws.intercept = ({ key }) => (key === "a.xml" ? { status: 200, headers, body: "<" } : undefined);

  await expect(handler({ template: "page", data: { key: "a.xml" } })).rejects.toMatchObject({ name: "LimitExceeded" });
});

test("an output that names no source is replaced", async () => {
  const { aws, drop } = await deploy();
  await aws.put("output/page/a.html", "put here by hand");

  await drop("inbox/page/a.xml", person("Ada"));

  expect(await aws.text("output/page/a.html")).toBe("<p>Ada</p>");
});

test("without a usable sequencer, the time of upload says which is newer", async () => {
  const { aws, handler } = await deploy();
  const Metadata = { source: "inbox/page/a.xml", sequencer: "1", uploaded: "2999-01-01T00:00:00.000Z" };
  await aws.s3.send(new PutObjectCommand({ Bucket: aws.bucket, Key: "output/page/a.html", Body: "newer", Metadata }));
  await aws.put("inbox/page/a.xml", person("Ada"));

  await handler(notification("inbox/page/a.xml", { sequencer: "not hex" }));

  expect(await aws.text("output/page/a.html")).toBe("newer");
});

test("a late split adds no document among those of a newer upload", async () => {
  const { aws, handler, drop } = await deploy();
  await drop("inbox/letters/a.xml", people(person("Ada")));
  const before = await aws.keys("output/");
  await aws.put("inbox/letters/a.xml", people(person("Bob"), person("Cy")));

  await handler(notification("inbox/letters/a.xml", { sequencer: "1" }));

  expect(await aws.keys("output/")).toEqual(before);
});
