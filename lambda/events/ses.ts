import * as v from "valibot";
import { JOB_ID_TAG, type MailEvent } from "../job/delivery/mail-events.ts";
import { JOB_ID } from "../job/job-id.ts";

const MEANINGS = new Map<string, MailEvent["what"]>([
  ["Send", "sent"],
  ["DeliveryDelay", "sent"],
  ["Delivery", "delivered"],
  ["Bounce", "bounced"],
  ["Complaint", "complained"],
  ["Reject", "rejected"],
]);

const sesEventSchema = v.object({
  eventType: v.string(),
  mail: v.object({
    messageId: v.string(),
    tags: v.object({ [JOB_ID_TAG]: v.tuple([v.pipe(v.string(), v.regex(JOB_ID))]) }),
  }),
});

/** An event as a configuration set publishes it. Undefined for other senders' mail, and for opens and clicks. */
export function readSesEvent(event: unknown): MailEvent | undefined {
  if (!v.is(sesEventSchema, event)) return undefined;
  const what = MEANINGS.get(event.eventType);
  const { messageId, tags } = event.mail;
  return what && { jobId: tags[JOB_ID_TAG][0], messageId, what };
}
