import { type Command, InvalidArgumentError } from "commander";
import type { Params } from "../../lambda/params.ts";
import { localSettings } from "../check/inspection.ts";
import { nowOption } from "../now-option.ts";
import { paramOption } from "../param-option.ts";
import { DEFAULT_PORT, startPreview } from "../preview/server.ts";
import { colours, print } from "../terminal.ts";
import { openWorkspace } from "../workspace.ts";

interface Options {
  readonly port?: number;
  readonly now?: string;
  readonly param?: Params;
}

export function define(command: Command): void {
  command
    .description("Serve a page on 127.0.0.1 that shows each template with its samples, and reloads when you save.")
    .argument("[folder]", "a folder of templates, or one template (default: ./templates)")
    .option("--port <number>", `the port to listen on (default: ${DEFAULT_PORT}, or any free one)`, parsePort)
    .addOption(paramOption())
    .addOption(nowOption())
    .addHelpText("after", "\nExample:\n  xml-merge preview templates --port 8080")
    .action(async (folder: string | undefined, { port, param, now }: Options) => {
      const workspace = openWorkspace(folder);
      const url = await startPreview(workspace, localSettings(param, now), port);
      print(`Previewing ${workspace.only ?? workspace.folder} at ${colours.bold(url)}`);
      print(colours.dim("Press Ctrl+C to stop."));
    });
}

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError("Use a number from 0 to 65535.");
  return Number(text);
}
