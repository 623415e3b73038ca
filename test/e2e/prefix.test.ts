import { expect, test } from "vitest";
import { xmlMerge } from "../support/cli.ts";
import { folderWith } from "../support/folder.ts";
import {
  deploy,
  firstTimes,
  loseReply,
  objectCreated,
  people,
  person,
  sesEvent,
  TEMPLATES,
  viaSqs,
} from "./deployment.ts";
import { openQueue } from "./spread-queue.ts";

const PREFIX = "team/mail/";

/** A deployment under a prefix, in a bucket whose root holds another's templates. */
async function shared(env = {}) {
  const deployment = await deploy({ BUCKET_PREFIX: "team/mail", ...env });
  const { aws } = deployment;
  for (const [key, content] of Object.entries(TEMPLATES)) {
    await aws.put(PREFIX + key, content.replace("<p>", "<p>Ours: "));
  }
  const cli = (command, ...args) => xmlMerge([command, `s3://${aws.bucket}/${PREFIX}`, ...args], { env: aws.env });
  const strays = () =>
    aws.calls.filter((call) => call.service === "s3" && !(call.key ?? call.prefix).startsWith(PREFIX));
  return { ...deployment, cli, strays };
}

test("uploads, splits, failures and SES's events stay under the prefix, and results give whole keys", async () => {
  const { aws, handler, drop, upload, recipients, strays } = await shared();

  const { results } = await drop(`${PREFIX}inbox/note/a.xml`, person("Ada"));
  const split = await drop(`${PREFIX}inbox/letters/b.xml`, people(person("Bob"), person("Cy")));
  await handler(viaSqs(await upload(`${PREFIX}inbox/note/bad.xml`, "<Person>")));
  await handler(sesEvent("Delivery", aws.mail[0]));

  expect(results[0].output).toMatchObject({ bucket: aws.bucket, key: `${PREFIX}output/note/a.html` });
  expect(await aws.text(results[0].output.key)).toContain("Ours: Dear Ada");
  expect(split.results[0].report.key).toBe(`${PREFIX}output/letters/b.report.json`);
  expect(await aws.keys(`${PREFIX}errors/`)).toEqual([`${PREFIX}errors/note/bad.json`]);
  expect((await aws.json(`${PREFIX}receipts/${results[0].id}.json`)).events).toHaveProperty("delivered");
  expect(recipients()).toEqual(["ada@example.com", "bob@example.com", "cy@example.com"]);
  expect(strays()).toEqual([]);
});

test("a spread split stays under the prefix, where status follows it", async () => {
  const deployment = await shared({ SPREAD_FROM: "4", QUEUE_CONCURRENCY: "2", CONCURRENCY: "1" });
  const { aws, handler, upload, cli, strays } = deployment;
  const { drain } = await openQueue(deployment);
  const persons = ["Ada", "Bob", "Cy", "Di"].map((name) => person(name));
  const history = async () => JSON.parse((await cli("status", "letters/a.xml", "--json")).stdout);
  const output = `${PREFIX}output/letters/a.report.json`;

  await handler(viaSqs(await upload(`${PREFIX}inbox/letters/a.xml`, people(...persons, person("Ed", "nonsense")))));
  expect(await history()).toMatchObject({ output, records: { total: 5, succeeded: 0 } });
  expect(await drain()).toEqual([]);

  expect(await history()).toMatchObject({ output, records: { succeeded: 4, failed: 1 }, failure: { report: output } });
  expect(await aws.keys(`${PREFIX}receipts/progress/`)).toEqual([]);
  expect(strays()).toEqual([]);
});

test.each(["inbox/note/a.xml", "team/mail-old/inbox/note/a.xml"])("%s is another deployment's upload", async (key) => {
  const { aws, handler, drop } = await shared();

  expect(await drop(key, person("Ada"))).toEqual({ results: [] });
  expect(await handler(objectCreated(key))).toEqual({ results: [] });
  expect(aws.calls).toEqual([]);
});

