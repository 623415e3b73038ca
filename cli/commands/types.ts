import { basename } from "node:path";
import type { Command } from "commander";
import { TemplateError } from "../../lambda/errors.ts";
import { limitsFromEnvironment } from "../../lambda/limits.ts";
import { didYouMean } from "../../lambda/suggest.ts";
import { finder } from "../../lambda/xml/json/layout.ts";
import { compileSchemaFile } from "../schema/open.ts";
import { generateTypeScript } from "../schema/typescript/generate.ts";
import { printWarnings } from "../terminal.ts";

const MAX_WARNINGS = 10;

export function define(command: Command): void {
  command
    .description("Print TypeScript types for the JSON form of a schema, and a toXml function that writes them as XML.")
    .argument("<xsd>", "the schema; what it includes and imports is read by relative path")
    .option("--root <element>", "the document element (default: each global element that no other one holds)")
    .addHelpText("after", "\nExample:\n  xml-merge types templates/welcome/schema.xsd > welcome.ts")
    .action(async (file: string, { root }: { root?: string }) => {
      const { model } = await compileSchemaFile(file, limitsFromEnvironment(process.env));
      if (model.roots.length === 0) {
        throw new TemplateError("The schema declares no element. Give the schema that includes this one.", { file });
      }
      const chosen = root === undefined ? undefined : finder(model.elements)(root);
      if (root !== undefined && !chosen) {
        const names = model.elements.map(({ name }) => name.local);
        command.error(`error: the schema has no global element "${root}".${didYouMean(root, names)}`);
      }
      const { source, gaps } = generateTypeScript(chosen ? [chosen] : model.roots, basename(file));
      process.stdout.write(source);
      const shown = gaps.slice(0, MAX_WARNINGS).map((gap) => `The types cannot express this. ${gap}.`);
      if (gaps.length > MAX_WARNINGS) shown.push(`The top of the output lists ${gaps.length - MAX_WARNINGS} more.`);
      printWarnings(shown.map((message) => ({ code: "not-expressed", message, file })));
    });
}
