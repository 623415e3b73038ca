import { posix } from "node:path";
import { InvalidJob, TemplateError, TemplateNotFound } from "../../errors.ts";
import { quote } from "../../source.ts";
import { didYouMean } from "../../suggest.ts";
import { BODY_FILES, isTemplateName, MANIFEST_FILE, SCHEMA_FILE, type TemplateFiles, templateNames } from "./files.ts";
import { TemplateFolder } from "./folder.ts";
import { Snapshot } from "./snapshot.ts";

export interface TemplateFile {
  /** From the template's folder. */
  readonly path: string;
  readonly content: Uint8Array;
}

/** The files that make up a template, found but not yet compiled. */
export interface FoundTemplate {
  readonly name: string;
  readonly folder: TemplateFolder;
  readonly body: TemplateFile;
  readonly manifest?: TemplateFile | undefined;
  readonly schema?: TemplateFile | undefined;
}

/** Asks for every file that the template may consist of at once, so that finding it takes one round trip. */
export async function findTemplate(name: string, files: TemplateFiles): Promise<FoundTemplate> {
  if (!isTemplateName(name)) {
    throw new InvalidJob(
      `${quote(name)} is not a template name. A name has letters, digits, "-" and "_", and starts with a letter or digit.`,
    );
  }
  const snapshot = new Snapshot(files);
  const folder = new TemplateFolder(snapshot, name, posix.join(files.root, name));
  const path = `${name}.html`;
  const [inFolder, content] = await Promise.all([findInFolder(name, folder), snapshot.read(path)]);
  if (inFolder && content) {
    throw new TemplateError(`There is also ${folder.describe(inFolder.body.path)}. Remove one of the two.`, {
      file: posix.join(files.root, path),
    });
  }
  if (content) return { name, folder: new TemplateFolder(snapshot, "", files.root), body: { path, content } };
  if (inFolder) return inFolder;
  // The suggestion is a courtesy: failing to list must not hide what is wrong.
  const others = templateNames(await files.list("").catch(() => []));
  throw new TemplateNotFound(
    `There is no template ${quote(name)}.${didYouMean(name, others)} ${explainMissingBody(folder)}`,
  );
}

/** Undefined if the folder has no body. `bodyFiles` are the names that the body may have. */
export async function findInFolder(
  name: string,
  folder: TemplateFolder,
  bodyFiles: readonly string[] = BODY_FILES,
): Promise<FoundTemplate | undefined> {
  const find = async (path: string): Promise<TemplateFile | undefined> => {
    const content = await folder.load(path);
    return content && { path, content };
  };
  const [manifest, schema, ...bodies] = await Promise.all([MANIFEST_FILE, SCHEMA_FILE, ...bodyFiles].map(find));
  const [body, second] = bodies.filter((file) => file !== undefined);
  if (body && second) {
    throw new TemplateError(`There is also ${second.path}, but a template has one body. Remove or rename one.`, {
      file: folder.describe(body.path),
    });
  }
  return body && { name, folder, body, manifest, schema };
}

export function explainMissingBody(folder: TemplateFolder): string {
  return `It would be ${folder.describe("template.html")} (or .xhtml, .xml, .xsl or .xslt).`;
}
