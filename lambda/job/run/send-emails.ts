import { TemplateError, TransientError } from "../../errors.ts";
import { ABSENT } from "../bucket/json-file.ts";
import { Unfinished } from "../deadline.ts";
import { type EmailIds, type FoundReceipt, findReceipt, isBinding } from "../delivery/former-ids.ts";
import { idsOfNamedEmail } from "../delivery/named-emails.ts";
import { alreadySent, peekAtReceipt, sendOnce } from "../delivery/send-once.ts";
import { aboutEmail, type EmailOutcome, failureOf, isPermanent, setSubject } from "../failure.ts";
import { type DocumentResult, describeLocation, type EmailResult, ONLY_NAMED_EMAILS } from "../job.ts";
import { MANIFEST_FILE } from "../loading/files.ts";
import type { Product } from "../produce/produce.ts";
import type { Invocation } from "../services.ts";
import type { ResolvedJob } from "./resolved-job.ts";

/** One of a document's emails, and what is known of it before it is composed. */
export interface PendingEmail extends FoundReceipt, Pick<EmailIds, "unkeyedId"> {
  /** Undefined for the manifest's `email`. */
  readonly name: string | undefined;
  /** Set if it may be one that was sent as `email`, before the manifest was edited. */
  readonly mayHaveMoved?: boolean;
}

type Attempt = PendingEmail & ({ readonly result: EmailResult } | { readonly error: unknown });

/** Finds the receipt of each email. One that is under a former id gets an alias on the way. */
export async function findReceipts(resolved: ResolvedJob, invocation: Invocation): Promise<PendingEmail[]> {
  const { job, template, base = resolved } = resolved;
  const find = async (name: string | undefined, ids: EmailIds, isWanted: boolean): Promise<PendingEmail> => {
    if (!isWanted) return { name, id: ids.id, receipt: ABSENT };
    // A claim protects only its own id, so a failure to read the others cannot be passed over.
    const found = ids.formerIds?.length ? findReceipt(ids, invocation.store) : peekAtReceipt(ids.id, invocation);
    return { name, unkeyedId: ids.unkeyedId, ...(await found) };
  };
  const named = [...template.emails];
  const hasUnnamed = Boolean(job.email || template.email);
  const [mayHaveMoved, ...emails] = await Promise.all([
    wasMailedByRemovedEmail(resolved, invocation),
    ...(hasUnnamed || named.length === 0 ? [find(undefined, resolved, hasUnnamed && job.email !== false)] : []),
    ...named.map(([name, { formerNames }]) =>
      find(name, idsOfNamedEmail(base, name, formerNames), job.email !== false),
    ),
  ]);
  return emails.map((email) => (email.name && mayHaveMoved ? { ...email, mayHaveMoved } : email));
}

/** Whether the job was mailed by an `email` that the manifest no longer has, and that no named one says it was. */
async function wasMailedByRemovedEmail(resolved: ResolvedJob, { store }: Invocation): Promise<boolean> {
  const { job, template, base = resolved } = resolved;
  const named = [...template.emails.values()];
  if (template.email || named.length === 0 || job.email === false) return false;
  if (named.some(({ formerNames }) => formerNames.includes(undefined))) return false;
  return isBinding(await findReceipt(base, store));
}

function movedEmailFault({ template }: ResolvedJob): TemplateError {
  return new TemplateError(
    'This data was mailed when the manifest had "email", so this could be a second copy, and was not sent. ' +
      'Add "formerly": "email" to the named email that took its place. If none did, add "email": { "if": "false()" }.',
    { file: template.folder.describe(MANIFEST_FILE) },
  );
}

/** Sends those that are still unsent. Each is tried whatever becomes of the others, and only then is an error thrown. */
export async function sendEmails(
  pending: readonly PendingEmail[],
  resolved: ResolvedJob,
  product: Product,
  output: string,
  invocation: Invocation,
): Promise<Pick<DocumentResult, "email" | "emails">> {
  const { job, template, record, destination } = resolved;
  const source = "key" in job.data ? describeLocation(job.data) : undefined;
  const origin = {
    template: job.template,
    templateVersion: template.version,
    source,
    dropped: destination.upload !== undefined,
    record,
    output,
  };

  const send = async ({ name, id, unkeyedId, receipt, mayHaveMoved }: PendingEmail): Promise<EmailResult> => {
    const email = await invocation.deadline.limit(() => product.email(name));
    if ("skipped" in email) return { status: "skipped", reason: email.skipped };
    if (mayHaveMoved) throw movedEmailFault(resolved);
    const identity = { id, unkeyedId, ...origin, ...(name && { email: name, job: resolved.id }) };
    return sendOnce(identity, email, receipt, invocation);
  };
  const attempt = async (email: PendingEmail): Promise<Attempt> => {
    try {
      return { ...email, result: alreadySent(email.receipt.value) ?? (await send(email)) };
    } catch (error) {
      return { ...email, error: aboutEmail(email.name, error) };
    }
  };
  const attempts = await Promise.all(pending.map(attempt));

  for (const each of attempts) {
    if ("result" in each || isPermanent(each.error)) {
      invocation.onEmail?.(outcomeOf(each), { id: resolved.id, template: job.template });
    }
  }
  throwIfAnyFailed(attempts);
  const done = attempts.filter((each) => "result" in each);
  const email = done.find(({ name }) => name === undefined)?.result ?? { status: "skipped", reason: ONLY_NAMED_EMAILS };
  const named = done.flatMap(({ name, id, result }) => (name ? [[name, { ...result, id }]] : []));
  return named.length > 0 ? { email, emails: Object.fromEntries(named) } : { email };
}

function throwIfAnyFailed(attempts: readonly Attempt[]): void {
  const failed = attempts.filter((each) => "error" in each);
  const [first] = failed.toSorted((a, b) => precedence(a.error) - precedence(b.error));
  if (!first) return;
  const hasNamed = attempts.some(({ name }) => name !== undefined);
  setSubject(first.error, { id: first.id, ...(hasNamed && { email: first.name, emails: attempts.map(outcomeOf) }) });
  throw first.error;
}

/** While one email could still go, the job must be tried again. A lasting failure will show itself then. */
function precedence(error: unknown): number {
  if (isPermanent(error)) return 3;
  if (error instanceof Unfinished) return 2;
  return error instanceof TransientError && error.retryAfterSeconds !== undefined ? 0 : 1;
}

function outcomeOf(attempt: Attempt): EmailOutcome {
  const { name, id } = attempt;
  if ("result" in attempt) return { name, id, ...attempt.result };
  const failure = failureOf(attempt.error);
  return { name, id, status: "failed", error: { name: failure.name, message: failure.message } };
}
