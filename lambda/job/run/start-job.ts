// Nothing here imports the engine outright, so a cold start sends its first requests before loading that.
import { DataNotFound } from "../../errors.ts";
import { limitExceeded } from "../../limits.ts";
import { inOrder } from "../failure.ts";
import { describeLocation, type InlineData, type Job, type StoredData } from "../job.ts";
import { TemplateReplaced } from "../loading/edition.ts";
import type { StoredObject } from "../ports.ts";
import type { DataSource } from "../produce/open-data.ts";
import { type Invocation, storeFor } from "../services.ts";
import type { JobInputs, Outcome } from "./run-job.ts";

/** Loads the code that every job needs once its files are there. */
export function loadEngine(): Promise<unknown> {
  return Promise.all([import("../loading/load.ts"), import("../../template/compile.ts"), import("./run-job.ts")]);
}

/** Runs a direct job. */
export async function runJob(job: Job, invocation: Invocation): Promise<Outcome> {
  const [template, data] = await inOrder(invocation.templates.get(job.template), loadData(job.data, invocation));
  return runWithInputs({ job, template, data }, invocation);
}

/** Runs a job whose template and data have arrived, and again if a publication replaces the template meanwhile. */
export async function runWithInputs(inputs: JobInputs, invocation: Invocation): Promise<Outcome> {
  invocation.admit?.(inputs.data.content);
  const { runWithTemplate } = await import("./run-job.ts");
  try {
    return await runWithTemplate(inputs, invocation);
  } catch (error) {
    if (!(error instanceof TemplateReplaced)) throw error;
    return runWithTemplate({ ...inputs, template: await invocation.templates.get(inputs.job.template) }, invocation);
  }
}

export async function fetchData(data: StoredData, invocation: Invocation): Promise<StoredObject> {
  const store = storeFor(data.bucket, invocation);
  const file = describeLocation(data);
  const checkSize = (bytes: number): void => {
    if (bytes > invocation.limits.maxDataBytes)
      throw limitExceeded("The data is too large", "maxDataBytes", invocation.limits, { file });
  };
  const object = await store.read(data.key, { versionId: data.versionId, checkSize });
  if (object) return object;
  const what = data.versionId ? `Version ${data.versionId} of this file is not` : "There is no such file";
  throw new DataNotFound(`${what} in ${store.name}. Check the key, where case matters, or upload it again.`, { file });
}

async function loadData(data: StoredData | InlineData, invocation: Invocation): Promise<DataSource> {
  if ("content" in data) return { ...data, file: `data.${data.format}` };
  return { content: (await fetchData(data, invocation)).body, file: describeLocation(data) };
}
