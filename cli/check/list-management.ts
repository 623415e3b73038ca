import { posix } from "node:path";
import { visit } from "jsonc-parser";
import { MANIFEST_FILE } from "../../lambda/job/loading/files.ts";
import { positionAt } from "../../lambda/source.ts";
import { decodeText } from "../../lambda/xml/decode.ts";
import type { Findings } from "./findings.ts";

const HEADER = "X-SES-List-Management-Options";
const MESSAGE =
  `SES documents ${HEADER} for SMTP only, and the API that xml-merge calls probably ignores it, so people who have ` +
  'unsubscribed may still be mailed. Leave them out of the data or skip them with "if", and write your own ' +
  "List-Unsubscribe header.";

export function noteListManagement(
  files: Iterable<readonly [file: string, content: Uint8Array]>,
  findings: Findings,
): void {
  for (const [file, content] of files) {
    if (posix.basename(file) !== MANIFEST_FILE) continue;
    const source = { file, text: decodeText(content, file) };
    visit(source.text, {
      onObjectProperty(name, offset, _length, _line, _column, pathOf) {
        if (name.toLowerCase() !== HEADER.toLowerCase() || pathOf().at(-1) !== "headers") return;
        findings.add("note", { code: "list-management", message: MESSAGE, ...positionAt(source, offset) });
      },
    });
  }
}
