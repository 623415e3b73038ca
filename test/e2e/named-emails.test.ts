import { expect, test } from "vitest";
import { xmlMerge } from "../support/cli.ts";
import { awsError } from "../support/local-aws.ts";
import {
  captureLog,
  deploy,
  failedMessages,
  loseReply,
  objectCreated,
  people,
  person,
  sesEvent,
  viaSns,
  viaSqs,
} from "./deployment.ts";

const EMAILS = { team: { to: "team@example.com" }, thanks: { if: "Email", to: "[[Email]]" } };
const BOTH = ["ada@example.com", "team@example.com"];
const KEY = "inbox/survey/a.xml";
const JOB = { template: "survey", data: { xml: person("Ada") } };

async function deploySurvey(manifest = {}, env = {}) {
  const deployment = await deploy(env);
  const { aws } = deployment;
  await aws.put("templates/survey/template.html", "<p>[[Name]]</p>");
  await aws.put("templates/survey/template.json", JSON.stringify({ emails: EMAILS, ...manifest }));
  const command = (name, ...args) => xmlMerge([name, `s3://${aws.bucket}`, ...args], { env: aws.env });
  return { ...deployment, command };
}

const mailTo = (aws, address) => aws.mail.find(({ recipients }) => recipients.includes(address));

test("each named email has its own result, receipt and tag", async () => {
  const { aws, handler } = await deploySurvey();

  const { id, email, emails } = await handler(JOB);

  expect(email.status).toBe("skipped");
  const { messageId, tags } = mailTo(aws, "ada@example.com");
  expect(emails.thanks).toEqual({ status: "sent", messageId, id: tags["xml-merge-id"] });
  expect(tags["xml-merge-email"]).toBe("thanks");
  expect(await aws.json(`receipts/${emails.team.id}.json`)).toMatchObject({ status: "sent", email: "team", job: id });
  // A change to these would mail everybody again.
  expect([emails.team.id, emails.thanks.id]).toMatchInlineSnapshot(`
    [
      "58c575daf68b5a27f9869b87980e3806",
      "5a3f1c70487d3a6d338c5cc9e08c458f",
    ]
  `);
});

test("every trigger finds the same receipts", async () => {
  const { handler, upload, recipients } = await deploySurvey();
  const event = await upload(KEY, person("Ada"));
  const direct = { template: "survey", data: { key: KEY } };
  const batch = { BatchInput: { template: "survey" }, Items: [{ Key: KEY }] };

  for (const each of [event, objectCreated(KEY), viaSns(event), viaSqs(event), direct]) await handler(each);

  expect((await handler(batch)).results[0].emails).toEqual({ team: "already-sent", thanks: "already-sent" });
  expect(recipients()).toEqual(BOTH);
});

test("a job's overrides reach only `email`, and send no named email again", async () => {
  const { handler, recipients } = await deploySurvey({ email: { to: "audit@example.com" } });

  const silent = await handler({ ...JOB, email: false });
  expect([silent.email, ...Object.values(silent.emails)].map(({ status }) => status)).toEqual(Array(3).fill("skipped"));
  await expect(handler({ ...JOB, email: { to: "me at example" } })).rejects.toMatchObject({ name: "InvalidJob" });
  await handler({ ...JOB, email: { to: "me@example.com" } });

  expect(recipients()).toEqual(["ada@example.com", "me@example.com", "team@example.com"]);
});

test("an email that is refused stops no other, is named in the report, and goes alone afterwards", async () => {
  const { aws, drop, recipients, command } = await deploySurvey();
  aws.intercept = (call) =>
    call.mail?.recipients[0] === "team@example.com" ? awsError(400, "MessageRejected", "Not verified.") : undefined;

  await drop(KEY, person("Ada"));

  expect(recipients()).toEqual(["ada@example.com"]);
  expect(await aws.json("errors/survey/a.json")).toMatchObject({
    name: "EmailRejected",
    email: "team",
    message: expect.stringMatching(/^emails\.team: SES refused/),
    emails: [
      { name: "team", status: "failed" },
      { name: "thanks", status: "sent" },
    ],
  });
  expect((await command("status", KEY)).stdout).toMatch(/team: not sent yet.*thanks: sent.*emails\.team: SES refused/s);
  aws.intercept = undefined;
  await drop(KEY, person("Ada"));
  expect([recipients(), await aws.keys("errors/")]).toEqual([BOTH, []]);
});

