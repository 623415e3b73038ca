import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { diskTemplateFiles } from "../../../lambda/job/loading/disk.ts";
import { MANIFEST_FILE } from "../../../lambda/job/loading/files.ts";
import type { Format } from "./formats.ts";

/** From dist/, where this code runs. Apart from templates/, so that the example stack does not deploy them. */
const READY_MADE = fileURLToPath(new URL("../ready-made", import.meta.url));

/** The files of a format's template, by their paths in its folder. `schema` is the manifest's `$schema` from there. */
export async function readyMadeFiles({ folders }: Format, schema: string): Promise<Map<string, string | Uint8Array>> {
  const files = new Map<string, string | Uint8Array>();
  for (const folder of folders) {
    const source = diskTemplateFiles(join(READY_MADE, folder));
    for (const path of await source.list("")) {
      const content = await source.read(path);
      if (content) files.set(path, path === MANIFEST_FILE ? withSchema(content, schema) : content);
    }
  }
  return files;
}

/** Edits the text, since parsing it would lose the layout that makes a long manifest readable. */
function withSchema(manifest: Uint8Array, schema: string): string {
  return new TextDecoder().decode(manifest).replace(/(?<="\$schema": )"[^"]*"/, () => JSON.stringify(schema));
}
