import { existsSync } from "node:fs";
import { mkdir, readdir, writeFile } from "node:fs/promises";
import { basename, dirname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { InvalidJob } from "../../lambda/errors.ts";
import { unlessAbsent } from "../../lambda/job/loading/disk.ts";
import { MANIFEST_FILE, SAMPLES_FOLDER } from "../../lambda/job/loading/files.ts";
import type { Manifest } from "../../lambda/job/manifest/schema.ts";
import { parseData } from "../../lambda/job/produce/open-data.ts";
import { limitsFromEnvironment } from "../../lambda/limits.ts";
import { isSampleName } from "../samples/files.ts";
import { draftFor, type NewTemplate } from "./draft.ts";
import { labelOf } from "./labels.ts";
import { page } from "./page.ts";
import { STARTER, STARTER_SAMPLE } from "./starter.ts";

export interface GivenSample {
  readonly file: string;
  readonly content: Uint8Array;
}

/** From dist/, where this code runs. */
const MANIFEST_SCHEMA = fileURLToPath(new URL("../template.schema.json", import.meta.url));

/** Gives the files that it wrote. If the sample cannot be read, it writes nothing. */
export async function createTemplate(folder: string, sample: GivenSample | undefined): Promise<string[]> {
  await requireFree(folder);
  const title = labelOf(basename(folder));
  const { draft, name, content } = sample
    ? await startFrom(sample, title)
    : { draft: STARTER, name: "order.xml", content: STARTER_SAMPLE };
  const files = new Map<string, string | Uint8Array>([
    [join(folder, "template.html"), page(title, draft.lead, draft.body)],
    [join(folder, MANIFEST_FILE), `${JSON.stringify(manifestFor(draft, folder), null, 2)}\n`],
    [join(folder, SAMPLES_FOLDER, name), content],
  ]);
  for (const [file, content] of files) {
    await mkdir(dirname(file), { recursive: true });
    await writeFile(file, content, { flag: "wx" });
  }
  return [...files.keys()];
}

async function requireFree(folder: string): Promise<void> {
  const lone = join(dirname(folder), `${basename(folder)}.html`);
  const entries = await unlessAbsent(folder, (path) => readdir(path));
  const taken = entries?.length ? folder : existsSync(lone) && lone;
  if (taken) throw new InvalidJob(`${taken} already exists, and init never overwrites. Choose another name.`);
}

async function startFrom(
  sample: GivenSample,
  title: string,
): Promise<{ draft: NewTemplate; name: string; content: Uint8Array }> {
  const { data, format } = await parseData({ schema: undefined }, sample, limitsFromEnvironment(process.env));
  const name = basename(sample.file);
  return {
    draft: draftFor(data, title),
    name: isSampleName(name) ? name : `sample.${format}`,
    content: sample.content,
  };
}

function manifestFor({ namespaces, to, subject, root }: NewTemplate, folder: string): Manifest {
  return {
    $schema: relative(folder, MANIFEST_SCHEMA).split(sep).join("/"),
    locale: "en-US",
    timeZone: "UTC",
    ...(Object.keys(namespaces).length > 0 && { namespaces }),
    root,
    email: { to, subject },
  };
}
