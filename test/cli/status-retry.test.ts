import { cpSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { deploy, firstTimes, loseReply, notification, people, person, sesEvent, TEMPLATES } from "../e2e/deployment.ts";
import { xmlMerge } from "../support/cli.ts";
import { folderWith } from "../support/folder.ts";

const isSend = ({ mail }) => mail !== undefined;
const inBucket =
  (aws) =>
  (command, ...args) =>
    xmlMerge([command, `s3://${aws.bucket}`, ...args], { env: aws.env });

test("in a folder, status shows a failure and retry cures it once the template is there", async () => {
  const folder = folderWith({
    ...TEMPLATES,
    "inbox/late/a.xml": person("Ada"),
    "inbox/letters/b.xml": people(person("Bob"), person("Cy")),
  });
  await xmlMerge(["run", folder]);
  writeFileSync(join(folder, "inbox/letters/new.xml"), people(person("Di")));

  const [overview, split, missing] = await Promise.all([
    xmlMerge(["status", folder]),
    xmlMerge(["status", folder, join(folder, "inbox/letters/b.xml")]),
    xmlMerge(["status", folder, "inbox/late/other.xml"]),
  ]);
  expect(overview.stdout).toMatch(/Failed \(1\)\n {2}inbox\/late\/a.xml\n {4}TemplateNotFound/);
  expect(overview.stdout).toContain("2 emails sent, 1 failed file, 0 unknown outcomes, 1 waiting.");
  expect(split.stdout).toContain("2: 2 done, 0 failed, 0 to do");
  const [splitId] = /\w{32}/.exec(split.stdout);
  expect((await xmlMerge(["status", folder, splitId])).stdout).toContain("output/letters/b.report.json");
  expect(missing).toMatchObject({ status: 1, stderr: expect.stringContaining("knows nothing of") });

  cpSync(join(folder, "templates/note"), join(folder, "templates/late"), { recursive: true });
  expect(await xmlMerge(["retry", folder])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("1 email written to outbox/"),
  });

  expect(readdirSync(join(folder, "outbox"))).toHaveLength(3);
  const history = JSON.parse((await xmlMerge(["status", folder, "late/a.xml", "--json"])).stdout);
  expect(history).toMatchObject({ waiting: false, output: "output/late/a.html", emails: [{ status: "sent" }] });
  expect(history.failure).toBeUndefined();
});

test("in a bucket, an unknown outcome is listed, and is sent again only on the flag", async () => {
  const { aws, handler, drop, recipients } = await deploy();
  const cli = inBucket(aws);
  await drop("inbox/note/b.xml", person("Bob"));
  await handler(sesEvent("Bounce", aws.mail[0]));
  aws.intercept = firstTimes(1, isSend, () => "hang up");
  await drop("inbox/note/a.xml", person("Ada"));
  const { id } = await aws.json("errors/note/a.json");

  const [overview, job, refused, dryRun] = await Promise.all([
    cli("status", "--json"),
    cli("status", id),
    cli("retry"),
    cli("retry", "--resend-unknown", "--dry-run"),
  ]);
  expect(JSON.parse(overview.stdout)).toMatchObject({
    unknown: [{ id }],
    undelivered: [{ source: "inbox/note/b.xml" }],
  });
  expect(job.stdout).toContain("outcome unknown");
  expect(refused).toMatchObject({ status: 1, stderr: expect.stringContaining("--resend-unknown") });
  expect(dryRun.stdout).toContain("Would run inbox/note/a.xml");
  expect(await aws.json(`receipts/${id}.json`)).toMatchObject({ status: "unknown" });

  expect((await cli("retry", id, "--resend-unknown")).status).toBe(0);
  expect(aws.calls.at(-1)).toMatchObject({ method: "PUT", key: "inbox/note/a.xml" });
  await handler(notification("inbox/note/a.xml", { sequencer: "ff" }));

  expect(recipients()).toEqual(["ada@example.com", "bob@example.com"]);
  expect(await aws.keys("errors/")).toEqual([]);
});

test("retry --here runs a bucket's failed files itself", async () => {
  const { aws, drop, recipients } = await deploy();
  await drop("inbox/late/a.xml", person("Ada"));
  for (const name of ["template.html", "template.json"]) {
    await aws.put(`templates/late/${name}`, TEMPLATES[`templates/note/${name}`]);
  }

  expect((await inBucket(aws)("retry", "--here")).status).toBe(0);

  expect(recipients()).toEqual(["ada@example.com"]);
  expect(await aws.keys("errors/")).toEqual([]);
});

test("a direct job's unknown email is freed for its caller, and its data is not run as a dropped file", async () => {
  const { aws, handler } = await deploy();
  await aws.put("inbox/note/a.xml", person("Ada"));
  const job = { template: "note", data: { key: "inbox/note/a.xml" }, idempotencyKey: "order-1" };
  aws.intercept = firstTimes(1, isSend, loseReply);
  await expect(handler(job)).rejects.toMatchObject({ name: "EmailOutcomeUnknown" });

  const { stdout } = await inBucket(aws)("retry", "--resend-unknown");

  expect(stdout).toContain("Run or redrive that job");
  expect(stdout).not.toContain("Uploaded");
  expect((await handler(job)).email.status).toBe("sent");
});
