import { execFile } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { awsError } from "../support/local-aws.ts";
import { deploy, people, person, TEMPLATES, viaSqs } from "./deployment.ts";

const run = promisify(execFile);

/** The longest chain of calls in which each began only after the one before had been answered. */
async function roundTrips(aws, work) {
  let answered = 0;
  aws.intercept = async (_call, forward) => {
    const depth = answered + 1;
    // Long enough for calls that set out together to arrive together.
    const [reply] = await Promise.all([forward(), sleep(200)]);
    answered = Math.max(answered, depth);
    return reply;
  };
  await work();
  aws.intercept = undefined;
  return answered;
}

test.each([
  ["page", 2],
  ["note", 5],
  ["rows", 2],
  ["plain", 5],
  ["keyed", 5],
])("a warm job for %s makes %i round trips in sequence", async (template, trips) => {
  const { aws, handler, upload, drop } = await deploy();
  await aws.put("templates/rows/template.csv", "[[Name]],[[Email]]");
  await aws.put("templates/plain/template.txt", "Dear [[Name]]");
  await aws.put("templates/plain/template.json", TEMPLATES["templates/note/template.json"]);
  await aws.put("templates/keyed/template.txt", "Dear [[Name]]");
  const emails = { thanks: { to: "[[Email]]" }, team: { to: "team@example.com" } };
  await aws.put("templates/keyed/template.json", JSON.stringify({ key: "[[Name]]", emails }));
  await drop(`inbox/${template}/a.xml`, person("Ada"));
  const fresh = viaSqs(await upload(`inbox/${template}/b.xml`, person("Bob")));
  const replacement = await upload(`inbox/${template}/a.xml`, person("Cy"));
  const direct = { template, data: { key: `inbox/${template}/a.xml` }, idempotencyKey: "again" };

  for (const event of [fresh, replacement, direct]) expect(await roundTrips(aws, () => handler(event))).toBe(trips);
});

test("logs and metrics name each job, and hold no content or address", async () => {
  const { aws, upload } = await deploy();
  const event = viaSqs(
    await upload("inbox/note/ada@example.com.xml", person("Secret")),
    await upload("inbox/note/b.xml", "<Person>Secret</Persona>"),
    await upload("inbox/letters/c.xml", people(person("Secret"), person("Secret", "secret@@example.com"))),
  );
  const script = `const { handler } = await import("./dist/lambda/index.mjs");
    await handler(${JSON.stringify(event)}, { awsRequestId: "request-1" });`;

  const { stdout, stderr } = await run(process.execPath, ["--input-type=module", "-e", script], { env: aws.env });

  const output = stdout + stderr;
  const lines = output
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(output).not.toMatch(/secret|example\.com/i);
  for (const { tags } of aws.mail) {
    const done = { message: "Job done", jobId: tags["xml-merge-id"], email: "sent", requestId: "request-1" };
    expect(lines).toContainEqual(expect.objectContaining(done));
  }
  expect(lines).toContainEqual(
    expect.objectContaining({ errorName: "DataError", source: "inbox/note/b.xml", line: 1 }),
  );
  expect(lines.find((line) => line._aws)).toMatchObject({
    _aws: { CloudWatchMetrics: [{ Namespace: "XmlMerge", Dimensions: [["service"]] }] },
    DocumentsStored: 2,
    EmailsSent: 2,
    JobsFailed: 2,
  });
});

test("a receipt that cannot be updated is logged, with what it should have said", async () => {
  const { aws } = await deploy();
  aws.intercept = ({ key, body }) =>
    key?.startsWith("receipts/") && body.includes('"sent"') ? awsError(403, "AccessDenied") : undefined;
  const script = `const { handler } = await import("./dist/lambda/index.mjs");
    await handler(${JSON.stringify({ template: "note", data: { xml: person("Ada") } })});`;

  const { stderr } = await run(process.execPath, ["--input-type=module", "-e", script], { env: aws.env });

  expect(JSON.parse(stderr)).toMatchObject({
    message: "Receipt not updated",
    jobId: aws.mail[0].tags["xml-merge-id"],
    email: "sent",
    messageId: aws.mail[0].messageId,
    reason: expect.stringContaining("AccessDenied"),
  });
});

test("the demo stores and sends the sample survey", async () => {
  const { stdout } = await run(process.execPath, ["scripts/demo.ts"], { env: { NO_COLOR: "1" } });

  expect(stdout).toMatch(
    /Stored +s3:\/\/documents\/output\/survey-completed\/survey\.html.*\n +Open file:.*survey\.html/,
  );
  expect(stdout).toMatch(/Sent .* to audit@example\.com\n +Open file:.*survey\.eml/);
  expect(stdout).toMatch(/Sent .* to zoe\.okafor@example\.com\n +Open file:.*thanks\.eml/);
  expect(stdout).toContain("already-sent");
});
