import * as v from "valibot";
import { JsonFile, jsonContent } from "../job/bucket/json-file.ts";
import { PREFIX } from "../job/bucket/layout.ts";
import { digest } from "../job/job-id.ts";
import type { Store } from "../job/ports.ts";

/** A run that was given up leaves its place behind, and the files may be edited after that. */
const TRUSTED_MS = 24 * 3600_000;

const itemResultSchema = v.object({
  key: v.string(),
  id: v.string(),
  templateVersion: v.string(),
  /** The key of the document, or of a split's report. */
  output: v.string(),
  email: v.optional(v.string()),
  /** The status of each named email, or for a split its counts. */
  emails: v.optional(v.unknown()),
});

export type ItemResult = v.InferOutput<typeof itemResultSchema>;

const endingSchema = v.union([itemResultSchema, v.object({ key: v.string(), error: v.string(), message: v.string() })]);

/** What became of one file of a batch. */
export type FileEnding = v.InferOutput<typeof endingSchema>;

/** By each file's place in the batch. */
export type Endings = Map<number, FileEnding>;

const progressSchema = v.object({
  version: v.literal(1),
  updated: v.string(),
  files: v.array(v.tuple([v.number(), endingSchema])),
});

/** Step Functions retries a batch with the same input, so what is done of it has to be kept in the bucket. */
export class MapProgress {
  readonly #store: Store;
  readonly #file: JsonFile<v.InferOutput<typeof progressSchema>>;
  #isStored = false;

  /** `batch` is all that decides the outcome. Its items have ETags, so a run on edited files is another batch. */
  constructor(store: Store, batch: unknown) {
    this.#store = store;
    this.#file = new JsonFile(store, `${PREFIX.progress}batch-${digest(JSON.stringify(batch))}.json`, progressSchema);
  }

  async read(): Promise<Endings> {
    const { kind, value } = await this.#file.read();
    this.#isStored = kind !== "absent";
    return new Map(value && Date.now() - Date.parse(value.updated) < TRUSTED_MS ? value.files : []);
  }

  save(endings: Endings): Promise<void> {
    const progress = { version: 1, updated: new Date().toISOString(), files: [...endings] };
    return this.#store.write(this.#file.key, jsonContent(progress));
  }

  async clear(): Promise<void> {
    if (this.#isStored) await this.#store.delete(this.#file.key);
  }
}
