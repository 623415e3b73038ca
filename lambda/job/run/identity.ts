import type { EmailIds } from "../delivery/former-ids.ts";
import type { Job } from "../job.ts";
import { jobId, keyedId } from "../job-id.ts";
import type { LoadedTemplate } from "../loading/load.ts";
import type { FileRecord, OpenOptions } from "../produce/open-data.ts";
import { type Labels, labelRecords } from "../produce/record-labels.ts";

/** Which document this is. It is plain data, so it can be worked out once and saved. */
export interface Identity extends EmailIds, Omit<Labels, "key"> {
  /** What the ids of named emails are made from, if that differs: a job's overrides of `email` are no part of them. */
  readonly base?: EmailIds | undefined;
}

/** For a file with no split. `content` is its digest. */
export function identifyWhole(
  job: Job,
  template: LoadedTemplate,
  record: FileRecord,
  content: string,
  options: OpenOptions,
): Identity {
  const [labels = {}] = labelRecords(template, [record], { ...options, params: job.params });
  return identify(job, template, labels, content, []);
}

/** A record's id ignores its position, so that correcting, adding or removing one leaves the others' ids alone. */
export function identifyRecords(
  job: Job,
  template: LoadedTemplate,
  records: readonly FileRecord[],
  options: OpenOptions,
): (Identity & { readonly record: number; readonly data: FileRecord })[] {
  const labels = labelRecords(template, records, { ...options, params: job.params });
  const seen = new Map<string, number>();
  const counted = (fingerprint: string): string => {
    const occurrence = (seen.get(fingerprint) ?? 0) + 1;
    seen.set(fingerprint, occurrence);
    return `${fingerprint}#${occurrence}`;
  };
  return records.map((data, index) => ({
    record: index + 1,
    ...identify(
      job,
      template,
      labels[index] ?? {},
      counted(data.fingerprint()),
      data.formerFingerprints().map(counted),
    ),
    data,
  }));
}

function identify(
  job: Job,
  template: LoadedTemplate,
  { key, ...labels }: Labels,
  content: string,
  formerContents: readonly string[],
): Identity {
  const idsIn = (each: Job): EmailIds => {
    const id = jobId(each, content);
    const formerIds = formerContents.map((former) => jobId(each, former));
    if (key === undefined) return { id, formerIds };
    // The ids without the key stay, so that adding or changing one mails no file again.
    return { id: keyedId(each, key), formerIds: [id, ...formerIds], unkeyedId: id };
  };
  const hasOwnBase = job.email !== undefined && template.emails.size > 0;
  return { ...idsIn(job), ...labels, ...(hasOwnBase && { base: idsIn({ ...job, email: undefined }) }) };
}
