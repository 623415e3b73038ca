import { namedEmailId } from "../job-id.ts";
import type { Metadata } from "../ports.ts";
import type { EmailIds } from "./former-ids.ts";

export function idsOfNamedEmail({ id, formerIds }: EmailIds, name: string): EmailIds {
  return { id: namedEmailId(id, name), formerIds: formerIds?.map((former) => namedEmailId(former, name)) };
}

/** What a document records of its named emails, so that their receipts can be found without the template. */
export function namedEmailMetadata(base: string, names: readonly string[]): Metadata {
  return names.length > 0 ? { emails: [base, ...names].join(" ") } : {};
}

export function namedEmailIdsIn({ emails }: Metadata): string[] {
  const [base = "", ...names] = emails?.split(" ") ?? [];
  return names.map((name) => namedEmailId(base, name));
}
