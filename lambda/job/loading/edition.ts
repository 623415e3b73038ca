import { posix } from "node:path";
import { TemplateError } from "../../errors.ts";
import { Unfinished } from "../deadline.ts";
import { digest } from "../job-id.ts";
import { fingerprintOf, isPartOf, SHARED_FOLDER, type TemplateFiles } from "./files.ts";
import { decides, PUBLICATION_FILE, type Publication, readPublication } from "./publication.ts";

/** A file that a job needs has been replaced since its template was loaded. With a fresh load, it can go on at once. */
export class TemplateReplaced extends Unfinished {}

type Fingerprints = ReadonlyMap<string, string>;

/** What was there when an edition was opened. */
interface Contents {
  readonly publication: Publication | undefined;
  readonly fingerprints: Fingerprints;
}

/** The steps by which that becomes known. */
interface Opening {
  readonly publication: Promise<Publication | undefined>;
  readonly listed: Promise<Contents>;
  /** A listing is of one publication if that was the latest both before the listing began and after it ended. */
  readonly contents: Promise<Contents>;
}

/**
 * The files of one template as one publication left them. It never gives a file of another publication, even one that
 * is first asked for much later, as an image is. An edit by hand is no publication, and shows as it is read.
 */
export class Edition implements TemplateFiles {
  readonly root: string;
  readonly #name: string;
  readonly #files: TemplateFiles;
  #opening: Opening | undefined;
  /** Until `confirm`, reads do not wait for their checks, so that compiling goes on meanwhile. */
  #checks: Promise<unknown>[] | undefined = [];
  readonly #loaded = new Map<string, string | undefined>();
  #isReplaced = false;

  constructor(name: string, files: TemplateFiles) {
    this.root = files.root;
    this.#name = name;
    this.#files = files;
  }

  /** Whether a read has met a later publication. */
  get isReplaced(): boolean {
    return this.#isReplaced;
  }

  async list(prefix: string): Promise<readonly string[]> {
    if (!isPartOf(this.#name, `${prefix}any`)) return this.#files.list(prefix);
    const { listed, contents } = this.#open();
    const { fingerprints } = await (this.#checks ? listed : contents);
    return [...fingerprints.keys()].filter((path) => path.startsWith(prefix)).sort();
  }

  async read(path: string): Promise<Uint8Array | undefined> {
    const [stored, publication] = await Promise.all([this.#files.read(path), this.#open().publication]);
    const pending = publication?.pending;
    if (pending && decides(pending, path)) return pending.files.get(path);
    const fingerprint = stored && fingerprintOf(stored);
    const check = this.#check(path, fingerprint);
    if (this.#checks) {
      this.#loaded.set(path, fingerprint);
      this.#checks.push(heldBack(check));
    } else await check;
    return stored;
  }

  /** Throws unless all that was read so far belongs together. Gives the template's version: a hash of its files. */
  async confirm(): Promise<string> {
    const checks = this.#checks ?? [];
    this.#checks = undefined;
    const [contents] = await Promise.all([this.#opening?.contents, ...checks]);
    const files = [...new Map([...(contents?.fingerprints ?? []), ...this.#loaded])].filter(([, hash]) => hash);
    return digest(JSON.stringify(files.sort(([a], [b]) => (a < b ? -1 : 1))));
  }

  /** Whether a new edition would list the same files, under the same publication. */
  async isCurrent(): Promise<boolean> {
    const [before, publication, fingerprints] = await Promise.all([
      this.#open().contents,
      this.#readPublication(),
      this.#listFingerprints(),
    ]);
    return (
      !before.publication?.pending &&
      publication?.id === before.publication?.id &&
      fingerprints.size === before.fingerprints.size &&
      [...fingerprints].every(([path, hash]) => before.fingerprints.get(path) === hash)
    );
  }

  #open(): Opening {
    if (this.#opening) return this.#opening;
    const publication = this.#readPublication();
    const listed = this.#survey(publication);
    const contents = listed.then(async (found) => {
      await this.#requireLatest(found.publication);
      return found;
    });
    this.#opening = { publication, listed, contents: heldBack(contents) };
    return this.#opening;
  }

  async #survey(reading: Promise<Publication | undefined>): Promise<Contents> {
    const early = heldBack(this.#listFingerprints());
    const publication = await reading;
    // The early listing may overlap a publication, so it serves only if there has never been one.
    const fingerprints = await (publication ? this.#listFingerprints() : early);
    const pending = publication?.pending;
    if (!pending) return { publication, fingerprints };
    const kept = [...fingerprints].filter(([path]) => !decides(pending, path));
    const changed = [...pending.files].filter(([path]) => isPartOf(this.#name, path));
    const hashed = changed.map(([path, content]): [string, string] => [path, fingerprintOf(content)]);
    return { publication, fingerprints: new Map([...kept, ...hashed]) };
  }

  /** Content that differs from the listing was edited, or published, or has an ETag that is no MD5, as under KMS. */
  async #check(path: string, fingerprint: string | undefined): Promise<void> {
    const mayPrecedePublication = this.#checks !== undefined;
    const { publication, fingerprints } = await this.#open().contents;
    if (isPartOf(this.#name, path) && fingerprints.get(path) === fingerprint) return;
    if (publication && mayPrecedePublication) {
      const again = await this.#files.read(path);
      if ((again && fingerprintOf(again)) !== fingerprint) throw this.#replaced();
    }
    await this.#requireLatest(publication);
  }

  async #requireLatest(publication: Publication | undefined): Promise<void> {
    if ((await this.#readPublication())?.id !== publication?.id) throw this.#replaced();
  }

  #replaced(): TemplateReplaced {
    this.#isReplaced = true;
    return new TemplateReplaced(`The template ${this.#name} was published while this job used it. Run the job again.`);
  }

  async #readPublication(): Promise<Publication | undefined> {
    const content = await this.#files.read(PUBLICATION_FILE);
    const concerns = (path: string): boolean => path.startsWith(this.#name) || path.startsWith(`${SHARED_FOLDER}/`);
    return content && readPublication(content, posix.join(this.root, PUBLICATION_FILE), concerns);
  }

  async #listFingerprints(): Promise<Fingerprints> {
    const files = this.#files;
    // Without a slash, the name also finds a lone file.
    const listings = [this.#name, `${SHARED_FOLDER}/`].map(
      async (prefix) => (await files.listTagged?.(prefix)) ?? (await files.list(prefix)).map((path) => ({ path })),
    );
    const fingerprints = new Map<string, string>();
    for (const file of (await Promise.all(listings)).flat()) {
      if (!isPartOf(this.#name, file.path)) continue;
      const fingerprint = ("etag" in file && file.etag?.replaceAll('"', "")) || (await this.#hash(file.path));
      if (fingerprint) fingerprints.set(file.path, fingerprint);
    }
    return fingerprints;
  }

  async #hash(path: string): Promise<string | undefined> {
    try {
      const content = await this.#files.read(path);
      return content && fingerprintOf(content);
    } catch (error) {
      // A file on disk that cannot be read is a fault only for the job that uses it.
      if (error instanceof TemplateError) return "unreadable";
      throw error;
    }
  }
}

/** Keeps a failure for whoever awaits the promise later, if anyone does. */
function heldBack<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => undefined);
  return promise;
}
