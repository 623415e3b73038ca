import { posix } from "node:path";
import { digest } from "../../lambda/job/job-id.ts";
import type { Document } from "../../lambda/job/loading/body.ts";
import type { LoadedTemplate } from "../../lambda/job/loading/load.ts";
import type { EmailPlan } from "../../lambda/job/manifest/email-plan.ts";
import type { FinishedEmail } from "../../lambda/job/produce/finish-email.ts";
import type { Email, Mailbox } from "../../lambda/mail/email.ts";
import type { Inspected } from "./inspection.ts";

/** Something that a record gives, and the label that follows the sample's name in its expected file. */
export type LabelledDocument = readonly [label: string, document: Document];

/** For each email, a summary and what its own templates made. Nothing for one that could not be composed. */
export function emailOutputs(template: LoadedTemplate, { emails }: Inspected): LabelledDocument[] {
  return [...emails].flatMap(([name, email]): LabelledDocument[] => {
    const plan = name === undefined ? template.email : template.emails.get(name);
    if (!email || !plan || (template.emails.size === 0 && onlyMailsDocument(plan))) return [];
    const label = name === undefined ? ".email" : `.emails.${name}`;
    const content = "skipped" in email ? `No email. ${email.skipped}\n\n` : summarize(email, plan);
    const parts = ("skipped" in email ? [] : email.rendered).map(({ body, document }): LabelledDocument => {
      const [path = ""] = body.files.keys();
      const { dir, name: stem } = posix.parse(path.replace(/^\.\.\//, ""));
      return [`${label}.${posix.join(dir, stem).replaceAll("/", "-")}`, document];
    });
    return [[label, { content, contentType: "text/plain", extension: "txt" }], ...parts];
  });
}

/** The address fields that are not empty, by the names that a mail program gives them. */
export function addressLines({ from, to, cc, bcc, replyTo }: Email): { field: string; mailboxes: string[] }[] {
  return Object.entries({ From: [from], To: to, Cc: cc, Bcc: bcc, "Reply to": replyTo })
    .filter(([, mailboxes]) => mailboxes.length > 0)
    .map(([field, mailboxes]) => ({ field, mailboxes: mailboxes.map(describeMailbox) }));
}

/** The document's own expected file already covers such an email. */
function onlyMailsDocument({ body, text, locale, attachments = [] }: EmailPlan): boolean {
  return !body && !text && !locale && attachments.every(({ source }) => !["template", "base64"].includes(source.kind));
}

/** The default sender is left out, since it differs from one machine to the next. */
function summarize(email: FinishedEmail, plan: EmailPlan): string {
  const [from, ...recipients] = addressLines(email).map(({ field, mailboxes }) => `${field}: ${mailboxes.join(", ")}`);
  const files = email.attachments.filter(({ cid }) => cid === undefined);
  const lines = [
    ...(plan.from ? [from] : plan.fromName ? [`From: ${email.from.name}`] : []),
    ...recipients,
    `Subject: ${email.subject}`,
    ...Object.entries(email.headers).map(([name, value]) => `${name}: ${value}`),
    ...files.map(
      (file) => `Attached: ${file.filename}${email.decoded.includes(file) ? ` (${digest(file.content)})` : ""}`,
    ),
    ...email.unprinted.map((filename) => `Attached: ${filename}`),
  ];
  return `${lines.join("\n")}\n\n${email.text.trimEnd()}\n\n`;
}

function describeMailbox({ name, address }: Mailbox): string {
  return name ? `${name} <${address}>` : address;
}
