import { readFile, realpath, stat } from "node:fs/promises";
import { basename, dirname, join, parse, sep } from "node:path";
import { TemplateNotFound } from "../../errors.ts";
import { diskTemplateFiles, unlessAbsent } from "./disk.ts";
import { BODY_FILES, MANIFEST_FILE } from "./files.ts";
import { TemplateFolder } from "./folder.ts";
import { explainMissingBody, type FoundTemplate, findInFolder } from "./locate.ts";
import { Snapshot } from "./snapshot.ts";

/**
 * Finds a template on disk by its folder or its file, under any name. A file that is named like a template's body or
 * manifest brings the rest of its folder with it; any other stands alone.
 */
export async function findTemplateAt(path: string): Promise<FoundTemplate> {
  const entry = await unlessAbsent(path, (file) => stat(file));
  if (!entry) throw new TemplateNotFound("There is no such template file or folder.", { file: path });
  const directory = entry.isDirectory() ? path : dirname(path);
  const real = await realpath(directory);
  const snapshot = new Snapshot(diskTemplateFiles(dirname(real)));
  const folder = new TemplateFolder(snapshot, basename(real), join(directory).replaceAll(sep, "/"));
  const file = entry.isDirectory() ? MANIFEST_FILE : basename(path);
  if (file !== MANIFEST_FILE && !BODY_FILES.includes(file)) {
    return { name: parse(file).name, folder, body: { path: file, content: await readFile(path) } };
  }
  const found = await findInFolder(basename(real), folder, file === MANIFEST_FILE ? BODY_FILES : [file]);
  if (found) return found;
  throw new TemplateNotFound(`This folder holds no template. ${explainMissingBody(folder)}`, { file: directory });
}
