import { domainToASCII } from "node:url";
import { EmailRejected } from "../errors.ts";
import { type Limits, limitExceeded } from "../limits.ts";
import { quote } from "../source.ts";
import { domainOf, parseMailbox, type Refuse, splitAddresses } from "./address.ts";
import type { Heading, Mailbox, Recipients } from "./email.ts";
import { leadsBack } from "./headers.ts";
import type { MailSettings } from "./settings.ts";

/** Lists the To and Cc of an email that is redirected. */
export const ORIGINAL_TO = "X-Original-To";

/** Names everyone once, and applies the limit and the deployment's settings. */
export function settleRecipients(wanted: Heading, settings: MailSettings, limits: Limits): Heading {
  const heading = { ...wanted, ...withoutRepeats(wanted) };
  const { length } = everyone(heading);
  if (length > limits.maxRecipients) throw limitExceeded(`The email has ${length} recipients`, "maxRecipients", limits);
  const settled = settings.redirectTo === undefined ? heading : redirect(heading, settings.redirectTo);
  if (settings.allowedDomains) requireAllowed(everyone(settled), settings.allowedDomains);
  return settings.isTest ? withoutWaysBack(settled) : settled;
}

export function everyone({ to, cc, bcc }: Recipients): string[] {
  return [...to, ...cc, ...bcc].map(({ address }) => address);
}

export function refuseSetting(name: string): Refuse {
  return (reason) => new EmailRejected(`${reason} Correct the setting ${name}.`);
}

function withoutRepeats({ to, cc, bcc }: Recipients): Recipients {
  const seen = new Set<string>();
  const isNew = ({ address }: Mailbox): boolean => {
    const key = address.toLowerCase();
    if (seen.has(key)) return false;
    seen.add(key);
    return true;
  };
  return { to: to.filter(isNew), cc: cc.filter(isNew), bcc: bcc.filter(isNew) };
}

function redirect(heading: Heading, redirectTo: string): Heading {
  const refuse = refuseSetting("MAIL_REDIRECT_TO");
  const to = splitAddresses(redirectTo).map((text) => parseMailbox(text, refuse));
  if (to.length === 0) throw refuse(`${quote(redirectTo)} holds no address.`);
  const headers = { ...heading.headers, [ORIGINAL_TO]: everyone({ ...heading, bcc: [] }).join(", ") };
  return { ...heading, to, cc: [], bcc: [], headers };
}

function withoutWaysBack(heading: Heading): Heading {
  const headers = Object.entries(heading.headers).filter(([name]) => !leadsBack(name));
  return { ...heading, replyTo: [], headers: Object.fromEntries(headers) };
}

function requireAllowed(addresses: readonly string[], allowedDomains: readonly string[]): void {
  const refused = addresses.map(domainOf).find((domain) => !allowedDomains.some((allowed) => covers(allowed, domain)));
  if (refused === undefined) return;
  throw new EmailRejected(
    `A recipient is at ${refused}, but mail may go only to ${allowedDomains.join(", ")}. ` +
      "Nobody was mailed. Correct the address, or add its domain to the setting MAIL_ALLOWED_DOMAINS.",
  );
}

function covers(allowed: string, domain: string): boolean {
  if (allowed.startsWith("*.")) return domain.endsWith(`.${domainToASCII(allowed.slice("*.".length))}`);
  return domain === domainToASCII(allowed.replace(/^@/, ""));
}
