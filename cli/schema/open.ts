import { readFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { TemplateError } from "../../lambda/errors.ts";
import { unlessAbsent } from "../../lambda/job/loading/disk.ts";
import type { Limits } from "../../lambda/limits.ts";
import type { Load } from "../../lambda/xml/decode.ts";
import type { Schema } from "../../lambda/xsd/schema.ts";

/** Compiles a schema that the user names on the command line. Its includes may be anywhere on disk. */
export async function compileSchemaFile(file: string, limits: Limits): Promise<Schema> {
  const load: Load = (path) => unlessAbsent(join(dirname(file), path), (found) => readFile(found));
  const path = basename(file);
  const [source, { compileSchema }] = await Promise.all([load(path), import("../../lambda/xsd/schema.ts")]);
  if (!source) throw new TemplateError("There is no such schema file.", { file });
  return compileSchema(source, { file, path, limits }, load);
}
