import { posix } from "node:path";
import { TemplateError } from "../../errors.ts";
import { quote } from "../../source.ts";
import { SHARED_FOLDER } from "./files.ts";
import type { Snapshot } from "./snapshot.ts";

/** The files that one template may use: those in its own folder and in `_shared/`. */
export class TemplateFolder {
  readonly snapshot: Snapshot;
  /** From the templates root. Empty for a lone file, which has no folder of its own. */
  readonly #path: string;
  readonly #shownAs: string;

  constructor(snapshot: Snapshot, path: string, shownAs: string) {
    this.snapshot = snapshot;
    this.#path = path;
    this.#shownAs = shownAs;
  }

  /** Reads a file by its path from this folder. A path that leads anywhere else is a `TemplateError`. */
  readonly load = async (path: string): Promise<Uint8Array | undefined> => {
    if (this.reaches(path)) return this.snapshot.read(posix.join(this.#path, path));
    throw new TemplateError(this.explainOutOfReach(path), { file: this.#shownAs });
  };

  /** The files below a folder, such as `messages/`, by their paths from this one. None if it is out of reach. */
  async list(folder: string): Promise<string[]> {
    if (!this.reaches(folder)) return [];
    const prefix = posix.join(this.#path, folder);
    return (await this.snapshot.list(prefix)).map((path) => folder + path.slice(prefix.length));
  }

  reaches(path: string): boolean {
    if (/^\/|^[a-z][a-z\d+.-]*:|[\\\p{Cc}]/iu.test(path)) return false;
    const target = posix.join(this.#path, path);
    return target.startsWith(`${SHARED_FOLDER}/`) || (this.#path !== "" && target.startsWith(`${this.#path}/`));
  }

  explainOutOfReach(path: string): string {
    const reach = this.#path ? `its own folder and ../${SHARED_FOLDER}/` : `${SHARED_FOLDER}/`;
    return `${quote(path)} is out of reach: this template can use only files in ${reach}, by a relative path with "/".`;
  }

  /** The name of a file in messages. */
  describe(path: string): string {
    return posix.join(this.#shownAs, path);
  }
}
