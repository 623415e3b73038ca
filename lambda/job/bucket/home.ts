import { quote } from "../../source.ts";
import { type Location, parseLocation } from "../job.ts";
import type { Store } from "../ports.ts";
import { PREFIX } from "./layout.ts";

/** Where a deployment lives: a bucket, or the part of one under a prefix. */
export type Home = Pick<Store, "name" | "prefix">;

/** What means the same in an IAM policy, an S3 notification's filter and a URL. */
const PLAIN_FOLDERS = /^(?:[\w-][\w.-]*\/)+$/;
/** The CDK names a tag after the prefix, and that has no room for more. */
const MAX_PREFIX_LENGTH = 90;

/** `team/mail` gives `team/mail/`, and nothing gives "". */
export function readPrefix(given: string | undefined, refuse: (reason: string) => Error): string {
  if (!given) return "";
  const prefix = given.endsWith("/") ? given : `${given}/`;
  if (!PLAIN_FOLDERS.test(prefix) || prefix.length > MAX_PREFIX_LENGTH) {
    throw refuse(
      `${quote(given)} cannot be a prefix. Write folders such as "billing/mail/", in at most ${MAX_PREFIX_LENGTH} ` +
        'letters, digits, "_", "-" and ".", with no "/" or "." to start one.',
    );
  }
  // Under another deployment's inbox/, each output would be an upload.
  const taken = Object.values(PREFIX).find((folder) => `/${prefix}`.includes(`/${folder}`));
  if (taken) {
    throw refuse(
      `${quote(given)} cannot be a prefix, since ${taken} is one of xml-merge's own folders. Stop above it.`,
    );
  }
  return prefix;
}

/**
 * An object as S3 names it, as the pipeline names it. Keys in the home lose its prefix, so job ids do not depend on
 * that. The rest of a shared bucket is like any other bucket.
 */
export function locationOf(bucket: string, key: string, { name, prefix = "" }: Home): Location {
  return bucket === name && key.startsWith(prefix) ? { key: key.slice(prefix.length) } : { bucket, key };
}

/** The key by which others find an object of `store`. */
export function wholeKey({ prefix = "" }: Home, key: string): string {
  return prefix + key;
}

/** Like `wholeKey`, for what `describeLocation` wrote. A location in another bucket is whole already. */
export function wholeLocation(home: Home, described: string): string {
  return parseLocation(described).bucket === undefined ? wholeKey(home, described) : described;
}

export function describeHome({ name, prefix }: Home): string {
  return prefix ? `${name}/${prefix}` : name;
}