test("a direct job and a batch name whole keys, inside the prefix or outside it", async () => {
  const { aws, handler } = await shared();
  await aws.put("exports/a.xml", person("Ada"));
  await aws.put(`${PREFIX}exports/a.xml`, person("Bob"));

  const outside = await handler({ template: "page", data: { key: "exports/a.xml" }, output: { key: "site/a.html" } });
  const Items = [{ Key: "exports/a.xml" }, { Key: `${PREFIX}exports/a.xml` }];
  const { results } = await handler({ BatchInput: { template: "page", bucket: aws.bucket }, Items });

  expect(outside.output.key).toBe("site/a.html");
  expect(await aws.text("site/a.html")).toBe("<p>Ours: Ada</p>");
  expect(await Promise.all(results.map(({ output }) => aws.text(output)))).toEqual([
    "<p>Ours: Ada</p>",
    "<p>Ours: Bob</p>",
  ]);
  await expect(handler({ template: "page", data: { key: `${PREFIX}receipts/a.json` } })).rejects.toThrow(
    `is in ${PREFIX}receipts/`,
  );
});

test("a deployment that moves under a prefix with its receipts mails nobody again", async () => {
  const before = await deploy();
  const [{ id }] = (await before.drop("inbox/note/a.xml", person("Ada"))).results;
  const { aws, drop } = await shared();
  await aws.put(`${PREFIX}receipts/${id}.json`, await before.aws.text(`receipts/${id}.json`));

  expect((await drop(`${PREFIX}inbox/note/a.xml`, person("Ada"))).results[0].email.status).toBe("already-sent");
});

test("status and retry work under the prefix, with keys that have it or not", async () => {
  const { aws, drop, cli, strays } = await shared();
  aws.intercept = firstTimes(1, ({ mail }) => mail, loseReply);
  await drop(`${PREFIX}inbox/note/a.xml`, person("Ada"));

  expect((await cli("status")).stdout).toContain("1 failed file, 1 unknown outcome, 0 waiting");
  for (const target of ["inbox/note/a.xml", `s3://${aws.bucket}/${PREFIX}inbox/note/a.xml`]) {
    expect(JSON.parse((await cli("status", target, "--json")).stdout).output).toBe(`${PREFIX}output/note/a.html`);
  }
  expect(await cli("retry", `${PREFIX}inbox/note/a.xml`, "--resend-unknown", "--here")).toMatchObject({ status: 0 });
  expect(aws.mail).toHaveLength(2);
  expect(strays()).toEqual([]);
});

test("publish fills and prunes the prefix's templates alone", async () => {
  const { aws, strays } = await shared();
  const folder = folderWith({ "hello.html": "<p>Hello</p>" });

  const target = `s3://${aws.bucket}/${PREFIX}templates/`;
  expect(await xmlMerge(["publish", folder, target, "--prune"], { env: aws.env })).toMatchObject({ status: 0 });

  expect(await aws.text(`${PREFIX}templates/hello.html`)).toBe("<p>Hello</p>");
  expect(await aws.keys(`${PREFIX}templates/note/`)).toEqual([]);
  expect(strays()).toEqual([]);
});

test.each(["/mail", "a//b", "a/../b", "mail*", "inbox/mail"])("%s is refused as a prefix", async (BUCKET_PREFIX) => {
  const { handler } = await deploy({ BUCKET_PREFIX });

  await expect(handler({})).rejects.toMatchObject({
    name: "InvalidJob",
    message: expect.stringContaining("cannot be a prefix"),
  });
});

test.each([
  [undefined, /^team\/mail\/output\/letters\/\w+\.report\.json$/],
  [{ key: "site/march" }, /^s3:\/\/documents\/site\/march.*\.report\.json$/],
])("status says where the report of a spread split will be, given the output %o", async (output, location) => {
  const deployment = await shared({ SPREAD_FROM: "2", QUEUE_CONCURRENCY: "2", CONCURRENCY: "1" });
  const { handler, cli } = deployment;
  await openQueue(deployment);
  await handler(
    viaSqs({ template: "letters", data: { xml: people(...["A", "B", "C"].map((name) => person(name))) }, output }),
  );

  const [split] = JSON.parse((await cli("status", "--json")).stdout).underWay;

  expect(split.output).toMatch(location);
  expect(JSON.parse((await cli("status", split.id, "--json")).stdout).output).toBe(split.output);
});
