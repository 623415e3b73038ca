import { mkdir, readFile, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import type { Command } from "commander";
import { type Limits, limitsFromEnvironment } from "../../lambda/limits.ts";
import { readJson } from "../../lambda/xml/json/read.ts";
import { readXml } from "../../lambda/xml/read.ts";
import type { Tree } from "../../lambda/xml/tree.ts";
import { inferSchema } from "../schema/infer/infer.ts";
import { printNotice, printWarnings } from "../terminal.ts";

export function define(command: Command): void {
  command
    .description("Infer an XSD that accepts every sample, and print it. More samples show better what is optional.")
    .argument("<samples...>", "XML or JSON files")
    .option("-o, --output <file>", "write it to a file, with another beside it for each further namespace")
    .addHelpText("after", "\nExample:\n  xml-merge schema templates/order/samples/*.xml -o templates/order/schema.xsd")
    .action(async (samples: string[], { output }: { output?: string }) => {
      const limits = limitsFromEnvironment(process.env);
      const trees: Tree[] = [];
      for (const file of samples) trees.push(await readSample(file, limits));
      const { files, skipped } = inferSchema(trees, output && basename(output));
      for (const { file, text } of files) {
        if (output) await save(join(dirname(output), file), text);
        else process.stdout.write(text);
      }
      if (skipped.length === 0) return;
      const message =
        `One XSD file describes one namespace, so this one accepts anything in ${skipped.join(", ")}. ` +
        "Add --output to write a file for each.";
      printWarnings([{ code: "unchecked-namespace", message }]);
    });
}

async function readSample(file: string, limits: Limits): Promise<Tree> {
  const read = /\.json(?:\.gz)?$/i.test(file) ? readJson : readXml;
  return read(await readFile(file), { file, limits }).open();
}

async function save(file: string, text: string): Promise<void> {
  await mkdir(dirname(file), { recursive: true });
  await writeFile(file, text);
  printNotice(`Wrote ${file}`);
}
