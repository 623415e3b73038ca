import { LRUCache } from "lru-cache";
import type { TemplateFiles } from "./files.ts";
import { type LoadedTemplate, type LoadOptions, loadTemplate } from "./load.ts";

export interface CacheOptions extends LoadOptions {
  /** The clock, in epoch milliseconds. */
  readonly now?: (() => number) | undefined;
}

interface Entry {
  /** When reading began: the files were at least this new. */
  readonly since: number;
  readonly template: Promise<LoadedTemplate>;
}

/** An edit is promised to take effect within 30 seconds. This leaves five of them for the job itself. */
const TRUSTED_MS = 25_000;
const MAX_TEMPLATES = 50;
const MAX_SOURCE_BYTES = 96 * 1024 * 1024;

/** Compiled templates, kept between jobs. One whose files have not changed is never compiled again. */
export class TemplateCache {
  readonly #entries = new LRUCache<string, Entry>({ max: MAX_TEMPLATES, maxSize: MAX_SOURCE_BYTES });
  readonly #files: TemplateFiles;
  readonly #options: CacheOptions;

  constructor(files: TemplateFiles, options: CacheOptions = {}) {
    this.#files = files;
    this.#options = options;
  }

  get(name: string): Promise<LoadedTemplate> {
    const now = (this.#options.now ?? Date.now)();
    const known = this.#entries.get(name);
    if (known && now - known.since < TRUSTED_MS) return known.template;
    const entry = { since: now, template: this.#refresh(name, known) };
    this.#entries.set(name, entry, { size: 1 });
    void this.#settle(name, entry);
    return entry.template;
  }

  async #refresh(name: string, known: Entry | undefined): Promise<LoadedTemplate> {
    const template = await known?.template;
    return template && (await template.folder.snapshot.isCurrent())
      ? template
      : loadTemplate(name, this.#files, this.#options);
  }

  /** Records the size once it is known. A failure is forgotten, so that a fix takes effect at once. */
  async #settle(name: string, entry: Entry): Promise<void> {
    const template = await entry.template.catch(() => undefined);
    if (this.#entries.peek(name) !== entry) return;
    this.#entries.delete(name);
    if (template) this.#entries.set(name, entry, { size: template.folder.snapshot.bytes + 1 });
  }
}
