import type { Command } from "commander";
import { errorReportKey } from "../../lambda/job/bucket/layout.ts";
import { releaseUnknown } from "../../lambda/job/delivery/receipts.ts";
import { parseLocation } from "../../lambda/job/job.ts";
import type { Store } from "../../lambda/job/ports.ts";
import { createServices, type Services } from "../../lambda/job/services.ts";
import { printable } from "../../lambda/source.ts";
import { droppedInFolder, folderServices } from "../folder/services.ts";
import { isBucket, openStore } from "../open-store.ts";
import { FileRunner } from "../operations/file-runner.ts";
import { planRetry, type RetryPlan } from "../operations/retry-plan.ts";
import { describeOrigin } from "../operations/wording.ts";
import { plural, print, printNotice } from "../terminal.ts";

interface Options {
  readonly resendUnknown?: boolean;
  readonly dryRun?: boolean;
  readonly here?: boolean;
  readonly from?: string;
}

const HELP = `
In a bucket, each file is uploaded again unchanged, so that the deployed function runs it with
its own settings. Emails that were sent are never sent again.

Example:
  xml-merge retry s3://my-bucket
  xml-merge retry s3://my-bucket inbox/invoice/2026-0042.xml --resend-unknown`;

export function define(command: Command): void {
  command
    .description("Run failed files again, once the template or the setting at fault is put right.")
    .argument("<location>", "a folder, or s3://bucket[/prefix]")
    .argument("[targets...]", "keys of files, or job ids (default: every failed file)")
    .option("--resend-unknown", "also send emails whose outcome is unknown; they may arrive twice")
    .option("--dry-run", "only list what would be done")
    .option("--here", "run a bucket's files on this machine, and send through SES from here")
    .option("--from <address>", "the sender, for a folder or --here (default: MAIL_FROM)")
    .addHelpText("after", HELP)
    .action(async (location: string, targets: string[], options: Options) => {
      const store = await openStore(location);
      if (isBucket(location) && options.here && !(options.from || process.env.MAIL_FROM)) {
        command.error("error: --here needs a sender. Give --from, or set MAIL_FROM.");
      }
      const plan = await planRetry(store, targets, options.resendUnknown ?? false);
      if (!options.dryRun) for (const { id } of plan.resend) await releaseUnknown(store, id);
      explain(plan, options.dryRun ?? false);
      if (options.dryRun) return;
      const succeeded = plan.sources.length === 0 || (await runAgain(plan.sources, store, location, options));
      if (!succeeded || plan.withheld > 0) process.exitCode = 1;
    });
}

function explain({ sources, resend, withheld, direct }: RetryPlan, dryRun: boolean): void {
  for (const { id, email } of resend) {
    print(printable(`${dryRun ? "Would free" : "Freed"} email ${id}${email ? ` (${email})` : ""} to be sent again.`));
  }
  for (const receipt of direct) {
    print(`Email ${receipt.id} (${describeOrigin(receipt)}) is from a direct job. Run or redrive that job to send it.`);
  }
  if (dryRun) for (const source of sources) print(`Would run ${printable(source)}`);
  if (withheld > 0) {
    printNotice(
      `${plural(withheld, "email")} of unknown outcome left alone. To risk a second copy, add --resend-unknown.`,
    );
  } else if (sources.length + direct.length === 0) {
    print("Nothing to retry.");
  }
}

async function runAgain(
  sources: readonly string[],
  store: Store,
  location: string,
  options: Options,
): Promise<boolean> {
  const inBucket = isBucket(location);
  if (inBucket && !options.here) return uploadAgain(sources, store, location);
  if (!inBucket)
    return new FileRunner("outbox").runAll(sources.map(droppedInFolder), folderServices(location, options.from));
  const services = await bucketServices(store, options);
  return new FileRunner("ses").runAll(sources.map(parseLocation), services);
}

async function bucketServices(home: Store, { from }: Options): Promise<Services> {
  const { awsAdapters } = await import("../../lambda/aws/adapters.ts");
  const environment = { ...process.env, MAIL_FROM: from || process.env.MAIL_FROM };
  return createServices(awsAdapters(home, process.env.CONFIGURATION_SET), environment);
}

async function uploadAgain(sources: readonly string[], home: Store, location: string): Promise<boolean> {
  let handedOver = 0;
  for (const source of sources) {
    const { bucket, key } = parseLocation(source);
    const store = bucket ? await openStore(`s3://${bucket}`) : home;
    const file = await store.read(key);
    if (!file) {
      printNotice(printable(`${source} is gone. Upload it again, or delete ${errorReportKey(key)}.`));
      continue;
    }
    // If this is refused, someone has just uploaded a newer file, which is as good.
    await store.swap(key, { ...file, contentType: file.contentType ?? "application/octet-stream" }, file.etag);
    print(`Uploaded ${printable(source)} again.`);
    handedOver++;
  }
  print(`${plural(handedOver, "file")} handed to the function. To see how it went: xml-merge status ${location}`);
  return handedOver === sources.length;
}
