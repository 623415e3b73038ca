/** Values are ASCII, since S3 carries them in headers. */
export type Metadata = Readonly<Record<string, string>>;

export interface ObjectInfo {
  /** Changes whenever the content does. */
  readonly etag: string;
  readonly modified: Date;
  readonly contentType: string | undefined;
  readonly metadata: Metadata;
}

export interface StoredObject extends ObjectInfo {
  readonly body: Uint8Array;
}

export interface ListedObject {
  readonly key: string;
  readonly size: number;
  readonly modified: Date;
  /** Only from stores whose listing includes it, as S3's does. */
  readonly etag?: string | undefined;
}

export interface Content {
  readonly body: Uint8Array | string;
  readonly contentType: string;
  readonly metadata?: Metadata;
}

export interface ObjectReadOptions {
  readonly versionId?: string | undefined;
  /** Sees the size before the content is fetched, and throws to refuse it. */
  readonly checkSize?: (bytes: number) => void;
}

/**
 * A bucket, or a folder that stands in for one. `undefined` means that an object is certainly absent; whatever else
 * goes wrong is thrown, as a `TransientError` if trying again could help.
 */
export interface Store {
  /** The bucket's name, or the folder's path. */
  readonly name: string;
  /** Set if the store is only a part of its bucket. The keys that it takes and lists leave this out. */
  readonly prefix?: string;
  read(key: string, options?: ObjectReadOptions): Promise<StoredObject | undefined>;
  head(key: string): Promise<ObjectInfo | undefined>;
  /** Every object whose key starts with `prefix`. */
  list(prefix: string): AsyncIterable<ListedObject>;
  write(key: string, content: Content): Promise<void>;
  /**
   * Writes only if the object still has `etag` or, without one, is still absent. Gives the new etag, or `undefined` if
   * the write was refused. A refusal does not prove that another writer came first: when a reply is lost the write
   * is repeated, and the repeat is refused because the first one succeeded.
   */
  swap(key: string, content: Content, etag: string | undefined): Promise<string | undefined>;
  /** With `etag`, leaves an object that has changed since, and gives `false`. */
  delete(key: string, etag?: string): Promise<boolean>;
}

export interface OutgoingMail {
  readonly envelope: { readonly from: string; readonly recipients: readonly string[] };
  readonly raw: Uint8Array;
}

export interface SendAttempt {
  /** Comes back in the events about the message. */
  readonly jobId: string;
  /** The email's name, if it has one. It comes back too. */
  readonly email?: string | undefined;
  readonly timeoutMs: number;
}

export interface Mailer {
  /**
   * Makes one attempt, and gives the message's id. `EmailRejected` and `TransientError` promise that the message was
   * not accepted; any other error leaves that open.
   */
  send(mail: OutgoingMail, attempt: SendAttempt): Promise<string>;
  /** Gets ready for a send that is about to come. */
  prepare?(): Promise<unknown>;
}
