import { quote } from "../source.ts";
import { type UrlSyntax, urlsMatching } from "../template/escape/urls-in-text.ts";

const HEADER_NAME = /^[A-Za-z][A-Za-z\d-]{0,75}$/;

/** Headers that a field of the manifest writes. */
const FIELDS = new Map([
  ["from", "from"],
  ["to", "to"],
  ["cc", "cc"],
  ["bcc", "bcc"],
  ["reply-to", "replyTo"],
  ["subject", "subject"],
]);

/** These would break the MIME structure, change who sends or receives, or detach SES's events from the receipt. */
const RESERVED =
  /^(?:sender|return-path|date|message-id|mime-version|resent-.*|content-(?!language$).*|x-ses-(?!list-management-options$).*)$/;

/** Such as Disposition-Notification-To, Return-Receipt-To, Mail-Followup-To and Errors-To. */
const WAYS_BACK = /(?<!^in-reply|^x-original)-to$|^list-unsubscribe-post$|^x-ses-/i;

/** Why a template cannot set this header, if it cannot. */
export function checkHeaderName(name: string): string | undefined {
  if (!HEADER_NAME.test(name)) return `${quote(name)} is not a header name. Use letters, digits and hyphens.`;
  const field = FIELDS.get(name.toLowerCase());
  if (field) return `${name} cannot be set as a header. Use the email's "${field}" field.`;
  if (RESERVED.test(name.toLowerCase())) return `The header ${name} is written by xml-merge or SES. Remove it.`;
  return undefined;
}

/** `List-Unsubscribe` and its relatives hold URLs in angle brackets. */
export function holdsUrls(name: string): boolean {
  return /^list-(?:unsubscribe|subscribe|help|post|owner|archive)$/i.test(name);
}

/** Whether a mail program or server may write to, or call, what this header names. */
export function leadsBack(name: string): boolean {
  return holdsUrls(name) || WAYS_BACK.test(name);
}

/** Such a header has a comma between its URLs, and may have comments in round brackets. */
export const HEADER_URLS: UrlSyntax = {
  delimiters: /[<>]|[^!-~]/gu,
  find: urlsMatching(/\([^()]*\)|(?<entries>\0)(?<!<\s*\0)(?![^\s,])|(?<url>(?<=<)[^<>]+|[^\s,<>()]+)/dg),
  encodeOther: (value) => value.replace(/[<>()\\]/g, ""),
};
