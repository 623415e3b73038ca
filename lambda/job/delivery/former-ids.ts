import * as v from "valibot";
import { ABSENT, type FileState, JsonFile } from "../bucket/json-file.ts";
import { receiptKey } from "../bucket/layout.ts";
import { digestSchema } from "../job-id.ts";
import type { Store } from "../ports.ts";
import { type Receipt, receiptSchema } from "./receipts.ts";

// When the way in which an id is made changes, an email keeps the receipt that it has. Claims, events from SES and an
// operator's resend then all meet in one file, whatever its status.

/** Stands where the receipt of `id` would, and says which id's receipt is this email's. */
const aliasSchema = v.object({ version: v.literal(1), id: v.string(), sameAs: digestSchema });

const entrySchema = v.union([receiptSchema, aliasSchema]);

type Entry = v.InferOutput<typeof entrySchema>;

export interface EmailIds {
  readonly id: string;
  /** The ids that the same email had, or would have, by other recipes. The likeliest first. */
  readonly formerIds?: readonly string[] | undefined;
  /** With a manifest's `key`: the former id that the same data has under any key, or none. */
  readonly unkeyedId?: string | undefined;
}

export interface FoundReceipt {
  /** The id to send under. */
  readonly id: string;
  readonly receipt: FileState<Receipt>;
}

/**
 * Finds an email's receipt under any of its ids. One under a former id gets an alias, since the next version of the
 * file may give the email the same id but other former ones.
 */
export async function findReceipt({ id, formerIds = [] }: EmailIds, store: Store): Promise<FoundReceipt> {
  const [own, former] = await Promise.all([
    readReceipt(id, store),
    Promise.all(formerIds.map((formerId) => readReceipt(formerId, store))),
  ]);
  const found = former.find(isBinding);
  if (!found || isBinding(own)) return own;
  await writeAlias(id, found.id, store);
  return found;
}

/** Whether the email has been sent under this id, or may have been. */
export function isBinding({ receipt }: FoundReceipt): boolean {
  return receipt.kind !== "absent" && receipt.value?.status !== "released";
}

/**
 * For an id under which nothing was sent. A released receipt or another alias goes, or the file that left it would
 * claim it again and send a second copy.
 */
export async function writeAlias(id: string, sameAs: string, store: Store): Promise<void> {
  if (id === sameAs) return;
  const mayGo = (entry: Entry): boolean => ("status" in entry ? entry.status === "released" : entry.sameAs !== sameAs);
  await entryFile(store, id).update(
    ({ kind, value }) => (kind === "absent" || (value && mayGo(value)) ? { version: 1, id, sameAs } : "keep"),
    ABSENT,
  );
}

/** The receipt of one id, through any aliases. A circle of them reads as a damaged receipt. */
export async function readReceipt(id: string, store: Store, via: readonly string[] = []): Promise<FoundReceipt> {
  const entry = await entryFile(store, id).read();
  if (entry.kind !== "present") return { id, receipt: entry };
  const { value, etag } = entry;
  if ("status" in value) return { id, receipt: { ...entry, value } };
  return via.includes(id) ? { id, receipt: { kind: "damaged", etag } } : readReceipt(value.sameAs, store, [...via, id]);
}

function entryFile(store: Store, id: string): JsonFile<Entry> {
  return new JsonFile(store, receiptKey(id), entrySchema);
}
