import { createHash, randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import * as v from "valibot";
import { InvalidJob, messageOf, TransientError, XmlMergeError } from "../../lambda/errors.ts";
import type { Content, ListedObject, ObjectReadOptions, Store, StoredObject } from "../../lambda/job/ports.ts";
import { hasCode, unlessAbsent } from "./files.ts";
import { withLock } from "./lock.ts";

/** Holds what a bucket knows and a folder does not: metadata and locks. */
const STATE_FOLDER = ".xml-merge";

const Sidecar = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ version: v.literal(1), metadata: v.record(v.string(), v.string()) }),
);

/** A folder as the bucket. A file appears whole or not at all, and conditional writes hold between processes. */
export class FolderStore implements Store {
  readonly name: string;

  constructor(folder: string) {
    this.name = resolve(folder);
  }

  read(key: string, { checkSize }: ObjectReadOptions = {}): Promise<StoredObject | undefined> {
    return this.#attempt("read", key, () =>
      unlessAbsent(() => {
        const { size, mtime } = statSync(this.#path(key));
        checkSize?.(size);
        const body = readFileSync(this.#path(key));
        return { body, etag: etagOf(body), modified: mtime, contentType: undefined, metadata: this.#metadata(key) };
      }),
    );
  }

  head(key: string): Promise<StoredObject | undefined> {
    return this.read(key);
  }

  async *list(prefix: string): AsyncIterable<ListedObject> {
    yield* await this.#attempt("list", prefix, () => [
      ...this.#walk(prefix.slice(0, prefix.lastIndexOf("/") + 1), prefix),
    ]);
  }

  async write(key: string, content: Content): Promise<void> {
    await this.#change("write", key, () => this.#replace(key, content));
  }

  swap(key: string, content: Content, etag: string | undefined): Promise<string | undefined> {
    return this.#change("write", key, () => (this.#etag(key) === etag ? this.#replace(key, content) : undefined));
  }

  delete(key: string, etag?: string): Promise<boolean> {
    return this.#change("delete", key, () => {
      if (etag !== undefined && this.#etag(key) !== etag) return false;
      rmSync(this.#path(key), { force: true });
      rmSync(this.#statePath(key, "json"), { force: true });
      return true;
    });
  }

  *#walk(folder: string, prefix: string): Iterable<ListedObject> {
    for (const name of unlessAbsent(() => readdirSync(this.#path(folder)).sort()) ?? []) {
      const key = folder + name;
      if (!key.startsWith(prefix) || key === STATE_FOLDER) continue;
      const entry = unlessAbsent(() => statSync(this.#path(key)));
      if (entry?.isDirectory()) yield* this.#walk(`${key}/`, prefix);
      // A broken link, or a name that is not UTF-8, is listed too: its job then reports it.
      else if (!entry || entry.isFile()) yield { key, size: entry?.size ?? 0, modified: entry?.mtime ?? new Date() };
    }
  }

  #replace(key: string, { body, metadata }: Content): string {
    mkdirSync(dirname(this.#path(key)), { recursive: true });
    if (metadata) this.#place(this.#statePath(key, "json"), JSON.stringify({ version: 1, metadata }));
    else rmSync(this.#statePath(key, "json"), { force: true });
    this.#place(this.#path(key), body);
    return etagOf(body);
  }

  /** Flushed, because a claim on an email has to outlast a power cut. */
  #place(path: string, body: Uint8Array | string): void {
    const draft = join(dirname(path), `.${randomUUID()}.tmp`);
    try {
      writeFileSync(draft, body, { flush: true });
      renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  }

  #etag(key: string): string | undefined {
    return unlessAbsent(() => etagOf(readFileSync(this.#path(key))));
  }

  #metadata(key: string): Record<string, string> {
    const text = unlessAbsent(() => readFileSync(this.#statePath(key, "json"), "utf8"));
    const sidecar = v.safeParse(Sidecar, text);
    return sidecar.success ? sidecar.output.metadata : {};
  }

  #path(key: string): string {
    const path = resolve(this.name, key);
    if (!(path + sep).startsWith(join(this.name, sep))) throw new InvalidJob(`${key} is outside ${this.name}.`);
    return path;
  }

  #statePath(key: string, extension: string): string {
    return join(this.name, STATE_FOLDER, `${createHash("sha256").update(key).digest("hex")}.${extension}`);
  }

  #change<T>(action: string, key: string, change: () => T): Promise<T> {
    return this.#attempt(action, key, () => {
      mkdirSync(join(this.name, STATE_FOLDER), { recursive: true });
      return withLock(this.#statePath(key, "lock"), change);
    });
  }

  async #attempt<T>(action: string, key: string, work: () => T | Promise<T>): Promise<T> {
    // The calls here are synchronous, so without this a long run would never hear Ctrl+C.
    await nextTurn();
    try {
      return await work();
    } catch (cause) {
      if (cause instanceof XmlMergeError) throw cause;
      const what = `Could not ${action} ${key}`;
      if (hasCode(cause, "ENAMETOOLONG")) throw new InvalidJob(`${what}: the name is too long. Shorten it.`, { cause });
      throw new TransientError(`${what}: ${messageOf(cause)}. Put that right and run again.`, { cause });
    }
  }
}

/** As S3 makes it. */
function etagOf(body: Uint8Array | string): string {
  return `"${createHash("md5").update(body).digest("hex")}"`;
}
