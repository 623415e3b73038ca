import { createHash } from "node:crypto";
import { DOCUMENT_NODE, NONE } from "./nodes.ts";
import { isContent, RecordView } from "./record-view.ts";
import type { Tree } from "./tree.ts";
import { startTag, writeNode } from "./write.ts";

// Job ids are made of these hashes, so neither recipe can change.

export type Fingerprint = (record: number) => string;

/**
 * Hashes the record, its place, and the whole document without any record. That is what the record sees only if no
 * ancestor of it is hidden from another. Version 0.1 used it for every split.
 */
export function flatFingerprints(view: RecordView): Fingerprint {
  const tree = view.show(NONE);
  const hash = sha256(writeNode(tree, DOCUMENT_NODE));
  const ordinals = new Map<number, number>();
  for (let node = DOCUMENT_NODE; node !== NONE; node = tree.following(node, DOCUMENT_NODE)) {
    ordinals.set(node, ordinals.size);
  }
  return (record) => {
    const place = `${ordinals.get(tree.parent(record))} ${ordinals.get(view.anchorOf(record)) ?? 0}`;
    return sha256(`${hash} ${place} ${writeNode(tree, record)}`);
  };
}

/** What `flatFingerprints` leaves out: the elements whose path is spelt exactly as a record's is. */
export function flatlyHidden(tree: Tree, records: readonly number[]): Set<number> {
  const pathOf = (node: number): string => {
    let path = "";
    for (let at = node; at !== DOCUMENT_NODE; at = tree.parent(at)) path += `${tree.tag(at)}/`;
    return path;
  };
  const tags = new Set(records.map((record) => tree.tag(record)));
  const paths = new Set(records.map(pathOf));
  const found = new Set<number>();
  for (let node = tree.root; node !== NONE; node = tree.following(node, DOCUMENT_NODE)) {
    if (tags.has(tree.tag(node)) && paths.has(pathOf(node))) found.add(node);
  }
  return found;
}

export function flatView(whole: Tree, hidden: ReadonlySet<number>): RecordView {
  return RecordView.of(whole, { hidden, lists: new Set(Array.from(hidden, (node) => whole.parent(node))) });
}

/** An ancestor of records, without the child that leads to the one that is shown. */
interface Level {
  /** Covers the levels above it too. */
  readonly hash: string;
  /** Of its other children, from 1. */
  readonly ordinals: ReadonlyMap<number, number>;
}

/** Hashes the record, and each ancestor's own content. Each is read once, however many records it holds. */
export function nestedFingerprints(view: RecordView): Fingerprint {
  const { tree } = view;
  const levels = new Map<number, Level>();

  function levelAround(node: number): Level {
    const parent = tree.parent(node);
    const known = levels.get(parent);
    if (known) return known;
    const others = tree.children(parent).filter((child) => child !== node && isContent(tree, child));
    const opening = parent === DOCUMENT_NODE ? "" : `${placeOf(parent)} ${startTag(tree, parent)}`;
    const level = {
      hash: sha256(opening + others.map((child) => writeNode(tree, child)).join("")),
      ordinals: new Map(others.map((child, index) => [child, index + 1])),
    };
    levels.set(parent, level);
    return level;
  }

  function placeOf(node: number): string {
    const { hash, ordinals } = levelAround(node);
    let before = tree.previous(node);
    while (before !== NONE && !ordinals.has(before)) before = tree.previous(before);
    return `${hash} ${ordinals.get(before) ?? 0}`;
  }

  return (record) => {
    view.show(record);
    return sha256(`${placeOf(record)} ${writeNode(tree, record)}`);
  };
}

function sha256(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}
