import pMap from "p-map";
import { PREFIX } from "../../lambda/job/bucket/layout.ts";
import { BODY_FILES, bodyRank } from "../../lambda/job/loading/body.ts";
import {
  fingerprintOf,
  isPartOf,
  MANIFEST_FILE,
  SAMPLES_FOLDER,
  SCHEMA_FILE,
  SHARED_FOLDER,
  type TemplateFiles,
} from "../../lambda/job/loading/files.ts";
import { PUBLICATION_FILE } from "../../lambda/job/loading/publication.ts";
import type { ListedObject, Store } from "../../lambda/job/ports.ts";
import { messageFilesIn } from "../../lambda/template/messages/files.ts";
import { listTemplates, type Workspace } from "../workspace.ts";

const CONCURRENCY = 8;

/** Paths are relative to the templates folder, and to `templates/` in the bucket. */
export interface FileToPublish {
  readonly path: string;
  readonly content: Uint8Array;
  readonly isNew: boolean;
}

export interface PublishPlan {
  readonly uploads: readonly FileToPublish[];
  readonly removals: readonly string[];
  /** Only in the bucket, and left there. */
  readonly leftovers: readonly string[];
  readonly unchanged: number;
}

export async function planPublishing(workspace: Workspace, store: Store, prune: boolean): Promise<PublishPlan> {
  const names = await listTemplates(workspace);
  const local = await readPublishable(workspace.files, names);
  const remote = new Map<string, ListedObject>();
  for await (const object of store.list(PREFIX.templates))
    remote.set(object.key.slice(PREFIX.templates.length), object);
  remote.delete(PUBLICATION_FILE);

  const compared = await pMap(
    local,
    async ([path, content]): Promise<FileToPublish[]> => {
      const object = remote.get(path);
      return object && (await holds(store, object, content)) ? [] : [{ path, content, isNew: !object }];
    },
    { concurrency: CONCURRENCY },
  );
  const uploads = compared.flat();

  const isPublished = (path: string): boolean => names.includes(ownerOf(path));
  const extra = [...remote.keys()].filter(
    (path) => !local.has(path) && (isPublished(path) ? !isSample(path) : !workspace.only) && !path.endsWith("/"),
  );
  const ownsMessages = (path: string): boolean =>
    isPublished(path) || [...local.keys()].some((other) => isMessages(other) && ownerOf(other) === ownerOf(path));
  const mustGo = (path: string): boolean =>
    prune || (isPublished(path) && actsByBeingThere(path, local)) || (isMessages(path) && ownsMessages(path));
  return {
    uploads,
    removals: extra.filter(mustGo),
    leftovers: extra.filter((path) => !mustGo(path)),
    unchanged: local.size - uploads.length,
  };
}

/** Samples stay at home: no job reads them, and they often hold real people's data. */
async function readPublishable(files: TemplateFiles, names: readonly string[]): Promise<Map<string, Uint8Array>> {
  const prefixes = [`${SHARED_FOLDER}/`, ...names.flatMap((name) => [`${name}/`, `${name}.html`])];
  const paths = (await Promise.all(prefixes.map((prefix) => files.list(prefix)))).flat();
  const contents = new Map<string, Uint8Array>();
  for (const path of paths) {
    if (![SHARED_FOLDER, ...names].some((name) => isPartOf(name, path))) continue;
    const content = await files.read(path);
    if (content) contents.set(path, content);
  }
  return contents;
}

/** An ETag is the MD5 of the content, except under KMS encryption or after a multipart upload. */
async function holds(store: Store, object: ListedObject, content: Uint8Array): Promise<boolean> {
  if (object.size !== content.length) return false;
  if (object.etag?.includes(fingerprintOf(content))) return true;
  const stored = await store.read(object.key);
  return stored !== undefined && Buffer.compare(stored.body, content) === 0;
}

const ownerOf = (path: string): string => path.replace(/\/.*|\.html$/s, "");
const withinOwner = (path: string): string => path.slice(path.indexOf("/") + 1);
const isSample = (path: string): boolean => withinOwner(path).startsWith(`${SAMPLES_FOLDER}/`);

/** A language that has been removed would go on being used. */
const isMessages = (path: string): boolean => messageFilesIn([withinOwner(path)]).length > 0;

export function isBody(path: string): boolean {
  if (!path.includes("/")) return path.endsWith(".html");
  return ownerOf(path) !== SHARED_FOLDER && BODY_FILES.includes(withinOwner(path));
}

export function isManifest(path: string): boolean {
  return withinOwner(path) === MANIFEST_FILE;
}

/** Left in the bucket, such a file would make the template do something other than what was checked. */
function actsByBeingThere(path: string, local: ReadonlyMap<string, unknown>): boolean {
  if (!isBody(path)) return isManifest(path) || withinOwner(path) === SCHEMA_FILE;
  const owner = ownerOf(path);
  const bodies = [`${owner}.html`, ...BODY_FILES.map((file) => `${owner}/${file}`)];
  return !bodies.some((body) => local.has(body) && bodyRank(body) < bodyRank(path));
}
