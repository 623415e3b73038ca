import { posix } from "node:path";
import mime from "mime";
import { DataError } from "../../errors.ts";
import { type Limits, limitExceeded } from "../../limits.ts";
import type { Attachment } from "../../mail/email.ts";
import { quote } from "../../source.ts";
import type { EmbeddedFile } from "./draft.ts";
import { attachmentName, safeName } from "./file-names.ts";

/** What the data may call a file: documents and images. Not programs, archives, web pages or formats with macros. */
const ALLOWED_EXTENSIONS =
  "pdf docx xlsx pptx odt ods odp txt csv xml json ics png jpg jpeg gif webp tif tiff bmp heic".split(" ");

/** How the files start that can be told by that alone. */
const SIGNATURES = { ".pdf": "%PDF-", ".png": "\x89PNG", ".jpg": "\xff\xd8\xff", ".gif": "GIF8" };

/** `number` counts the email's files of this kind from 1, and names one that has no name of its own. */
export function decodeFile(file: EmbeddedFile, number: number, limits: Limits): Attachment {
  const content = decodeBase64(file, limits);
  const extension = file.extension ?? extensionFromData(file, content);
  return {
    filename: attachmentName(file.name, `attachment-${number}${extension}`, extension),
    contentType: mime.getType(extension) ?? "application/octet-stream",
    content,
  };
}

/** Node's decoder passes over whatever is not Base64, which would attach a damaged file without a word. */
function decodeBase64({ base64, at }: EmbeddedFile, limits: Limits): Buffer {
  const text = base64.replace(/^\s*data:[^,]{0,200};base64,|\s+/gi, "");
  if (text.length > limits.maxEmailBytes) {
    const size = `${(text.length / 1024 / 1024).toFixed(1)} MB`;
    throw limitExceeded(`This file alone takes ${size} of the email`, "maxEmailBytes", limits, at);
  }
  const refuse = (fault: string): DataError =>
    new DataError(
      `This attachment is not Base64: ${fault}. Check the path in "base64", and export the file again.`,
      at,
    );
  const padding = text.endsWith("==") ? 2 : Number(text.endsWith("="));
  const digits = text.slice(0, text.length - padding);
  const stray = /[^\w+/-]/u.exec(digits);
  if (stray) throw refuse(`it has ${quote(stray[0])} after ${stray.index} characters`);
  const content = Buffer.from(digits, "base64");
  const lastGroup = digits.slice(digits.length - (digits.length % 4));
  // Padding may be left out, but then the last group must be just what an encoder writes.
  const isWhole =
    padding > 0
      ? text.length % 4 === 0
      : Buffer.from(lastGroup, "base64").toString("base64url") === lastGroup.replace(/\+/g, "-").replace(/\//g, "_");
  if (!isWhole) throw refuse("it is cut short");
  if (content.length === 0) throw refuse("it is empty");
  return content;
}

function extensionFromData({ name, contentType, at }: EmbeddedFile, content: Buffer): string {
  const given = /\.[a-z\d]*[a-z][a-z\d]*$/i.exec(posix.extname(`_${safeName(name)}`))?.[0];
  if (given && ALLOWED_EXTENSIONS.includes(given.slice(1).toLowerCase())) return given;
  const declared = mime.getExtension(contentType);
  if (declared && ALLOWED_EXTENSIONS.includes(declared)) return `.${declared}`;
  const start = content.toString("latin1", 0, 8);
  const [recognised] = Object.entries(SIGNATURES).find(([, signature]) => start.startsWith(signature)) ?? [];
  if (!given && recognised) return recognised;
  const fault = given
    ? `The data names the attachment ${quote(name)}, but may not choose ${quote(given)}.`
    : `The attachment${name ? ` ${quote(name)}` : ""} has no extension, and its content does not tell.`;
  const remedy = `The data may give ${ALLOWED_EXTENSIONS.join(", ")}. For another, end "filename" with it.`;
  throw new DataError(`${fault} ${remedy}`, at);
}
