import mime from "mime";
import pMap from "p-map";
import { PREFIX } from "../../lambda/job/bucket/layout.ts";
import type { Store } from "../../lambda/job/ports.ts";
import { showProgress } from "../terminal.ts";
import { CONCURRENCY, isBody, isManifest, type Plan, type Upload } from "./plan.ts";

type Step = () => Promise<unknown>;

/**
 * Jobs keep running meanwhile, so a file arrives after those that it depends on, and leaves before them.
 * A failure stops the later stages, and publishing again finishes the work.
 */
export async function applyPlan({ uploads, removals }: Plan, store: Store): Promise<void> {
  const upload =
    ({ path, content }: Upload): Step =>
    () =>
      store.write(PREFIX.templates + path, {
        body: content,
        contentType: mime.getType(path) ?? "application/octet-stream",
      });
  const remove =
    (path: string): Step =>
    () =>
      store.delete(PREFIX.templates + path);
  const stages = [
    uploads.filter(({ path }) => !isManifest(path) && !isBody(path)).map(upload),
    uploads.filter(({ path }) => isManifest(path)).map(upload),
    uploads.filter(({ path }) => isBody(path)).map(upload),
    removals.filter(isBody).map(remove),
    removals.filter((path) => !isBody(path)).map(remove),
  ];
  let done = 0;
  const run = async (step: Step): Promise<void> => {
    await step();
    showProgress(`Publishing: ${++done} of ${uploads.length + removals.length}`);
  };
  for (const stage of stages) await pMap(stage, run, { concurrency: CONCURRENCY });
}
