import type { Command } from "commander";
import { CHECKING_TIME, type CheckOptions, checkWorkspace } from "../check/check-workspace.ts";
import { failed, printReport, reportAsJson } from "../check/report.ts";
import { nowOption } from "../now-option.ts";
import { paramOption } from "../param-option.ts";
import { print } from "../terminal.ts";
import { openWorkspace } from "../workspace.ts";

interface Options {
  readonly strict?: boolean;
  readonly update?: boolean;
  readonly json?: boolean;
  readonly now?: string;
  readonly param?: CheckOptions["params"];
}

export function define(command: Command): void {
  command
    .description("Compile every template, render every sample, and report what would go wrong. Nothing is sent.")
    .argument("[folder]", "a folder of templates, or one template (default: ./templates)")
    .option("--strict", "fail on warnings too")
    .option("--update", "write each sample's document, emails and attachments to samples/<name>*.expected.*")
    .option("--json", "print the report as JSON")
    .addOption(paramOption())
    .addOption(nowOption().default(CHECKING_TIME))
    .addHelpText("after", "\nExample:\n  xml-merge check templates --strict")
    .action(check);
}

async function check(folder: string | undefined, { strict, update, json, param, now }: Options): Promise<void> {
  const report = await checkWorkspace(openWorkspace(folder), { update, params: param, now });
  if (json) print(reportAsJson(report, strict));
  else printReport(report, strict);
  if (failed(report, strict)) process.exitCode = 1;
}
