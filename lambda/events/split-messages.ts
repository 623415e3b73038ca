import * as v from "valibot";
import { DataError } from "../errors.ts";
import { type PartMessage, partMessageSchema } from "../job/bucket/spread-files.ts";
import { validate } from "./direct-job.ts";

const failedSchema = v.object({
  splitFailed: v.object({ id: v.string(), failed: v.number(), total: v.number(), report: v.optional(v.string()) }),
});

/** A message that a spread split sent itself. The one that stands for a direct job's failure is there to be refused. */
export function readSplitMessage(event: unknown): PartMessage | undefined {
  if (v.is(failedSchema, event)) {
    const { id, failed, total, report } = event.splitFailed;
    throw new DataError(`${failed} of the ${total} records of job ${id} failed. Put that right, and send it again.`, {
      file: report,
    });
  }
  const isPart = v.is(v.object({ splitPart: v.unknown() }), event);
  return isPart ? validate(partMessageSchema, event.splitPart) : undefined;
}
