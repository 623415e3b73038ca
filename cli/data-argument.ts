import { createReadStream } from "node:fs";
import { DataNotFound, messageOf } from "../lambda/errors.ts";
import type { DataSource } from "../lambda/job/produce/open-data.ts";
import type { Limits } from "../lambda/limits.ts";

export const STDIO = "-";

/** Stops reading once the limit is passed, which `openData` then reports. */
export async function readSource(path: string, { maxDataBytes }: Limits): Promise<DataSource> {
  const file = path === STDIO ? "stdin" : path;
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of path === STDIO ? process.stdin : createReadStream(path)) {
      chunks.push(chunk);
      size += chunk.length;
      if (size > maxDataBytes) break;
    }
  } catch (cause) {
    throw new DataNotFound(`The data cannot be read (${messageOf(cause)}). Check the path.`, { file, cause });
  }
  return { content: Buffer.concat(chunks), file };
}
