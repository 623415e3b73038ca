import { InvalidJob, TransientError } from "../../errors.ts";
import { backOff } from "../delivery/pace.ts";
import type { StoredDocument } from "../job.ts";
import type { Content, ObjectInfo, Store } from "../ports.ts";
import { wholeKey } from "./home.ts";
import { keyProblem } from "./layout.ts";
import { cameFrom, isOlder, recordedSource, type Upload, uploadMetadata } from "./upload.ts";

const MAX_ATTEMPTS = 6;
const FIRST_BACKOFF_MS = 25;

/** Where a job's results go. */
export interface Destination {
  readonly store: Store;
  /** The key without its extension. A split's documents go in the folder of this name. */
  readonly stem: string;
  /** The key that the job asked for its one document to have. */
  readonly key?: string | undefined;
  /** Set for a dropped file, whose results replace only those of its own earlier uploads. */
  readonly upload?: Upload | undefined;
  /** The object at one key, if it was looked up ahead of time. A write to that key then needs no look of its own. */
  readonly found?: { readonly key: string; readonly object: ObjectInfo } | undefined;
  /** A newer upload has results here, so nothing of this one is stored. */
  readonly superseded?: boolean;
  /** An object that passes this test serves as well as the content, and stays. */
  readonly keeps?: ((existing: ObjectInfo) => boolean) | undefined;
  /** Called just before each write, so that the caller can run a request of its own at the same time. */
  readonly onWrite?: () => void;
}

export interface Placed {
  readonly document: StoredDocument;
  /** False if the result of a newer upload was left in its place. */
  readonly written: boolean;
}

/** Stores one result. For a dropped file, it never overwrites that of a newer upload or of another file. */
export async function place(destination: Destination, key: string, content: Content): Promise<Placed> {
  const { store, upload, keeps, superseded } = destination;
  const problem = keyProblem(key);
  if (problem) throw new InvalidJob(`The output's key ${key} ${problem}. Use another name.`);
  destination.onWrite?.();
  const document = {
    bucket: store.name,
    key: wholeKey(store, key),
    contentType: content.contentType,
    bytes: Buffer.byteLength(content.body),
  };
  if (upload || keeps) return { document, written: !superseded && (await writeInOrder(destination, key, content)) };
  await store.write(key, content);
  return { document, written: true };
}

async function writeInOrder({ store, found, upload, keeps }: Destination, key: string, content: Content) {
  const marked = { ...content, metadata: { ...content.metadata, ...(upload && uploadMetadata(upload)) } };
  let existing = found?.key === key ? found.object : undefined;
  for (let attempt = 1; attempt <= MAX_ATTEMPTS; attempt++) {
    if (existing && upload && !mayReplace(existing, upload, key)) return false;
    if (existing && keeps?.(existing)) return true;
    if ((await store.swap(key, marked, existing?.etag)) !== undefined) return true;
    if (attempt > 1) await backOff(attempt - 1, FIRST_BACKOFF_MS);
    existing = await store.head(key);
  }
  throw new TransientError(`Other workers kept changing ${key}. Try again.`);
}

function mayReplace({ metadata }: ObjectInfo, upload: Upload, key: string): boolean {
  const owner = recordedSource(metadata);
  if (owner === undefined) return true;
  if (cameFrom(metadata, upload.source)) return !isOlder(upload, metadata);
  throw new InvalidJob(
    `${upload.source} would overwrite ${key}, which came from ${owner}. Rename the file, or delete that output first.`,
  );
}
