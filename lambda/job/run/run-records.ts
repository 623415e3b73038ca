import pMap from "p-map";
import { TransientError } from "../../errors.ts";
import type { Warning } from "../../template/warnings.ts";
import { entryOf, type Progress, type RecordEntry } from "../bucket/split-report.ts";
import { Unfinished } from "../deadline.ts";
import { failureOf, isPermanent } from "../failure.ts";
import type { DataRecord } from "../produce/open-data.ts";
import type { Invocation } from "../services.ts";
import type { Identity } from "./identity.ts";
import type { ResolvedJob } from "./resolved-job.ts";
import { fewWarnings, runDocument } from "./run-document.ts";
import { findReceipts } from "./send-emails.ts";

/** After so many transient faults with no success between them, the rest of the records would only meet the same. */
const MAX_FAULTS_IN_A_ROW = 25;

/** What only the whole file can tell of a record. It is plain JSON, so that it can be handed to another instance. */
export interface RecordIdentity extends Identity {
  /** From 1. */
  readonly record: number;
  /** Set if the record was done under a former id. */
  readonly done?: RecordEntry | undefined;
}

export interface PendingRecord extends RecordIdentity {
  readonly data: DataRecord;
}

interface PassOptions {
  /** When to start no more records although the invocation has time, by `performance.now()`. */
  readonly stopAt?: number;
  /** Hears how many are done. */
  readonly onRecord?: (done: number) => void;
}

/** Runs records until all have been tried, the time is up, or faults show that there is no point in going on. */
export async function runRecords(
  resolved: ResolvedJob,
  pending: readonly PendingRecord[],
  invocation: Invocation,
  { stopAt = Number.POSITIVE_INFINITY, onRecord }: PassOptions,
): Promise<Pass> {
  const pass = new Pass();
  const hasTime = (): boolean => invocation.deadline.spareTime() > 0 && performance.now() < stopAt;
  const attempt = async (record: PendingRecord, index: number): Promise<void> => {
    // The first always starts, so that every invocation gets further.
    if (index > 0 && !hasTime()) pass.outOfTime = true;
    if (pass.outOfTime || pass.blocked) return;
    try {
      pass.add(await runRecord(resolved, record, invocation));
      onRecord?.(pass.records.length);
    } catch (error) {
      pass.addFault(error);
    }
  };
  await pMap(pending, attempt, { concurrency: invocation.concurrency });
  return pass;
}

/** Puts the records in order. Of two entries for one record, the later stands. */
export function joinProgress(pieces: readonly Progress[]): Progress {
  const entries = new Map(pieces.flatMap(({ records }) => records).map((entry) => [entry.record, entry]));
  return {
    records: [...entries.values()].sort((a, b) => a.record - b.record),
    warnings: fewWarnings(pieces.flatMap(({ warnings }) => warnings)),
  };
}

interface RecordOutcome {
  readonly entry: RecordEntry;
  readonly warnings?: readonly Warning[];
}

/** A failure that would only repeat is returned in the entry; any other is thrown. */
async function runRecord(
  resolved: ResolvedJob,
  { data, done, ...identity }: PendingRecord,
  invocation: Invocation,
): Promise<RecordOutcome> {
  const { record, id, name = record } = identity;
  const destination = { ...resolved.destination, stem: `${resolved.destination.stem}/${name}`, key: undefined };
  const own = { ...resolved, ...identity, destination };
  try {
    if (done) {
      // Finding its receipts leaves aliases, which keep a corrected file from mailing it again.
      await findReceipts(own, invocation);
      return { entry: { ...done, id } };
    }
    const result = await runDocument(own, data, invocation);
    return { entry: entryOf(record, result), warnings: result.warnings };
  } catch (error) {
    if (!isPermanent(error)) throw error;
    const cause = failureOf(error);
    const failure = { ...cause, id: cause.id ?? id, record, recordLine: lineOf(data) };
    invocation.onDocument?.(failure);
    return { entry: { record, id, error: failure } };
  }
}

function lineOf({ data }: DataRecord): number | undefined {
  return data.open().position(data.node).line;
}

/** What one invocation made of a split's records. */
export class Pass implements Progress {
  /** Of the records that are done, well or badly, in the order in which they ended. */
  readonly records: RecordEntry[] = [];
  warnings: Warning[] = [];
  outOfTime = false;
  /** The records that are left would meet the same fault. */
  blocked = false;
  #fault: unknown;
  #faultsInARow = 0;

  /** Why records are left, unless it is for want of time. */
  get fault(): unknown {
    // A long split is bound to meet some throttling. That must not cost it a retry for each invocation.
    return this.outOfTime && !this.blocked ? undefined : this.#fault;
  }

  add({ entry, warnings = [] }: RecordOutcome): void {
    this.records.push(entry);
    if (warnings.length > 0) this.warnings = fewWarnings([...this.warnings, ...warnings]);
    if (!entry.error) this.#faultsInARow = 0;
  }

  addFault(error: unknown): void {
    if (error instanceof Unfinished) {
      this.outOfTime = true;
      return;
    }
    const lasting = error instanceof TransientError && error.retryAfterSeconds !== undefined;
    if (lasting || this.#fault === undefined) this.#fault = error;
    this.blocked ||= lasting || ++this.#faultsInARow >= MAX_FAULTS_IN_A_ROW;
  }
}
