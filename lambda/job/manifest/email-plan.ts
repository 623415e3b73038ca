import { parseMailbox } from "../../mail/address.ts";
import type { Mailbox } from "../../mail/email.ts";
import { checkHeaderName } from "../../mail/headers.ts";
import { quote } from "../../source.ts";
import { type CompiledCondition, type CompiledText, compileCondition, compileText } from "../../template/fields.ts";
import type { Outline } from "../../template/outline.ts";
import { type AddressField, compileAddressField } from "./address-field.ts";
import { type AttachmentPlan, attachmentOutline, planAttachment } from "./attachment-plan.ts";
import {
  compileRegionalField,
  expressionOrigin,
  type FieldSource,
  faultAt,
  hasTokens,
  type RegionalField,
} from "./fields.ts";
import type { KeyPath } from "./issues.ts";
import type { NamedFiles, PartTemplate } from "./named-files.ts";
import type { EmailFields, Manifest } from "./schema.ts";

/** An email of a manifest or a job, compiled. It has a key only for what was written, so plans can be overlaid. */
export interface EmailPlan {
  if?: CompiledCondition & { readonly written: string };
  from?: Mailbox;
  fromName?: CompiledText;
  to?: AddressField;
  cc?: AddressField;
  bcc?: AddressField;
  replyTo?: AddressField;
  subject?: CompiledText;
  locale?: RegionalField;
  body?: PartTemplate;
  text?: PartTemplate;
  headers?: ReadonlyMap<string, CompiledText>;
  attachments?: readonly AttachmentPlan[];
}

export interface NamedEmailPlan extends EmailPlan {
  /** Undefined stands for the manifest's `email`. */
  readonly formerNames: readonly (string | undefined)[];
}

const ADDRESS_FIELDS = ["to", "cc", "bcc", "replyTo"] as const;
/** A name goes into SES's tags and file names, and all of them into a document's 2 KB of metadata. */
const EMAIL_NAME = /^[A-Za-z][\w-]{0,31}$/;
const MAX_NAMED_EMAILS = 16;

/** `email` first, and then the named ones. */
export function writtenEmails({ email, emails = {} }: Manifest): EmailFields[] {
  return [...(email ? [email] : []), ...Object.values(emails)];
}

export function attachesPdf({ attachments = [] }: EmailFields): boolean {
  return attachments.some((attachment) => attachment.use === "pdf" || attachment.as === "pdf");
}

export async function planNamedEmails(
  { email: unnamed, emails = {} }: Manifest,
  fields: FieldSource,
  files: NamedFiles,
): Promise<Map<string, NamedEmailPlan>> {
  const plans = new Map<string, NamedEmailPlan>();
  const taken = new Set([...(unnamed ? [undefined] : []), ...Object.keys(emails)]);
  for (const [name, email] of Object.entries(emails)) {
    const path = ["emails", name];
    if (!EMAIL_NAME.test(name)) {
      const rule = 'A name starts with a letter, and has at most 32 letters, digits, "-" and "_".';
      throw faultAt(fields, path, `${quote(name)} cannot be an email's name. ${rule}`);
    }
    if (plans.size === MAX_NAMED_EMAILS) {
      throw faultAt(
        fields,
        path,
        `A manifest can name ${MAX_NAMED_EMAILS} emails. For one to each person, use "split".`,
      );
    }
    if (email.to === undefined) throw faultAt(fields, path, `The email ${quote(name)} has no "to". Add it.`);
    const formerNames = [email.formerly ?? []]
      .flat()
      .map((written) => takeFormerName(written, taken, [...path, "formerly"], fields));
    plans.set(name, { ...(await planEmail(email, path, fields, files)), formerNames });
  }
  return plans;
}

/** Two emails with one name would share a receipt, and one of them would never be sent. */
function takeFormerName(
  written: string,
  taken: Set<string | undefined>,
  path: KeyPath,
  fields: FieldSource,
): string | undefined {
  const name = /^emails\.(.+)$/.exec(written)?.[1];
  if (name === undefined ? written !== "email" : !EMAIL_NAME.test(name)) {
    const example = `emails.${EMAIL_NAME.test(written) ? written : "<name>"}`;
    throw faultAt(fields, path, `${quote(written)} is no place for an email. Write "email", or "${example}".`);
  }
  if (taken.has(name)) {
    throw faultAt(fields, path, `${quote(written)} already stands for another email. Give that one a name of its own.`);
  }
  taken.add(name);
  return name;
}

export async function planEmail(
  email: EmailFields,
  path: KeyPath,
  fields: FieldSource,
  files: NamedFiles,
): Promise<EmailPlan> {
  const plan: EmailPlan = {};
  if (email.if !== undefined) {
    plan.if = { ...compileCondition(email.if, expressionOrigin(email.if, [...path, "if"], fields)), written: email.if };
  }
  if (email.from !== undefined) plan.from = readSender(email.from, [...path, "from"], fields);
  for (const name of ADDRESS_FIELDS) {
    const value = email[name];
    if (value !== undefined) plan[name] = compileAddressField(value, [...path, name], fields);
  }
  for (const name of ["fromName", "subject"] as const) {
    const value = email[name];
    if (value !== undefined) plan[name] = compileText(value, fields.originOf([...path, name]));
  }
  if (email.locale !== undefined) plan.locale = compileRegionalField("locale", email.locale, fields, path);
  if (email.headers) plan.headers = planHeaders(email.headers, [...path, "headers"], fields);
  if (email.body !== undefined) plan.body = await files.template(email.body, [...path, "body"]);
  if (email.text !== undefined) {
    if (!/\.(?:txt|xslt?)$/i.test(email.text)) {
      throw faultAt(fields, [...path, "text"], '"text" names the file of a text template, such as cover.txt.');
    }
    plan.text = await files.template(email.text, [...path, "text"]);
  }
  if (email.attachments) {
    plan.attachments = await Promise.all(
      email.attachments.map((item, index) => planAttachment(item, [...path, "attachments", index], fields, files)),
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

export function templatesOf({ body, text, attachments = [] }: EmailPlan): PartTemplate[] {
  const attached = attachments.flatMap(({ source }) => (source.kind === "template" ? source.template : []));
  return [body ?? [], text ?? [], attached].flat();
}

export function emailOutline(plan: EmailPlan): Outline {
  const { fromName, subject, locale, headers, attachments = [] } = plan;
  const all = [plan.if, fromName, ...addressFields(plan), subject, locale, ...(headers?.values() ?? [])];
  return [
    ...[...all, ...templatesOf(plan).map(({ body }) => body)].flatMap((field) => field?.outline ?? []),
    ...attachments.flatMap(attachmentOutline),
  ];
}

function readSender(written: string, path: KeyPath, fields: FieldSource): Mailbox {
  const refuse = (reason: string): Error => faultAt(fields, path, reason);
  if (hasTokens(compileText(written, fields.originOf(path)))) {
    throw refuse('"from" takes no tokens, so that data cannot choose the sender. Put them in "replyTo" or "fromName".');
  }
  if (written.trim() === "") throw refuse('"from" is empty. Remove it to use the setting MAIL_FROM.');
  return parseMailbox(written, refuse);
}

function planHeaders(
  headers: Readonly<Record<string, string>>,
  parent: KeyPath,
  fields: FieldSource,
): Map<string, CompiledText> {
  const planned = new Map<string, CompiledText>();
  for (const [name, value] of Object.entries(headers)) {
    const path = [...parent, name];
    const reason = checkHeaderName(name);
    if (reason) throw faultAt(fields, path, reason);
    planned.set(name, compileText(value, fields.originOf(path)));
  }
  return planned;
}
