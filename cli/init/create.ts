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
import { HTML, type Notation } from "./markup.ts";
import { page } from "./page.ts";
import { STARTER, STARTER_SAMPLE } from "./starter.ts";
import { WORD, wordDocument } from "./word/notation.ts";

export interface GivenSample {
  readonly file: string;
  readonly content: Uint8Array;
}

/** A Word document cannot be an email's message, so it goes with a note. */
const COVER_FILE = "cover.txt";

/** From dist/, where this code runs. */
const MANIFEST_SCHEMA = fileURLToPath(new URL("../template.schema.json", import.meta.url));

/** Gives the files that it wrote. If the sample cannot be read, it writes nothing. */
export async function createTemplate(
  folder: string,
  given: GivenSample | undefined,
  isWord = false,
): Promise<string[]> {
  await requireFree(folder);
  const title = labelOf(basename(folder));
  const sample = given ?? (isWord ? { file: "order.xml", content: Buffer.from(STARTER_SAMPLE) } : undefined);
  const { draft, name, content } = sample
    ? await startFrom(sample, title, isWord ? WORD : HTML)
    : { draft: STARTER, name: "order.xml", content: STARTER_SAMPLE };
  const files = new Map<string, string | Uint8Array>([
    ...bodyFiles(title, draft, isWord).map(([file, body]) => [join(folder, file), body] as const),
    [join(folder, MANIFEST_FILE), `${JSON.stringify(manifestFor(draft, folder, isWord), null, 2)}\n`],
    [join(folder, SAMPLES_FOLDER, name), content],
  ]);
  for (const [file, content] of files) {
    await mkdir(dirname(file), { recursive: true });
    await writeFile(file, content, { flag: "wx" });
  }
  return [...files.keys()];
}

function bodyFiles(
  title: string,
  { lead, body, subject }: NewTemplate,
  isWord: boolean,
): [string, string | Uint8Array][] {
  if (!isWord) return [["template.html", page(title, lead, body)]];
  return [
    ["template.docx", wordDocument(title, lead, body)],
    [COVER_FILE, `Hello,\n\nThe document is attached.\n\n${subject}\n`],
  ];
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
  notation: Notation,
): Promise<{ draft: NewTemplate; name: string; content: Uint8Array }> {
  const { data, format } = await parseData({ schema: undefined }, sample, limitsFromEnvironment(process.env));
  const name = basename(sample.file);
  return {
    draft: draftFor(data, title, notation),
    name: isSampleName(name) ? name : `sample.${format}`,
    content: sample.content,
  };
}

function manifestFor({ namespaces, to, subject, root }: NewTemplate, folder: string, isWord: boolean): Manifest {
  return {
    $schema: relative(folder, MANIFEST_SCHEMA).split(sep).join("/"),
    locale: "en-US",
    timeZone: "UTC",
    ...(Object.keys(namespaces).length > 0 && { namespaces }),
    root,
    email: { to, subject, ...(isWord && { body: COVER_FILE, attachments: [{ use: "document" }] }) },
  };
}
