import { deserialize, serialize } from "node:v8";
import { constants, gunzipSync, gzipSync } from "node:zlib";
import { LRUCache } from "lru-cache";
import pMap from "p-map";
import { NONE } from "../../../xml/nodes.ts";
import { cutPieces, type Piece, PiecedView, topsSeenBy } from "../../../xml/pieces.ts";
import type { RecordView } from "../../../xml/record-view.ts";
import type { SpreadFiles } from "../../bucket/spread-files.ts";
import type { Store } from "../../ports.ts";
import { recordOfSplit } from "../../produce/open-data.ts";
import type { PendingRecord, RecordIdentity } from "../run-records.ts";

// A part's file holds its records and all that they see. What several parts see, such as a price list, is stored once
// and kept by each instance, so the bytes that are read grow with the file and not with the number of parts.

/** A shared piece up to this size is copied into each part, which saves a request. */
const MAX_COPIED_BYTES = 8 * 1024;
const WRITES_AT_ONCE = 16;
const MAX_KEPT_SPLITS = 3;
const KEPT_MS = 120_000;
/** A kept tree fills up with the parts that it has served. It is dropped when they outweigh both this and what is shared. */
const MIN_FILLING_BYTES = 8 * 1024 * 1024;

/** One subtree that several parts see, or all the subtrees that only one part sees. */
interface Branch {
  /** The root of its first subtree. A view that has this node has the whole branch. */
  readonly top: number;
  /** Each is the piece, or the name of the file that holds it. */
  readonly pieces: readonly (Piece | string)[];
}

interface PartData {
  readonly records: readonly (RecordIdentity & { readonly node: number })[];
  /** For each view, with the document node's first. */
  readonly views: readonly (readonly Branch[])[];
}

/** Stores each part's data. `views` are those that the records are shown in. */
export async function writeParts(
  files: SpreadFiles,
  parts: readonly (readonly PendingRecord[])[],
  views: readonly RecordView[],
  checkTime: () => void,
): Promise<void> {
  const write = async ([name, packed]: PackedFile): Promise<void> => {
    checkTime();
    const body = gzipSync(packed, { level: constants.Z_BEST_SPEED });
    await files.store.write(files.dataKey(name), { body, contentType: "application/gzip" });
  };
  await pMap(packParts(parts, views), write, { concurrency: WRITES_AT_ONCE });
}

type PackedFile = readonly [name: string | number, packed: Buffer];

/** One file at a time, so that memory never holds them all. */
function* packParts(parts: readonly (readonly PendingRecord[])[], views: readonly RecordView[]): Generator<PackedFile> {
  const nodes = parts.map((records) => records.map(({ data }) => data.data.node));
  const cutters: ((part: number) => Branch[])[] = [];
  for (const [index, view] of views.entries()) {
    const tops = nodes.map((records) => [...topsSeenBy(view, records)]);
    const shared = new Map<number, Branch>();
    for (const top of sharedTops(tops)) shared.set(top, yield* packShared(view, top, `shared-${index}-${top}`));
    cutters.push((part) => {
      const seen = tops[part] ?? [];
      const own = seen.filter((top) => !shared.has(top));
      const ownBranch = { top: own[0] ?? NONE, pieces: [...cutPieces(view, own)] };
      return [...seen.flatMap((top) => shared.get(top) ?? []), ownBranch];
    });
  }
  for (const [part, pending] of parts.entries()) {
    const records = pending.map(({ data, ...identity }) => ({ ...identity, node: data.data.node }));
    yield [part, serialize({ records, views: cutters.map((cut) => cut(part)) } satisfies PartData)];
  }
}

function* packShared(view: RecordView, top: number, name: string): Generator<PackedFile, Branch> {
  const pieces: (Piece | string)[] = [];
  for (const piece of cutPieces(view, [top])) {
    const packed = serialize(piece);
    const file = `${name}-${pieces.length}`;
    pieces.push(packed.length > MAX_COPIED_BYTES ? file : piece);
    if (packed.length > MAX_COPIED_BYTES) yield [file, packed];
  }
  return { top, pieces };
}

function sharedTops(topsOfParts: readonly (readonly number[])[]): Set<number> {
  const seen = new Set<number>();
  const shared = new Set<number>();
  for (const top of topsOfParts.flat()) (seen.has(top) ? shared : seen).add(top);
  return shared;
}

/** The trees of one run, as far as this instance has read them. Look-ups in a shared list keep their index with them. */
interface Assembly {
  readonly views: PiecedView[];
  sharedBytes: number;
  partBytes: number;
}

const assemblies = new WeakMap<Store, LRUCache<string, Assembly>>();

/** A part's records, or `undefined` if a file is gone. */
export async function readPart(files: SpreadFiles, part: number): Promise<PendingRecord[] | undefined> {
  const packed = await readPacked(files, part);
  if (!packed) return undefined;
  const { records, views }: PartData = deserialize(packed);
  const kept = keptFor(files.store);
  const assembly = kept.get(files.run) ?? { views: [], sharedBytes: 0, partBytes: 0 };
  // A fault must not leave half a branch for the next turn.
  kept.delete(files.run);
  for (const [index, branches] of views.entries()) {
    for (const branch of branches) if (!(await addBranch(assembly, index, branch, files))) return undefined;
  }
  assembly.partBytes += packed.length;
  const { sharedBytes, partBytes } = assembly;
  if (sharedBytes > 0 && partBytes <= Math.max(sharedBytes, MIN_FILLING_BYTES)) kept.set(files.run, assembly);

  const [shown, alone = shown] = assembly.views.map(({ view }) => view);
  if (!shown || !alone) return undefined;
  return records.map(({ node, ...identity }) => ({
    ...identity,
    data: recordOfSplit({ node, open: () => shown.show(node) }, () => ({ node, open: () => alone.show(node) })),
  }));
}

async function addBranch(assembly: Assembly, index: number, branch: Branch, files: SpreadFiles): Promise<boolean> {
  if (assembly.views[index]?.has(branch.top)) return true;
  for (const source of branch.pieces) {
    const piece = typeof source === "string" ? await readShared(source, assembly, files) : source;
    if (!piece) return false;
    if (piece.outline) assembly.views[index] = new PiecedView(piece.outline);
    assembly.views[index]?.add(piece);
  }
  return true;
}

async function readShared(name: string, assembly: Assembly, files: SpreadFiles): Promise<Piece | undefined> {
  const packed = await readPacked(files, name);
  assembly.sharedBytes += packed?.length ?? 0;
  return packed && deserialize(packed);
}

async function readPacked(files: SpreadFiles, name: string | number): Promise<Buffer | undefined> {
  const object = await files.store.read(files.dataKey(name));
  return object && gunzipSync(object.body);
}

function keptFor(store: Store): LRUCache<string, Assembly> {
  const kept = assemblies.get(store) ?? new LRUCache({ max: MAX_KEPT_SPLITS, ttl: KEPT_MS, ttlAutopurge: true });
  assemblies.set(store, kept);
  return kept;
}
