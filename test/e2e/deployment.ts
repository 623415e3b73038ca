import { randomUUID } from "node:crypto";
import { onTestFinished, vi } from "vitest";
import { loadHandler, startLocalAws } from "../support/local-aws.ts";

const email = { to: "[[Email]]", subject: "Hello [[Name]]" };

/** `page` sends nothing, `note` mails one person, and `letters` mails each person in a list. */
export const TEMPLATES = {
  "templates/page.html": "<p>[[Name]]</p>",
  "templates/note/template.html": "<p>Dear [[Name]]</p>",
  "templates/note/template.json": JSON.stringify({ email }),
  "templates/letters/template.html": "<p>Dear [[Name]]</p>",
  "templates/letters/template.json": JSON.stringify({ split: "Person", email }),
};

export function person(name, address = `${name.toLowerCase()}@example.com`) {
  return `<Person><Name>${name}</Name><Email>${address}</Email></Person>`;
}

export function people(...persons) {
  return `<People>${persons.join("\n")}</People>`;
}

/** Local servers with the templates in place, and the built bundle's handler, for one test. */
export async function deploy(env = {}) {
  const aws = await startLocalAws();
  onTestFinished(() => aws.stop());
  await Promise.all(Object.entries(TEMPLATES).map(([key, content]) => aws.put(key, content)));
  const handler = await loadHandler({ ...aws.env, ...env });
  let uploads = 0;
  /** Stores a file and gives its S3 notification. */
  const upload = async (key, content) => {
    await aws.put(key, content);
    return notification(key, { size: content.length, sequencer: (++uploads + 14).toString(16) });
  };
  const drop = async (key, content) => handler(await upload(key, content));
  const recipients = () => aws.mail.flatMap((mail) => mail.recipients).sort();
  return { aws, handler, upload, drop, recipients };
}

export function notification(key, object = {}, eventName = "ObjectCreated:Put") {
  const encoded = encodeURIComponent(key).replaceAll("%2F", "/").replaceAll("%20", "+");
  const s3 = { bucket: { name: "documents" }, object: { key: encoded, ...object } };
  return { Records: [{ eventVersion: "2.6", eventSource: "aws:s3", eventName, s3 }] };
}

export function eventBridge(source, type, detail) {
  return { version: "0", id: randomUUID(), source, "detail-type": type, detail };
}

export function objectCreated(key, object = {}) {
  return eventBridge("aws.s3", "Object Created", { bucket: { name: "documents" }, object: { key, ...object } });
}

export function sesEvent(eventType, { messageId, tags }) {
  const mail = { messageId, tags: { "xml-merge-id": [tags["xml-merge-id"]] } };
  return eventBridge("aws.ses", `Email ${eventType}`, { eventType, mail });
}

export function viaSns(event) {
  return { Records: [{ EventSource: "aws:sns", Sns: { Type: "Notification", Message: JSON.stringify(event) } }] };
}

/** The messages are m0, m1 and so on. A string is taken as the body itself. */
export function viaSqs(...events) {
  const Records = events.map((event, index) => ({
    messageId: `m${index}`,
    receiptHandle: `handle-${index}`,
    eventSource: "aws:sqs",
    eventSourceARN: "arn:aws:sqs:us-east-1:000000000000:jobs",
    attributes: { ApproximateReceiveCount: "2" },
    body: typeof event === "string" ? event : JSON.stringify(event),
  }));
  return { Records };
}

export function failedMessages({ batchItemFailures }) {
  return batchItemFailures.map(({ itemIdentifier }) => itemIdentifier).sort();
}

/** An `intercept` that meddles with only the first few calls that match. */
export function firstTimes(count, matches, meddle) {
  let left = count;
  return (call, forward) => (matches(call) && left-- > 0 ? meddle(forward) : undefined);
}

export async function loseReply(forward) {
  await forward();
  return "hang up";
}

/** A Lambda context that has a minute left until `isLate` says otherwise. */
export function timeDropsTo(ms, isLate) {
  return { getRemainingTimeInMillis: () => (isLate() ? ms : 60_000) };
}

/** Collects the log of a handler that is deployed with `env`. */
export function captureLog() {
  const written = [];
  for (const stream of [process.stdout, process.stderr]) {
    const spy = vi.spyOn(stream, "write").mockImplementation((text) => written.push(String(text)) > 0);
    onTestFinished(() => spy.mockRestore());
  }
  const lines = () => written.filter((text) => text.startsWith("{")).map((text) => JSON.parse(text));
  return { env: { POWERTOOLS_LOG_LEVEL: "INFO" }, lines };
}
