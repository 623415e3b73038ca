import { readdir, readFile, realpath, stat } from "node:fs/promises";
import { basename, dirname, join, parse, sep } from "node:path";
import { messageOf, TemplateError, TemplateNotFound } from "../../errors.ts";
import { BODY_FILES } from "./body.ts";
import { MANIFEST_FILE, type TemplateFiles } from "./files.ts";
import { TemplateFolder } from "./folder.ts";
import { explainMissingBody, type FoundTemplate, findInFolder } from "./locate.ts";
import { Snapshot } from "./snapshot.ts";

export function diskTemplateFiles(folder: string): TemplateFiles {
  return {
    root: folder.split(sep).join("/"),
    read: (path) => unlessAbsent(join(folder, path), (file) => readInside(folder, file)),
    list: (prefix) => listBelow(folder, "", prefix, []),
  };
}

/** Runs `use` on a file or folder. Only "it is not there" gives undefined; other failures are explained. */
export async function unlessAbsent<T>(file: string, use: (file: string) => Promise<T>): Promise<T | undefined> {
  try {
    return await use(file);
  } catch (error) {
    const code = error instanceof Error && "code" in error ? error.code : undefined;
    if (code === undefined) throw error;
    if (code === "ENOENT" || code === "ENOTDIR" || code === "EISDIR") return undefined;
    throw new TemplateError(`It cannot be read (${messageOf(error)}). Check its permissions.`, { file, cause: error });
  }
}

async function readInside(folder: string, file: string): Promise<Uint8Array> {
  const [root, target] = await Promise.all([realpath(folder), realpath(file)]);
  if (!join(target, sep).startsWith(join(root, sep))) {
    throw new TemplateError("This is a link that leads out of the templates folder. Copy the file in.", { file });
  }
  return readFile(target);
}

async function listBelow(root: string, folder: string, prefix: string, ancestors: string[]): Promise<string[]> {
  const real = await unlessAbsent(join(root, folder), (path) => realpath(path));
  // A link to a folder above would never end.
  if (real === undefined || ancestors.includes(real)) return [];
  const names = (await unlessAbsent(real, (path) => readdir(path))) ?? [];
  const found = names.sort().map(async (name) => {
    const path = folder + name;
    if (!path.startsWith(prefix) && !prefix.startsWith(`${path}/`)) return [];
    const entry = await unlessAbsent(join(root, path), (file) => stat(file));
    if (entry?.isDirectory()) return listBelow(root, `${path}/`, prefix, [...ancestors, real]);
    return entry?.isFile() && path.startsWith(prefix) ? [path] : [];
  });
  return (await Promise.all(found)).flat();
}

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
  throw new TemplateNotFound(`This folder holds no template. ${await explainMissingBody(folder)}`, { file: directory });
}
