import { existsSync, statSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { basename, dirname, join, relative, resolve } from "node:path";
import { TemplateNotFound } from "../lambda/errors.ts";
import { BODY_FILES } from "../lambda/job/loading/body.ts";
import { diskTemplateFiles } from "../lambda/job/loading/disk.ts";
import { MANIFEST_FILE, type TemplateFiles } from "../lambda/job/loading/files.ts";

export const TEMPLATES_FOLDER = "templates";

const TEMPLATE_PARTS = [...BODY_FILES, MANIFEST_FILE];
const LONE_EXTENSION = ".html";

/** The templates that a command works on. */
export interface Workspace {
  /** The folder that holds them, beside `_shared/`. */
  readonly folder: string;
  readonly files: TemplateFiles;
  /** Set if the user named one template. */
  readonly only: string | undefined;
}

/** `path` is a folder of templates, a project that has one called `templates`, or a single template. */
export function openWorkspace(path = "."): Workspace {
  if (!existsSync(path)) {
    throw new TemplateNotFound(
      `${path} does not exist. Name a folder of templates, or start one with "xml-merge init".`,
    );
  }
  if (statSync(path).isFile()) {
    const file = basename(path);
    if (TEMPLATE_PARTS.includes(file)) return openTemplate(dirname(path));
    if (file.endsWith(LONE_EXTENSION)) return openTemplate(path.slice(0, -LONE_EXTENSION.length));
    throw new TemplateNotFound(`${path} is not a template. Name its folder, or a lone .html file.`);
  }
  const nested = join(path, TEMPLATES_FOLDER);
  if (existsSync(nested)) return openFolder(nested);
  return holdsTemplate(path) && basename(resolve(path)) !== TEMPLATES_FOLDER ? openTemplate(path) : openFolder(path);
}

function holdsTemplate(folder: string): boolean {
  return TEMPLATE_PARTS.some((file) => existsSync(join(folder, file)));
}

function openFolder(folder: string, only?: string): Workspace {
  return { folder, files: diskTemplateFiles(folder), only };
}

function openTemplate(path: string): Workspace {
  const whole = resolve(path);
  return openFolder(relative(".", dirname(whole)) || ".", basename(whole));
}

/**
 * Looks only one level down, since the folder may be a whole project. A template whose name no job could give is listed
 * too, so that loading it says so.
 */
export async function listTemplates({ folder, only }: Workspace): Promise<string[]> {
  if (only) return [only];
  const names = (await readdir(folder)).flatMap((entry) => {
    if (/^[._]/.test(entry)) return [];
    if (entry.endsWith(LONE_EXTENSION)) return [basename(entry, LONE_EXTENSION)];
    return holdsTemplate(join(folder, entry)) ? [entry] : [];
  });
  return [...new Set(names)].sort();
}
