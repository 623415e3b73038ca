import { mkdir, writeFile } from "node:fs/promises";
import { dirname, join, parse } from "node:path";
import type { Command } from "commander";
import { XmlMergeError } from "../../lambda/errors.ts";
import { likelyExtension, textOf } from "../../lambda/job/loading/body.ts";
import { findTemplateAt } from "../../lambda/job/loading/disk.ts";
import { compileTemplate, type LoadedTemplate } from "../../lambda/job/loading/load.ts";
import { openData } from "../../lambda/job/produce/open-data.ts";
import { produce } from "../../lambda/job/produce/produce.ts";
import { labelRecords, throwIfRefused } from "../../lambda/job/produce/record-labels.ts";
import { type Limits, limitsFromEnvironment } from "../../lambda/limits.ts";
import { readSource, STDIO } from "../data-argument.ts";
import { localeOption } from "../locale-option.ts";
import { nowOption } from "../now-option.ts";
import { paramOption } from "../param-option.ts";
import { compileSchemaFile } from "../schema/open.ts";
import { plural, printFailure, printNotice, printWarnings } from "../terminal.ts";

interface Flags {
  readonly output?: string;
  readonly schema?: string;
  readonly strict?: boolean;
  readonly param?: Record<string, string>;
  readonly locale?: string;
  readonly now?: string;
  readonly pdf?: boolean;
}

const HELP = `
If the manifest has "split", -o letters.html writes letters/1.html, letters/2.html and so on, or as its "name" says.

Example:
  xml-merge render templates/invoice invoice.xml -o invoice.html
  xml-merge render templates/invoice invoice.xml --pdf -o invoice.pdf
  cat order.xml | xml-merge render note.html - --param year=2026`;

export function define(command: Command): void {
  command
    .description("Merge one data file with a template and print the result. Nothing is emailed.")
    .argument("<template>", "a template's folder or file")
    .argument("<data>", "an XML or JSON file, gzipped or not, or - for standard input")
    .option("-o, --output <file>", "write to this file instead of standard output")
    .option("--schema <xsd>", "validate the data against this schema instead of the template's")
    .option("--strict", "fail on a missing value instead of warning")
    .addOption(paramOption())
    .addOption(nowOption())
    .addOption(localeOption())
    .option("--pdf", "write a PDF (implied by -o with a .pdf file); needs Chrome or Chromium")
    .addHelpText("after", HELP)
    .action((template: string, data: string, flags: Flags) => render(command, template, data, flags));
}

async function render(command: Command, templatePath: string, dataPath: string, flags: Flags): Promise<void> {
  const { strict, locale, now = Date.now(), param: params } = flags;
  const output = flags.output === STDIO ? undefined : flags.output;
  const pdf = flags.pdf ?? /\.pdf$/i.test(output ?? "");
  if (pdf && !output && process.stdout.isTTY) command.error("error: a PDF cannot be shown here. Add -o FILE.");
  const limits = limitsFromEnvironment(process.env);
  const template = await load(templatePath, flags.schema, limits);
  const isWord = !pdf && likelyExtension(template.bodyFile) === "docx";
  if (isWord && !output && process.stdout.isTTY)
    command.error("error: a Word document cannot be shown here. Add -o FILE.");
  const { records, split } = await openData(template, await readSource(dataPath, limits), { limits, params, now });
  if (records.length > 1 && !output) {
    const count = plural(records.length, "document");
    if (pdf || isWord)
      command.error(`error: the data splits into ${count}. Add -o FILE to get a ${pdf ? "PDF" : "file"} for each.`);
    printNotice(`The data splits into ${count}, which follow one another. Add -o FILE to get a file for each.`);
  }
  // Nothing is sent, so the key is of no concern.
  const labels = output ? labelRecords({ ...template, key: undefined }, records, { limits, params, now }) : [];
  for (const [index, record] of records.entries()) {
    try {
      const { name = String(index + 1), refusal } = labels[index] ?? {};
      throwIfRefused({ refusal });
      const product = await produce(template, record, { strict, locale, params, now, limits, pdf, email: false });
      printWarnings(product.warnings);
      const extension = pdf ? "pdf" : product.document.extension;
      const file = output && split ? recordFile(output, name, extension) : output;
      // A CSV file's byte order mark would be in the way of a pipe, and of the documents that follow.
      const printed = file === undefined && extension === "csv" ? textOf(product.document) : undefined;
      await write(product.pdf ?? printed ?? product.document.content, file);
    } catch (error) {
      if (!split || !(error instanceof XmlMergeError)) throw error;
      printNotice(`Record ${index + 1} failed:`);
      printFailure(error);
      process.exitCode = 1;
    }
  }
}

async function load(path: string, schemaFile: string | undefined, limits: Limits): Promise<LoadedTemplate> {
  const template = await compileTemplate(await findTemplateAt(path), { limits });
  return schemaFile === undefined ? template : { ...template, schema: await compileSchemaFile(schemaFile, limits) };
}

function recordFile(output: string, stem: string, extension: string): string {
  const { dir, name } = parse(output);
  return join(dir, name, `${stem}.${extension}`);
}

async function write(content: string | Uint8Array, file: string | undefined): Promise<void> {
  if (file === undefined) {
    process.stdout.write(content);
    return;
  }
  await mkdir(dirname(file), { recursive: true });
  await writeFile(file, content);
}
