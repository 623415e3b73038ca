import { unescape as percentDecode } from "node:querystring";
import { digest } from "../job-id.ts";
import type { Metadata } from "../ports.ts";

/** S3 allows 2 KB of metadata, and an encoded key can be three times that. */
const MAX_SOURCE_LENGTH = 1_200;

/** One upload of a dropped file, and its place among the other uploads to that key. */
export interface Upload {
  readonly source: string;
  /** From the upload's event. */
  readonly sequencer?: string | undefined;
  /** When it was stored, in ISO 8601. Only good to the second, so it decides only where a sequencer is missing. */
  readonly uploaded?: string | undefined;
}

export function isOlder(upload: Upload, other: Omit<Upload, "source">): boolean {
  if (upload.sequencer && other.sequencer) return BigInt(`0x${upload.sequencer}`) < BigInt(`0x${other.sequencer}`);
  return upload.uploaded !== undefined && other.uploaded !== undefined && upload.uploaded < other.uploaded;
}

/** What an output records of the upload that it came from. */
export function uploadMetadata({ source, sequencer, uploaded }: Upload): Metadata {
  return { source: encodeSource(source), ...(sequencer && { sequencer }), ...(uploaded && { uploaded }) };
}

export function cameFrom(metadata: Metadata, source: string): boolean {
  return metadata.source === encodeSource(source);
}

export function recordedSource({ source }: Metadata): string | undefined {
  return source === undefined ? undefined : percentDecode(source);
}

function encodeSource(source: string): string {
  const encoded = encodeURI(source);
  return encoded.length <= MAX_SOURCE_LENGTH ? encoded : `${digest(source)}...${encoded.slice(-MAX_SOURCE_LENGTH)}`;
}
