import { readFileSync } from "node:fs";
import { PutObjectCommand } from "@aws-sdk/client-s3";
import { expect, test } from "vitest";
import { xmlMerge } from "../support/cli.ts";
import { awsError } from "../support/local-aws.ts";
import { deploy, people, person, sesEvent } from "./deployment.ts";
import { customer, customers, INVOICES, INVOICES_KEY } from "./nested-split.ts";
import { openQueue } from "./spread-queue.ts";

// What version 0.1 left in its bucket after the file `customers()`: all sent, Bob's outcome unknown, Bob's claim never
// settled, or stopped after Ann's two invoices.
const STORED = JSON.parse(readFileSync(new URL("stored-by-0.1/nested-split.json", import.meta.url), "utf8"));

const DOCUMENTS = ["<p>ann owes 5</p>", "<p>ann owes 5</p>", "<p>bob owes 7</p>", "<p>dan owes 9</p>"];

async function upgraded(state, env) {
  const deployment = await deploy(env);
  const { aws } = deployment;
  for (const [key, content] of Object.entries(INVOICES)) await aws.put(key, content);
  for (const [Key, { json, metadata }] of Object.entries(STORED[state] ?? {})) {
    await aws.s3.send(
      new PutObjectCommand({ Bucket: aws.bucket, Key, Body: JSON.stringify(json), Metadata: metadata }),
    );
  }
  for (const [index, document] of (state === "sent" ? DOCUMENTS : []).entries()) {
    await aws.put(`output/invoices/may/${index + 1}.html`, document);
  }
  return deployment;
}

const bobsId = (state) => Object.values(STORED[state]).find(({ json }) => json.status === state).json.id;
const isReceipt = ({ key }) => /^receipts\/\w+\.json/.test(key ?? "");

test("a file that version 0.1 mailed mails nobody, and then a correction mails one", async () => {
  const { aws, drop, recipients } = await upgraded("sent");

  expect((await drop(INVOICES_KEY, customers())).results[0].records).toMatchObject({ alreadySent: 4, failed: 0 });
  await drop(INVOICES_KEY, customers("daniel@example.com"));

  expect(recipients()).toEqual(["daniel@example.com"]);
  const { stdout } = await xmlMerge(["status", `s3://${aws.bucket}`, INVOICES_KEY, "--json"], { env: aws.env });
  expect(JSON.parse(stdout).emails).toHaveLength(4);
});

test.each([
  ["an address", customers("daniel@example.com"), "daniel@example.com"],
  ["a new first customer", customers().replace("<Run>", `<Run>${customer("al", [1])}`), "al@example.com"],
])("a correction (%s) to a file that only version 0.1 ran waits for that file", async (_, corrected, recipient) => {
  const { aws, drop, recipients } = await upgraded("sent");

  await drop(INVOICES_KEY, corrected);
  await drop(INVOICES_KEY, corrected);
  expect(recipients()).toEqual([]);
  expect(await aws.json("errors/invoices/may.json")).toMatchObject({
    name: "InvalidJob",
    message: expect.stringMatching(/unchanged.*delete output\/invoices\/may\.report\.json/),
  });

  await drop(INVOICES_KEY, customers());
  await drop(INVOICES_KEY, corrected);
  expect([recipients(), await aws.keys("errors/")]).toEqual([[recipient], []]);
});

test.each([
  ["other records", `<Run>${customer("ann", [6])}${customer("eve", [7])}</Run>`, ["ann", "eve"]],
  ["a corrected record", customers().replace(">7<", ">8<"), ["bob"]],
])("a file with %s, under a name that version 0.1 mailed, is not held back", async (_, file, names) => {
  const { drop, recipients } = await upgraded("sent");
  await drop(INVOICES_KEY, file);
  expect(recipients()).toEqual(names.map((name) => `${name}@example.com`));
});

test.each(["unknown", "sending"])("a receipt left %s holds its email back, until SES settles it", async (state) => {
  const { aws, handler, drop, recipients } = await upgraded(state);
  const id = bobsId(state);

  await drop(INVOICES_KEY, customers());
  await drop(INVOICES_KEY, customers("daniel@example.com"));

  expect(recipients()).toEqual(["daniel@example.com"]);
  expect(await aws.json("errors/invoices/may.json")).toMatchObject({ name: "EmailOutcomeUnknown", failed: 1, id });
  await handler(sesEvent("Delivery", { messageId: "m", tags: { "xml-merge-id": id } }));
  expect(await aws.keys("errors/")).toEqual([]);
});

test("an operator can resend an unknown email of version 0.1, once", async () => {
  const { aws, drop, recipients } = await upgraded("unknown");
  await drop(INVOICES_KEY, customers());

  await xmlMerge(["retry", `s3://${aws.bucket}`, INVOICES_KEY, "--resend-unknown", "--here"], { env: aws.env });
  await drop(INVOICES_KEY, customers());

  expect(recipients()).toEqual(["bob@example.com"]);
});

test("a split that version 0.1 left unfinished goes on from its place", async () => {
  const { aws, drop, recipients } = await upgraded("unfinished");

  expect((await drop(INVOICES_KEY, customers())).results[0].records).toMatchObject({ sent: 4 });
  expect(await aws.keys("output/invoices/may/")).toEqual(["output/invoices/may/3.html", "output/invoices/may/4.html"]);
  await drop(INVOICES_KEY, customers("daniel@example.com"));

  expect(recipients()).toEqual(["bob@example.com", "dan@example.com", "daniel@example.com"]);
});

test("spread, that split also goes on from its place, and its records keep their receipts", async () => {
  const deployment = await upgraded("unfinished", { SPREAD_FROM: "2" });
  const { aws, upload, drop, recipients } = deployment;

  await (await openQueue(deployment)).drain([await upload(INVOICES_KEY, customers())]);
  expect(aws.calls.filter(({ service }) => service === "sqs")).toHaveLength(4);
  expect(await aws.keys("output/invoices/may/")).toEqual(["output/invoices/may/3.html", "output/invoices/may/4.html"]);
  await drop(INVOICES_KEY, customers("daniel@example.com"));

  expect(recipients()).toEqual(["bob@example.com", "dan@example.com", "daniel@example.com"]);
});

test("nothing is sent while a former receipt cannot be read", async () => {
  const { aws, drop, recipients } = await upgraded("sent");
  aws.intercept = (call) => (isReceipt(call) && call.key in STORED.sent ? awsError(403, "AccessDenied") : undefined);

  await expect(drop(INVOICES_KEY, customers())).rejects.toMatchObject({ name: "TransientError" });
  expect(recipients()).toEqual([]);
});

test("adding the second customer does not mail the first again", async () => {
  const { drop, recipients } = await upgraded();
  await drop(INVOICES_KEY, `<Run>\n${customer("ann", [1])}\n</Run>`);
  await drop(INVOICES_KEY, `<Run>\n${customer("bob", [1])}\n<!-- Ann -->${customer("ann", [1])}\n</Run>`);
  expect(recipients()).toEqual(["ann@example.com", "bob@example.com"]);
});

test("a record whose id is unchanged reads one receipt", async () => {
  const { aws, drop } = await deploy();
  await aws.put(
    "templates/letters/template.json",
    JSON.stringify({ split: "People/Person", email: { to: "[[Email]]" } }),
  );
  await drop("inbox/letters/a.xml", `<Run>\n<Day/>\n${people(person("Ada"), person("Bob"))}\n</Run>`);
  expect(aws.calls.filter((call) => isReceipt(call) && call.method === "GET")).toHaveLength(2);
});
