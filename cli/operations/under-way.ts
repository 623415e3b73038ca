import { PREFIX } from "../../lambda/job/bucket/layout.ts";
import { reportKey, type SplitReport } from "../../lambda/job/bucket/split-report.ts";
import { type Plan, planFile, SpreadFiles } from "../../lambda/job/bucket/spread-files.ts";
import { describeLocation } from "../../lambda/job/job.ts";
import type { Store } from "../../lambda/job/ports.ts";
import { joinProgress } from "../../lambda/job/run/run-records.ts";
import { showProgress } from "../terminal.ts";

/** A split that is spread over a deployment's instances, and has not finished. */
export interface SpreadSplit {
  /** Unless the data was inline. */
  readonly source: string | undefined;
  /** Where its report will be. */
  readonly output: string;
  readonly started: Date;
  /** With the records that are done so far. */
  readonly report: SplitReport;
}

/** The oldest first. */
export async function findSpreadSplits(
  store: Store,
  wanted: (split: Pick<Plan, "id"> & Pick<SpreadSplit, "output">) => boolean = () => true,
): Promise<SpreadSplit[]> {
  const splits: SpreadSplit[] = [];
  for await (const { key, modified: started } of store.list(PREFIX.plans)) {
    const split = key.slice(PREFIX.plans.length, -".json".length);
    const { value: plan } = await planFile(store, split).read();
    if (!plan) continue;
    const { id, job, total } = plan;
    const output = describeLocation({ bucket: job.output?.bucket, key: reportKey(plan) });
    if (!wanted({ id, output })) continue;
    showProgress(`Reading the parts of ${output}`);
    const progress = joinProgress(await new SpreadFiles(store, split, plan.run).progress(plan));
    const source = "key" in job.data ? describeLocation(job.data) : undefined;
    splits.push({ source, output, started, report: { version: 1, id, template: job.template, total, ...progress } });
  }
  return splits.sort((a, b) => a.started.getTime() - b.started.getTime());
}
