import { randomUUID } from "node:crypto";
import mime from "mime";
import pMap from "p-map";
import { TransientError } from "../../lambda/errors.ts";
import { PREFIX } from "../../lambda/job/bucket/layout.ts";
import {
  type Changes,
  decides,
  PUBLICATION_FILE,
  type Publication,
  readPublication,
  writePublication,
} from "../../lambda/job/loading/publication.ts";
import type { Store } from "../../lambda/job/ports.ts";
import { showProgress } from "../terminal.ts";
import { isBody, isManifest, type PublishPlan } from "./plan.ts";

const CONCURRENCY = 8;
const KEY = PREFIX.templates + PUBLICATION_FILE;

/** For jobs, the whole plan takes effect with the first write. */
export async function applyPlan({ uploads, removals }: PublishPlan, store: Store): Promise<void> {
  const pending = { files: new Map(uploads.map(({ path, content }) => [path, content])), replaces: removals };
  const id = randomUUID();
  const latest = await readLatest(store);
  if (latest?.pending) throw anotherPublisher();
  const etag = await record({ id, pending }, latest?.etag, store);
  await putInPlace(pending.files, removals, store);
  await record({ id }, etag, store);
}

/** Jobs already run a publication that was cut short, so the next must start from it. Gives whether there was one. */
export async function finishInterrupted(store: Store): Promise<boolean> {
  const latest = await readLatest(store);
  if (!latest?.pending) return false;
  const { id, pending, etag } = latest;
  const removals = [];
  for await (const { key } of store.list(PREFIX.templates)) {
    const path = key.slice(PREFIX.templates.length);
    if (decides(pending, path) && !pending.files.has(path)) removals.push(path);
  }
  await putInPlace(pending.files, removals, store);
  await record({ id }, etag, store);
  return true;
}

async function readLatest(store: Store): Promise<(Publication & { etag: string }) | undefined> {
  // A publisher may list only its own prefix, and S3 then answers 403 for a key that is absent.
  for await (const { key } of store.list(KEY)) {
    const object = key === KEY ? await store.read(KEY) : undefined;
    if (object) return { ...readPublication(object.body, KEY), etag: object.etag };
  }
  return undefined;
}

/** Replaces the record that has `etag`, and gives the new one's. */
async function record(publication: Publication, etag: string | undefined, store: Store): Promise<string> {
  const body = writePublication(publication);
  const written = await store.swap(KEY, { body, contentType: "application/json" }, etag);
  if (written !== undefined) return written;
  // A write whose reply was lost is repeated, and then refused.
  const stored = await store.read(KEY);
  if (stored && Buffer.from(body).equals(stored.body)) return stored.etag;
  throw anotherPublisher();
}

function anotherPublisher(): TransientError {
  return new TransientError("Someone else is publishing to this bucket. Publish again when they have finished.");
}

/** A function from an earlier release reads only the files, so each arrives after those it needs, and leaves before. */
async function putInPlace(files: Changes["files"], removals: readonly string[], store: Store): Promise<void> {
  const paths = [...files.keys()];
  const stages = [
    paths.filter((path) => !isManifest(path) && !isBody(path)),
    paths.filter(isManifest),
    paths.filter(isBody),
    removals.filter(isBody),
    removals.filter((path) => !isBody(path)),
  ];
  let done = 0;
  const change = async (path: string): Promise<void> => {
    const [key, body] = [PREFIX.templates + path, files.get(path)];
    if (body) await store.write(key, { body, contentType: mime.getType(path) ?? "application/octet-stream" });
    else await store.delete(key);
    showProgress(`Publishing: ${++done} of ${files.size + removals.length}`);
  };
  for (const stage of stages) await pMap(stage, change, { concurrency: CONCURRENCY });
}
