import * as v from "valibot";
import { JsonFile } from "../bucket/json-file.ts";
import { receiptKey } from "../bucket/layout.ts";
import type { Store } from "../ports.ts";

export const receiptSchema = v.looseObject({
  version: v.literal(1),
  id: v.string(),
  /**
   * `sending`: claimed by `owner` until `deadline`. `released`: certainly not sent, and free to claim.
   * A release is a write and not a delete, because a delete that is repeated could remove the next owner's claim.
   */
  status: v.picklist(["sending", "sent", "released", "unknown"]),
  template: v.string(),
  templateVersion: v.optional(v.string()),
  /** For a named email: its name, and the id of its job or record. */
  email: v.optional(v.string()),
  job: v.optional(v.string()),
  /** Where the data came from, unless it was inline. */
  source: v.optional(v.string()),
  /** Whether that was a dropped file, which `retry` can run again, and not a direct job. */
  dropped: v.boolean(),
  record: v.optional(v.number()),
  output: v.string(),
  /** Fresh for each claim, which also keeps a receipt from ever having the same etag twice. */
  owner: v.string(),
  deadline: v.string(),
  updated: v.string(),
  messageId: v.optional(v.string()),
  /** When SES first reported each of: sent, delivered, bounced, complained, rejected. */
  events: v.optional(v.record(v.string(), v.string())),
  /** SES's `bounceType` and `bounceSubType`, for the gravest bounce so far. */
  bounce: v.optional(v.object({ type: v.string(), subType: v.optional(v.string()) })),
});

export type Receipt = v.InferOutput<typeof receiptSchema>;

/** How an attempt to send ended, as its receipt should record it. */
export type Ending = Pick<Receipt, "status" | "messageId">;

export function receiptFile(store: Store, id: string): JsonFile<Receipt> {
  return new JsonFile(store, receiptKey(id), receiptSchema);
}

export function amend(receipt: Receipt, changes: Partial<Receipt>): Receipt {
  return { ...receipt, ...changes, updated: new Date().toISOString() };
}

/** A claim past its deadline means that its worker died, before or after sending, so the outcome is unknown. */
export function statusOf({ status, deadline }: Receipt): Receipt["status"] {
  return status === "sending" && Date.now() > Date.parse(deadline) ? "unknown" : status;
}

/** Frees an email of unknown outcome to be sent again, as an operator asked. Gives whether it is free. */
export async function releaseUnknown(store: Store, id: string): Promise<boolean> {
  const { value } = await receiptFile(store, id).update(({ value: receipt }) =>
    receipt && statusOf(receipt) === "unknown" ? amend(receipt, { status: "released" }) : "keep",
  );
  return value?.status === "released";
}
