import type { Command } from "commander";
import { PREFIX } from "../../lambda/job/bucket/layout.ts";
import { printable } from "../../lambda/source.ts";
import { type CheckOptions, checkWorkspace } from "../check/check-workspace.ts";
import { failed, printReport } from "../check/report.ts";
import { nowOption } from "../now-option.ts";
import { openStore } from "../open-store.ts";
import { paramOption } from "../param-option.ts";
import { applyPlan, finishInterrupted } from "../publish/apply.ts";
import { type PublishPlan, planPublishing } from "../publish/plan.ts";
import { colours, plural, print } from "../terminal.ts";
import { openWorkspace } from "../workspace.ts";

interface Options {
  readonly dryRun?: boolean;
  readonly prune?: boolean;
  readonly strict?: boolean;
  readonly now?: string;
  readonly param?: CheckOptions["params"];
}

export function define(command: Command): void {
  command
    .description("Check templates, show how the bucket differs, and upload the difference. Samples are not uploaded.")
    .argument("<folder>", "a folder of templates, or one template")
    .argument("<bucket>", "s3://bucket[/prefix], or a folder that stands in for one")
    .option("--dry-run", "show what would change, and change nothing")
    .option("--prune", "also remove templates and files that the folder no longer has")
    .option("--strict", "publish nothing if there is a warning")
    .addOption(paramOption())
    .addOption(nowOption())
    .addHelpText("after", "\nExample:\n  xml-merge publish templates s3://my-bucket --dry-run")
    .action(publish);
}

async function publish(folder: string, bucket: string, options: Options): Promise<void> {
  const workspace = openWorkspace(folder);
  // People name the place where the files will go.
  const store = await openStore(bucket.replace(/^(s3:\/\/.+)\/templates\/?$/, "$1"));
  const report = await checkWorkspace(workspace, { params: options.param, now: options.now });
  printReport(report, options.strict);
  print();
  if (failed(report, options.strict)) {
    print("Nothing was published.");
    process.exitCode = 1;
    return;
  }
  if (!options.dryRun && (await finishInterrupted(store))) print("Finished an earlier publication that was cut short.");
  const plan = await planPublishing(workspace, store, options.prune ?? false);
  printPlan(plan);
  const { uploads, removals, unchanged } = plan;
  if (uploads.length + removals.length === 0) return print(`${bucket} is up to date: ${plural(unchanged, "file")}.`);
  const files = plural(uploads.length, "file");
  if (options.dryRun) return print(`Would upload ${files} and remove ${removals.length}. Nothing was changed.`);
  await applyPlan(plan, store);
  print(`Uploaded ${files} to ${bucket} and removed ${removals.length}; ${unchanged} unchanged.`);
}

function printPlan({ uploads, removals, leftovers }: PublishPlan): void {
  const line = (action: string, path: string): void => print(`${action}  ${printable(PREFIX.templates + path)}`);
  for (const { path, isNew } of uploads) line(isNew ? colours.green("add   ") : colours.yellow("change"), path);
  for (const path of removals) line(colours.red("remove"), path);
  for (const path of leftovers) line(colours.dim("keep  "), path);
  if (leftovers.length > 0) print(colours.dim("The kept files are only in the bucket. --prune removes them."));
}
