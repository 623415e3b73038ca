import { writeFile } from "node:fs/promises";
import { join, posix } from "node:path";
import { withoutDataExtension } from "../../lambda/job/bucket/layout.ts";
import type { Document } from "../../lambda/job/loading/body.ts";
import { positionAt, quote } from "../../lambda/source.ts";
import { decodeText } from "../../lambda/xml/decode.ts";
import { readableText } from "../readable-text.ts";
import type { Problem } from "../terminal.ts";
import type { Workspace } from "../workspace.ts";

/** A sample's output, and the file beside the sample that says what it should be. */
export class Expectation {
  readonly file: string;
  readonly #workspace: Workspace;
  readonly #path: string;
  readonly #documents: readonly Document[];

  /** The documents of a split follow one another, as `render` prints them. */
  constructor(workspace: Workspace, samplePath: string, label: string, documents: readonly Document[]) {
    this.#workspace = workspace;
    // Of a Word document, the text is kept: that can be read in a diff.
    const extension = documents[0]?.extension.replace("docx", "docx.txt");
    this.#path = `${withoutDataExtension(samplePath)}${label}.expected.${extension}`;
    this.#documents = documents;
    this.file = posix.join(workspace.files.root, this.#path);
  }

  /** The first difference, if the file exists and there is one. */
  async compare(): Promise<Problem | undefined> {
    const text = await this.#expected();
    if (text === undefined) return undefined;
    const output = withPlainLineEnds(await this.#output());
    if (text === output) return undefined;
    let offset = 0;
    while (text[offset] === output[offset]) offset++;
    const rest = /^\n?.*/.exec(output.slice(offset))?.[0];
    const found = rest ? `goes on with ${quote(rest)}` : "ends";
    const message = `The output differs here: it ${found}. If that is right, run check --update.`;
    return { code: "unexpected-output", message, ...positionAt({ file: this.file, text }, offset) };
  }

  /** False if the file already says so. */
  async update(): Promise<boolean> {
    const output = await this.#output();
    if ((await this.#expected()) === withPlainLineEnds(output)) return false;
    await writeFile(join(this.#workspace.folder, this.#path), output);
    return true;
  }

  async #output(): Promise<string> {
    return (await Promise.all(this.#documents.map(readableText))).join("");
  }

  async #expected(): Promise<string | undefined> {
    const content = await this.#workspace.files.read(this.#path);
    return content && withPlainLineEnds(decodeText(content, this.file));
  }
}

/** Git and editors change line ends from one machine to the next. */
function withPlainLineEnds(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}