test("a job is tried again while one email may yet go, though another has failed for good", async () => {
  const { aws, handler, upload, recipients } = await deploySurvey({
    emails: { thanks: EMAILS.thanks, team: EMAILS.team },
  });
  const event = viaSqs(await upload(KEY, person("Ada", "ada at example")));
  aws.intercept = ({ mail }) => mail && awsError(400, "Throttling", "Daily message quota exceeded.");

  expect(failedMessages(await handler(event))).toEqual(["m0"]);
  aws.intercept = undefined;
  expect(failedMessages(await handler(event))).toEqual([]);

  expect(recipients()).toEqual(["team@example.com"]);
  expect(await aws.json("errors/survey/a.json")).toMatchObject({ name: "DataError", email: "thanks" });
});

test("SES's event settles one unknown outcome, and the report stays until all are settled", async () => {
  const { aws, handler, drop, command } = await deploySurvey();
  aws.intercept = ({ mail }, forward) => mail && loseReply(forward);
  await drop(KEY, person("Ada"));
  expect((await command("status")).stdout).toMatch(
    /emails\.team: .*emails\.thanks: .*a\.xml, email thanks: outcome unknown/s,
  );

  await handler(sesEvent("Delivery", mailTo(aws, "team@example.com")));
  expect(await aws.keys("errors/")).toHaveLength(1);
  await handler(sesEvent("Delivery", mailTo(aws, "ada@example.com")));
  expect(await aws.keys("errors/")).toEqual([]);
});

test("retry frees only the email whose id it is given", async () => {
  const { aws, drop, recipients, command } = await deploySurvey({ email: { to: "audit@example.com" } });
  aws.intercept = ({ mail }, forward) => mail && loseReply(forward);
  await drop(KEY, person("Ada"));
  aws.intercept = undefined;
  const idOf = (address) => mailTo(aws, address).tags["xml-merge-id"];

  expect((await command("retry", "--dry-run")).stderr).toContain("3 emails of unknown outcome left alone");
  expect(JSON.parse((await command("status", idOf("audit@example.com"), "--json")).stdout).emails).toHaveLength(3);
  const { stdout } = await command("retry", idOf("audit@example.com"), idOf("team@example.com"), "--resend-unknown");
  await drop(KEY, person("Ada"));

  expect(stdout).toContain(`Freed email ${idOf("team@example.com")} (team)`);
  expect(recipients().map((address) => address.split("@")[0])).toEqual(["ada", "audit", "audit", "team", "team"]);
});

test("retry runs a file whose first failure is an unknown outcome, if another can be cured", async () => {
  const { aws, drop, command } = await deploySurvey();
  aws.intercept = ({ mail }, forward) => mail && loseReply(forward);
  await drop(KEY, person("Ada", "ada at example"));

  expect((await command("retry", "--dry-run")).stdout).toContain(`Would run ${KEY}`);
});

test("status finds the named emails of a direct job by its id", async () => {
  const { handler, command } = await deploySurvey();
  const { id } = await handler({ ...JOB, output: { key: "elsewhere/a.html" } });

  const { emails } = JSON.parse((await command("status", id, "--json")).stdout);

  expect(emails.map(({ email }) => email).sort()).toEqual(["team", "thanks"]);
});

test("a split counts each email, also those of a record that failed", async () => {
  const { aws, drop, command } = await deploySurvey({ split: "Person" });

  const [result] = (await drop(KEY, people(person("Ada"), person("Bo", "bo at example"), person("Cy", "")))).results;

  expect(result.records).toEqual({ total: 3, succeeded: 2, failed: 1, sent: 4, alreadySent: 0, skipped: 1 });
  expect(result.emails).toEqual({
    team: { sent: 3, alreadySent: 0, skipped: 0, failed: 0 },
    thanks: { sent: 1, alreadySent: 0, skipped: 1, failed: 1 },
  });
  expect((await aws.json(result.report.key)).records[0].emails.thanks.status).toBe("sent");
  expect((await command("status", KEY)).stdout).toMatch(/4 sent \(team: 3, thanks: 1\).*Record 2 .*emails\.thanks/s);
});

test("logs and metrics name each email, and count one that was sent by a job that failed", async () => {
  const log = captureLog();
  const { aws, handler, drop } = await deploySurvey({}, { ...log.env, POWERTOOLS_METRICS_DISABLED: "false" });

  await drop(KEY, person("Ada", "ada at example"));
  await handler(sesEvent("Bounce", aws.mail[0]));

  const logged = log.lines().filter(({ emailName }) => emailName);
  expect(logged.map(({ message, emailName }) => `${message} ${emailName}`)).toEqual([
    "Email done team",
    "Email failed thanks",
    "Job failed thanks",
    "Email event team",
  ]);
  for (const metric of ["EmailsSent", "EmailsBounced"]) {
    const lines = log.lines().filter((line) => metric in line);
    expect(lines).toMatchObject([{ [metric]: 1, template: "survey", email: "team" }]);
    expect(lines[0]._aws.CloudWatchMetrics[0].Dimensions).toEqual([["service"], ["service", "template", "email"]]);
  }
});
