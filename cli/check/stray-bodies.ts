import { posix } from "node:path";
import { BODY_FILES } from "../../lambda/job/loading/body.ts";
import type { TemplateFiles } from "../../lambda/job/loading/files.ts";
import type { LoadedTemplate } from "../../lambda/job/loading/load.ts";
import type { Findings } from "./findings.ts";

/** Other tools take a `template.txt` for the text part. `used` has the files that loading the template read. */
export async function noteStrayBodies(
  { name, bodyFile }: LoadedTemplate,
  files: TemplateFiles,
  used: ReadonlyMap<string, unknown>,
  findings: Findings,
): Promise<void> {
  for (const path of await files.list(`${name}/template.`)) {
    const file = posix.join(files.root, path);
    if (used.has(file) || !BODY_FILES.some((body) => path === `${name}/${body}`)) continue;
    const message =
      `Nothing uses this file: the body is ${posix.basename(bodyFile)}. ` +
      `Name it in the manifest as an email's "body", "text" or attachment, or remove it.`;
    findings.add("note", { code: "stray-body", message, file });
  }
}
