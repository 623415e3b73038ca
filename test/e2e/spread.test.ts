import { DeleteObjectCommand } from "@aws-sdk/client-s3";
import { expect, onTestFinished, test, vi } from "vitest";
import { xmlMerge } from "../support/cli.ts";
import { awsError, loadHandler } from "../support/local-aws.ts";
import { deploy, failedMessages, firstTimes, people, person, viaSqs } from "./deployment.ts";
import { openQueue } from "./spread-queue.ts";

const KEY = "inbox/letters/march.xml";
const REPORT = "output/letters/march.report.json";
const ERRORS = "errors/letters/march.json";
const DENIED = awsError(403, "AccessDenied");
/** Twelve records make six parts, in two lanes. */
const SMALL = { SPREAD_FROM: "10", QUEUE_CONCURRENCY: "2", CONCURRENCY: "1" };

const persons = (size, prefix = "P") => Array.from({ length: size }, (_, index) => person(`${prefix}${index}`));
const crowd = (size, prefix) => people(...persons(size, prefix));
const storesDocument = ({ method, key }) => method === "PUT" && key?.endsWith(".html");
const partsIn = (bodies) => bodies.map((body) => JSON.parse(body).splitPart?.part).sort();

async function spreading(env = {}) {
  const deployment = await deploy({ ...SMALL, ...env });
  const { aws, handler, upload } = deployment;
  const queue = await openQueue(deployment);
  /** Delivers an upload's event, and gives the messages that it queued. */
  const begin = async (content = crowd(12)) => {
    const event = await upload(KEY, content);
    expect(failedMessages(await handler(viaSqs(event)))).toEqual([]);
    return { event, lanes: await queue.take() };
  };
  const freshInstance = () => loadHandler({ ...aws.env, ...SMALL, ...env });
  const working = () => aws.keys("receipts/progress/");
  return { ...deployment, ...queue, begin, freshInstance, working };
}

test("a queued split spreads from 1,000 records, over as many instances as the queue has", async () => {
  const { aws, begin } = await spreading({ SPREAD_FROM: undefined, QUEUE_CONCURRENCY: "7", CONCURRENCY: "8" });
  await aws.put("templates/letters/template.json", JSON.stringify({ split: "Person" }));

  expect(partsIn((await begin(crowd(1000))).lanes)).toEqual([0, 1, 2, 3, 4, 5, 6]);
  expect(aws.calls.filter(storesDocument)).toEqual([]);
  expect((await begin(crowd(999))).lanes).toEqual([]);
});

test("a spread split leaves the reports that an unspread one does, and no working file", async () => {
  const content = people(...persons(7), person("Bob", "nonsense"), "<Person><Other/></Person>", ...persons(3));
  const whole = await deploy();
  await whole.drop(KEY, content);
  const { aws, begin, drain, recipients, working } = await spreading();

  const { lanes } = await begin(content);
  aws.calls.length = 0;
  expect(await drain(lanes)).toEqual([]);

  const steady = (text) => text.replace(/"(messageId|time|uploaded)": ".*"/g, "$1");
  expect(steady(await aws.text(REPORT))).toBe(steady(await whole.aws.text(REPORT)));
  expect(steady(await aws.text(ERRORS))).toBe(steady(await whole.aws.text(ERRORS)));
  expect(await aws.json(ERRORS)).toMatchObject({ failed: 2, recordLine: 8 });
  expect(recipients()).toEqual(whole.recipients());
  expect((await aws.get(REPORT)).Metadata).toMatchObject({ failed: "2" });
  expect(await working()).toEqual([]);
  expect(aws.calls.filter(({ key }) => key === KEY)).toEqual([]);
});

test("the error report of an earlier upload stays until the corrected one has finished", async () => {
  const { aws, drop, begin, drain } = await spreading();
  await drop(KEY, "<People>");

  const { lanes } = await begin();
  expect(await aws.keys("errors/")).toEqual([ERRORS]);
  await drain(lanes);

  expect(await aws.keys("errors/")).toEqual([]);
});

