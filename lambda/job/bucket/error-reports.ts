import * as v from "valibot";
import { receiptFile } from "../delivery/receipts.ts";
import { errorsIn, failureSchema, listsAll } from "../failure.ts";
import type { Store } from "../ports.ts";
import { type FileState, JsonFile } from "./json-file.ts";
import { isOlder, type Upload } from "./upload.ts";

const failedUploadSchema = v.object({
  ...failureSchema.entries,
  source: v.string(),
  time: v.string(),
  sequencer: v.optional(v.string()),
  uploaded: v.optional(v.string()),
});

const errorReportSchema = v.object({
  version: v.literal(1),
  ...failedUploadSchema.entries,
  /** Failures of other files with the same report key: `a.xml` and `a.json` both report to `a.json`. */
  others: v.optional(v.array(failedUploadSchema)),
});

export type FailedUpload = v.InferOutput<typeof failedUploadSchema>;
type StoredReport = v.InferOutput<typeof errorReportSchema>;

/** A file under `errors/`. */
export class ErrorReport {
  readonly #store: Store;
  readonly #file: JsonFile<StoredReport>;
  #lookedAhead: Promise<FileState<StoredReport> | undefined> | undefined;

  constructor(store: Store, key: string) {
    this.#store = store;
    this.#file = new JsonFile(store, key, errorReportSchema);
  }

  async read(): Promise<FailedUpload[]> {
    return entriesOf((await this.#file.read()).value);
  }

  /** Starts the read that `clear` needs, so that it takes no round trip of its own. */
  lookAhead(): void {
    this.#lookedAhead ??= this.#file.read().catch(() => undefined);
  }

  /** Records a failure, unless a newer upload of the file has one. */
  async add(failure: FailedUpload): Promise<void> {
    await this.#file.update(({ value }) => {
      const entries = entriesOf(value);
      if (entries.some((entry) => entry.source === failure.source && isOlder(failure, entry))) return "keep";
      return reportOf([failure, ...entries.filter((entry) => entry.source !== failure.source)]);
    });
  }

  /** Removes the failure of this upload or an older one. */
  async clear(upload: Upload): Promise<void> {
    const seen = await this.#lookedAhead;
    if (seen?.kind === "absent") return;
    await this.#remove((entry) => entry.source === upload.source && !isOlder(upload, entry), seen);
  }

  /** Removes each failure that consists only of unknown outcomes, once the receipts say that all were sent. */
  async clearSettled(): Promise<void> {
    for (const failure of await this.read()) {
      if (await this.#isSettled(failure)) {
        await this.#remove((entry) => entry.source === failure.source && entry.time === failure.time);
      }
    }
  }

  async #isSettled(failure: FailedUpload): Promise<boolean> {
    const parts = errorsIn(failure);
    if (!listsAll(failure) || parts.some(({ name }) => name !== "EmailOutcomeUnknown")) return false;
    for (const { id } of parts) {
      if (!id || (await receiptFile(this.#store, id).read()).value?.status !== "sent") return false;
    }
    return true;
  }

  async #remove(isOver: (entry: FailedUpload) => boolean, guess?: FileState<StoredReport>): Promise<void> {
    await this.#file.update(({ value }) => {
      const entries = entriesOf(value);
      return entries.some(isOver) ? reportOf(entries.filter((entry) => !isOver(entry))) : "keep";
    }, guess);
  }
}

function entriesOf(report: StoredReport | undefined): FailedUpload[] {
  if (!report) return [];
  const { version: _version, others = [], ...latest } = report;
  return [latest, ...others];
}

function reportOf([latest, ...others]: readonly FailedUpload[]): StoredReport | "delete" {
  return latest ? { version: 1, ...latest, ...(others.length > 0 && { others }) } : "delete";
}
