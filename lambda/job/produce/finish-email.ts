import { posix } from "node:path";
import { TemplateError } from "../../errors.ts";
import type { Limits } from "../../limits.ts";
import type { Surroundings } from "../../mail/assets.ts";
import { composeEmail } from "../../mail/compose.ts";
import type { Attachment, Email } from "../../mail/email.ts";
import { settleRecipients } from "../../mail/recipients.ts";
import type { MailSettings } from "../../mail/settings.ts";
import type { Rendering } from "../../template/rendering.ts";
import { attachedExtension, type Body, type Document, textOf } from "../loading/body.ts";
import type { LoadedTemplate } from "../loading/load.ts";
import type { DraftAttachment, EmailDraft, EmbeddedFile } from "./draft.ts";
import { attachmentName } from "./file-names.ts";
import type { DataRecord } from "./open-data.ts";
import { fileOf } from "./surroundings.ts";

/** What one of the folder's templates made of the record. */
export interface RenderedBody {
  readonly body: Body;
  readonly document: Document;
  readonly surroundings: Surroundings;
}

export interface Materials {
  readonly template: LoadedTemplate;
  readonly record: DataRecord;
  /** The document, and the rendering that made it. */
  readonly stored: RenderedBody;
  readonly main: Rendering;
  render(body: Body, rendering: Rendering): Promise<RenderedBody>;
  /** Gives undefined if PDFs are turned off. */
  print(rendered: RenderedBody): Promise<Uint8Array | undefined>;
  readonly settings: MailSettings;
  readonly limits: Limits;
}

export interface FinishedEmail extends Email {
  /** The body as its template made it. */
  readonly message: Document;
  /** What was rendered for this email alone, before any inlining or printing. */
  readonly rendered: readonly RenderedBody[];
  /** The attachments that came from Base64 in the data. */
  readonly decoded: readonly Attachment[];
  /** The names of the PDFs that are left out, if PDFs are turned off. */
  readonly unprinted: readonly string[];
}

interface FileContent {
  readonly content: string | Uint8Array | undefined;
  readonly usualName: string;
  readonly contentType: string;
}

type Render = (body: Body) => Promise<RenderedBody>;

export async function finishEmail(draft: EmailDraft, materials: Materials): Promise<FinishedEmail> {
  const { template, stored, settings, limits } = materials;
  const heading = settleRecipients(draft.heading, settings, limits);
  const rendered = new Map<Body, RenderedBody>();
  const render: Render = async (body) => {
    if (body === template.body && draft.rendering === materials.main) return stored;
    const made = rendered.get(body) ?? (await materials.render(body, draft.rendering));
    rendered.set(body, made);
    return made;
  };

  const message = await render(draft.body?.body ?? template.body);
  // A document without tokens matches any file, which leaves the message to tell the wrong one.
  if (template.body.kind === "tokens" && draft.body) materials.main.requireMatch();
  const body = textOf(message.document);
  if (body === undefined) {
    const reason = `A .${message.document.extension} file cannot be an email's message.`;
    const remedy = 'Give the email an HTML or text "body", and attach this with { "use": "document" } or "template".';
    throw new TemplateError(`${reason} ${remedy}`, { file: fileOf({ ...template, body: message.body }) });
  }
  const text = draft.text && textOf((await render(draft.text.body)).document);
  const { attachments, ...about } = await attachAll(draft.attachments, render, materials);
  const isHtml = message.document.extension === "html";
  const content = { body, isHtml, text, attachments, fallbackSubject: template.name };
  const email = await composeEmail(heading, content, message.surroundings, limits);
  return { ...email, ...about, message: message.document, rendered: [...rendered.values()] };
}

async function attachAll(wanted: readonly DraftAttachment[], render: Render, materials: Materials) {
  const attachments: Attachment[] = [];
  const decoded: Attachment[] = [];
  const unprinted: string[] = [];
  const copies = new Map<string, number>();
  for (const source of wanted) {
    if (source.kind === "base64") {
      const { decodeFile } = await import("./base64-files.ts");
      const file = decodeFile(source, decoded.length + 1, materials.limits);
      decoded.push(file);
      attachments.push(file);
      continue;
    }
    const { content, usualName, contentType } = await contentOf(source, render, materials);
    const filename = attachmentName(source.name, usualName, source.extension);
    copies.set(filename.toLowerCase(), 1);
    if (content === undefined) unprinted.push(filename);
    else {
      attachments.push({
        filename,
        contentType,
        content: typeof content === "string" ? Buffer.from(content) : content,
      });
    }
  }
  // The data's files are named last, so that none takes a name that the manifest gives.
  const named = new Map(decoded.map((file) => [file, { ...file, filename: freeName(file.filename, copies) }]));
  return { attachments: attachments.map((file) => named.get(file) ?? file), decoded: [...named.values()], unprinted };
}

async function contentOf(
  source: Exclude<DraftAttachment, EmbeddedFile>,
  render: Render,
  { template: { name }, record, stored, print }: Materials,
): Promise<FileContent> {
  switch (source.kind) {
    case "file": {
      // Its table of types is slow to load, and only a file needs it.
      const { default: mime } = await import("mime");
      const usualName = posix.basename(source.path);
      return { content: source.content, usualName, contentType: mime.getType(usualName) ?? "application/octet-stream" };
    }
    case "pdf":
      return asPdf(await print(stored), name);
    case "document":
      return asFile(stored.document, name);
    case "data": {
      const { content, format } = record.asFile();
      return { content, usualName: `${name}.${format}`, contentType: `application/${format}` };
    }
    case "template": {
      const rendered = await render(source.template.body);
      const stem = posix.parse(source.template.path).name;
      return source.asPdf ? asPdf(await print(rendered), stem) : asFile(rendered.document, stem);
    }
  }
}

function asPdf(content: Uint8Array | undefined, stem: string): FileContent {
  return { content, usualName: `${stem}.pdf`, contentType: "application/pdf" };
}

function asFile(document: Document, stem: string): FileContent {
  return { ...document, usualName: `${stem}.${attachedExtension(document)}` };
}

/** Phones call every picture image.jpg, and saving all of them must not leave just one. `copies` counts each name. */
function freeName(wanted: string, copies: Map<string, number>): string {
  const copy = (copies.get(wanted.toLowerCase()) ?? 0) + 1;
  copies.set(wanted.toLowerCase(), copy);
  const { name, ext } = posix.parse(wanted);
  return copy === 1 ? wanted : freeName(`${name} (${copy})${ext}`, copies);
}
