import * as v from "valibot";
import { TransientError } from "../../errors.ts";
import { backOff } from "../delivery/pace.ts";
import type { Content, Store } from "../ports.ts";

const MAX_ATTEMPTS = 6;
const MAX_FAULTS = 3;
const FIRST_BACKOFF_MS = 25;

/** A `damaged` file is there, but is not JSON of the expected shape. */
export type FileState<T> =
  | { readonly kind: "present"; readonly value: T; readonly etag: string }
  | { readonly kind: "damaged"; readonly value?: undefined; readonly etag: string }
  | { readonly kind: "absent"; readonly value?: undefined; readonly etag?: undefined };

export const ABSENT: FileState<never> = { kind: "absent" };

/** Decides from a file's state whether to write a value, leave the file as it is, or delete it. */
export type Change<T> = (current: FileState<T>) => T | "keep" | "delete";

export function jsonContent(value: unknown): Content {
  return { body: `${JSON.stringify(value, undefined, 2)}\n`, contentType: "application/json" };
}

/** One JSON record in a store, which several workers may change at once. */
export class JsonFile<T extends object> {
  readonly key: string;
  readonly #store: Store;
  readonly #schema: v.GenericSchema<unknown, T>;

  constructor(store: Store, key: string, schema: v.GenericSchema<unknown, T>) {
    this.key = key;
    this.#store = store;
    this.#schema = schema;
  }

  async read(): Promise<FileState<T>> {
    const object = await this.#store.read(this.key);
    if (!object) return ABSENT;
    const parsed = v.safeParse(v.pipe(v.string(), v.parseJson(), this.#schema), new TextDecoder().decode(object.body));
    const { etag } = object;
    return parsed.success ? { kind: "present", value: parsed.output, etag } : { kind: "damaged", etag };
  }

  /**
   * Applies `change` atomically, and gives what is stored in the end. `change` runs again whenever another worker wrote
   * first, and can meet its own result if the reply to a write was lost. A `guess` at the file's state saves a read
   * when it is right.
   */
  async update(change: Change<T>, guess?: FileState<T>): Promise<FileState<T>> {
    let faults = 0;
    for (let attempt = 1; attempt <= MAX_ATTEMPTS; attempt++) {
      if (attempt > 2) await backOff(attempt - 2, FIRST_BACKOFF_MS);
      try {
        const guessed = attempt === 1 ? guess : undefined;
        const current = guessed ?? (await this.read());
        const next = change(current);
        if (next === "keep") {
          // Only a conditional write would show that the guess is wrong, so without one the file must be read.
          if (guessed) continue;
          return current;
        }
        const stored = await this.#replace(current, next);
        if (stored !== "refused") return stored;
      } catch (error) {
        if (!(error instanceof TransientError) || ++faults === MAX_FAULTS) throw error;
      }
    }
    throw new TransientError(`Other workers kept changing ${this.key}. Try again.`);
  }

  /** The store refuses if the file is not in the state `current`. */
  async #replace(current: FileState<T>, next: T | "delete"): Promise<FileState<T> | "refused"> {
    if (next === "delete") return (await this.#store.delete(this.key, current.etag)) ? ABSENT : "refused";
    const etag = await this.#store.swap(this.key, jsonContent(next), current.etag);
    return etag === undefined ? "refused" : { kind: "present", value: next, etag };
  }
}
