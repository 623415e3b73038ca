import { DataError, InvalidJob, TemplateError } from "../../errors.ts";
import { oneLine, parseMailbox } from "../../mail/address.ts";
import type { Heading } from "../../mail/email.ts";
import { HEADER_URLS, holdsUrls } from "../../mail/headers.ts";
import { refuseSetting } from "../../mail/recipients.ts";
import type { MailSettings } from "../../mail/settings.ts";
import { renderUrls } from "../../template/fields.ts";
import type { Rendering } from "../../template/rendering.ts";
import { MANIFEST_FILE } from "../loading/files.ts";
import type { LoadedTemplate } from "../loading/load.ts";
import { type AttachmentPlan, type EmailPlan, overrideEmail, planEmail } from "../manifest/email-plan.ts";
import type { FieldSource } from "../manifest/fields.ts";
import { describePath, type KeyPath } from "../manifest/issues.ts";
import type { EmailFields } from "../manifest/schema.ts";

export interface SkippedEmail {
  /** Why there is no email. */
  readonly skipped: string;
}

/** An email's fields with the data filled in. */
export interface EmailDraft {
  readonly heading: Heading;
  readonly attachments: readonly (AttachmentPlan & { readonly name: string })[];
}

/** The manifest's email with the job's overrides on top. */
export async function planFor(
  template: LoadedTemplate,
  overrides: EmailFields | false | undefined,
): Promise<EmailPlan | SkippedEmail> {
  if (overrides === false) return { skipped: "The job asks for no email." };
  if (overrides === undefined) return template.email ?? { skipped: "Neither the manifest nor the job has an email." };
  const fields: FieldSource = {
    originOf: (path) => ({
      source: { file: describePath(path), text: textAt({ email: overrides }, path) },
      offset: 0,
      namespaces: template.body.namespaces,
    }),
    Fault: InvalidJob,
  };
  try {
    return overrideEmail(template.email ?? {}, await planEmail(overrides, fields, template.folder));
  } catch (error) {
    throw error instanceof TemplateError ? new InvalidJob(error.reason, error) : error;
  }
}

export function draftEmail(
  template: LoadedTemplate,
  plan: EmailPlan,
  rendering: Rendering,
  settings: MailSettings,
): EmailDraft | SkippedEmail {
  if (plan.if && !plan.if.test(rendering)) return { skipped: `The email's condition is false: ${plan.if.written}` };
  const from = plan.from ?? (settings.from && parseMailbox(settings.from, refuseSetting("MAIL_FROM")));
  if (!from) return { skipped: "There is no sender. Set MAIL_FROM (mailFrom in the stack) to send email." };
  const to = plan.to?.mailboxes(rendering) ?? [];
  if (to.length === 0) {
    const remedy = plan.to
      ? 'Add the address to the data, or give the email an "if" that skips it when there is none.'
      : 'Set "to" in the manifest or the job. A job that sets "cc" or "bcc" must set "to" as well.';
    throw new DataError(`The email has no recipient: "to" is empty. ${remedy}`, {
      file: template.folder.describe(MANIFEST_FILE),
    });
  }
  const heading = {
    from,
    to,
    cc: plan.cc?.mailboxes(rendering) ?? [],
    bcc: plan.bcc?.mailboxes(rendering) ?? [],
    replyTo: plan.replyTo?.mailboxes(rendering) ?? [],
    subject: oneLine(plan.subject?.renderIn(rendering) ?? ""),
    headers: fillHeaders(plan, rendering),
  };
  const attachments = (plan.attachments ?? []).map((attachment) => ({
    ...attachment,
    name: attachment.filename?.renderIn(rendering) ?? "",
  }));
  return { heading, attachments };
}

function fillHeaders({ headers = new Map() }: EmailPlan, rendering: Rendering): Record<string, string> {
  const filled = Array.from(headers, ([name, text]) => [
    name,
    oneLine(holdsUrls(name) ? renderUrls(text, HEADER_URLS, rendering) : text.renderIn(rendering)),
  ]);
  return Object.fromEntries(filled.filter(([, value]) => value !== ""));
}

function textAt(value: unknown, [key, ...rest]: KeyPath): string {
  if (typeof value !== "object" || value === null) return String(value);
  return key === undefined ? JSON.stringify(value) : textAt(Reflect.get(value, key), rest);
}