test("a direct call is not spread, and a part is not a direct call", async () => {
  const { handler, begin, take } = await spreading();
  expect((await handler({ template: "letters", data: { xml: crowd(12) } })).records).toMatchObject({ sent: 12 });
  expect(await take()).toEqual([]);
  await expect(handler(JSON.parse((await begin()).lanes[0]))).rejects.toMatchObject({ name: "InvalidJob" });
});

test("a queued direct job keeps its params and output, and a bad record leaves a dead letter", async () => {
  const { aws, handler, drain, working } = await spreading();
  await aws.put("templates/letters/template.html", "[[$month]] [[Name]]");
  const xml = people(...persons(11), person("Bob", "nonsense"));
  await handler(viaSqs({ template: "letters", data: { xml }, params: { month: "May" }, output: { key: "post/a" } }));
  expect((await aws.get("post/a.report.json")).Metadata).toMatchObject({ unfinished: "true" });

  const returned = await drain();

  expect(returned.map((body) => JSON.parse(body))).toMatchObject([
    { splitFailed: { failed: 1, total: 12, report: "post/a.report.json" } },
  ]);
  expect(await aws.text("post/a/11.html")).toBe("May P10");
  expect((await aws.get("post/a.report.json")).Metadata).not.toHaveProperty("unfinished");
  expect(await working()).toEqual([]);
});

test("an invocation runs the uploads in its batch first, then one part, and passes on the other parts", async () => {
  const { aws, handler, upload, begin, take } = await spreading({ QUEUE_CONCURRENCY: "3" });
  const { lanes } = await begin();

  await handler(viaSqs(...lanes.sort(), await upload("inbox/note/a.xml", person("Ada"))));

  expect(aws.mail.map(({ recipients }) => recipients[0])).toEqual(["ada", "p0", "p1"].map((n) => `${n}@example.com`));
  expect(partsIn(await take())).toEqual([1, 2, 3]);
});

test("a repeated message or event does not double a lane", async () => {
  const { handler, begin, take } = await spreading();
  const { event, lanes } = await begin();
  for (const body of [...lanes, ...lanes, event]) await handler(viaSqs(body));
  const doubled = await take();
  expect(partsIn(doubled)).toEqual([2, 2, 3, 3]);

  for (const body of [...doubled, ...lanes]) await handler(viaSqs(body));

  expect(partsIn(await take())).toEqual([4, 5]);
});

test("a repeated event restarts a lane that has long stood still", async () => {
  const { handler, begin, take, drain, recipients } = await spreading();
  const { event, lanes } = await begin();
  for (const lane of lanes) await handler(viaSqs(lane));
  await take();
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 16 * 60_000 });
  onTestFinished(() => vi.useRealTimers());

  await drain([event]);

  expect(recipients()).toHaveLength(12);
});

test("if a part runs twice at once, the report still says that each email was sent", async () => {
  const { aws, handler, begin, drain } = await spreading();
  const { lanes } = await begin();
  const savesResult = ({ method, key }) => method === "PUT" && key.includes("/results/");
  // The second run finds the emails sent, and saves that first.
  aws.intercept = firstTimes(1, savesResult, async () => void (await handler(viaSqs(lanes[0]))));

  await drain(lanes);

  expect((await aws.json(REPORT)).records.map(({ email }) => email.status)).toEqual(Array(12).fill("sent"));
});

test("an event that is handed back does not join the run that is being removed", async () => {
  const { aws, handler, begin, take, drain, recipients, working } = await spreading();
  const { lanes } = await begin();
  const Key = (await working()).find((key) => key.endsWith("data/0"));
  await aws.s3.send(new DeleteObjectCommand({ Bucket: aws.bucket, Key }));
  const handsBack = ({ input }) => input?.MessageBody?.includes("inbox");
  aws.intercept = firstTimes(1, handsBack, async (forward) => {
    const reply = await forward();
    await handler(viaSqs(...(await take())));
    return reply;
  });

  await drain(lanes.sort());

  expect(recipients()).toHaveLength(12);
});

