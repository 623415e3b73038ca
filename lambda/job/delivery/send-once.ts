import { randomUUID } from "node:crypto";
import { EmailOutcomeUnknown, EmailRejected, messageOf, TransientError } from "../../errors.ts";
import { ABSENT, type FileState, type JsonFile } from "../bucket/json-file.ts";
import { Unfinished } from "../deadline.ts";
import type { EmailResult } from "../job.ts";
import type { OutgoingMail } from "../ports.ts";
import type { Invocation } from "../services.ts";
import { backOff } from "./pace.ts";
import { amend, type Receipt, receiptFile, statusOf } from "./receipts.ts";

const MAX_ATTEMPTS = 5;
const FIRST_BACKOFF_MS = 200;
const SEND_TIMEOUT_MS = 30_000;
/** With less time than this, a send would too often be cut off. */
const MIN_SEND_MS = 1_000;
/** Kept back from a send, for recording how it ended. */
const SETTLE_MS = 500;
/** How long a claim stands where there is no invocation to end it. */
const OPEN_ENDED_CLAIM_MS = 120_000;

export type EmailIdentity = Pick<Receipt, "id" | "template" | "source" | "dropped" | "record" | "output">;

/** The mailer certainly did not take the message, and may soon. */
class NotAccepted extends TransientError {}

/** Sends the email unless its id has been sent before. `earlier` is a recent look at its receipt. */
export async function sendOnce(
  identity: EmailIdentity,
  mail: OutgoingMail,
  earlier: FileState<Receipt>,
  invocation: Invocation,
): Promise<EmailResult> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await claimAndSend(identity, mail, attempt === 1 ? earlier : undefined, invocation);
    } catch (error) {
      if (!(error instanceof NotAccepted) || attempt === MAX_ATTEMPTS || invocation.deadline.spareTime() <= 0)
        throw error;
      // No claim is held while waiting, so a crash here leaves nothing unknown.
      await backOff(attempt, FIRST_BACKOFF_MS);
    }
  }
}

/** The receipt as it is now. Failing to read it costs nothing, since the claim does not rely on it. */
export function peekAtReceipt(id: string, invocation: Invocation): Promise<FileState<Receipt>> {
  return receiptFile(invocation.store, id)
    .read()
    .catch(() => ABSENT);
}

export function alreadySent(receipt: Receipt | undefined): EmailResult | undefined {
  return receipt?.status === "sent" ? { status: "already-sent", messageId: receipt.messageId ?? "" } : undefined;
}

async function claimAndSend(
  identity: EmailIdentity,
  mail: OutgoingMail,
  earlier: FileState<Receipt> | undefined,
  invocation: Invocation,
): Promise<EmailResult> {
  const { deadline, pace, mailer } = invocation;
  if (!(await pace.waitForTurn(mail.envelope.recipients.length, deadline.spareTime()))) throw outOfTime();
  if (deadline.timeLeft() < MIN_SEND_MS) throw outOfTime();

  const file = receiptFile(invocation.store, identity.id);
  const claim = newClaim(identity, deadline.timeLeft());
  const held = await file.update(({ value, etag }) => (!etag || value?.status === "released" ? claim : value), earlier);
  if (!isOpenClaim(held.value, claim)) return deferTo(held.value, identity.id);

  try {
    if (deadline.timeLeft() < MIN_SEND_MS) throw outOfTime();
    const timeoutMs = Math.min(SEND_TIMEOUT_MS, deadline.timeLeft() - SETTLE_MS);
    const messageId = await mailer.send(mail, { jobId: identity.id, timeoutMs });
    await settle(file, held, ({ value = claim }) =>
      value.status === "sent" ? value : amend(value, { status: "sent", messageId }),
    );
    return { status: "sent", messageId };
  } catch (error) {
    const certain = error instanceof EmailRejected || error instanceof TransientError;
    const status = certain ? "released" : "unknown";
    const receipt = await settle(file, held, ({ value }) =>
      isOpenClaim(value, claim) ? amend(claim, { status }) : value,
    );
    // An event from SES can arrive before its reply is given up on.
    if (receipt?.status === "sent") return { status: "sent", messageId: receipt.messageId ?? "" };
    if (!certain) throw outcomeUnknown(identity.id, `sending it ended in: ${messageOf(error)}`, error);
    throw mayRetrySoon(error) ? new NotAccepted(error.reason, { cause: error }) : error;
  }
}

function newClaim(identity: EmailIdentity, timeLeft: number): Receipt {
  const deadline = new Date(Date.now() + (Number.isFinite(timeLeft) ? timeLeft : OPEN_ENDED_CLAIM_MS)).toISOString();
  return {
    version: 1,
    ...identity,
    status: "sending",
    owner: randomUUID(),
    deadline,
    updated: new Date().toISOString(),
  };
}

/** Also true of a claim whose write was refused on account of itself, after a lost reply. */
function isOpenClaim(receipt: Receipt | undefined, claim: Receipt): boolean {
  return receipt?.status === "sending" && receipt.owner === claim.owner;
}

/** What another worker's receipt means for this one. */
function deferTo(receipt: Receipt | undefined, id: string): EmailResult {
  const sent = alreadySent(receipt);
  if (sent) return sent;
  if (!receipt) throw outcomeUnknown(id, "its receipt is damaged, or from a later version of xml-merge");
  if (statusOf(receipt) === "unknown") throw outcomeUnknown(id, "an earlier attempt ended without an answer from SES");
  throw new TransientError(`Another worker is sending email ${id}, until ${receipt.deadline} at most. Try again.`);
}

/** If the store fails here the claim stays, which is safe: it ends as unknown, unless an event settles it. */
async function settle(
  file: JsonFile<Receipt>,
  held: FileState<Receipt>,
  change: (current: FileState<Receipt>) => Receipt | undefined,
): Promise<Receipt | undefined> {
  const settled = await file.update(change, held).catch(() => held);
  return settled.value;
}

function mayRetrySoon(error: Error): boolean {
  return error instanceof TransientError && !(error instanceof Unfinished) && error.retryAfterSeconds === undefined;
}

function outOfTime(): Unfinished {
  return new Unfinished("The invocation had too little time left to send the email. Run the job again.");
}

function outcomeUnknown(id: string, why: string, cause?: unknown): EmailOutcomeUnknown {
  const remedy = `If it did not arrive, send it again with: xml-merge retry <bucket or folder> ${id} --resend-unknown`;
  return new EmailOutcomeUnknown(`Email ${id} may or may not have been sent: ${why}. ${remedy}`, { cause });
}
