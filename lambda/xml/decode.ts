import { isAscii, isUtf8 } from "node:buffer";
import { gunzipSync } from "node:zlib";
import { DataError, type ErrorDetails, messageOf, type XmlMergeError } from "../errors.ts";
import { type Limits, limitExceeded } from "../limits.ts";
import { positionAt, quote } from "../source.ts";

export type Input = string | Uint8Array;

/** Reads a file by its path from the template's folder, such as `../_shared/a.html`. Undefined means absent. */
export type Load = (path: string) => Promise<Uint8Array | undefined>;

/** The error for a bad file: `DataError` for data, `TemplateError` for a template. */
export type FaultClass = new (reason: string, details?: ErrorDetails) => XmlMergeError;

/** Undoes gzip, whatever the file is called, and enforces the size limit. */
export function inflate(input: Input, file: string, limits: Limits): Input {
  const tooLarge = (): Error => limitExceeded("The data is too large", "maxDataBytes", limits, { file });
  if (Buffer.byteLength(input) > limits.maxDataBytes) throw tooLarge();
  if (typeof input === "string" || !isGzip(input)) return input;
  try {
    return gunzipSync(input, { maxOutputLength: limits.maxDataBytes, chunkSize: 256 * 1024 });
  } catch (error) {
    if (error instanceof RangeError) throw tooLarge();
    throw new DataError(`The gzip data is damaged or cut short (${messageOf(error)}). Upload it again.`, { file });
  }
}

/** Whether it passes `bytes` once gzip is undone. No more than that is unpacked. */
export function isLargerThan(input: Input, bytes: number): boolean {
  if (Buffer.byteLength(input) > bytes) return true;
  try {
    if (typeof input !== "string" && isGzip(input)) gunzipSync(input, { maxOutputLength: bytes });
    return false;
  } catch (error) {
    return error instanceof RangeError;
  }
}

function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** The text of an XML, HTML or JSON file, without its byte order mark. */
export function decodeText(input: Input, file: string, Fault: FaultClass = DataError): string {
  const text = typeof input === "string" ? checkString(input, file, Fault) : decodeBytes(input, file, Fault);
  // Tools that add a mark to a file that has one leave two.
  return text.charCodeAt(0) === 0xfeff ? text.replace(/^\ufeff+/, "") : text;
}

/** Like `decodeText`, but gives UTF-8: the very bytes of `input`, if that is what they are. */
export function toUtf8(input: Input, file: string, Fault: FaultClass = DataError): Buffer {
  if (typeof input !== "string") {
    let bytes = asBuffer(input);
    if (isReadAsUtf8(bytes)) {
      while (hasUtf8Mark(bytes)) bytes = bytes.subarray(3);
      return bytes;
    }
  }
  return Buffer.from(decodeText(input, file, Fault));
}

function asBuffer(input: Uint8Array): Buffer {
  return Buffer.isBuffer(input) ? input : Buffer.from(input.buffer, input.byteOffset, input.length);
}

function checkString(text: string, file: string, Fault: FaultClass): string {
  if (text.isWellFormed()) return text;
  throw new Fault(
    "This is half of a character (a lone surrogate). The text was probably cut inside an emoji: mend it at its source.",
    positionAt({ file, text }, text.search(/\p{Surrogate}/u)),
  );
}

function decodeBytes(input: Uint8Array, file: string, Fault: FaultClass): string {
  const bytes = asBuffer(input);
  if (isReadAsUtf8(bytes)) return bytes.toString(isAscii(bytes) ? "latin1" : "utf8");
  const encoding = markedEncoding(bytes) ?? declaredEncoding(bytes) ?? "utf-8";
  const decoder = decoderFor(encoding);
  if (!decoder) throw new Fault(`The encoding ${quote(encoding)} is not supported. Save the file as UTF-8.`, { file });
  try {
    return decodeAll(decoder, bytes);
  } catch {
    const text = decodeAll(new TextDecoder(encoding), bytes);
    throw new Fault(
      `These bytes are not valid ${encoding.toUpperCase()}. Save the file as UTF-8, or declare its real encoding, ` +
        'as in <?xml version="1.0" encoding="windows-1252"?> or <meta charset="windows-1252">.',
      positionAt({ file, text }, Math.max(0, text.indexOf("\ufffd"))),
    );
  }
}

/** ISO-2022-JP looks like ASCII but for this byte. */
const ESCAPE = 0x1b;

function isReadAsUtf8(bytes: Buffer): boolean {
  const marked = markedEncoding(bytes);
  if (marked) return marked === "utf-8" && isUtf8(bytes);
  if (isAscii(bytes) && !bytes.includes(ESCAPE)) return true;
  if (!isUtf8(bytes)) return false;
  const declared = declaredEncoding(bytes);
  return declared === undefined || isMislabelledUtf8(bytes, declared);
}

function hasUtf8Mark(bytes: Buffer): boolean {
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
}

/** What the first bytes prove, whatever the file says of itself. */
function markedEncoding(bytes: Buffer): string | undefined {
  if (hasUtf8Mark(bytes)) return "utf-8";
  const { 0: first, 1: second, 2: third, 3: fourth } = bytes;
  if ((first === 0 && second === 0) || (third === 0 && fourth === 0)) return bytes.some(Boolean) ? "UTF-32" : undefined;
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  return undefined;
}

function declaredEncoding(bytes: Buffer): string | undefined {
  const head = bytes.toString("latin1", 0, 4096);
  const declaration = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']+)/.exec(head);
  // In XML or JSON data, a <meta> belongs to some quoted page and says nothing of this file.
  const isPage =
    !declaration && /^(?:\s|<!--(?:(?!-->).)*-->|<\?[^>]*>)*<(?:!doctype html|html|head|meta)\b/is.test(head);
  const meta = isPage ? /<meta\s[^>]*?charset\s*=\s*["']?([\w:.-]+)/i.exec(head) : null;
  const label = (declaration ?? meta)?.[1];
  // A label that can be read as single bytes cannot be UTF-16 or UTF-32.
  return label === undefined || /^(?:utf|ucs|unicode$)/i.test(label) ? undefined : label;
}

/**
 * Programs often write UTF-8 under a fixed legacy label. Western text is never valid UTF-8 by chance; a few characters
 * of another script can be, so those labels take more evidence.
 */
function isMislabelledUtf8(bytes: Buffer, label: string): boolean {
  if (decoderFor(label)?.encoding === "windows-1252") return true;
  const continuationBytes = bytes.length - bytes.toString("utf8").length;
  return continuationBytes >= 8;
}

function decoderFor(label: string): TextDecoder | undefined {
  try {
    return new TextDecoder(label, { fatal: true });
  } catch {
    return undefined;
  }
}

// Without `stream`, Node 20 reads windows-1252 as Latin-1 and loses the euro sign and curly quotes.
function decodeAll(decoder: TextDecoder, bytes: Buffer): string {
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}