test("a split that prints PDFs spreads too", async () => {
  const { aws, begin, drain } = await spreading({ SPREAD_FROM: "2" });
  await aws.put("templates/letters/template.json", JSON.stringify({ split: "Person", pdf: true }));
  const { lanes } = await begin(crowd(2));
  expect([lanes.length, await drain(lanes)]).toEqual([2, []]);
  expect(await aws.text("output/letters/march/2.pdf")).toMatch(/^%PDF/);
});

test("a message that comes after the end changes nothing", async () => {
  const { aws, begin, drain, working } = await spreading();
  const { lanes } = await begin();
  await drain(lanes);
  aws.calls.length = 0;

  expect(await drain(lanes)).toEqual([]);

  expect(aws.calls.filter(({ method }) => method === "PUT")).toEqual([]);
  expect(await working()).toEqual([]);
});

test("a newer upload wins over the parts that are left of an older one", async () => {
  const { aws, begin, drain, recipients, working } = await spreading();
  const older = await begin(people(...persons(13, "Old"), person("Bob", "nonsense")));
  await drain((await begin(crowd(12, "New"))).lanes);
  const report = await aws.text(REPORT);

  await drain(older.lanes);

  expect(await aws.text(REPORT)).toBe(report);
  expect(await aws.keys("output/letters/march/")).toHaveLength(12);
  expect(await aws.text("output/letters/march/1.html")).toBe("<p>Dear New0</p>");
  expect(await aws.keys("errors/")).toEqual([]);
  expect(recipients()).toHaveLength(25);
  expect(await working()).toEqual([]);
});

test("a record that keeps meeting a fault holds up no other, and the report waits for it", async () => {
  const { aws, begin, drain, recipients } = await spreading();
  const { lanes } = await begin();
  aws.intercept = (call) => (storesDocument(call) && call.key.endsWith("/1.html") ? DENIED : undefined);

  const returned = await drain(lanes);
  expect(recipients()).toHaveLength(11);
  expect((await aws.get(REPORT)).Metadata).toMatchObject({ unfinished: "true" });

  aws.intercept = undefined;
  await drain(returned);
  expect((await aws.json(REPORT)).records).toHaveLength(12);
});

test.each([
  ["an outage", (call) => (storesDocument(call) ? DENIED : undefined)],
  [
    "a spent quota",
    (call, sent) => call.mail && sent > 0 && awsError(400, "Throttling", "Daily message quota exceeded."),
  ],
])("%s holds back one message for each lane", async (_, meddle) => {
  const { aws, begin, drain } = await spreading();
  const { lanes } = await begin();
  aws.intercept = (call) => meddle(call, aws.mail.length) || undefined;
  expect(await drain(lanes)).toEqual(lanes);
});

test("a split runs in one instance if the queue takes no message", async () => {
  const { aws, begin, recipients, working } = await spreading();
  aws.intercept = ({ service }) => (service === "sqs" ? DENIED : undefined);
  await begin();
  expect(recipients()).toHaveLength(12);
  expect(await working()).toEqual([]);
});

test("an event that could queue only some lanes comes again for the others", async () => {
  const { aws, handler, upload, drain } = await spreading();
  const event = await upload(KEY, crowd(12));
  aws.intercept = firstTimes(
    1,
    ({ input }) => input?.MessageBody?.includes('"part":1'),
    () => DENIED,
  );
  expect(failedMessages(await handler(viaSqs(event)))).toEqual(["m0"]);
  await drain();

  await drain([event]);

  expect((await aws.json(REPORT)).records.map(({ email }) => email.status)).toEqual(Array(12).fill("sent"));
});

