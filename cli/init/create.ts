import { existsSync } from "node:fs";
import { mkdir, readdir, writeFile } from "node:fs/promises";
import { basename, dirname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { InvalidJob } from "../../lambda/errors.ts";
import { unlessAbsent } from "../../lambda/job/loading/disk.ts";
import { MANIFEST_FILE, SAMPLES_FOLDER } from "../../lambda/job/loading/files.ts";
import type { Manifest } from "../../lambda/job/manifest/schema.ts";
import type { XmlData } from "../../lambda/xml/data.ts";
import { draftFor, type NewTemplate } from "./draft.ts";
import { type GivenSample, openSamples, requireOneKind } from "./given-samples.ts";
import { labelOf } from "./labels.ts";
import { HTML } from "./markup.ts";
import { page } from "./page.ts";
import { readyMadeFiles } from "./ready-made/files.ts";
import { type Format, recognise, SURVEY } from "./ready-made/formats.ts";
import { fitSurvey } from "./ready-made/xforms/survey.ts";
import { STARTER, STARTER_SAMPLE } from "./starter.ts";
import { WORD, wordDocument } from "./word/notation.ts";

/** A Word document cannot be an email's message, so it goes with a note. */
const COVER_FILE = "cover.txt";

/** From dist/, where this code runs. */
const MANIFEST_SCHEMA = fileURLToPath(new URL("../template.schema.json", import.meta.url));

export interface Wishes {
  readonly word?: boolean;
  /** Generate the template, even where the format has a ready-made one. */
  readonly plain?: boolean;
  /** The XForms definition of which the samples are submissions. */
  readonly form?: GivenSample | undefined;
}

export interface Created {
  readonly files: readonly string[];
  /** The standard format whose ready-made template was used. */
  readonly format: Format | undefined;
  /** What the user should know about the template. */
  readonly remarks: readonly string[];
}

/** If a sample cannot be read, it writes nothing. */
export async function createTemplate(
  folder: string,
  given: readonly GivenSample[],
  { word = false, plain = false, form }: Wishes = {},
): Promise<Created> {
  await requireFree(folder);
  const starter = { file: "order.xml", content: Buffer.from(STARTER_SAMPLE) };
  const samples = await openSamples(given.length > 0 ? given : [starter]);
  const documents = samples.map(({ data }) => data);
  const format = requireOneKind(samples, plain || word ? () => undefined : form ? () => SURVEY : recognise);
  const files = format
    ? await readyMadeFiles(format, schemaFrom(folder))
    : generatedFiles(folder, given.length > 0 || word ? documents : undefined, word);
  const [definition] = await openSamples(form ? [form] : []);
  const remarks = format === SURVEY ? fitSurvey(files, documents, definition) : [];
  for (const { name, content } of samples) files.set(join(SAMPLES_FOLDER, name), content);
  for (const [path, content] of files) {
    await mkdir(dirname(join(folder, path)), { recursive: true });
    await writeFile(join(folder, path), content, { flag: "wx" });
  }
  return { files: Array.from(files.keys(), (path) => join(folder, path)), format, remarks };
}

function generatedFiles(
  folder: string,
  data: readonly XmlData[] | undefined,
  isWord: boolean,
): Map<string, string | Uint8Array> {
  const title = labelOf(basename(folder));
  const draft = data ? draftFor(data, title, isWord ? WORD : HTML) : STARTER;
  return new Map([
    ...bodyFiles(title, draft, isWord),
    [MANIFEST_FILE, `${JSON.stringify(manifestFor(draft, folder, isWord), null, 2)}\n`],
  ]);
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

function schemaFrom(folder: string): string {
  return relative(folder, MANIFEST_SCHEMA).split(sep).join("/");
}

function manifestFor({ namespaces, to, subject, root }: NewTemplate, folder: string, isWord: boolean): Manifest {
  return {
    $schema: schemaFrom(folder),
    locale: "en-US",
    timeZone: "UTC",
    ...(Object.keys(namespaces).length > 0 && { namespaces }),
    root,
    email: { to, subject, ...(isWord && { body: COVER_FILE, attachments: [{ use: "document" }] }) },
  };
}
