import { statSync } from "node:fs";
import { InvalidJob } from "../lambda/errors.ts";
import { readPrefix } from "../lambda/job/bucket/home.ts";
import type { Store } from "../lambda/job/ports.ts";
import { unlessAbsent } from "./folder/files.ts";
import { FolderStore } from "./folder/folder-store.ts";

export function isBucket(location: string): boolean {
  return location.startsWith("s3://");
}

/** `location` is a folder or `s3://bucket`, with a prefix if the deployment has one. The AWS SDK loads only for a bucket. */
export async function openStore(location: string): Promise<Store> {
  if (!isBucket(location)) return openFolder(location);
  const [, bucket, path] = /^s3:\/\/([^/]+)\/?(.*)$/s.exec(location) ?? [];
  const usage = "Write s3://my-bucket, or s3://my-bucket/prefix if the deployment has a prefix.";
  if (!bucket) throw new InvalidJob(`${location} names no bucket. ${usage}`);
  const prefix = readPrefix(path, (reason) => new InvalidJob(`${reason} ${usage}`));
  const { createS3Client, S3Store } = await import("../lambda/aws/s3-store.ts");
  return new S3Store(createS3Client(), bucket, { prefix });
}

export function openFolder(folder: string): FolderStore {
  if (!unlessAbsent(() => statSync(folder))?.isDirectory()) {
    throw new InvalidJob(`${folder} is not a folder. Name the folder that holds templates/ and inbox/.`);
  }
  return new FolderStore(folder);
}