test("if the manifest's split is edited meanwhile, the file is divided again", async () => {
  const { aws, handler, begin, drain, freshInstance, recipients, working } = await spreading();
  const { lanes } = await begin();
  await handler(viaSqs(lanes.sort()[0]));
  const manifest = { split: "Person[Name != 'P11']", email: { to: "[[Email]]" } };
  await aws.put("templates/letters/template.json", JSON.stringify(manifest));

  expect(await drain(lanes, await freshInstance())).toEqual([]);

  expect(await aws.json(REPORT)).toMatchObject({ total: 11, records: { length: 11 } });
  expect(recipients()).toHaveLength(11);
  expect(await working()).toEqual([]);
});

test("if the template is broken meanwhile, the file gets an error report", async () => {
  const { aws, begin, drain, freshInstance, working } = await spreading();
  const { lanes } = await begin();
  await aws.put("templates/letters/template.html", "[[Name");

  expect(await drain(lanes, await freshInstance())).toEqual([]);

  expect(await aws.json(ERRORS)).toMatchObject({ name: "TemplateError" });
  expect((await working()).filter((key) => /plans|parts/.test(key))).toEqual([]);
});

test.each([
  ["a part", /data\/3$/, 12],
  ["every working file", /\/parts\//, 0],
])("if %s is lost, the split starts again or ends as dead letters", async (_, lost, sent) => {
  const { aws, begin, drain, recipients, working } = await spreading();
  const { lanes } = await begin();
  for (const Key of (await working()).filter((key) => lost.test(key))) {
    await aws.s3.send(new DeleteObjectCommand({ Bucket: aws.bucket, Key }));
  }

  expect(await drain(lanes)).toEqual(sent > 0 ? [] : lanes);
  expect(recipients()).toHaveLength(sent);
});

test("every part has the moment at which the split began", async () => {
  const { aws, begin, drain } = await spreading();
  await aws.put("templates/letters/template.html", "[[current-dateTime()]]");
  const { lanes } = await begin();
  await new Promise((resolve) => setTimeout(resolve, 1_100));
  const later = Date.now();
  await drain(lanes);
  expect(Date.parse(await aws.text("output/letters/march/12.html"))).toBeLessThan(later - 1_000);
});

test("a list that all records see is read once by an instance, and no part holds a copy", async () => {
  const { aws, begin, drain, working } = await spreading();
  await aws.put("templates/letters/template.html", "[[../Prices/Price[@of = current()/Name]]]");
  const prices = Array.from({ length: 3000 }, (_, n) => `<Price of="P${n}">${n ** 3}</Price>`);
  const { lanes } = await begin(people(`<Prices>${prices.join("")}</Prices>`, ...persons(12)));
  const stored = await Promise.all((await working()).map(async (key) => (await aws.get(key)).ContentLength));
  expect(stored.filter((bytes) => bytes > 2_000)).toHaveLength(1);

  await drain(lanes);

  expect(aws.calls.filter(({ method, key }) => method === "GET" && key?.includes("/data/shared-"))).toHaveLength(1);
  expect(await aws.text("output/letters/march/12.html")).toBe("1331");
});

test("status shows how far a spread split has got", async () => {
  const { aws, handler, begin, drain } = await spreading();
  const status = async (...more) =>
    (await xmlMerge(["status", `s3://${aws.bucket}`, ...more], { env: aws.env })).stdout;
  const { lanes } = await begin();
  for (const lane of lanes) await handler(viaSqs(lane));

  expect(await status(KEY)).toContain("12: 4 done, 0 failed, 8 to do");
  expect(await status()).toContain(`${KEY}: 4 of 12 records`);
  expect(JSON.parse(await status("--json")).underWay).toMatchObject([{ source: KEY, records: { succeeded: 4 } }]);

  await drain();
  expect(await status()).not.toContain("Under way");
});
