import { randomUUID } from "node:crypto";
import { EmailOutcomeUnknown, EmailRejected, messageOf, TransientError } from "../../errors.ts";
import { whileWaiting } from "../ahead.ts";
import { ABSENT, type Change, type FileState } from "../bucket/json-file.ts";
import { Unfinished } from "../deadline.ts";
import type { EmailResult } from "../job.ts";
import type { OutgoingMail } from "../ports.ts";
import type { Invocation } from "../services.ts";
import { type EmailIds, type FoundReceipt, readReceipt, writeAlias } from "./former-ids.ts";
import { backOff } from "./pace.ts";
import { amend, type Ending, type Receipt, receiptFile, statusOf } from "./receipts.ts";

const MAX_ATTEMPTS = 5;
const FIRST_BACKOFF_MS = 200;
const SEND_TIMEOUT_MS = 30_000;
/** With less time than this, a send would too often be cut off. */
const MIN_SEND_MS = 1_000;
/** Kept back from a send, for recording how it ended. */
const SETTLE_MS = 500;
/** How long a claim lasts outside Lambda, where the invocation has no time limit. */
const OPEN_ENDED_CLAIM_MS = 120_000;

export type EmailIdentity = Pick<
  Receipt,
  "id" | "template" | "templateVersion" | "email" | "job" | "source" | "dropped" | "record" | "output"
> &
  Pick<EmailIds, "unkeyedId">;

/** The mailer did not take the message, for a reason that may be gone in a moment, such as throttling. */
class NotAccepted extends TransientError {}

/**
 * Sends the email unless its id has been sent before. A worker first claims the id by writing its receipt, which the
 * store lets only one worker do. It then sends, and records in the receipt how that ended. `earlier` is what
 * `peekAtReceipt` gave, and saves a read.
 */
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

/** Takes a receipt that cannot be read for absent. That is safe: the store refuses a claim if one is there. */
export function peekAtReceipt(id: string, invocation: Invocation): Promise<FoundReceipt> {
  return readReceipt(id, invocation.store).catch(() => ({ id, receipt: ABSENT }));
}

export function alreadySent(receipt: Receipt | undefined): EmailResult | undefined {
  return receipt?.status === "sent" ? { status: "already-sent", messageId: receipt.messageId ?? "" } : undefined;
}

async function claimAndSend(
  { unkeyedId, ...identity }: EmailIdentity,
  mail: OutgoingMail,
  earlier: FileState<Receipt> | undefined,
  invocation: Invocation,
): Promise<EmailResult> {
  const { deadline, pace, mailer } = invocation;
  if (!(await pace.waitForTurn(mail.envelope.recipients.length, deadline.spareTime()))) throw outOfTime();
  if (deadline.timeLeft() < MIN_SEND_MS) throw outOfTime();

  const claim = newClaim(identity, deadline.timeLeft());
  const claimIfFree: Change<Receipt> = ({ kind, value }) =>
    kind === "absent" || value?.status === "released" ? claim : "keep";
  whileWaiting(() => mailer.prepare?.());
  const held = await receiptFile(invocation.store, identity.id).update(claimIfFree, earlier);
  if (held.kind === "damaged" && (await readReceipt(identity.id, invocation.store)).id !== identity.id) {
    throw new TransientError(`The receipt of email ${identity.id} turns out to be under another id. Try again.`);
  }
  if (!isOpenClaim(held.value, claim)) return deferTo(held.value, identity.id);

  // A failed write must not hide how the send ended. The claim then stays, so nobody sends again: it reads as an
  // unknown outcome from its deadline until an event from SES arrives.
  const settle = async (ending: Ending, change: Change<Receipt>): Promise<Receipt | undefined> => {
    try {
      return (await receiptFile(invocation.store, identity.id).update(change, held)).value;
    } catch (error) {
      invocation.onUnrecorded?.({ id: identity.id, email: identity.email, ...ending }, error);
      return claim;
    }
  };

  // The alias lets this data find its receipt after the manifest's "key" is edited. Only the sender writes one: other
  // data that wrongly had the same key was never mailed, and must be once the key is corrected. Failing to write it
  // does not fail the job.
  const aliased = unkeyedId && writeAlias(unkeyedId, identity.id, invocation.store).catch(() => undefined);

  try {
    // Claiming can itself take long.
    if (deadline.timeLeft() < MIN_SEND_MS) throw outOfTime();
    const timeoutMs = Math.min(SEND_TIMEOUT_MS, deadline.timeLeft() - SETTLE_MS);
    const messageId = await mailer.send(mail, { jobId: identity.id, email: identity.email, timeoutMs });
    const sent = { status: "sent", messageId } as const;
    await settle(sent, ({ value = claim }) => (value.status === "sent" ? "keep" : amend(value, sent)));
    return sent;
  } catch (error) {
    const certain = error instanceof EmailRejected || error instanceof TransientError;
    const ending = { status: certain ? "released" : "unknown" } as const;
    const receipt = await settle(ending, ({ value }) => (isOpenClaim(value, claim) ? amend(claim, ending) : "keep"));
    // An event from SES may have marked the receipt as sent while this worker waited for a reply that never came.
    if (receipt?.status === "sent") return { status: "sent", messageId: receipt.messageId ?? "" };
    if (!certain) throw outcomeUnknown(identity.id, `sending it ended in: ${messageOf(error)}`, error);
    throw mayRetrySoon(error) ? new NotAccepted(error.reason, { cause: error }) : error;
  } finally {
    await aliased;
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

/**
 * Whether this worker holds the claim. The owner decides that, not the store's answer to the write: if the reply is
 * lost, the SDK repeats the write, and the store refuses the repeat because the first one succeeded.
 */
function isOpenClaim(receipt: Receipt | undefined, claim: Receipt): boolean {
  return receipt?.status === "sending" && receipt.owner === claim.owner;
}

/** The result when the claim failed because a receipt was already there. */
function deferTo(receipt: Receipt | undefined, id: string): EmailResult {
  const sent = alreadySent(receipt);
  if (sent) return sent;
  if (!receipt) throw outcomeUnknown(id, "its receipt is damaged, or from a later version of xml-merge");
  if (statusOf(receipt) === "unknown") throw outcomeUnknown(id, "an earlier attempt ended without an answer from SES");
  throw new TransientError(`Another worker is sending email ${id}, until ${receipt.deadline} at most. Try again.`);
}

export function mayRetrySoon(error: unknown): boolean {
  return error instanceof TransientError && !(error instanceof Unfinished) && error.retryAfterSeconds === undefined;
}

function outOfTime(): Unfinished {
  return new Unfinished("The invocation had too little time left to send the email. Run the job again.");
}

function outcomeUnknown(id: string, why: string, cause?: unknown): EmailOutcomeUnknown {
  const remedy = `If it did not arrive, send it again with: xml-merge retry <bucket or folder> ${id} --resend-unknown`;
  return new EmailOutcomeUnknown(`Email ${id} may or may not have been sent: ${why}. ${remedy}`, { cause });
}
