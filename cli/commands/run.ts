import type { Command } from "commander";
import { isDroppedFile, PREFIX } from "../../lambda/job/bucket/layout.ts";
import type { ListedObject } from "../../lambda/job/ports.ts";
import { droppedInFolder, folderServices } from "../folder/services.ts";
import { nowOption } from "../now-option.ts";
import { isBucket } from "../open-store.ts";
import { FileRunner } from "../operations/file-runner.ts";
import { printNotice } from "../terminal.ts";

interface Options {
  readonly watch?: boolean;
  readonly now?: string;
  readonly from?: string;
}

const HELP = `
The folder holds templates/ and inbox/<template>/. Documents go to output/, emails to
outbox/ as .eml files, and reasons for failures to errors/. Running again writes no email twice.

Example:
  mkdir -p work/inbox/invoice && cp -r templates work/ && cp order.xml work/inbox/invoice/
  xml-merge run work`;

export function define(command: Command): void {
  command
    .description("Do the Lambda's job with a folder as the bucket. Needs no AWS account and sends no real email.")
    .argument("<folder>", "the folder that holds templates/ and inbox/")
    .option("--watch", "keep running, and take each new file once it is completely written")
    .option("--from <address>", "the sender, unless a template names one (default: MAIL_FROM, or an example)")
    .addOption(nowOption())
    .addHelpText("after", HELP)
    .action(async (folder: string, options: Options) => {
      if (isBucket(folder)) command.error("error: run takes a folder. A bucket's inbox is run by its Lambda.");
      const runner = new FileRunner("outbox");
      if (options.watch) await runWatching(folder, options, runner);
      else if (!(await runOnce(folder, options, runner))) process.exitCode = 1;
    });
}

async function runOnce(folder: string, { from, now }: Options, runner: FileRunner): Promise<boolean> {
  const services = { ...folderServices(folder, from), now };
  const files: ListedObject[] = [];
  for await (const file of services.store.list(PREFIX.inbox)) if (isDroppedFile(file.key)) files.push(file);
  if (files.length === 0) printNotice(`Nothing to do. Put data files in ${folder}/inbox/<template>/.`);
  // In order of arrival, as events would come.
  files.sort((a, b) => a.modified.getTime() - b.modified.getTime());
  return runner.runAll(
    files.map(({ key }) => droppedInFolder(key)),
    services,
  );
}

async function runWatching(folder: string, { from, now }: Options, runner: FileRunner): Promise<void> {
  let services = folderServices(folder, from);
  const onTemplateChange = (): void => {
    services = folderServices(folder, from);
  };
  const { watchInbox } = await import("../folder/watch-inbox.ts");
  printNotice(`Watching ${folder}/inbox/. Press Ctrl+C to stop.`);
  const options = { limits: services.limits, signal: runner.stop, onTemplateChange };
  for await (const key of watchInbox(services.store.name, options))
    await runner.run(droppedInFolder(key), { ...services, now });
  runner.summarize();
}
