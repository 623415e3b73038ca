import { wholeDocument, type XmlData } from "./data.ts";
import { decodeText, type Input, inflate } from "./decode.ts";
import { parse, type ReadOptions } from "./parser.ts";
import { scan } from "./scanner.ts";

/** Unzips, decodes and parses a document. */
export function readXml(input: Input, options: ReadOptions): XmlData {
  const { file, limits, Fault } = options;
  // With line ends normalised first, nearly all text can stay a stretch of the source.
  const text = normaliseLineEnds(decodeText(inflate(input, file, limits), file, Fault));
  return wholeDocument(scan(text, options) ?? parse(text, options));
}

function normaliseLineEnds(text: string): string {
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}
