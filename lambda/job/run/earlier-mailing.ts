import pMap from "p-map";
import { InvalidJob } from "../../errors.ts";
import { wholeKey } from "../bucket/home.ts";
import { type RecordEntry, reportKey, splitReportFile } from "../bucket/split-report.ts";
import { isPermanent } from "../failure.ts";
import { digest } from "../job-id.ts";
import type { FileRecord } from "../produce/open-data.ts";
import { produce } from "../produce/produce.ts";
import type { Invocation } from "../services.ts";
import type { Identity } from "./identity.ts";
import type { ResolvedJob } from "./resolved-job.ts";

/** A correction leaves most documents as they were, so the first few tell it from a new file. */
const DOCUMENTS_COMPARED = 100;

type SplitRecord = Identity & { readonly data: FileRecord };

/**
 * Version 0.1 hashed every customer into the id of each record of a nested split. Once one customer is corrected, no
 * record can find its receipt, and everyone would be mailed again. Nor can an unchanged document pass for sent, since
 * its address may be what was corrected. Only the earlier file can settle that, so this asks for it.
 */
export async function refuseUntraceableCorrection(
  resolved: ResolvedJob,
  records: readonly SplitRecord[],
  invocation: Invocation,
): Promise<void> {
  const { destination } = resolved;
  if (!destination.upload || !records[0]?.data.formerFingerprints().length) return;
  const entries = await entriesOfFirstVersion(resolved);
  const mailed = entries.filter(({ email }) => email && email.status !== "skipped");
  if (mailed.length === 0) return;
  const known = new Set(records.flatMap(({ formerIds = [] }) => formerIds));
  if (entries.some(({ id }) => known.has(id))) return;
  if (!(await repeatsADocument(resolved, records, mailed, invocation))) return;
  throw new InvalidJob(
    "This looks like a correction of a file that xml-merge 0.1 mailed, and only that file can tell who has had their " +
      "email, so nothing was sent. Drop the earlier file once more, unchanged and under the same name, which mails " +
      "nobody twice, and then this one. To mail every record instead, " +
      `delete ${wholeKey(destination.store, reportKey(destination))} and drop this file again.`,
  );
}

async function entriesOfFirstVersion({ destination }: ResolvedJob): Promise<RecordEntry[]> {
  const key = reportKey(destination);
  const found = await destination.store.head(key);
  // Later versions mark every report with one of these.
  if (!found || "failed" in found.metadata || "unfinished" in found.metadata) return [];
  return (await splitReportFile(destination.store, key).read()).value?.records ?? [];
}

async function repeatsADocument(
  { job, template, now, destination }: ResolvedJob,
  records: readonly SplitRecord[],
  mailed: readonly RecordEntry[],
  { limits, deadline, concurrency }: Invocation,
): Promise<boolean> {
  const keys = mailed.slice(0, DOCUMENTS_COMPARED).flatMap(({ output }) => output ?? []);
  const digestAt = async (key: string): Promise<string | undefined> => {
    const stored = await destination.store.read(key);
    return stored && digest(stored.body);
  };
  const earlier = new Set(await pMap(keys, digestAt, { concurrency }));
  const options = { params: job.params, now, limits, pdf: false };
  for (const { data } of records.slice(0, DOCUMENTS_COMPARED)) {
    try {
      const { document } = await deadline.limit((until) => produce(template, data, { ...options, deadline: until }));
      if (earlier.has(digest(document.content))) return true;
    } catch (error) {
      // A bad record is reported when its turn comes.
      if (!isPermanent(error)) throw error;
    }
  }
  return false;
}
