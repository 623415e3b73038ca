import { wholeDocument, type XmlData } from "./data.ts";
import { type Input, inflate, toUtf8 } from "./decode.ts";
import { parse, type ReadOptions } from "./parser.ts";
import { scan } from "./scanner.ts";
import { Utf8Source } from "./utf8-source.ts";

const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;

/** Unzips, decodes and parses a document. The result may refer to the bytes of `input`, so those must not change. */
export function readXml(input: Input, options: ReadOptions): XmlData {
  const { file, limits, Fault } = options;
  // With line ends normalised first, nearly all text can stay a stretch of the source.
  const source = new Utf8Source(file, normaliseLineEnds(toUtf8(inflate(input, file, limits), file, Fault)));
  return wholeDocument(scan(source, options) ?? parse(source.text, options));
}

function normaliseLineEnds(bytes: Buffer): Buffer {
  if (!bytes.includes(CARRIAGE_RETURN)) return bytes;
  const normalised = Buffer.allocUnsafe(bytes.length);
  let length = 0;
  let previous = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at] ?? 0;
    if (byte === CARRIAGE_RETURN) normalised[length++] = LINE_FEED;
    else if (byte !== LINE_FEED || previous !== CARRIAGE_RETURN) normalised[length++] = byte;
    previous = byte;
  }
  return normalised.subarray(0, length);
}
