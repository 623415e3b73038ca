import { deserialize, serialize } from "node:v8";
import { constants, gunzipSync, gzipSync } from "node:zlib";
import { LRUCache } from "lru-cache";
import pMap from "p-map";
import { cutPiece, type Piece, PiecedView, topsSeenBy } from "../../../xml/pieces.ts";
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

/** A piece, or the name of the file that holds it. */
type PieceSource = Piece | { readonly top: number; readonly file: string };

interface PartData {
  readonly records: readonly (RecordIdentity & { readonly node: number })[];
  /** For each view, with the document node's piece first. */
  readonly views: readonly (readonly PieceSource[])[];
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
  const cutters: ((part: number) => PieceSource[])[] = [];
  for (const [index, view] of views.entries()) {
    const tops = nodes.map((records) => [...topsSeenBy(view, records)]);
    const shared = new Map<number, PieceSource>();
    for (const top of sharedTops(tops)) {
      const piece = cutPiece(view, [top]);
      const packed = serialize(piece);
      const file = `shared-${index}-${top}`;
      shared.set(top, packed.length > MAX_COPIED_BYTES ? { top, file } : piece);
      if (packed.length > MAX_COPIED_BYTES) yield [file, packed];
    }
    cutters.push((part) => {
      const seen = tops[part] ?? [];
      const own = seen.filter((top) => !shared.has(top));
      return [...seen.flatMap((top) => shared.get(top) ?? []), cutPiece(view, own)];
    });
  }
  for (const [part, pending] of parts.entries()) {
    const records = pending.map(({ data, ...identity }) => ({ ...identity, node: data.data.node }));
    yield [part, serialize({ records, views: cutters.map((cut) => cut(part)) } satisfies PartData)];
  }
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
  for (const [index, sources] of views.entries()) {
    for (const source of sources) if (!(await addPiece(assembly, index, source, files))) return undefined;
  }
  assembly.partBytes += packed.length;
  const { sharedBytes, partBytes } = assembly;
  if (sharedBytes > 0 && partBytes <= Math.max(sharedBytes, MIN_FILLING_BYTES)) kept.set(files.run, assembly);
  else kept.delete(files.run);

  const [shown, alone = shown] = assembly.views.map(({ view }) => view);
  if (!shown || !alone) return undefined;
  return records.map(({ node, ...identity }) => ({
    ...identity,
    data: recordOfSplit({ node, open: () => shown.show(node) }, () => ({ node, open: () => alone.show(node) })),
  }));
}

async function addPiece(assembly: Assembly, index: number, source: PieceSource, files: SpreadFiles): Promise<boolean> {
  if ("file" in source) {
    if (assembly.views[index]?.has(source.top)) return true;
    const packed = await readPacked(files, source.file);
    assembly.sharedBytes += packed?.length ?? 0;
    return packed !== undefined && addPiece(assembly, index, deserialize(packed), files);
  }
  if (source.outline) assembly.views[index] ??= new PiecedView(source.outline);
  assembly.views[index]?.add(source);
  return true;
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
