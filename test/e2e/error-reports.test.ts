import { expect, test } from "vitest";
import { awsError } from "../support/local-aws.ts";
import { captureLog, deploy, firstTimes, loseReply, notification, people, person, sesEvent } from "./deployment.ts";

const REPORT = "errors/note/a.json";
const on = (method, prefix) => (call) => call.method === method && call.key?.startsWith(prefix);

test.each([
  ["inbox/a.xml", "names no template"],
  ["inbox/my page/a.xml", "cannot be a template's name"],
  ["inbox/page/..xml", "Without its extension, the key"],
])("the report on %s says what is wrong with the key", async (key, reason) => {
  const { aws, drop } = await deploy();

  await drop(key, person("Ada"));

  expect((await aws.json((await aws.keys("errors/"))[0])).message).toContain(reason);
});

test("S3 is never asked for an output key that is too long", async () => {
  const { aws, drop } = await deploy();

  await drop(`${"inbox/page/".padEnd(1020, "a")}.xml`, person("Ada"));

  expect((await aws.json((await aws.keys("errors/"))[0])).message).toContain("1,024 bytes");
  expect(aws.calls.filter(({ key }) => key?.length > 1024)).toEqual([]);
});

test("a success reads the report's key once, or again if that read failed", async () => {
  const { aws, drop } = await deploy();
  await drop("inbox/note/a.xml", person("Ada"));
  expect(aws.calls.filter(on("GET", REPORT))).toHaveLength(1);

  await drop("inbox/note/a.xml", "<Person>");
  aws.intercept = firstTimes(1, on("GET", REPORT), () => awsError(403, "AccessDenied"));
  await drop("inbox/note/a.xml", person("Bob"));

  expect(await aws.keys("errors/")).toEqual([]);
});

test.each([
  ["failure", "{"],
  ["output", '{ "Person": { "Name": "Ada", "Email": "ada@example.com" } }'],
])("the later %s of a.json does not hide the failure of a.xml", async (_title, json) => {
  const { aws, handler, upload, drop } = await deploy();
  const late = await upload("inbox/note/a.xml", "<Person>");
  await drop("inbox/note/a.json", json);

  await handler(late);

  expect(await aws.json(REPORT)).toMatchObject({ source: "inbox/note/a.xml" });
});

test("the failure of an upload that has been replaced is never written", async () => {
  const { aws, handler, drop } = await deploy();
  await drop("inbox/note/a.xml", person("Ada"));

  await aws.put("inbox/note/a.xml", "<Person>");
  await handler(notification("inbox/note/a.xml", { sequencer: "2" }));

  expect(aws.calls.filter(on("PUT", REPORT))).toEqual([]);
});

test("a report is taken back if a newer upload succeeded while it was being written", async () => {
  const { aws, drop } = await deploy();
  aws.intercept = firstTimes(1, on("PUT", REPORT), async () => void (await drop("inbox/note/a.xml", person("Ada"))));

  await drop("inbox/note/a.xml", "<Person>");

  expect(await aws.keys("errors/")).toEqual([]);
});

test("a report of an unknown outcome is taken back if SES's event came while it was being written", async () => {
  const { aws, handler, drop } = await deploy();
  const overtake = firstTimes(1, on("PUT", REPORT), async () => void (await handler(sesEvent("Send", aws.mail[0]))));
  aws.intercept = (call, forward) => (call.mail ? loseReply(forward) : overtake(call, forward));

  await drop("inbox/note/a.xml", person("Ada"));

  expect(aws.calls.filter(on("PUT", REPORT))).toHaveLength(1);
  expect(await aws.keys("errors/")).toEqual([]);
});

/** A dropped file whose email has an unknown outcome, with its report and the event that would settle it. */
async function inDoubt() {
  const { aws, handler, drop } = await deploy();
  aws.intercept = firstTimes(1, ({ mail }) => mail, loseReply);
  await drop("inbox/note/a.xml", person("Ada"));
  return { aws, report: await aws.json(REPORT), settle: () => handler(sesEvent("Send", aws.mail[0])) };
}

test.each([
  ["is of another kind", () => ({ name: "TemplateError" })],
  [
    "stands for more records than it lists",
    ({ name, message, id }) => ({ failed: 2, records: [{ name, message, id }] }),
  ],
  ["names no email", () => ({ id: undefined })],
])("an event from SES leaves a failure that %s", async (_title, changes) => {
  const { aws, report, settle } = await inDoubt();
  await aws.put(REPORT, JSON.stringify({ ...report, ...changes(report) }));

  await settle();

  expect(await aws.keys("errors/")).toEqual([REPORT]);
});

test("an event from SES leaves a failure that has just replaced the one that it settles", async () => {
  const { aws, report, settle } = await inDoubt();
  aws.intercept = firstTimes(1, on("GET", REPORT), async (forward) => {
    const reply = await forward();
    await aws.put(REPORT, JSON.stringify({ ...report, name: "DataError", time: new Date().toISOString() }));
    return reply;
  });

  await settle();

  expect(await aws.json(REPORT)).toMatchObject({ name: "DataError" });
});

test("a failed file, and a split's failed record, are each logged once", async () => {
  const log = captureLog();
  const { drop } = await deploy(log.env);

  await drop("inbox/note/a.xml", "<Person>");
  await drop("inbox/letters/a.xml", people(person("Ada"), person("Bob", "bob@@example.com")));

  const failures = log.lines().filter(({ message }) => message === "Job failed");
  expect(failures).toMatchObject([{ source: "inbox/note/a.xml" }, { record: 2 }]);
});
