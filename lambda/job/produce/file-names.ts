import { posix } from "node:path";
import { oneLine } from "../../mail/address.ts";
import type { CompiledText } from "../../template/fields.ts";

const MAX_NAME_LENGTH = 150;
/** File systems allow 255, and the extension is still to come. */
const MAX_STORED_NAME_BYTES = 200;

/** Without the characters that file systems refuse, or that would disguise the extension. */
export function safeName(name: string): string {
  return oneLine(name.toWellFormed())
    .replace(/[\\/:*?"<>|\p{Bidi_Control}]/gu, "_")
    .replace(/[. ]+$/, "");
}

/** The extension that the template itself writes at the end of a name. */
export function writtenExtension(filename: CompiledText | undefined): string | undefined {
  const lastPart = filename?.parts.at(-1);
  return typeof lastPart === "string" ? /\.\w+$/.exec(lastPart)?.[0] : undefined;
}

/** An attachment's name. It ends in `extension`, whatever the data put in `name`. */
export function attachmentName(name: string, usualName: string, extension = posix.extname(usualName)): string {
  const safe = safeName(name);
  const hasExtension = extension !== "" && safe.toLowerCase().endsWith(extension.toLowerCase());
  const stem = stemOf(hasExtension ? safe.slice(0, -extension.length) : safe);
  return stem.length === 0 ? usualName : stem.join("") + extension;
}

/** The name of a record's outputs, without their extensions. It may be empty. */
export function outputName(name: string): string {
  const stem = stemOf(safeName(name));
  while (Buffer.byteLength(stem.join("")) > MAX_STORED_NAME_BYTES) stem.pop();
  return stem.join("");
}

function stemOf(safe: string): string[] {
  return [...safe.replace(/^[. ]+/, "")].slice(0, MAX_NAME_LENGTH);
}
