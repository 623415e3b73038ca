import { TemplateError } from "../../errors.ts";
import { writtenEmails } from "../manifest/email-plan.ts";
import { likelyExtension } from "./body.ts";
import { MANIFEST_FILE } from "./files.ts";
import type { LoadedTemplate } from "./load.ts";

/**
 * Throws if the manifest asks of a Word document what it cannot give. A job finds that out when it gets there, after
 * storing the document; this tells `check` and the construct without any data.
 */
export function requireUsableWord({ manifest, bodyFile, folder }: LoadedTemplate): void {
  const isWord = (path: string): boolean => likelyExtension(path) === "docx";
  const fault = (reason: string): Error => new TemplateError(reason, { file: folder.describe(MANIFEST_FILE) });
  const emails = writtenEmails(manifest);
  if (emails.some(({ to, cc, bcc, body }) => (to ?? cc ?? bcc) !== undefined && isWord(body ?? bodyFile))) {
    throw fault(
      'A Word document cannot be an email\'s message. Give the email an HTML or text "body", such as "cover.txt", and attach the document with { "use": "document" } or "template".',
    );
  }
  const printsBody = emails.some(({ attachments = [] }) => attachments.some(({ use }) => use === "pdf"));
  if (isWord(bodyFile) && (manifest.pdf || printsBody)) {
    throw fault(
      'There is no PDF from Word: a PDF is printed from HTML. Remove "pdf", and attach { "use": "document" }.',
    );
  }
}
