import { DEFAULT_FUNCTION_MB, type Limits, limitVariable } from "../lambda/limits.ts";
import type { XmlMergeProps } from "./props.ts";

const DEFAULT_SEND_RATE = 14;
/** Emails a second that one instance is expected to manage, storage and receipts included. */
const RATE_PER_INSTANCE = 4;
const CONCURRENCY_WITHOUT_MAIL = 20;

export function memoryOf({ memorySize }: XmlMergeProps): number {
  return memorySize ?? DEFAULT_FUNCTION_MB;
}

export function sendRateOf({ sesSendRate }: XmlMergeProps): number {
  return sesSendRate ?? DEFAULT_SEND_RATE;
}

export function concurrencyOf(props: XmlMergeProps): number {
  if (props.maxConcurrency !== undefined) return props.maxConcurrency;
  if (props.mailFrom === undefined) return CONCURRENCY_WITHOUT_MAIL;
  // SQS allows an event source from 2 to 1,000.
  return Math.min(Math.max(Math.ceil(sendRateOf(props) / RATE_PER_INSTANCE), 2), 1000);
}

export function mailSettings(props: XmlMergeProps): Record<string, string> {
  const { mailFrom, allowedRecipientDomains, redirectMailTo } = props;
  if (mailFrom === undefined) return {};
  return {
    MAIL_FROM: mailFrom,
    // Rounded down, so that the instances' shares never add up to more than the whole.
    MAX_SEND_RATE: String(Math.floor((sendRateOf(props) * 1000) / concurrencyOf(props)) / 1000),
    ...(allowedRecipientDomains && { MAIL_ALLOWED_DOMAINS: allowedRecipientDomains.join(",") }),
    ...(redirectMailTo && { MAIL_REDIRECT_TO: redirectMailTo }),
  };
}

export function limitSettings(limits: Partial<Limits> = {}): Record<string, string> {
  const given = Object.entries(limits).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given.map(([name, value]) => [limitVariable(name), String(value)]));
}
