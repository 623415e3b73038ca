import { Readable } from "node:stream";
import {
  DeleteObjectCommand,
  GetObjectCommand,
  HeadObjectCommand,
  type HeadObjectOutput,
  ListObjectsV2Command,
  PutObjectCommand,
  type PutObjectCommandInput,
  S3Client,
} from "@aws-sdk/client-s3";
import { InvalidJob, TransientError, XmlMergeError } from "../errors.ts";
import type { Content, ListedObject, ObjectInfo, ObjectReadOptions, Store, StoredObject } from "../job/ports.ts";
import { readSdkFailure, regionFallback, type SdkFailure } from "./sdk.ts";

export function createS3Client(): S3Client {
  return new S3Client({
    ...regionFallback(),
    // A local server has no host name for each bucket.
    forcePathStyle: Boolean(process.env.AWS_ENDPOINT_URL_S3 || process.env.AWS_ENDPOINT_URL),
    requestHandler: { connectionTimeout: 5_000, socketTimeout: 15_000 },
  });
}

export class S3Store implements Store {
  readonly name: string;
  readonly prefix: string;
  readonly #client: S3Client;
  readonly #namedByJob: boolean;

  /** A bucket that is missing or closed is the job's mistake if the job named it, and the deployment's otherwise. */
  constructor(client: S3Client, bucket: string, { namedByJob = false, prefix = "" } = {}) {
    this.name = bucket;
    this.prefix = prefix;
    this.#client = client;
    this.#namedByJob = namedByJob;
  }

  async read(key: string, { versionId, checkSize }: ObjectReadOptions = {}): Promise<StoredObject | undefined> {
    let download: unknown;
    try {
      const command = new GetObjectCommand({ ...this.#object(key), VersionId: versionId });
      const reply = await this.#client.send(command);
      download = reply.Body;
      checkSize?.(reply.ContentLength ?? 0);
      return { ...infoOf(reply), body: (await reply.Body?.transformToByteArray()) ?? new Uint8Array() };
    } catch (error) {
      // An unread body would hold its socket for ever.
      if (download instanceof Readable) download.destroy();
      if (error instanceof XmlMergeError) throw error;
      if (isAbsent(readSdkFailure(error))) return undefined;
      throw this.#explain("read", key, error);
    }
  }

  async head(key: string): Promise<ObjectInfo | undefined> {
    try {
      return infoOf(await this.#client.send(new HeadObjectCommand(this.#object(key))));
    } catch (error) {
      if (isAbsent(readSdkFailure(error))) return undefined;
      throw this.#explain("read", key, error);
    }
  }

  async *list(prefix: string): AsyncIterable<ListedObject> {
    let token: string | undefined;
    do {
      const command = new ListObjectsV2Command({
        Bucket: this.name,
        Prefix: this.prefix + prefix,
        ContinuationToken: token,
      });
      const page = await this.#client.send(command).catch((error: unknown) => {
        throw this.#explain("list", prefix, error);
      });
      for (const { Key = "", Size = 0, LastModified = new Date(0), ETag } of page.Contents ?? []) {
        yield { key: Key.slice(this.prefix.length), size: Size, modified: LastModified, etag: ETag };
      }
      token = page.NextContinuationToken;
    } while (token);
  }

  async write(key: string, content: Content): Promise<void> {
    try {
      await this.#put(key, content, {});
    } catch (error) {
      throw this.#explain("write", key, error);
    }
  }

  async swap(key: string, content: Content, etag: string | undefined): Promise<string | undefined> {
    try {
      return await this.#put(key, content, etag === undefined ? { IfNoneMatch: "*" } : { IfMatch: etag });
    } catch (error) {
      if (isRefused(readSdkFailure(error))) return undefined;
      throw this.#explain("write", key, error);
    }
  }

  async delete(key: string, etag?: string): Promise<boolean> {
    try {
      await this.#client.send(new DeleteObjectCommand({ ...this.#object(key), IfMatch: etag }));
      return true;
    } catch (error) {
      const failure = readSdkFailure(error);
      if (isAbsent(failure)) return true;
      if (etag !== undefined && isRefused(failure)) return false;
      throw this.#explain("delete", key, error);
    }
  }

  #object(key: string): { Bucket: string; Key: string } {
    return { Bucket: this.name, Key: this.prefix + key };
  }

  async #put(key: string, content: Content, condition: Partial<PutObjectCommandInput>): Promise<string> {
    const { body: Body, contentType: ContentType, metadata: Metadata } = content;
    const input = { ...this.#object(key), Body, ContentType, Metadata, ...condition };
    return (await this.#client.send(new PutObjectCommand(input))).ETag ?? "";
  }

  #explain(action: string, key: string, cause: unknown): XmlMergeError {
    const { status, code, text } = readSdkFailure(cause);
    const what = `Could not ${action} s3://${this.name}/${this.prefix}${key}`;
    const Misconfigured = this.#namedByJob ? InvalidJob : TransientError;
    if (status === 403) {
      const remedy = "Grant access to it and its KMS key, and s3:ListBucket so that a missing key shows as missing.";
      return new Misconfigured(`${what}: access denied (${code}). ${remedy}`, { cause });
    }
    if (code === "KeyTooLongError") {
      return new InvalidJob(`${what}: the key is longer than S3 allows. Give the file a shorter name.`, { cause });
    }
    if (code === "NoSuchBucket" || code === "InvalidBucketName" || status === 301) {
      return new Misconfigured(`${what}: there is no such bucket in this region. Check its name.`, { cause });
    }
    return new TransientError(`${what}: ${text}. Try again.`, { cause });
  }
}

function infoOf(reply: HeadObjectOutput): ObjectInfo {
  return {
    etag: reply.ETag ?? "",
    modified: reply.LastModified ?? new Date(0),
    contentType: reply.ContentType,
    metadata: reply.Metadata ?? {},
  };
}

function isAbsent({ status, code }: SdkFailure): boolean {
  return status === 404 && code !== "NoSuchBucket";
}

/** 412: the condition is unmet. 409: another write was under way. 404: the object to match is gone. */
function isRefused(failure: SdkFailure): boolean {
  return failure.status === 412 || failure.status === 409 || isAbsent(failure);
}
