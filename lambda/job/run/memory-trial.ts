import { randomUUID } from "node:crypto";
import * as v from "valibot";
import { LimitExceeded, TransientError } from "../../errors.ts";
import { DEFAULT_LIMITS } from "../../limits.ts";
import { wholeKey } from "../bucket/home.ts";
import { JsonFile } from "../bucket/json-file.ts";
import { PREFIX } from "../bucket/layout.ts";
import { digest } from "../job-id.ts";
import type { VersionedTemplate } from "../loading/cache.ts";
import { OverEstimate } from "../produce/memory.ts";
import type { DataSource } from "../produce/open-data.ts";
import type { Invocation } from "../services.ts";

/** Longer than any invocation. */
const LONGEST_TRIAL_MS = 15 * 60_000;

const trialSchema = v.object({ owner: v.string(), until: v.number() });

/**
 * The estimate errs high, so a large function tries what it would refuse. A marker is stored for as long as the try
 * lasts. One that outlives its invocation shows a crash, and the estimate then stands.
 */
export async function withMemoryTrial<T>(
  { template, data }: { readonly template: VersionedTemplate; readonly data: DataSource },
  invocation: Invocation,
  run: (invocation: Invocation) => Promise<T>,
): Promise<T> {
  let refusal: OverEstimate;
  try {
    return await run(invocation);
  } catch (error) {
    if (!(error instanceof OverEstimate && invocation.triesOverEstimate)) throw error;
    refusal = error;
  }
  const { store, limits, deadline } = invocation;
  const name = digest([digest(data.content), template.version, limits.maxMemoryBytes].join());
  const marker = new JsonFile(store, `${PREFIX.progress}trial-${name}.json`, trialSchema);
  const own = { owner: randomUUID(), until: Date.now() + Math.min(deadline.timeLeft(), LONGEST_TRIAL_MS) };
  const { value: held = own } = await marker.update(({ value }) => (value ? "keep" : own));
  if (held.owner !== own.owner) {
    if (Date.now() < held.until) throw new TransientError("Another worker is trying this large file. Try again.");
    const crash = `It was tried once, and that never ended. To try again, delete ${wholeKey(store, marker.key)}.`;
    throw new LimitExceeded(`${refusal.reason} ${crash}`, { file: data.file });
  }
  try {
    return await run({ ...invocation, limits: { ...limits, maxMemoryBytes: DEFAULT_LIMITS.maxMemoryBytes } });
  } finally {
    // A failure here must not hide how the job ended.
    await marker.update(() => "delete").catch(() => undefined);
  }
}
