import { MANIFEST_FILE } from "../../lambda/job/loading/files.ts";
import type { LoadedTemplate } from "../../lambda/job/loading/load.ts";
import { writtenEmails } from "../../lambda/job/manifest/email-plan.ts";
import type { Findings } from "./findings.ts";

/** Notes the two ways in which a template that works can still mail what it should not. */
export function noteMissingGuards({ manifest, schema, folder }: LoadedTemplate, findings: Findings): void {
  if (writtenEmails(manifest).length === 0) return;
  const file = folder.describe(MANIFEST_FILE);
  if (manifest.root === undefined && !schema) {
    const message =
      "This template mails any file in which one of its paths matches, even a file of another kind. " +
      'Name the document element, as in "root": "Invoice", or add a schema.';
    findings.add("note", { code: "no-root", message, file });
  }
  if (manifest.split !== undefined && manifest.key === undefined) {
    const message =
      "If this file is exported again under another name, or with a new time in its header, every record is mailed again. " +
      'Say what makes a record the same one, as in "key": "[[@id]]-[[/Run/@month]]".';
    findings.add("note", { code: "no-key", message, file });
  }
}
