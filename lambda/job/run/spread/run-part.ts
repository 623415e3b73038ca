import { randomUUID } from "node:crypto";
import type { Destination } from "../../bucket/destination.ts";
import { emailsOf, isReportSuperseded, type Progress, type RecordEntry } from "../../bucket/split-report.ts";
import { type PartMessage, type Plan, SpreadFiles } from "../../bucket/spread-files.ts";
import { Unfinished } from "../../deadline.ts";
import { isPermanent, withJobId } from "../../failure.ts";
import type { QueuedInvocation } from "../../services.ts";
import type { ResolvedJob } from "../resolved-job.ts";
import { joinProgress, type PendingRecord, runRecords } from "../run-records.ts";
import { destinationOf, finishIfDone, startAgain } from "./finish.ts";
import { readPart } from "./part-data.ts";
import { selectionOf } from "./start.ts";

/** How long a turn starts new records, and so about the longest that an upload waits for an instance. */
const TURN_MS = 20_000;

/** `faulty`: all have been tried, and a few met a transient fault. */
type PartState = "done" | "unfinished" | "faulty";

/**
 * One turn at a part of a spread split. It returns only once another message, or none, is needed for what is left, so
 * a crash at any point is made good when the message comes again.
 */
export async function runPart(message: PartMessage, invocation: QueuedInvocation): Promise<void> {
  const files = new SpreadFiles(invocation.store, message.split, message.run);
  const plan = await files.plan();
  if (!plan) return files.remove();
  return withJobId(plan.id, async () => {
    if (plan.abandoned) return startAgain(files, invocation);
    if (!(await claimTurn(message, plan, files))) return;
    const [resolved, records] = await Promise.all([resolve(plan, invocation), readPart(files, message.part)]);
    if (!resolved || !records) return startAgain(files, invocation);

    const state = await takeTurn(message, { resolved, records, plan, files }, invocation);
    const next = followUps(message, state, plan);
    for (const splitPart of next) await invocation.queue.send({ splitPart });
    if (next.length === 0) await finishIfDone(plan, files, invocation);
  });
}

/**
 * A turn that ran twice has queued two successors. The first to arrive takes the lane and the other ends here, or each
 * repeat would double the lane for good. The one that took it may come again, as it must after a crash.
 */
async function claimTurn({ part, turn }: PartMessage, { lanes }: Plan, files: SpreadFiles): Promise<boolean> {
  if (!turn) return true;
  const claim = { ...turn, part, claimed: new Date(Date.now()).toISOString() };
  const lane = files.lane(part % lanes);
  const { value } = await lane.update(({ value: held }) => (held && held.number >= turn.number ? "keep" : claim));
  return value?.token === turn.token;
}

/** Undefined if the template is now broken, or would choose other records. */
async function resolve(plan: Plan, invocation: QueuedInvocation): Promise<ResolvedJob | undefined> {
  const { id, job, now } = plan;
  const template = await invocation.templates.get(job.template).catch((error: unknown) => {
    if (!isPermanent(error)) throw error;
  });
  if (!template || selectionOf(template) !== plan.selection) return undefined;
  const planned = destinationOf(plan, invocation);
  const destination: Destination = { ...planned, superseded: await isReportSuperseded(planned) };
  return { id, job, template, now, destination };
}

interface OpenPart {
  readonly resolved: ResolvedJob;
  readonly records: readonly PendingRecord[];
  readonly plan: Plan;
  readonly files: SpreadFiles;
}

/** Throws if the message itself should wait and come again. */
async function takeTurn(
  { part, turn }: PartMessage,
  { resolved, records, plan, files }: OpenPart,
  invocation: QueuedInvocation,
): Promise<PartState> {
  const { deadline } = invocation;
  const resultFile = files.result(part);
  const before = await resultFile.read();
  const done = new Set(before.value?.records.map(({ record }) => record));
  const pending = records.filter(({ record }) => !done.has(record));

  const pace = invocation.pace.forLane(part % plan.lanes, plan.lanes);
  const stopAt = performance.now() + TURN_MS;
  const pass = await runRecords(resolved, pending, { ...invocation, pace }, { stopAt });
  const after = pass.records.length > 0 ? await resultFile.update(({ value }) => merge(value, pass), before) : before;
  // The next turn may run on another instance, which knows nothing of this one's last email.
  await pace.rest(deadline.spareTime());

  const count = after.value?.records.length ?? 0;
  if (count === records.length) {
    await files.markDone(part);
    return "done";
  }
  if (pass.blocked) throw pass.fault;
  // A few stubborn records must not hold up the lane, but an outage must not set all its parts retrying.
  if (pass.fault && turn && count > 0) return "faulty";
  if (pass.records.length > 0) return "unfinished";
  throw pass.fault ?? new Unfinished(`Part ${part + 1} of ${plan.parts} had no time for a record. It goes on later.`);
}

/** If a part ran twice at once, the entry that stands is that of the worker that sent the email. */
function merge(saved: Progress | undefined, pass: Progress): Progress | "keep" {
  if (!saved) return joinProgress([pass]);
  const rank = (entry: RecordEntry): number =>
    entry.error ? 0 : 1 + emailsOf(entry).filter(({ status }) => status === "sent").length;
  const ranks = new Map(saved.records.map((entry) => [entry.record, rank(entry)]));
  const records = pass.records.filter((entry) => rank(entry) > (ranks.get(entry.record) ?? -1));
  return records.length > 0 ? joinProgress([saved, { records, warnings: pass.warnings }]) : "keep";
}

function followUps({ turn, ...same }: PartMessage, state: PartState, { lanes, parts }: Plan): PartMessage[] {
  if (!turn) return state === "done" ? [] : [same];
  const next = { number: turn.number + 1, token: randomUUID() };
  if (state === "unfinished") return [{ ...same, turn: next }];
  const nextPart = same.part + lanes < parts ? [{ ...same, part: same.part + lanes, turn: next }] : [];
  return state === "faulty" ? [same, ...nextPart] : nextPart;
}
