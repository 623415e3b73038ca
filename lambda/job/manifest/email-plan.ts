import { parseMailbox } from "../../mail/address.ts";
import type { Mailbox } from "../../mail/email.ts";
import { checkHeaderName } from "../../mail/headers.ts";
import { type CompiledCondition, type CompiledText, compileCondition, compileText } from "../../template/fields.ts";
import type { Outline } from "../../template/outline.ts";
import type { TemplateFolder } from "../loading/folder.ts";
import { type AddressField, compileAddressField } from "./address-field.ts";
import { expressionOrigin, type FieldSource, faultAt, hasTokens, readNamedFile } from "./fields.ts";
import type { KeyPath } from "./issues.ts";
import type { AttachmentFields, EmailFields } from "./schema.ts";

export interface AttachmentPlan {
  readonly source: "pdf" | "data" | { readonly path: string; readonly content: Uint8Array };
  readonly filename: CompiledText | undefined;
}

/** The `email` of a manifest or a job, compiled. It has a key only for what was written, so plans can be overlaid. */
export interface EmailPlan {
  if?: CompiledCondition & { readonly written: string };
  from?: Mailbox;
  to?: AddressField;
  cc?: AddressField;
  bcc?: AddressField;
  replyTo?: AddressField;
  subject?: CompiledText;
  headers?: ReadonlyMap<string, CompiledText>;
  attachments?: readonly AttachmentPlan[];
}

const ADDRESS_FIELDS = ["to", "cc", "bcc", "replyTo"] as const;

export async function planEmail(email: EmailFields, fields: FieldSource, folder: TemplateFolder): Promise<EmailPlan> {
  const plan: EmailPlan = {};
  if (email.if !== undefined) {
    plan.if = { ...compileCondition(email.if, expressionOrigin(email.if, ["email", "if"], fields)), written: email.if };
  }
  if (email.from !== undefined) plan.from = readSender(email.from, fields);
  for (const name of ADDRESS_FIELDS) {
    const value = email[name];
    if (value !== undefined) plan[name] = compileAddressField(value, ["email", name], fields);
  }
  if (email.subject !== undefined) plan.subject = compileText(email.subject, fields.originOf(["email", "subject"]));
  if (email.headers) plan.headers = planHeaders(email.headers, fields);
  if (email.attachments) {
    plan.attachments = await Promise.all(
      email.attachments.map((item, index) => planAttachment(item, ["email", "attachments", index], fields, folder)),
    );
  }
  return plan;
}

/** A job that names any recipient names them all: a test sent to oneself must not reach the manifest's Bcc. */
export function overrideEmail(base: EmailPlan, overrides: EmailPlan): EmailPlan {
  const { to, cc, bcc, ...withoutRecipients } = base;
  return { ...(overrides.to || overrides.cc || overrides.bcc ? withoutRecipients : base), ...overrides };
}

export function addressFields(plan: EmailPlan): AddressField[] {
  return ADDRESS_FIELDS.flatMap((name) => plan[name] ?? []);
}

export function emailOutline(plan: EmailPlan): Outline {
  const filenames = plan.attachments?.map(({ filename }) => filename) ?? [];
  const all = [plan.if, ...addressFields(plan), plan.subject, ...(plan.headers?.values() ?? []), ...filenames];
  return all.flatMap((field) => field?.outline ?? []);
}

function readSender(written: string, fields: FieldSource): Mailbox {
  const path = ["email", "from"];
  const refuse = (reason: string): Error => faultAt(fields, path, reason);
  if (hasTokens(compileText(written, fields.originOf(path)))) {
    throw refuse('"from" takes no tokens, so that data cannot choose the sender. Put them in "replyTo".');
  }
  if (written.trim() === "") throw refuse('"from" is empty. Remove it to use the setting MAIL_FROM.');
  return parseMailbox(written, refuse);
}

function planHeaders(headers: Readonly<Record<string, string>>, fields: FieldSource): Map<string, CompiledText> {
  const planned = new Map<string, CompiledText>();
  for (const [name, value] of Object.entries(headers)) {
    const path = ["email", "headers", name];
    const reason = checkHeaderName(name);
    if (reason) throw faultAt(fields, path, reason);
    planned.set(name, compileText(value, fields.originOf(path)));
  }
  return planned;
}

async function planAttachment(
  { use, file, filename: written }: AttachmentFields,
  path: KeyPath,
  fields: FieldSource,
  folder: TemplateFolder,
): Promise<AttachmentPlan> {
  const filename = written === undefined ? undefined : compileText(written, fields.originOf([...path, "filename"]));
  if (use && file === undefined) return { source: use, filename };
  if (use || file === undefined) throw faultAt(fields, path, 'An attachment needs exactly one of "use" and "file".');
  return { source: { path: file, content: await readNamedFile(file, [...path, "file"], fields, folder) }, filename };
}
