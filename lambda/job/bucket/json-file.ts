import * as v from "valibot";
import { TransientError } from "../../errors.ts";
import { backOff } from "../delivery/pace.ts";
import type { Content, Store } from "../ports.ts";

const MAX_ATTEMPTS = 6;
const MAX_FAULTS = 3;
const FIRST_BACKOFF_MS = 25;

export interface FileState<T> {
  /** Undefined if the file is absent, or is not what it should be. */
  readonly value: T | undefined;
  /** Undefined if the file is absent. */
  readonly etag: string | undefined;
}

export const ABSENT: FileState<never> = { value: undefined, etag: undefined };

export function jsonContent(value: unknown): Content {
  return { body: `${JSON.stringify(value, undefined, 2)}\n`, contentType: "application/json" };
}

/** One JSON record in a store, which several workers may change at once. */
export class JsonFile<T> {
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
    return { value: parsed.success ? parsed.output : undefined, etag: object.etag };
  }

  /**
   * Applies `change` atomically, and gives what is stored in the end. `change` returns the value that it was given to
   * leave the file alone, or `undefined` to delete it. It may run again, even on its own result if a reply was lost.
   * A `guess` at the file's state saves a read when it is right.
   */
  async update(change: (current: FileState<T>) => T | undefined, guess?: FileState<T>): Promise<FileState<T>> {
    let faults = 0;
    for (let attempt = 1; attempt <= MAX_ATTEMPTS; attempt++) {
      if (attempt > 2) await backOff(attempt - 2, FIRST_BACKOFF_MS);
      try {
        const guessed = attempt === 1 ? guess : undefined;
        const current = guessed ?? (await this.read());
        const next = change(current);
        if (next === current.value && !guessed) return current;
        const stored = next === current.value ? undefined : await this.#replace(current, next);
        if (stored) return stored;
      } catch (error) {
        if (!(error instanceof TransientError) || ++faults === MAX_FAULTS) throw error;
      }
    }
    throw new TransientError(`Other workers kept changing ${this.key}. Try again.`);
  }

  async #replace(current: FileState<T>, value: T | undefined): Promise<FileState<T> | undefined> {
    if (value === undefined) return (await this.#store.delete(this.key, current.etag)) ? ABSENT : undefined;
    const etag = await this.#store.swap(this.key, jsonContent(value), current.etag);
    return etag === undefined ? undefined : { value, etag };
  }
}
