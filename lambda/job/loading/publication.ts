import * as v from "valibot";
import { TemplateError } from "../../errors.ts";

/** In the templates folder. No template's name starts with a dot. */
export const PUBLICATION_FILE = ".publication.json";

/** All that one publication does to the templates folder. Paths are relative to that. */
export interface Changes {
  readonly files: ReadonlyMap<string, Uint8Array>;
  /** The files that go unless they are in `files`. An empty path stands for all. */
  readonly replaces: readonly string[];
}

/**
 * S3 changes one object at a time, so a publisher first stores all its changes in this one, then puts the files in
 * their places, and then stores this again without `pending`. Meanwhile jobs take the changed files from here.
 */
export interface Publication {
  /** Differs from one publication to the next, and stays when `pending` goes. */
  readonly id: string;
  readonly pending?: Changes | undefined;
}

const publicationSchema = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({
    version: v.literal(1),
    id: v.string(),
    pending: v.optional(v.object({ files: v.array(v.tuple([v.string(), v.string()])), replaces: v.array(v.string()) })),
  }),
);

export function writePublication({ id, pending }: Publication): string {
  const files = Array.from(pending?.files ?? [], ([path, content]) => [path, Buffer.from(content).toString("base64")]);
  return `${JSON.stringify({ version: 1, id, pending: pending && { files, replaces: pending.replaces } })}\n`;
}

/** Keeps only the pending files that are `wanted`, since those of all templates can be large. */
export function readPublication(content: Uint8Array, file: string, wanted = (_path: string) => true): Publication {
  const parsed = v.safeParse(publicationSchema, new TextDecoder().decode(content));
  if (!parsed.success) {
    const reason = "This file is damaged, or from a later version of xml-merge. Delete it, and publish again.";
    throw new TemplateError(reason, { file });
  }
  const { id, pending } = parsed.output;
  if (!pending) return { id };
  const kept = pending.files.filter(([path]) => wanted(path));
  const files = new Map(kept.map(([path, base64]) => [path, Buffer.from(base64, "base64")]));
  return { id, pending: { files, replaces: pending.replaces } };
}

/** Whether the changes say what is at `path`: a file of theirs, or nothing. */
export function decides({ files, replaces }: Changes, path: string): boolean {
  return path !== PUBLICATION_FILE && (files.has(path) || replaces.includes(path) || replaces.includes(""));
}
