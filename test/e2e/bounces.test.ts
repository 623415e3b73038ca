import { expect, test } from "vitest";
import { xmlMerge } from "../support/cli.ts";
import { captureLog, deploy, person, sesEvent } from "./deployment.ts";

async function mailed(env) {
  const { aws, handler } = await deploy(env);
  const { id } = await handler({ template: "note", data: { xml: person("Ada") } });
  const hear = (type, details = {}) => {
    const event = sesEvent(type, aws.mail[0]);
    return handler({ ...event, detail: { ...event.detail, ...details } });
  };
  const bounce = (bounceType, bounceSubType) =>
    hear("Bounce", { bounce: { bounceType, bounceSubType, bouncedRecipients: [{ emailAddress: "ada@example.com" }] } });
  return { aws, hear, bounce, receipt: () => aws.json(`receipts/${id}.json`) };
}

test.each([
  ["Permanent", "General", 1],
  ["Permanent", "Suppressed", 1],
  ["Permanent", "OnAccountSuppressionList", 0],
  ["Transient", "General", 0],
  ["Undetermined", "Undetermined", 0],
])("a bounce that is %s, %s is kept in the receipt, and counts %i", async (type, subType, count) => {
  const log = captureLog();
  const { bounce, receipt } = await mailed({ ...log.env, POWERTOOLS_METRICS_DISABLED: "false" });

  await bounce(type, subType);

  expect((await receipt()).bounce).toEqual({ type, subType });
  expect(log.lines().filter((line) => "EmailsBounced" in line)).toHaveLength(count);
});

test("a complaint counts, unless SES only passed over a suppressed address", async () => {
  const log = captureLog();
  const { hear } = await mailed({ ...log.env, POWERTOOLS_METRICS_DISABLED: "false" });
  const counted = () => log.lines().filter((line) => "EmailComplaints" in line).length;

  await hear("Complaint", { complaint: { complaintSubType: "OnAccountSuppressionList" } });
  expect(counted()).toBe(0);
  await hear("Complaint", { complaint: { complaintSubType: null } });
  expect(counted()).toBe(1);
});

test("status passes over an out-of-office reply, which hides no permanent bounce before or after it", async () => {
  const { aws, hear, bounce } = await mailed();
  const status = async () => (await xmlMerge(["status", `s3://${aws.bucket}`], { env: aws.env })).stdout;

  await hear("Delivery");
  await bounce("Transient", "General");
  expect(await status()).not.toContain("bounced");

  await bounce("Permanent", "NoEmail");
  await bounce("Transient", "General");
  expect(await status()).toContain("bounced (Permanent, NoEmail)");
});
