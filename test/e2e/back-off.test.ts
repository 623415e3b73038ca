import { expect, test } from "vitest";
import { DELIVERIES } from "../../lambda/events/back-off.ts";
import { awsError } from "../support/local-aws.ts";
import { deploy, failedMessages, person, viaSqs } from "./deployment.ts";

const job = { template: "note", data: { xml: person("Ada") } };
const waitsAsked = (aws) => aws.calls.flatMap(({ input }) => input?.VisibilityTimeout ?? []);
const denyOutput = ({ key }) => (key?.startsWith("output/") ? awsError(403, "AccessDenied") : undefined);

function delivery(count, event = job) {
  const batch = viaSqs(event);
  batch.Records[0].attributes.ApproximateReceiveCount = String(count);
  return batch;
}

test.each([30, 120, 300, 900])(
  "with a timeout of %i s, a message is soon back, and outlasts as long an outage as the queue's own waits would",
  async (timeout) => {
    const { aws, handler } = await deploy();
    aws.intercept = denyOutput;
    const context = { getRemainingTimeInMillis: () => timeout * 1000 };

    for (let count = 1; count < DELIVERIES; count++) {
      expect(failedMessages(await handler(delivery(count), context))).toEqual(["m0"]);
    }

    const waits = waitsAsked(aws);
    expect(waits).toHaveLength(DELIVERIES - 1);
    expect(waits[0]).toBeLessThanOrEqual(120);
    expect(waits).toEqual(waits.toSorted((a, b) => a - b));
    expect(waits.reduce((a, b) => a + b)).toBeGreaterThan(DELIVERIES * 6 * timeout);
    expect(waits.at(-1)).toBeLessThan(12 * 3600 - timeout);
  },
);

test("a throttled email is back within two minutes", async () => {
  const { aws, handler } = await deploy();
  aws.intercept = ({ mail }) => mail && awsError(400, "Throttling", "Maximum sending rate exceeded.");

  await handler(delivery(1));

  expect(waitsAsked(aws)).toEqual([expect.toSatisfy((seconds) => seconds >= 60 && seconds <= 120)]);
});

test("a message of several files waits once, for as long as the slowest fault needs", async () => {
  const { aws, handler, upload } = await deploy();
  const events = [await upload("inbox/note/a.xml", person("Ada")), await upload("inbox/page/b.xml", person("Bob"))];
  const spent = awsError(400, "Throttling", "Daily message quota exceeded.");
  aws.intercept = (call) => (call.mail ? spent : call.key?.includes("/page/") ? denyOutput(call) : undefined);

  await handler(delivery(1, { Records: events.flatMap(({ Records }) => Records) }));

  expect(waitsAsked(aws)).toEqual([3 * 3600]);
});

test("a job that fails for good is not hurried back", async () => {
  const { aws, handler } = await deploy();

  expect(failedMessages(await handler(delivery(1, { ...job, template: "absent" })))).toEqual(["m0"]);
  expect(waitsAsked(aws)).toEqual([]);
});
