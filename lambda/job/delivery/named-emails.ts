import { namedEmailId } from "../job-id.ts";
import type { Metadata } from "../ports.ts";
import type { EmailIds } from "./former-ids.ts";

/** Among `formerNames`, undefined stands for the manifest's `email`. */
export function idsOfNamedEmail(
  { id, formerIds = [], unkeyedId }: EmailIds,
  name: string,
  formerNames: readonly (string | undefined)[] = [],
): EmailIds {
  const under = (each: string | undefined) => (base: string) => (each ? namedEmailId(base, each) : base);
  return {
    id: namedEmailId(id, name),
    formerIds: [...formerIds.map(under(name)), ...formerNames.flatMap((each) => [id, ...formerIds].map(under(each)))],
    unkeyedId: unkeyedId && namedEmailId(unkeyedId, name),
  };
}

/** What a document records of its named emails, so that their receipts can be found without the template. */
export function namedEmailMetadata(base: string, names: readonly string[]): Metadata {
  return names.length > 0 ? { emails: [base, ...names].join(" ") } : {};
}

export function namedEmailIdsIn({ emails }: Metadata): string[] {
  const [base = "", ...names] = emails?.split(" ") ?? [];
  return names.map((name) => namedEmailId(base, name));
}
