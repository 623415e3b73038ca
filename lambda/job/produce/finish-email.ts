import { posix } from "node:path";
import mime from "mime";
import type { Limits } from "../../limits.ts";
import { oneLine } from "../../mail/address.ts";
import type { Surroundings } from "../../mail/assets.ts";
import { composeEmail } from "../../mail/compose.ts";
import type { Attachment, Email } from "../../mail/email.ts";
import { settleRecipients } from "../../mail/recipients.ts";
import type { MailSettings } from "../../mail/settings.ts";
import { type Document, textOf } from "../loading/body.ts";
import type { EmailDraft } from "./draft.ts";
import type { DataRecord } from "./open-data.ts";

export interface Materials {
  readonly templateName: string;
  readonly document: Document;
  readonly record: DataRecord;
  /** Gives undefined if PDFs are turned off. */
  readonly pdf: () => Promise<Uint8Array | undefined>;
  readonly surroundings: Surroundings;
  readonly settings: MailSettings;
  readonly limits: Limits;
}

type DraftAttachment = EmailDraft["attachments"][number];

const MAX_NAME_LENGTH = 150;

export async function finishEmail(draft: EmailDraft, materials: Materials): Promise<Email> {
  const { templateName, document, surroundings, settings, limits } = materials;
  const heading = settleRecipients(draft.heading, settings, limits);
  const attachments = await Promise.all(draft.attachments.map((attachment) => attach(attachment, materials)));
  const content = {
    body: textOf(document) ?? "",
    isHtml: document.extension === "html",
    attachments: attachments.filter((attachment) => attachment !== undefined),
    fallbackSubject: templateName,
  };
  return composeEmail(heading, content, surroundings, limits);
}

async function attach(attachment: DraftAttachment, materials: Materials): Promise<Attachment | undefined> {
  const { content, usualName } = await contentOf(attachment, materials);
  if (content === undefined) return undefined;
  return {
    filename: filenameOf(attachment, usualName),
    contentType: mime.getType(usualName) ?? "application/octet-stream",
    content: typeof content === "string" ? Buffer.from(content) : content,
  };
}

async function contentOf({ source }: DraftAttachment, { templateName, record, pdf }: Materials) {
  if (source === "pdf") return { content: await pdf(), usualName: `${templateName}.pdf` };
  if (source !== "data") return { content: source.content, usualName: posix.basename(source.path) };
  const { content, format } = record.asFile();
  return { content, usualName: `${templateName}.${format}` };
}

/** A name that is safe to save under. The template may choose its extension, but the data may not. */
function filenameOf({ name, filename }: DraftAttachment, usualName: string): string {
  const safe = oneLine(name)
    .replace(/[\\/:*?"<>|\p{Bidi_Control}]/gu, "_")
    .replace(/[. ]+$/, "");
  const lastPart = filename?.parts.at(-1);
  const written = typeof lastPart === "string" ? /\.\w+$/.exec(lastPart)?.[0] : undefined;
  const extension = written ?? posix.extname(usualName);
  const hasExtension = extension !== "" && safe.toLowerCase().endsWith(extension.toLowerCase());
  const stem = (hasExtension ? safe.slice(0, -extension.length) : safe).replace(/^[. ]+/, "");
  return stem === "" ? usualName : [...stem].slice(0, MAX_NAME_LENGTH).join("") + extension;
}
