import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { xmlMerge } from "../support/cli.ts";
import { awsError, loadHandler } from "../support/local-aws.ts";
import { deploy, loseReply, people, person, sesEvent } from "./deployment.ts";
import { openQueue } from "./spread-queue.ts";

// The receipts that version 0.1 wrote for Ada's note and for the letters to Bo and Cy, each dropped as a.xml.
const STORED = JSON.parse(readFileSync(new URL("stored-by-0.1/receipts.json", import.meta.url), "utf8"));
const email = { to: "[[Email]]" };
const team = { to: "team@example.com" };

/** `run` drops a file under a new version of its template's manifest. */
async function deployForEdits(template, stored = {}) {
  const { aws, upload, recipients } = await deploy();
  for (const [key, json] of Object.entries(stored)) await aws.put(key, JSON.stringify(json));
  const run = async (manifest, content, file = "a.xml") => {
    const split = template === "letters" ? "Person" : undefined;
    await aws.put(`templates/${template}/template.json`, JSON.stringify({ split, ...manifest }));
    const handler = await loadHandler(aws.env);
    return (await handler(await upload(`inbox/${template}/${file}`, content))).results[0];
  };
  const mailed = () => recipients().map((address) => address.split("@")[0]);
  const status = async (...args) =>
    JSON.parse((await xmlMerge(["status", `s3://${aws.bucket}`, ...args, "--json"], { env: aws.env })).stdout);
  return { aws, run, mailed, status };
}

test("a key that is changed to tell two records apart mails only the second, and removing it mails nobody", async () => {
  const { run, mailed, status } = await deployForEdits("letters");
  const file = people(person("Bo"), person("Cy"), person("Bo", "bo2@example.com"));
  const emails = { email, emails: { team } };

  await run({ key: "[[Name]]", ...emails }, file);
  await run({ key: "[[Name]]-[[Email]]", ...emails }, file);
  await run({ key: "[[Name]]-[[Email]]", ...emails }, file.replace(">", ' exported="09:05">'), "b.xml");
  await run(emails, file);

  expect(mailed()).toEqual(["bo2", "bo", "cy", "team", "team", "team"]);
  expect((await status()).sent).toBe(6);
});

test("a spread split mails nobody again under another key", async () => {
  const env = { SPREAD_FROM: "2" };
  const deployment = await deploy(env);
  const { aws, upload, recipients } = deployment;
  const queue = await openQueue(deployment);

  for (const key of ["[[Name]]", "[[Email]]"]) {
    await aws.put("templates/letters/template.json", JSON.stringify({ split: "Person", key, emails: { to: email } }));
    const event = await upload("inbox/letters/a.xml", people(person("Bo"), person("Cy")));
    await queue.drain([event], await loadHandler({ ...aws.env, ...env }));
  }

  expect((await aws.json("output/letters/a.report.json")).records).toMatchObject(
    Array(2).fill({ emails: { to: { status: "already-sent" } } }),
  );
  expect(recipients()).toEqual(["bo@example.com", "cy@example.com"]);
});

test("a file that too short a key held back is mailed once the key is put right", async () => {
  const { run, mailed } = await deployForEdits("note");
  const files = { "a.xml": person("Bo"), "b.xml": person("Bo", "bo2@example.com") };

  for (const key of ["[[Name]]", "[[Email]]"]) {
    for (const [file, content] of Object.entries(files)) await run({ key, email }, content, file);
  }

  expect(mailed()).toEqual(["bo2", "bo"]);
});

test("an unknown outcome stays one under another key, until SES settles it", async () => {
  const { aws, run } = await deployForEdits("note");
  aws.intercept = ({ mail }, forward) => mail && loseReply(forward);
  await run({ key: "[[Name]]", email }, person("Bo"));
  aws.intercept = undefined;

  await run({ key: "[[Email]]", email }, person("Bo"));
  expect(await aws.json("errors/note/a.json")).toMatchObject({ name: "EmailOutcomeUnknown" });
  await (await loadHandler(aws.env))(sesEvent("Delivery", aws.mail[0]));

  expect([aws.mail.length, await aws.keys("errors/")]).toEqual([1, []]);
});

test("an email that was refused under one key goes once, whichever keys follow", async () => {
  const { aws, run, mailed } = await deployForEdits("note");
  aws.intercept = ({ mail }) => mail && awsError(400, "MessageRejected", "Not verified.");
  for (const key of [undefined, "[[Name]]"]) await run({ key, email }, person("Bo"));
  aws.intercept = undefined;

  for (const key of ["[[Email]]", "[[Name]]", undefined, "n-[[Name]]"]) await run({ key, email }, person("Bo"));

  expect([mailed(), await aws.keys("errors/")]).toEqual([["bo"], []]);
});

test("what version 0.1 mailed is held back when `email` moves into `emails`, until one says that it was that", async () => {
  const { aws, run, mailed, status } = await deployForEdits("letters", STORED);
  const file = people(person("Bo"), person("Cy"), person("Di"));

  await run({ emails: { letter: email, team } }, file);
  expect(mailed()).toEqual(["di", "team"]);
  expect(await aws.json("errors/letters/a.json")).toMatchObject({
    name: "TemplateError",
    failed: 2,
    message: expect.stringContaining('"formerly": "email"'),
  });

  await run({ key: "[[Name]]", emails: { letter: { ...email, formerly: "email" }, team } }, file);
  expect([mailed(), await aws.keys("errors/")]).toEqual([["di", "team", "team", "team"], []]);
  expect((await status("inbox/letters/a.xml")).emails).toHaveLength(6);
});

test("an `email` that is turned off holds no named one back", async () => {
  const { run, mailed } = await deployForEdits("note", STORED);

  await run({ email: { if: "false()" }, emails: { team } }, person("Ada"));

  expect(mailed()).toEqual(["team"]);
});

test("an email that is moved and then renamed keeps its one receipt", async () => {
  const { run, mailed, status } = await deployForEdits("note");
  const key = "[[Name]]";

  await run({ key, email }, person("Bo"));
  await run({ key, emails: { note: { ...email, formerly: "email" } } }, person("Cy"), "b.xml");
  const renamed = { key, emails: { thanks: { ...email, formerly: ["emails.note", "email"] } } };
  for (const name of ["Bo", "Cy"]) await run(renamed, person(name), `${name}.xml`);

  expect(mailed()).toEqual(["bo", "cy"]);
  expect((await status("inbox/note/Bo.xml")).emails).toHaveLength(1);
});

test.each([
  [{ emails: { a: { ...team, formerly: "note" } } }, 'Write "email", or "emails.note"'],
  [{ email, emails: { a: { ...team, formerly: "email" } } }, '"email" already stands for another email'],
  [{ emails: { a: { ...team, formerly: "emails.b" }, b: team } }, '"emails.b" already stands for another email'],
  [{ emails: { a: { ...team, formerly: "email" }, b: { ...team, formerly: "email" } } }, "already stands for"],
])("`formerly` cannot give two emails one receipt: %j", async (manifest, message) => {
  const { aws, run } = await deployForEdits("note");

  await run(manifest, person("Bo"));

  expect(await aws.json("errors/note/a.json")).toMatchObject({ message: expect.stringContaining(message), line: 1 });
});
