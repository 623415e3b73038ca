// Runs the built Lambda bundle, with the real SDK clients, against S3 and SES servers on this machine.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import colours from "picocolors";
import PostalMime from "postal-mime";
import { diskTemplateFiles } from "../lambda/job/loading/disk.ts";
import { loadHandler, startLocalAws } from "../test/support/local-aws.ts";

const SAMPLE = "templates/survey-completed/samples/survey.xml";
const KEY = "inbox/survey-completed/survey.xml";
const SAVED_IN = ".demo";

function step(label: string, ...lines: string[]): void {
  console.log(`${colours.bold(label.padEnd(10))}${lines.join(`\n${" ".repeat(10)}`)}`);
}

/** Keeps a copy that outlives the servers, and gives its address. */
function save(name: string, content: string | Uint8Array): string {
  const path = resolve(SAVED_IN, name);
  writeFileSync(path, content);
  return `Open ${colours.cyan(pathToFileURL(path).href)}`;
}

rmSync(SAVED_IN, { recursive: true, force: true });
mkdirSync(SAVED_IN);
const aws = await startLocalAws();
try {
  step("Started", `local S3 and SES at ${aws.env.AWS_ENDPOINT_URL}`);
  for (const path of await diskTemplateFiles("templates").list("")) {
    await aws.put(`templates/${path}`, readFileSync(`templates/${path}`));
  }
  await aws.put(KEY, readFileSync(SAMPLE));
  step("Uploaded", `templates/ and s3://${aws.bucket}/${KEY}`);

  const handler = await loadHandler(aws.env);
  const s3 = { bucket: { name: aws.bucket }, object: { key: KEY } };
  const event = { Records: [{ eventSource: "aws:s3", eventName: "ObjectCreated:Put", s3 }] };
  const [result] = (await handler(event)).results;
  if (!result?.emails) throw new Error(`The job failed: ${await aws.text("errors/survey-completed/survey.json")}`);
  step("Ran", "dist/lambda/index.mjs on the upload's event");

  const { key, contentType, bytes } = result.output;
  step(
    "Stored",
    `s3://${aws.bucket}/${key} (${contentType}, ${bytes} bytes)`,
    save(basename(key), await aws.text(key)),
  );
  const emails = { survey: result.email, thanks: result.emails.thanks };
  for (const [name, email] of Object.entries(emails)) {
    const mail = aws.mail.find(({ messageId }) => messageId === email.messageId);
    if (!mail) throw new Error(`The email ${name} was not sent.`);
    const { subject } = await PostalMime.parse(mail.raw);
    step("Sent", `"${subject}" to ${mail.recipients.join(", ")}`, save(`${name}.eml`, mail.raw));
  }

  const [again] = (await handler(event)).results;
  step("Repeated", `the same event: ${again.email.status}, and SES still has ${aws.mail.length} emails`);
} finally {
  await aws.stop();
}
