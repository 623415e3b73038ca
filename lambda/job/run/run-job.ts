import { InvalidJob } from "../../errors.ts";
import type { Now } from "../../template/now.ts";
import type { Destination } from "../bucket/destination.ts";
import { PREFIX, UNWRITABLE_PREFIXES } from "../bucket/layout.ts";
import { type Failure, withJobId } from "../failure.ts";
import type { Job, Result } from "../job.ts";
import { digest, jobId } from "../job-id.ts";
import { likelyExtension } from "../loading/body.ts";
import type { VersionedTemplate } from "../loading/cache.ts";
import type { LoadedTemplate } from "../loading/load.ts";
import { type DataSource, type OpenedData, openData } from "../produce/open-data.ts";
import { type Invocation, storeFor } from "../services.ts";
import { identifyWhole } from "./identity.ts";
import { withMemoryTrial } from "./memory-trial.ts";
import { runDocument } from "./run-document.ts";
import { runSplit } from "./run-split.ts";

export interface Outcome {
  readonly result: Result;
  /** Set if records of a split failed for good. */
  readonly failure?: Failure | undefined;
}

export interface JobInputs {
  readonly job: Job;
  readonly template: VersionedTemplate;
  readonly data: DataSource;
  /** Default: where the job says. */
  readonly destination?: Destination;
}

/** Validates, renders, stores and mails: the part that is the same for every trigger. */
export function runWithTemplate(inputs: JobInputs, invocation: Invocation): Promise<Outcome> {
  return withMemoryTrial(inputs, invocation, (given) => openAndRun(inputs, given));
}

async function openAndRun({ job, template, data, destination }: JobInputs, invocation: Invocation): Promise<Outcome> {
  const { limits } = invocation;
  const openAt = (now: Now): Promise<OpenedData> =>
    invocation.deadline.limit((deadline) => openData(template, data, { limits, params: job.params, now, deadline }));
  const now = invocation.now ?? Date.now();
  const opened = await openAt(now);
  const content = digest(opened.content);
  const whole = opened.split ? undefined : opened.records[0];
  const identity = whole
    ? await invocation.deadline.limit(async (deadline) =>
        identifyWhole(job, template, whole, content, { limits, now, deadline }),
      )
    : { id: jobId(job, content) };
  const { id } = identity;
  const resolved = {
    ...identity,
    job,
    template,
    now,
    destination: destination ?? destinationOf(job, template, id, invocation),
  };
  return withJobId(id, async () =>
    whole
      ? { result: await runDocument(resolved, whole, invocation) }
      : runSplit(resolved, { ...opened, openAt }, invocation),
  );
}

function destinationOf(
  { template, output }: Job,
  { manifest: { split, pdf }, bodyFile }: LoadedTemplate,
  id: string,
  invocation: Invocation,
): Destination {
  if (!output) return { store: invocation.store, stem: `${PREFIX.output}${template}/${id}` };
  const stem = output.key.replace(
    new RegExp(`(?<=[^/])\\.(?:x?html?|xml|txt|pdf|${likelyExtension(bodyFile)})$`, "i"),
    "",
  );
  if (split && output.bucket === undefined && UNWRITABLE_PREFIXES.includes(`${stem}/`)) {
    throw new InvalidJob(`"output.key" would put the split's documents in ${stem}/. Choose another.`);
  }
  const namesPdf = /\.pdf$/i.test(output.key);
  if (namesPdf && !pdf) {
    throw new InvalidJob(`"output.key" names a PDF, but ${template} stores none. Set "pdf": true in its manifest.`);
  }
  return { store: storeFor(output.bucket, invocation), stem, key: namesPdf ? undefined : output.key };
}
