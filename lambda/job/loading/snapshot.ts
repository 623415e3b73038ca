import type { TemplateFiles } from "./files.ts";

/** Data can name the images to read, so without a bound a warm process would remember ever more paths. */
const MAX_REMEMBERED_FILES = 1000;

type Content = Uint8Array | undefined;

/** Reads each file once, and can tell later whether any of them has changed, appeared or gone. */
export class Snapshot {
  readonly #files: TemplateFiles;
  readonly #reads = new Map<string, Promise<Content>>();
  #isComplete = true;
  #bytes = 0;

  constructor(files: TemplateFiles) {
    this.#files = files;
  }

  get bytes(): number {
    return this.#bytes;
  }

  read(path: string): Promise<Content> {
    const known = this.#reads.get(path);
    if (known) return known;
    const reading = this.#files.read(path);
    if (this.#reads.size >= MAX_REMEMBERED_FILES) {
      this.#isComplete = false;
      return reading;
    }
    this.#reads.set(path, reading);
    reading.then(
      (content) => {
        this.#bytes += content?.length ?? 0;
      },
      () => this.#reads.delete(path),
    );
    return reading;
  }

  /** Not remembered, since `Edition` compares listings itself. */
  list(prefix: string): Promise<readonly string[]> {
    return this.#files.list(prefix);
  }

  /** Reads everything again, all at once. */
  async isCurrent(): Promise<boolean> {
    if (!this.#isComplete) return false;
    const comparisons = Array.from(this.#reads, async ([path, reading]) => {
      const [before, now] = await Promise.all([reading, this.#files.read(path)]);
      return before && now ? Buffer.compare(before, now) === 0 : before === now;
    });
    return (await Promise.all(comparisons)).every(Boolean);
  }
}
