import { readdir, readFile, realpath, stat } from "node:fs/promises";
import { isAbsolute, join, relative, sep } from "node:path";
import { messageOf, TemplateError } from "../../errors.ts";
import type { TemplateFiles } from "./files.ts";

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
  const way = relative(root, target);
  if (way.split(sep)[0] === ".." || isAbsolute(way)) {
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
