import { LRUCache } from "lru-cache";
import { Edition, TemplateReplaced } from "./edition.ts";
import { MANIFEST_FILE, type TemplateFiles } from "./files.ts";
import type { LoadedTemplate, LoadOptions } from "./load.ts";
import { findTemplate } from "./locate.ts";

export interface CacheOptions extends LoadOptions {
  /** The clock, in epoch milliseconds. */
  readonly now?: (() => number) | undefined;
}

export interface VersionedTemplate extends LoadedTemplate {
  /** A hash of its files. */
  readonly version: string;
}

interface Loaded {
  readonly template: VersionedTemplate;
  readonly edition: Edition;
  /** Where the manifest would be, for a folder that had none. */
  readonly absentManifest: string | undefined;
}

interface Entry {
  /** When reading began: the files were at least this new. */
  readonly since: number;
  readonly loaded: Promise<Loaded>;
}

/** An edit is promised to take effect within 30 seconds. This leaves five of them for the job itself. */
const TRUSTED_MS = 25_000;
const MAX_TEMPLATES = 50;
const MAX_SOURCE_BYTES = 96 * 1024 * 1024;
const MAX_LOADS = 3;

/** Compiled templates, kept between jobs. One is compiled again only after an edit or a publication. */
export class TemplateCache {
  readonly #entries = new LRUCache<string, Entry>({ max: MAX_TEMPLATES, maxSize: MAX_SOURCE_BYTES });
  readonly #files: TemplateFiles;
  readonly #options: CacheOptions;

  constructor(files: TemplateFiles, options: CacheOptions = {}) {
    this.#files = files;
    this.#options = options;
  }

  async get(name: string): Promise<VersionedTemplate> {
    const known = this.#entries.peek(name);
    const entry = this.#entryFor(name);
    const loaded = await entry.loaded;
    if (entry !== known || !(await this.#isOutdated(loaded))) return loaded.template;
    // Another job may have begun the new load already.
    if (this.#entries.peek(name) === entry) this.#entries.delete(name);
    return this.likely(name);
  }

  /** What `get` will probably give, without the request that it may need to be sure. Not for running a job. */
  async likely(name: string): Promise<VersionedTemplate> {
    return (await this.#entryFor(name).loaded).template;
  }

  #entryFor(name: string): Entry {
    const now = (this.#options.now ?? Date.now)();
    const known = this.#entries.get(name);
    if (known && now - known.since < TRUSTED_MS) return known;
    const entry = { since: now, loaded: this.#refresh(name, known) };
    this.#entries.set(name, entry, { size: 1 });
    void this.#settle(name, entry);
    return entry;
  }

  /** A job that ran without a manifest that has since arrived would succeed and mail nobody, so each job asks. */
  async #isOutdated({ edition, absentManifest }: Loaded): Promise<boolean> {
    if (edition.isReplaced) return true;
    if (absentManifest === undefined) return false;
    return unlessReplaced(
      edition.read(absentManifest).then((content) => content !== undefined),
      true,
    );
  }

  async #refresh(name: string, known: Entry | undefined): Promise<Loaded> {
    const loaded = await known?.loaded;
    if (loaded && (await isCurrent(loaded))) return loaded;
    for (let loads = 1; loads < MAX_LOADS; loads++) {
      const fresh = await unlessReplaced(this.#load(name), undefined);
      if (fresh) return fresh;
    }
    return this.#load(name);
  }

  async #load(name: string): Promise<Loaded> {
    const edition = new Edition(name, this.#files);
    const compiling = findTemplate(name, edition).then(async (found) => {
      const { compileTemplate } = await import("./load.ts");
      return compileTemplate(found, this.#options);
    });
    const template = await compiling.catch(async (error) => {
      // If a publication came in between, the fault may be from mixing its files with the old ones. This throws then.
      await edition.confirm();
      throw error;
    });
    const version = await edition.confirm();
    const { folder } = template;
    const lacksManifest = folder.reaches(MANIFEST_FILE) && !(await folder.load(MANIFEST_FILE));
    const absentManifest = lacksManifest ? `${name}/${MANIFEST_FILE}` : undefined;
    return { template: { ...template, version }, edition, absentManifest };
  }

  /** Records the size once it is known. A failure is forgotten, so that a fix takes effect at once. */
  async #settle(name: string, entry: Entry): Promise<void> {
    const loaded = await entry.loaded.catch(() => undefined);
    if (this.#entries.peek(name) !== entry) return;
    this.#entries.delete(name);
    if (loaded) this.#entries.set(name, entry, { size: loaded.template.folder.snapshot.bytes + 1 });
  }
}

async function isCurrent({ template, edition }: Loaded): Promise<boolean> {
  const answers = Promise.all([edition.isCurrent(), template.folder.snapshot.isCurrent()]);
  return (await unlessReplaced(answers, [false])).every(Boolean);
}

async function unlessReplaced<T, F>(reading: Promise<T>, fallback: F): Promise<T | F> {
  try {
    return await reading;
  } catch (error) {
    if (error instanceof TemplateReplaced) return fallback;
    throw error;
  }
}
