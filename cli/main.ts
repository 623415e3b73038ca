#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import packageJson from "../package.json" with { type: "json" };
import { printFailure } from "./terminal.ts";

type Entry = readonly [name: string, summary: string, load: () => Promise<{ define(command: Command): void }>];

const EXIT_FAILED = 1;
const EXIT_WRONG_USAGE = 2;

/** Only the command that runs is loaded. The summaries stand here so that listing the commands loads none. */
const COMMAND_GROUPS: Readonly<Record<string, readonly Entry[]>> = {
  "Write templates:": [
    ["init", "start a template, from your own XML if you have some", () => import("./commands/init.ts")],
    ["preview", "see templates in a browser while you edit them", () => import("./commands/preview.ts")],
    ["check", "find mistakes in templates before anyone is mailed", () => import("./commands/check.ts")],
    ["send", "send a test email to yourself through SES", () => import("./commands/send.ts")],
  ],
  "Merge:": [
    ["render", "merge one data file with a template", () => import("./commands/render.ts")],
    ["run", "work through a folder's inbox, as the Lambda does", () => import("./commands/run.ts")],
  ],
  "Work with schemas:": [
    ["schema", "infer an XSD from samples", () => import("./commands/schema.ts")],
    ["types", "generate TypeScript types from an XSD", () => import("./commands/types.ts")],
  ],
  "Work with a bucket:": [
    ["publish", "check templates and upload what changed", () => import("./commands/publish.ts")],
    ["status", "tell what happened to a file or job", () => import("./commands/status.ts")],
    ["retry", "run failed files again", () => import("./commands/retry.ts")],
  ],
};

const EXAMPLE = `
Example:
  xml-merge init order-shipped --from order.xml
  xml-merge preview`;

async function createProgram(args: readonly string[]): Promise<Command> {
  const program = new Command("xml-merge")
    .description("Turn XML into emails and documents with ordinary HTML templates.")
    .version(packageJson.version)
    .addHelpText("after", EXAMPLE)
    .showHelpAfterError("Add --help for the options and an example.")
    .exitOverride();
  const wanted = args.find((arg) => arg !== "help" && !arg.startsWith("-"));
  for (const [group, entries] of Object.entries(COMMAND_GROUPS)) {
    for (const [name, summary, load] of entries) {
      const command = program.command(name).summary(summary).helpGroup(group);
      if (name === wanted) (await load()).define(command);
    }
  }
  return program;
}

// A reader such as `head` may close the pipe once it has seen enough.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  const program = await createProgram(process.argv.slice(2));
  await program.parseAsync();
} catch (thrown) {
  if (thrown instanceof CommanderError) {
    process.exitCode = thrown.exitCode === 0 ? 0 : EXIT_WRONG_USAGE;
  } else {
    printFailure(thrown);
    process.exitCode = EXIT_FAILED;
  }
}
