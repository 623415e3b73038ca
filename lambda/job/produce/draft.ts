import { DataError, InvalidJob, TemplateError } from "../../errors.ts";
import type { Limits } from "../../limits.ts";
import { mailbox, oneLine, parseMailbox } from "../../mail/address.ts";
import type { Heading } from "../../mail/email.ts";
import { HEADER_URLS, holdsUrls } from "../../mail/headers.ts";
import { refuseSetting } from "../../mail/recipients.ts";
import type { MailSettings } from "../../mail/settings.ts";
import { type Position, positionOf } from "../../source.ts";
import { renderUrls } from "../../template/fields.ts";
import type { Rendering } from "../../template/rendering.ts";
import { isInData } from "../../xpath/documents.ts";
import { isNode, itemToScalar } from "../../xpath/items.ts";
import { MANIFEST_FILE } from "../loading/files.ts";
import type { LoadedTemplate } from "../loading/load.ts";
import type { AttachmentPlan, AttachmentSource } from "../manifest/attachment-plan.ts";
import { type EmailPlan, emailOutline, overrideEmail, planEmail } from "../manifest/email-plan.ts";
import type { FieldSource } from "../manifest/fields.ts";
import { describePath, type KeyPath } from "../manifest/issues.ts";
import { NamedFiles } from "../manifest/named-files.ts";
import type { EmailFields } from "../manifest/schema.ts";
import { writtenExtension } from "./file-names.ts";
import type { Renderings } from "./renderings.ts";

export interface SkippedEmail {
  /** Why there is no email. */
  readonly skipped: string;
}

interface FileName {
  /** As the manifest's `filename` gives it, not yet made safe. Empty for the usual one. */
  readonly name: string;
  /** Set if the manifest itself writes one. */
  readonly extension: string | undefined;
}

/** A file that the data holds. */
export interface EmbeddedFile extends FileName {
  readonly kind: "base64";
  readonly base64: string;
  /** As the data declares it, or blank. */
  readonly contentType: string;
  readonly at: Position;
}

export type DraftAttachment = (AttachmentSource & FileName) | EmbeddedFile;

/** An email's fields with the data filled in. Its templates wait until it is certain to be sent. */
export interface EmailDraft extends Pick<EmailPlan, "body" | "text"> {
  readonly heading: Heading;
  readonly attachments: readonly DraftAttachment[];
  /** The document's, unless the email has another locale. */
  readonly rendering: Rendering;
}

const NOT_WANTED = { skipped: "The job asks for no email." };

/** The records of a split share their job's overrides, which may name templates to compile. */
const overridden = new WeakMap<EmailFields, { readonly template: LoadedTemplate; readonly plan: EmailPlan }>();

/** The plans of a job's emails by name. That of the manifest's `email`, with the job's overrides on top, has none. */
export async function plansFor(
  template: LoadedTemplate,
  overrides: EmailFields | false | undefined,
  limits: Limits,
): Promise<Map<string | undefined, EmailPlan | SkippedEmail>> {
  const unnamed = overrides ? await withOverrides(template, overrides, limits) : template.email;
  const plans = new Map<string | undefined, EmailPlan | SkippedEmail>(unnamed && [[undefined, unnamed]]);
  for (const [name, plan] of template.emails) plans.set(name, plan);
  if (plans.size === 0) plans.set(undefined, { skipped: "Neither the manifest nor the job has an email." });
  if (overrides === false) for (const name of plans.keys()) plans.set(name, NOT_WANTED);
  return plans;
}

async function withOverrides(template: LoadedTemplate, overrides: EmailFields, limits: Limits): Promise<EmailPlan> {
  const known = overridden.get(overrides);
  if (known?.template === template) return known.plan;
  const { namespaces } = template.body;
  const fields: FieldSource = {
    originOf: (path) => ({
      source: { file: describePath(path), text: textAt({ email: overrides }, path) },
      offset: 0,
      namespaces,
    }),
    Fault: InvalidJob,
  };
  try {
    const files = new NamedFiles(template.folder, fields, namespaces, limits);
    const own = await planEmail(overrides, ["email"], fields, files);
    await template.resources.loadFor(emailOutline(own));
    const plan = overrideEmail(template.email ?? {}, own);
    overridden.set(overrides, { template, plan });
    return plan;
  } catch (error) {
    throw error instanceof TemplateError ? new InvalidJob(error.reason, error) : error;
  }
}

export function draftEmail(
  template: LoadedTemplate,
  plan: EmailPlan,
  renderings: Renderings,
  settings: MailSettings,
): EmailDraft | SkippedEmail {
  if (plan.if && !plan.if.test(renderings.main)) {
    return { skipped: `The email's condition is false: ${plan.if.written}` };
  }
  const sender = plan.from ?? (settings.from && parseMailbox(settings.from, refuseSetting("MAIL_FROM")));
  if (!sender) return { skipped: "There is no sender. Set MAIL_FROM (mailFrom in the stack) to send email." };
  const rendering = plan.locale ? renderings.inLocale(plan.locale) : renderings.main;
  const to = plan.to?.mailboxes(rendering) ?? [];
  if (to.length === 0) {
    const remedy = plan.to
      ? 'Add the address to the data, or give the email an "if" that skips it when there is none.'
      : 'Set "to" in the manifest or the job. A job that sets "cc" or "bcc" must set "to" as well.';
    throw new DataError(`The email has no recipient: "to" is empty. ${remedy}`, {
      file: template.folder.describe(MANIFEST_FILE),
    });
  }
  const fromName = oneLine(plan.fromName?.renderIn(rendering) ?? "");
  const heading = {
    from: fromName ? mailbox(fromName, sender.address, refuseSetting("MAIL_FROM")) : sender,
    to,
    cc: plan.cc?.mailboxes(rendering) ?? [],
    bcc: plan.bcc?.mailboxes(rendering) ?? [],
    replyTo: plan.replyTo?.mailboxes(rendering) ?? [],
    subject: oneLine(plan.subject?.renderIn(rendering) ?? ""),
    headers: fillHeaders(plan, rendering),
  };
  const attachments = (plan.attachments ?? []).flatMap((attachment) => draftAttachments(attachment, rendering));
  return { heading, attachments, rendering, body: plan.body, text: plan.text };
}

function draftAttachments(
  { source, if: condition, filename }: AttachmentPlan,
  rendering: Rendering,
): DraftAttachment[] {
  if (condition && !condition.test(rendering)) return [];
  const fileName = (): FileName => ({
    name: filename?.renderIn(rendering) ?? "",
    extension: writtenExtension(filename),
  });
  if (source.kind !== "base64") return [{ ...source, ...fileName() }];
  const { place } = source.read.parsed;
  const files = rendering.forEach(source.items(rendering.context()), ({ item, evaluation }): EmbeddedFile[] => {
    const base64 = String(itemToScalar(item, evaluation));
    if (/\S/.test(base64)) {
      const at = isNode(item) && isInData(item) ? evaluation.tree.position(item) : positionOf(place);
      const contentType = source.contentType?.renderIn(rendering) ?? "";
      return [{ kind: "base64", base64, contentType, at, ...fileName() }];
    }
    const advice = "If the data may leave it empty, select only the others, as in File[normalize-space()].";
    evaluation.settings.warn(
      "missing-value",
      place,
      () => `A file in the data is empty, and is not attached. ${advice}`,
    );
    return [];
  });
  return files.flat();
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
