import type { Body } from "../../lambda/job/loading/body.ts";
import type { LoadedTemplate } from "../../lambda/job/loading/load.ts";
import { type EmailPlan, templatesOf } from "../../lambda/job/manifest/email-plan.ts";

export function emailPlansOf({ email, emails }: LoadedTemplate): EmailPlan[] {
  return [...(email ? [email] : []), ...emails.values()];
}

/** The document's, and then those of the messages and attachments. */
export function bodiesOf(template: LoadedTemplate): Body[] {
  const ofEmails = emailPlansOf(template).flatMap(templatesOf);
  return [...new Set([template.body, ...ofEmails.map(({ body }) => body)])];
}
