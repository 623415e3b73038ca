import * as v from "valibot";
import { InvalidJob } from "../errors.ts";
import type { Home } from "../job/bucket/home.ts";
import type { PartMessage } from "../job/bucket/spread-files.ts";
import type { MailEvent } from "../job/delivery/mail-events.ts";
import type { Job } from "../job/job.ts";
import type { DroppedFile } from "../job/run/run-dropped-file.ts";
import { readDirectJob } from "./direct-job.ts";
import { readObjectCreated, readS3Record, type Uploaded } from "./s3.ts";
import { readSesEvent } from "./ses.ts";
import { readSplitMessage } from "./split-messages.ts";

interface ItemSource {
  /** An event that holds only this item, for queueing it again without the rest of its batch. */
  readonly event: unknown;
  /** Of the data, where the event tells it. */
  readonly size?: number | undefined;
  /** Sends an event to the queue that this one came from, if it came from one. */
  readonly requeue?: (event: unknown) => Promise<void>;
}

/** One thing to do. */
export type EventItem = ItemSource &
  (
    | { readonly droppedFile: DroppedFile }
    | { readonly job: Job }
    | { readonly splitPart: PartMessage }
    | { readonly mailEvent: MailEvent }
    | { readonly invalid: unknown }
  );

const Records = v.object({ Records: v.array(v.unknown()) });
const S3Record = v.object({ s3: v.unknown() });
const SnsRecord = v.object({ Sns: v.object({ Message: v.string() }) });
const SnsEnvelope = v.object({ Type: v.literal("Notification"), Message: v.string() });
const EventBridgeEvent = v.object({ source: v.optional(v.string()), "detail-type": v.string(), detail: v.unknown() });
const SesEvent = v.object({ mail: v.object({ messageId: v.string() }) });
const TestEvent = v.object({ Event: v.literal("s3:TestEvent") });
/** SES says this, and not in JSON, when an SNS topic is attached to a configuration set. */
const SES_GREETING = "Successfully validated SNS topic";

/** Whether this is an event from an AWS service. Anything else is taken for a direct job. */
export function isNotification(event: unknown): boolean {
  return [Records, SnsEnvelope, EventBridgeEvent, SesEvent, TestEvent].some((schema) => v.is(schema, event));
}

/** The items in an event, through any wrappers. A part that makes no sense is `invalid`, and spoils no other. */
export function unwrap(event: unknown, home: Home): EventItem[] {
  return orInvalid(event, () => {
    if (v.is(Records, event)) return event.Records.flatMap((record) => unwrapRecord(record, home));
    if (v.is(SnsEnvelope, event)) return unwrapMessage(event.Message, home);
    if (v.is(TestEvent, event)) return [];
    if (v.is(SesEvent, event)) return mailItems(event);
    const splitPart = readSplitMessage(event);
    if (splitPart) return [{ event, splitPart }];
    if (!v.is(EventBridgeEvent, event)) return [{ event, job: readDirectJob(event, home) }];
    if (event["detail-type"] === "Object Created") return uploadItems(event, readObjectCreated(event, home));
    if (event.source === "aws.ses") return mailItems(event.detail);
    if (event.source === "aws.s3") return [];
    throw new InvalidJob(
      'This EventBridge event is not from S3 or SES. To run a job, set the rule\'s input to "$.detail".',
    );
  });
}

/** The text of an SQS or SNS message. */
export function unwrapMessage(text: string, home: Home): EventItem[] {
  if (text.startsWith(SES_GREETING)) return [];
  const parsed = v.safeParse(v.pipe(v.string(), v.parseJson()), text);
  if (parsed.success) return unwrap(parsed.output, home);
  return [{ event: text, invalid: new InvalidJob("The message is not JSON. Send an S3 event or a job.") }];
}

function unwrapRecord(record: unknown, home: Home): EventItem[] {
  const event = { Records: [record] };
  return orInvalid(event, () => {
    if (v.is(SnsRecord, record)) return unwrapMessage(record.Sns.Message, home);
    if (v.is(S3Record, record)) return uploadItems(event, readS3Record(record, home));
    throw new InvalidJob("This record is not from S3, SNS or SQS. Check what triggers the function.");
  });
}

function uploadItems(event: unknown, uploaded: Uploaded | undefined): EventItem[] {
  return uploaded ? [{ event, ...uploaded }] : [];
}

function mailItems(event: unknown): EventItem[] {
  const mailEvent = readSesEvent(event);
  return mailEvent ? [{ event, mailEvent }] : [];
}

export function orInvalid(event: unknown, read: () => EventItem[]): EventItem[] {
  try {
    return read();
  } catch (invalid) {
    return [{ event, invalid }];
  }
}
