import { randomUUID } from "node:crypto";
import pMap from "p-map";
import { TransientError } from "../../../errors.ts";
import type { RecordView } from "../../../xml/record-view.ts";
import { jsonContent } from "../../bucket/json-file.ts";
import { progressKey } from "../../bucket/layout.ts";
import { placeReport, type SplitReport } from "../../bucket/split-report.ts";
import { FILES_AT_ONCE, type PartMessage, type Plan, planFile, SpreadFiles } from "../../bucket/spread-files.ts";
import { Unfinished } from "../../deadline.ts";
import { digest } from "../../job-id.ts";
import type { LoadedTemplate } from "../../loading/load.ts";
import { variablesFor } from "../../manifest/variables.ts";
import type { Store } from "../../ports.ts";
import type { QueuedInvocation, Services } from "../../services.ts";
import type { ResolvedJob } from "../resolved-job.ts";
import type { PendingRecord } from "../run-records.ts";
import { writeParts } from "./part-data.ts";

// A spread split has one lane for each instance: a chain of messages, each of which queues the next. The queue thus
// stays short, and an ordinary upload never waits behind the whole split. Lane n has parts n, n + lanes, and so on.

/** A part is read again at each turn, so it should last only a few. */
const MAX_PART_RECORDS = 200;
/** One invocation writes all the parts, and one reads all their results. */
const MAX_PARTS = 2_000;
/** The smallest split that spreads has at least so many parts. */
const MIN_PARTS = 5;
/** Longer than any invocation. */
const STALLED_MS = 15 * 60_000;

export interface SplitToSpread {
  /** Names the split's saved place. */
  readonly split: string;
  readonly earlier: SplitReport;
  readonly pending: readonly PendingRecord[];
  readonly views: readonly RecordView[];
}

/**
 * Stores the pending records in parts and queues the lanes. A repeated event joins the run that is under way. Gives
 * `false`, and leaves nothing behind, if the queue takes no message.
 */
export async function spreadSplit(
  resolved: ResolvedJob,
  { split, earlier, pending, views }: SplitToSpread,
  invocation: QueuedInvocation,
): Promise<boolean> {
  const { store, queue, deadline } = invocation;
  const { lanes, parts } = divide(pending, invocation);
  // For a direct job this is the first write, so a destination that is closed fails before any record runs.
  if (!resolved.destination.upload) await placeReport(resolved.destination, earlier);
  const plan = await adoptPlan(newPlan(resolved, earlier.total, parts, lanes), split, store);
  const files = new SpreadFiles(store, split, plan.run);
  if (!(await store.head(files.start.key))) {
    // The file is also absent once a run has ended and been cleared away. Parts written then would belong to nobody.
    if (!(await files.plan()))
      throw new TransientError("This split ended while its event was being repeated. Try again.");
    // A repeated event must choose and identify the records as at the same moment.
    await store.swap(progressKey(split), jsonContent({ ...earlier, now: plan.now }), undefined);
    await writeParts(files, parts, views, () => {
      if (deadline.spareTime() <= 0) throw new Unfinished("The invocation ran out of time while dividing the split.");
    });
    await store.write(files.start.key, jsonContent({ event: queue.event, earlier }));
  }

  const numbers = Array.from({ length: lanes }, (_, lane) => lane);
  const messages = (await pMap(numbers, (lane) => restart(files, lane), { concurrency: FILES_AT_ONCE })).flat();
  const [first, ...others] = messages;
  try {
    if (first) await queue.send({ splitPart: first });
  } catch (error) {
    if (messages.length < lanes) throw error;
    queue.onFault(error);
    await files.remove();
    if (earlier.records.length === 0) await store.delete(progressKey(split));
    return false;
  }
  await pMap(others, (splitPart) => queue.send({ splitPart }), { concurrency: FILES_AT_ONCE });
  return true;
}

/** Every lane gets as many parts, of the same size, so that all end together. */
function divide(
  pending: readonly PendingRecord[],
  { instances, spreadFrom }: Services,
): { lanes: number; parts: PendingRecord[][] } {
  const lanes = Math.min(instances, pending.length);
  const size = Math.min(Math.ceil(spreadFrom / MIN_PARTS), MAX_PART_RECORDS);
  const count = Math.min(Math.ceil(Math.min(pending.length / size, MAX_PARTS) / lanes) * lanes, pending.length);
  const startOf = (part: number): number => Math.floor((part * pending.length) / count);
  const parts = Array.from({ length: count }, (_, part) => pending.slice(startOf(part), startOf(part + 1)));
  return { lanes, parts };
}

function newPlan(
  { id, job, template, now, destination: { stem, upload } }: ResolvedJob,
  total: number,
  parts: readonly (readonly PendingRecord[])[],
  lanes: number,
): Plan {
  const members = parts.map((part) => digest(part.map((each) => `${each.record} ${each.id}`).join()));
  return {
    version: 1,
    run: digest(randomUUID()),
    id,
    job: "content" in job.data ? { ...job, data: { ...job.data, content: "" } } : job,
    now,
    stem,
    upload,
    total,
    parts: parts.length,
    lanes,
    selection: selectionOf(template),
    division: digest(JSON.stringify([lanes, members])),
  };
}

/** Any other edit of the template takes effect from the next turn. */
export function selectionOf({ manifest: { split, key, name, namespaces }, variables }: LoadedTemplate): string {
  const used = variablesFor(variables, split, key, name).map(({ name, read }) => [name, read.parsed.text]);
  return digest(JSON.stringify([split, key, name, namespaces, used]));
}

/** The plan that is stored already, if it divides the records in the same way, or else `wanted`. */
async function adoptPlan(wanted: Plan, split: string, store: Store): Promise<Plan> {
  const serves = (plan: Plan): boolean =>
    plan.division === wanted.division && plan.selection === wanted.selection && !plan.abandoned;
  const file = planFile(store, split);
  const { value: found } = await file.read();
  if (found && serves(found)) return found;
  if (found) await new SpreadFiles(store, split, found.run).remove();
  const { value: stored } = await file.update(({ value }) => (value ? "keep" : wanted));
  if (stored && serves(stored)) return stored;
  throw new TransientError("Another worker is dividing this split by another version of its template. Try again.");
}

/** A lane's first message, or its latest again if that may be a dead letter. A lane that is moving needs neither. */
async function restart(files: SpreadFiles, lane: number): Promise<PartMessage[]> {
  const { split, run } = files;
  const { value } = await files.lane(lane).read();
  if (!value) return [{ split, run, part: lane, turn: { number: 0, token: randomUUID() } }];
  const { part, claimed, ...turn } = value;
  return Date.now() - Date.parse(claimed) > STALLED_MS ? [{ split, run, part, turn }] : [];
}
