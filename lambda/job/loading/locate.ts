import { posix } from "node:path";
import { InvalidJob, TemplateError, TemplateNotFound } from "../../errors.ts";
import { quote } from "../../source.ts";
import { didYouMean } from "../../suggest.ts";
import { BODY_EXTENSIONS, BODY_FILES, bodyRank } from "./body.ts";
import { isTemplateName, MANIFEST_FILE, SCHEMA_FILE, type TemplateFile, type TemplateFiles } from "./files.ts";
import { TemplateFolder } from "./folder.ts";
import { Snapshot } from "./snapshot.ts";

/** The files that make up a template, found but not yet compiled. */
export interface FoundTemplate {
  readonly name: string;
  readonly folder: TemplateFolder;
  readonly body: TemplateFile;
  readonly manifest?: TemplateFile | undefined;
  readonly schema?: TemplateFile | undefined;
}

const USUAL_BODIES = BODY_FILES.filter((path) => bodyRank(path) === 0);

/** Asks at once for every file that the usual template may consist of, so that finding it takes one round trip. */
export async function findTemplate(name: string, files: TemplateFiles): Promise<FoundTemplate> {
  if (!isTemplateName(name)) {
    throw new InvalidJob(
      `${quote(name)} is not a template name. A name has letters, digits, "-" and "_", and starts with a letter or digit.`,
    );
  }
  const snapshot = new Snapshot(files);
  const folder = new TemplateFolder(snapshot, name, posix.join(files.root, name));
  const path = `${name}.html`;
  const [inFolder, content] = await Promise.all([findInFolder(name, folder, USUAL_BODIES), snapshot.read(path)]);
  if (inFolder && content) {
    throw new TemplateError(`There is also ${folder.describe(inFolder.body.path)}. Remove one of the two.`, {
      file: posix.join(files.root, path),
    });
  }
  if (content) return { name, folder: new TemplateFolder(snapshot, "", files.root), body: { path, content } };
  const found = inFolder ?? (await findListed(name, folder, files));
  if (found) return found;
  // The suggestion is a courtesy: failing to list must not hide what is wrong.
  const others = templateNames(await files.list("").catch(() => []));
  throw new TemplateNotFound(
    `There is no template ${quote(name)}.${didYouMean(name, others)} ${await explainMissingBody(folder)}`,
  );
}

/** The other kinds of body cost one listing between them. Without a listing, each has to be asked for. */
async function findListed(
  name: string,
  folder: TemplateFolder,
  files: TemplateFiles,
): Promise<FoundTemplate | undefined> {
  const listed = await files.list(`${name}/template.`).catch(() => undefined);
  if (!listed) return findInFolder(name, folder);
  const present = BODY_FILES.filter((path) => listed.includes(`${name}/${path}`));
  const rank = Math.min(...present.map(bodyRank));
  return findInFolder(
    name,
    folder,
    present.filter((path) => bodyRank(path) === rank),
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
  const [body, second] = bodies
    .filter((file) => file !== undefined)
    .sort((a, b) => bodyRank(a.path) - bodyRank(b.path));
  if (body && second && bodyRank(body.path) === bodyRank(second.path)) {
    throw new TemplateError(`There is also ${second.path}, but a template has one body. Remove or rename one.`, {
      file: folder.describe(body.path),
    });
  }
  return body && { name, folder, body, manifest, schema };
}

export async function explainMissingBody(folder: TemplateFolder): Promise<string> {
  const listed = await folder.list("template.").catch(() => []);
  const unread = listed.find((path) => /^template\.(?:do[ct][mx]?|odt|rtf)$/i.test(path) && !BODY_FILES.includes(path));
  if (unread)
    return `${folder.describe(unread)} is no .docx. In Word, choose File > Save As, and save it as template.docx.`;
  const [usual, ...others] = BODY_EXTENSIONS.map((extension) => `.${extension}`);
  const last = others.pop();
  return `It would be ${folder.describe(`template${usual}`)} (or ${others.join(", ")} or ${last}).`;
}

/** The templates in a listing, sorted: folders with a body or a manifest, and lone HTML files. */
export function templateNames(paths: readonly string[]): string[] {
  const names = paths.map((path) => {
    const [first = "", ...rest] = path.split("/");
    if (rest.length === 0) return first.endsWith(".html") ? first.slice(0, -".html".length) : "";
    return [...BODY_FILES, MANIFEST_FILE].includes(rest.join("/")) ? first : "";
  });
  return [...new Set(names.filter(isTemplateName))].sort();
}
