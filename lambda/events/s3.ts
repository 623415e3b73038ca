import { unescape as percentDecode } from "node:querystring";
import * as v from "valibot";
import { type Home, locationOf } from "../job/bucket/home.ts";
import { isDroppedFile } from "../job/bucket/layout.ts";
import type { DroppedFile } from "../job/run/run-dropped-file.ts";
import { validate } from "./direct-job.ts";

const objectFields = { key: v.string(), size: v.nullish(v.number()), sequencer: v.nullish(v.string()) };
const bucketSchema = v.object({ name: v.string() });

const notificationSchema = v.object({
  eventName: v.optional(v.string(), "ObjectCreated"),
  s3: v.object({ bucket: bucketSchema, object: v.object({ ...objectFields, versionId: v.nullish(v.string()) }) }),
});

const eventBridgeSchema = v.object({
  detail: v.object({
    bucket: bucketSchema,
    object: v.object({ ...objectFields, "version-id": v.nullish(v.string()) }),
  }),
});

export interface Uploaded {
  readonly droppedFile: DroppedFile;
  readonly size: number | undefined;
}

type ObjectFields = v.InferOutput<typeof notificationSchema>["s3"]["object"];

/** One of the `Records` of an S3 notification, whose keys are form-encoded. */
export function readS3Record(record: unknown, home: Home): Uploaded | undefined {
  const { eventName, s3 } = validate(notificationSchema, record);
  if (!eventName.includes("ObjectCreated")) return undefined;
  return uploaded(s3.bucket.name, { ...s3.object, key: percentDecode(s3.object.key.replaceAll("+", " ")) }, home);
}

/** EventBridge's `Object Created`, whose keys are not encoded. */
export function readObjectCreated(event: unknown, home: Home): Uploaded | undefined {
  const { bucket, object } = validate(eventBridgeSchema, event).detail;
  return uploaded(bucket.name, { ...object, versionId: object["version-id"] }, home);
}

function uploaded(bucket: string, { key, size, sequencer, versionId }: ObjectFields, home: Home): Uploaded | undefined {
  const location = locationOf(bucket, key, home);
  // In a shared bucket, an inbox outside the prefix is another deployment's.
  if (location.bucket === home.name || !isDroppedFile(location.key)) return undefined;
  const droppedFile = {
    ...location,
    versionId: versionId || undefined,
    sequencer: sequencer && /^[0-9a-f]+$/i.test(sequencer) ? sequencer : undefined,
  };
  return { droppedFile, size: size ?? undefined };
}
