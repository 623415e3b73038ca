import { decodeHTML } from "entities/decode";
import MailComposer from "nodemailer/lib/mail-composer";
import { encodeWord } from "nodemailer/lib/mime-funcs";
import { DataError } from "../errors.ts";
import { type Limits, limitExceeded } from "../limits.ts";
import { oneLine } from "./address.ts";
import type { Surroundings } from "./assets.ts";
import type { Attachment, Email, Heading } from "./email.ts";
import { emailBody } from "./html-part.ts";
import { everyone } from "./recipients.ts";

export interface EmailContent {
  readonly body: string;
  readonly isHtml: boolean;
  /** In place of the text that `body` gives. */
  readonly text?: string | undefined;
  readonly attachments: readonly Attachment[];
  /** For an email that has neither a subject nor a title. */
  readonly fallbackSubject: string;
}

type Parts = Pick<Email, "html" | "text" | "attachments">;

/** Gmail cuts a message off at about 102 KB of HTML, and transport adds a little. */
const CLIP_WARNING_BYTES = 95 * 1024;
/** RFC 5322 allows 998 characters on a line. */
const OVERLONG_LINE = /^[^\r\n]{999}/m;

export async function composeEmail(
  heading: Heading,
  content: EmailContent,
  surroundings: Surroundings,
  limits: Limits,
): Promise<Email> {
  const { body, isHtml, attachments } = content;
  // Saves working on a message that can only grow.
  requireSize(
    attachments.reduce((sum, { content }) => sum + content.length, Buffer.byteLength(body)),
    limits,
  );
  const derived = isHtml ? await htmlParts(content, surroundings) : { html: undefined, text: body, attachments };
  const parts = { ...derived, text: content.text ?? derived.text };
  const subject = heading.subject || (isHtml && titleOf(body)) || content.fallbackSubject;
  const raw = await writeMime({ ...heading, subject }, parts);
  requireSize(raw.length, limits);
  requireShortHeaderLines(raw);
  return {
    ...heading,
    ...parts,
    subject,
    raw,
    envelope: { from: heading.from.address, recipients: everyone(heading) },
  };
}

async function htmlParts({ body, attachments }: EmailContent, surroundings: Surroundings): Promise<Parts> {
  const { html, text, images } = await emailBody(body, surroundings);
  const bytes = Buffer.byteLength(html);
  if (bytes >= CLIP_WARNING_BYTES) {
    surroundings.warn(
      "gmail-clip",
      `The email's HTML is ${Math.round(bytes / 1024)} KB, and Gmail clips messages at about 102 KB. ` +
        'Give the email a short "body", and attach the detail with { "use": "document" } or { "use": "pdf" }.',
    );
  }
  return { html, text, attachments: [...images, ...attachments] };
}

function titleOf(html: string): string {
  return oneLine(decodeHTML(/<title\b[^<>]*>([^<]*)/i.exec(html)?.[1] ?? ""));
}

// Bcc is not given to the composer at all: those recipients belong in the envelope alone.
function writeMime({ from, to, cc, replyTo, subject, headers }: Heading, parts: Parts): Promise<Buffer> {
  const composer = new MailComposer({
    from,
    to: [...to],
    cc: [...cc],
    replyTo: [...replyTo],
    subject: protectSubject(subject),
    headers: { ...headers },
    html: parts.html,
    text: parts.text,
    attachments: parts.attachments.map((part) => ({ ...part, content: Buffer.from(part.content) })),
    newline: "win",
    disableFileAccess: true,
    disableUrlAccess: true,
  });
  return composer.compile().build();
}

/** The composer passes on what looks already encoded, and cannot fold a long word. Encoding it all mends both. */
function protectSubject(subject: string): string {
  return /=\?|\S{76}/.test(subject) ? encodeWord(subject, "B", 52) : subject;
}

function requireSize(bytes: number, limits: Limits): void {
  if (bytes <= limits.maxEmailBytes) return;
  const size = `${(bytes / 1024 / 1024).toFixed(1)} MB`;
  throw limitExceeded(`With its attachments, the email takes at least ${size}`, "maxEmailBytes", limits);
}

function requireShortHeaderLines(raw: Buffer): void {
  const head = raw.toString("latin1", 0, raw.indexOf("\r\n\r\n"));
  const overlong = head.split(/\r\n(?!\s)/).find((header) => OVERLONG_LINE.test(header));
  if (overlong === undefined) return;
  const name = overlong.slice(0, overlong.indexOf(":"));
  throw new DataError(`The email's ${name} header has a word too long for a line of 998 characters. Shorten it.`);
}
