import { CreateBucketCommand } from "@aws-sdk/client-s3";
import { expect, test } from "vitest";
import { awsError } from "../support/local-aws.ts";
import { deploy, people, person } from "./deployment.ts";

const data = { xml: person("Zoë", "zoe@example.com") };

test("the result is small and says where the document is", async () => {
  const { aws, handler } = await deploy();

  const result = await handler({ template: "note", data }, {});

  // Receipts outlive releases: if this id changes, repeated jobs mail again.
  const id = "792e282bd34315f09cd2f87662c6e2ec";
  expect(result).toEqual({
    id,
    template: "note",
    templateVersion: "9ce5c3d5ee927d0fb3cacef90d4e4c06",
    output: { bucket: "documents", key: `output/note/${id}.html`, contentType: "text/html; charset=utf-8", bytes: 16 },
    email: { status: "sent", messageId: aws.mail[0].messageId },
    warnings: [],
  });
  expect(await aws.json(`receipts/${id}.json`)).toMatchObject({ version: 1, status: "sent" });
  expect(await aws.text(`receipts/${id}.json`)).not.toContain("example.com");
});

test("data and output may be in another bucket", async () => {
  const { aws, handler } = await deploy();
  await aws.s3.send(new CreateBucketCommand({ Bucket: "other" }));
  await aws.put("templates/a.xml", person("Ada"), "other");

  await handler({
    template: "page",
    data: { bucket: "other", key: "templates/a.xml" },
    output: { bucket: "other", key: "inbox/a" },
  });

  expect(await aws.text("inbox/a", "other")).toBe("<p>Ada</p>");
});

test("params, overrides and the idempotency key make a new job; their order, the output and the template's text do not", async () => {
  const { handler, recipients } = await deploy();
  const status = async (job) => (await handler({ template: "note", data, ...job })).email.status;

  expect(await status({ email: false })).toBe("skipped");
  expect(await status({})).toBe("sent");
  expect(await status({ params: {}, email: {}, idempotencyKey: null, output: { key: "a.html" } })).toBe("already-sent");
  expect(await status({ params: { a: 1, b: "2" } })).toBe("sent");
  expect(await status({ params: { b: "2", a: 1 } })).toBe("already-sent");
  expect(await status({ idempotencyKey: "again" })).toBe("sent");
  expect(await status({ email: { to: "audit@example.com" } })).toBe("sent");
  expect(recipients()).toEqual(["audit@example.com", "zoe@example.com", "zoe@example.com", "zoe@example.com"]);
});

test("inline JSON is data too", async () => {
  const { aws, handler } = await deploy();
  const { output } = await handler({ template: "page", data: { json: { Person: { Name: "A & B" } } } });
  expect(await aws.text(output.key)).toBe("<p>A &amp; B</p>");
});

test("a job that makes no sense is refused, with the reason, before any call", async () => {
  const { aws, handler } = await deploy();
  const note = { template: "note", data };
  const cases = [
    [null, "must be an object"],
    [{ data }, '"template" is missing'],
    [{ tempalte: "note", data }, 'Did you mean "template"?'],
    [{ ...note, template: "../note" }, "cannot be a template's name"],
    [{ ...note, data: {} }, "exactly one of"],
    [{ ...note, data: { ...data, key: "a.xml" } }, "exactly one of"],
    [{ ...note, data: { key: "templates/note/template.json" } }, "is in templates/"],
    [{ ...note, data: { bucket: "documents", key: "receipts/a.json" } }, "is in receipts/"],
    [{ ...note, data: { key: "data/../receipts/a.json" } }, '".."'],
    [{ ...note, data: { bucket: "s3://other", key: "a.xml" } }, "name alone"],
    [{ ...note, data: { key: "a.xml" }, output: { key: "a.xml" } }, "overwrite the data"],
    ...["templates", "inbox", "errors", "receipts"].map((name) => [{ ...note, output: { key: `${name}/a` } }, name]),
    [{ ...note, output: { key: "é".repeat(513) } }, "1,024 bytes"],
    [{ ...note, email: { subjcet: "Hi" } }, 'Did you mean "subject"?'],
    [{ ...note, params: { list: [1] } }, '"params.list" must be'],
    [{ ...note, idempotencyKey: "" }, "is empty"],
  ];

  for (const [job, reason] of cases) {
    await expect(handler(job)).rejects.toMatchObject({ name: "InvalidJob", message: expect.stringContaining(reason) });
  }
  expect(aws.calls).toEqual([]);
});

test("failures are thrown by name, and leave no report", async () => {
  const { aws, handler } = await deploy({ MAX_DATA_BYTES: "1000" });
  await aws.put("large.xml", Buffer.alloc(4_000_000, " "));
  const cases = [
    [{ template: "nowhere", data: { key: "missing.xml" } }, "TemplateNotFound"],
    [{ template: "note", data: { key: "missing.xml" } }, "DataNotFound"],
    [{ template: "note", data: { bucket: "missing", key: "a.xml" } }, "InvalidJob"],
    [{ template: "letters", data: { xml: people(person("Ada")) }, output: { key: "templates.html" } }, "InvalidJob"],
    [{ template: "page", data, output: { key: "a.pdf" } }, "InvalidJob"],
    [{ template: "note", data: { xml: "<Person>" } }, "DataError"],
    [{ template: "note", data: { xml: "<Other/>" } }, "DataError"],
    [{ template: "note", data: { key: "large.xml" } }, "LimitExceeded"],
  ];

  for (const [job, name] of cases) await expect(handler(job)).rejects.toMatchObject({ name });
  expect(await aws.keys("errors/")).toEqual([]);
});

test.each(["templates/note/template.json", "a.xml"])("access denied to %s is not taken for absence", async (denied) => {
  const { aws, handler } = await deploy();
  await aws.put("a.xml", person("Ada"));
  aws.intercept = ({ key }) => (key === denied ? awsError(403, "AccessDenied") : undefined);

  await expect(handler({ template: "note", data: { key: "a.xml" } })).rejects.toMatchObject({
    name: "TransientError",
    message: expect.stringContaining(`${denied}: access denied`),
  });
});

test("a download that is cut short is not taken for the file", async () => {
  const { aws, handler } = await deploy();
  const cut = { status: 200, headers: { "content-length": "900", connection: "close" }, body: person("Ada") };
  aws.intercept = ({ key }) => (key === "a.xml" ? cut : undefined);
  await expect(handler({ template: "note", data: { key: "a.xml" } })).rejects.toMatchObject({ name: "TransientError" });
});
