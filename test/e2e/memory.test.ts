import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test, vi } from "vitest";
import { limitsFromEnvironment } from "../../lambda/limits.ts";
import { awsError } from "../support/local-aws.ts";
import { deploy, failedMessages, viaSqs } from "./deployment.ts";

const MB = 1024 * 1024;
const SMALL = { AWS_LAMBDA_FUNCTION_MEMORY_SIZE: "256" };
const SCHEMA = '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="List"/></schema>';

const filled = (piece, megabytes) => piece.repeat((megabytes * MB) / piece.length);
const list = (piece, megabytes) => `<List><Name>Ada</Name>${filled(piece, megabytes)}</List>`;

test.each([
  ["unzips to too much", "page/a.xml.gz", () => list(" ", 40)],
  ["is too long", "page/a.xml.gz", () => list(" ", 20)],
  ["has too many tags", "page/a.xml.gz", () => list("<a/>", 10)],
  ["has too many values", "page/a.json.gz", () => `[${filled("1,", 2)}1]`],
  ["is too much for a schema", "checked/a.xml.gz", () => list("<a/>", 4)],
  ["has too many records", "letters/a.xml.gz", () => list("<Person/>", 2)],
])("a file that %s for the memory is reported, and not tried again", async (_, path, content) => {
  const { aws, handler, upload } = await deploy(SMALL);
  await aws.put("templates/checked/template.html", "<p></p>");
  await aws.put("templates/checked/schema.xsd", SCHEMA);

  expect(failedMessages(await handler(viaSqs(await upload(`inbox/${path}`, gzipSync(content())))))).toEqual([]);

  expect(await aws.json(`errors/${path.split(".")[0]}.json`)).toMatchObject({
    name: "LimitExceeded",
    message: expect.stringMatching(/is 256 MB.*memorySize/),
  });
});

test.each([
  [4, SMALL],
  [10, { ...SMALL, MAX_MEMORY_BYTES: String(1024 * MB) }],
])("%i MB of tags fits with %j", async (megabytes, env) => {
  const { aws, drop } = await deploy(env);

  await drop("inbox/page/a.xml.gz", gzipSync(list("<a/>", megabytes)));

  expect(await aws.keys("output/")).toEqual(["output/page/a.html"]);
});

test("a small file that makes too large a document for the memory is reported too", async () => {
  const { aws, drop } = await deploy(SMALL);
  await aws.put("templates/square.html", '<p data-each="a">[[../Text]]</p>');

  await drop("inbox/square/a.xml", `<List><Text>${"x".repeat(10_000)}</Text>${"<a/>".repeat(5000)}</List>`);

  expect((await aws.json("errors/square/a.json")).message).toContain("The output is too large for the memory");
});

test("the construct's default memory lowers no limit", () => {
  const { maxMemoryBytes, ...others } = limitsFromEnvironment({ AWS_LAMBDA_FUNCTION_MEMORY_SIZE: "3008" });
  expect(limitsFromEnvironment({})).toMatchObject(others);
  const raised = { AWS_LAMBDA_FUNCTION_MEMORY_SIZE: "3008", MAX_OUTPUT_BYTES: String(400 * MB) };
  expect(limitsFromEnvironment(raised).maxOutputBytes).toBe(400 * MB);
});

/** The estimate takes each comma for a value, so it puts this at over 3008 MB. */
async function overestimated(env = {}) {
  const deployment = await deploy({ AWS_LAMBDA_FUNCTION_MEMORY_SIZE: "3008", ...env });
  const content = gzipSync(JSON.stringify({ Name: "Ada", Sheet: filled(",", 11) }));
  const event = viaSqs(await deployment.upload("inbox/page/a.json.gz", content));
  return { ...deployment, deliver: () => deployment.handler(event, { getRemainingTimeInMillis: () => 120_000 }) };
}

test("with the default memory, a file that is only estimated not to fit is run", async () => {
  const { aws, deliver } = await overestimated();

  await deliver();

  expect([await aws.keys("output/"), await aws.keys("receipts/")]).toEqual([["output/page/a.html"], []]);
});

test("unless the limit was set", async () => {
  const { aws, deliver } = await overestimated({ MAX_MEMORY_BYTES: String(3008 * MB) });

  await deliver();

  expect((await aws.json("errors/page/a.json")).name).toBe("LimitExceeded");
});

test("if that try never ends, the file is reported and not tried again", async () => {
  const { aws, deliver } = await overestimated();
  // As after a crash, nothing is stored or removed once the try has begun.
  aws.intercept = ({ method, key }) =>
    method === "DELETE" || (method === "PUT" && key.startsWith("output/")) ? awsError(403, "AccessDenied") : undefined;
  await deliver();
  aws.intercept = undefined;
  expect(failedMessages(await deliver()), "it could still be running").toEqual(["m0"]);
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 121_000 });
  onTestFinished(() => vi.useRealTimers());

  expect(failedMessages(await deliver())).toEqual([]);

  const [marker] = await aws.keys("receipts/progress/");
  const { name, message } = await aws.json("errors/page/a.json");
  expect([name, message]).toEqual(["LimitExceeded", expect.stringContaining(`delete ${marker}`)]);
  expect(await aws.keys("output/")).toEqual([]);
});
