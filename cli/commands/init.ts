import { readFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { type Command, Option } from "commander";
import { DataNotFound, messageOf } from "../../lambda/errors.ts";
import { isTemplateName } from "../../lambda/job/loading/files.ts";
import { quote } from "../../lambda/source.ts";
import { checkWorkspace } from "../check/check-workspace.ts";
import { failed, printFindings } from "../check/report.ts";
import { createTemplate, type Wishes } from "../init/create.ts";
import type { GivenSample } from "../init/given-samples.ts";
import { colours, print } from "../terminal.ts";
import { openWorkspace, TEMPLATES_FOLDER } from "../workspace.ts";

type Options = Omit<Wishes, "form"> & { readonly from?: string[]; readonly form?: string };

export function define(command: Command): void {
  command
    .description("Write a template folder with a body, a manifest and a sample. Nothing is ever overwritten.")
    .argument("<name>", "the template's name, for ./templates/<name>; or the path of its folder")
    .argument("[files...]", "more files for --from, as a pattern such as orders/*.xml gives them")
    .option(
      "--from <file>",
      "an XML or JSON file: a standard format gets a ready-made template, any other one that shows it all; may be repeated",
      (file: string, earlier: readonly string[] = []) => [...earlier, file],
    )
    .addOption(
      new Option("--form <file>", "the XForms definition that has the labels for a submission").conflicts([
        "plain",
        "word",
      ]),
    )
    .option("--plain", "generate the template, even for a standard format")
    .option("--word", "write the body as template.docx, to edit in Word")
    .addHelpText("after", "\nExample:\n  xml-merge init order-shipped --from order.xml")
    .action(async (name: string, more: string[], { from = [], form, ...wishes }: Options) => {
      if (!isTemplateName(basename(name))) {
        command.error(`error: ${quote(basename(name))} is not a template name. Use letters, digits, "-" and "_".`);
      }
      if (more[0] && from.length === 0) command.error(`error: put --from before ${quote(more[0])}.`);
      if (form && from.length === 0) command.error("error: --form needs --from, with a submission of that form.");
      const samples = await Promise.all([...from, ...more].map(readSample));
      await init(name, samples, { ...wishes, form: form ? await readSample(form) : undefined });
    });
}

async function init(name: string, samples: readonly GivenSample[], wishes: Wishes): Promise<void> {
  const isBareName = name === basename(name);
  const home = basename(process.cwd()) === TEMPLATES_FOLDER ? "." : TEMPLATES_FOLDER;
  const folder = isBareName ? join(home, name) : name;
  const { files, format, remarks } = await createTemplate(folder, samples, wishes);
  for (const file of files) print(`${colours.green("created")} ${file}`);
  print();
  if (format)
    print(`This is ${format.description}, which has a ready-made template. For a generated one, add --plain.`);
  for (const remark of remarks) print(remark);
  const report = await checkWorkspace(openWorkspace(folder));
  printFindings(report.flatMap(({ findings }) => findings));
  if (failed(report)) process.exitCode = 1;
  const argument = isBareName ? "" : ` ${folder}`;
  print(`Say who gets the email in ${join(folder, "template.json")}. Then:`);
  print(`  ${colours.bold(`xml-merge preview${argument}`)}  to see it while you edit`);
  print(`  ${colours.bold(`xml-merge check${argument}`)}    to find mistakes`);
}

async function readSample(file: string): Promise<GivenSample> {
  try {
    return { file, content: await readFile(file) };
  } catch (cause) {
    throw new DataNotFound(`The sample cannot be read (${messageOf(cause)}). Check the path.`, { file, cause });
  }
}
