// A program of its own: constructors cannot wait, and loading a template is asynchronous.
// It compiles each template in the folder that it is given, and prints an Inspection for each as JSON.
import { XmlMergeError } from "../lambda/errors.ts";
import { diskTemplateFiles } from "../lambda/job/loading/disk.ts";
import { loadTemplate } from "../lambda/job/loading/load.ts";
import { templateNames } from "../lambda/job/loading/locate.ts";
import { requireUsableWord } from "../lambda/job/loading/word-faults.ts";
import { attachesPdf, writtenEmails } from "../lambda/job/manifest/email-plan.ts";
import { limitsFromEnvironment } from "../lambda/limits.ts";

export interface Inspection {
  readonly name: string;
  /** Why the template does not compile. */
  readonly fault?: string;
  readonly needsPdf?: boolean;
  /** Each `from` in the manifest. */
  readonly senders?: readonly string[];
}

const files = diskTemplateFiles(process.argv[2] ?? ".");
const limits = limitsFromEnvironment(process.env);

async function inspect(name: string): Promise<Inspection> {
  try {
    const template = await loadTemplate(name, files, { limits });
    requireUsableWord(template);
    const { manifest, addressFaults } = template;
    if (addressFaults[0]) throw addressFaults[0];
    const emails = writtenEmails(manifest);
    const senders = [...new Set(emails.flatMap(({ from }) => from ?? []))];
    return { name, senders, needsPdf: manifest.pdf || emails.some(attachesPdf) };
  } catch (error) {
    if (error instanceof XmlMergeError) return { name, fault: `${error.name}: ${error.message}` };
    throw error;
  }
}

const inspections: Inspection[] = [];
for (const name of templateNames(await files.list(""))) inspections.push(await inspect(name));
process.stdout.write(JSON.stringify(inspections));
