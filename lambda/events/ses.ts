import * as v from "valibot";
import { JOB_ID_TAG, type MailEvent } from "../job/delivery/mail-events.ts";
import { digestSchema } from "../job/job-id.ts";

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
    tags: v.object({ [JOB_ID_TAG]: v.tuple([digestSchema]) }),
  }),
  // Details that cannot be read are no reason to lose the event.
  bounce: v.fallback(v.optional(v.object({ bounceType: v.string(), bounceSubType: v.nullish(v.string()) })), undefined),
  complaint: v.fallback(v.optional(v.object({ complaintSubType: v.nullish(v.string()) })), undefined),
});

/** An event as a configuration set publishes it. Undefined for other senders' mail, and for opens and clicks. */
export function readSesEvent(event: unknown): MailEvent | undefined {
  const parsed = v.safeParse(sesEventSchema, event);
  if (!parsed.success) return undefined;
  const { eventType, mail, bounce, complaint } = parsed.output;
  const what = MEANINGS.get(eventType);
  if (!what) return undefined;
  return {
    jobId: mail.tags[JOB_ID_TAG][0],
    messageId: mail.messageId,
    what,
    bounce: bounce && { type: bounce.bounceType, subType: bounce.bounceSubType ?? undefined },
    suppressed: (bounce?.bounceSubType ?? complaint?.complaintSubType) === "OnAccountSuppressionList",
  };
}
