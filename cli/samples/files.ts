import { posix } from "node:path";
import { hasDataExtension } from "../../lambda/job/bucket/layout.ts";
import { SAMPLES_FOLDER, type TemplateFiles } from "../../lambda/job/loading/files.ts";

export interface Sample {
  /** Within `samples/`. */
  readonly name: string;
  /** From the templates folder. */
  readonly path: string;
  /** As messages name it. */
  readonly file: string;
  readonly content: Uint8Array;
}

const folderOf = (template: string): string => `${template}/${SAMPLES_FOLDER}/`;

export function isSampleName(name: string): boolean {
  return hasDataExtension(name) && !/(^|\/)\.|\.expected\.\w+$/.test(name);
}

/** The examples that come with a ready-made template are last, so that the preview opens on the author's own file. */
export async function listSamples(files: TemplateFiles, template: string): Promise<string[]> {
  const folder = folderOf(template);
  const names = (await files.list(folder)).map((path) => path.slice(folder.length)).filter(isSampleName);
  return names.sort((a, b) => Number(a.startsWith("example-")) - Number(b.startsWith("example-")));
}

export async function readSamples(files: TemplateFiles, template: string): Promise<Sample[]> {
  const samples: Sample[] = [];
  for (const name of await listSamples(files, template)) {
    const path = folderOf(template) + name;
    const content = await files.read(path);
    if (content) samples.push({ name, path, file: posix.join(files.root, path), content });
  }
  return samples;
}
