import { InvalidJob } from "../errors.ts";
import { isLargeFunction, type Limits, limitsFromEnvironment } from "../limits.ts";
import { type MailSettings, mailSettingsFromEnvironment } from "../mail/settings.ts";
import type { Now } from "../template/now.ts";
import { PREFIX } from "./bucket/layout.ts";
import type { Deadline } from "./deadline.ts";
import { Pace } from "./delivery/pace.ts";
import type { Ending, Receipt } from "./delivery/receipts.ts";
import type { EmailOutcome, Failure } from "./failure.ts";
import type { DocumentResult } from "./job.ts";
import { TemplateCache } from "./loading/cache.ts";
import type { TemplateFiles } from "./loading/files.ts";
import type { Mailer, Store } from "./ports.ts";

const DEFAULT_CONCURRENCY = 8;
const DEFAULT_INSTANCES = 20;
const DEFAULT_SPREAD_FROM = 1_000;

export interface Adapters {
  readonly store: Store;
  readonly mailer: Mailer;
  /** Opens a bucket that a job names. Without it, jobs stay within `store`. */
  readonly openBucket?: (name: string) => Store;
  /** Default: `templates/` in the store. */
  readonly templateFiles?: TemplateFiles;
}

/** What jobs share for as long as the process lives. */
export interface Services extends Adapters {
  readonly templates: TemplateCache;
  readonly limits: Limits;
  /** Whether a job that is estimated to need more than `maxMemoryBytes` gets one try. */
  readonly triesOverEstimate: boolean;
  readonly mail: MailSettings;
  readonly pace: Pace;
  /** How many documents are in flight at once. */
  readonly concurrency: number;
  /** How many instances work through the queue at once, and so share a large split. */
  readonly instances: number;
  /** How many records make a split large. */
  readonly spreadFrom: number;
  /** Stands in for the time at which each job starts. */
  readonly now?: Now | undefined;
}

/** The services, for one invocation. */
export interface Invocation extends Services {
  readonly deadline: Deadline;
  /** Sees a job's data before anything is done with it, and throws to put the job off. */
  readonly admit?: (content: string | Uint8Array) => void;
  /** Set for a job that came from a queue. */
  readonly queue?: JobQueue | undefined;
  /** Hears how many of a split's records are done, well or badly. */
  readonly onProgress?: (done: number, total: number) => void;
  /** Hears of each document that is done, and of each record of a split that failed for good. */
  readonly onDocument?: (outcome: DocumentResult | Failure) => void;
  /** Hears of each email that is sent, held back, skipped or has failed for good, whatever becomes of its job. */
  readonly onEmail?: (outcome: EmailOutcome, job: { readonly id: string; readonly template: string }) => void;
  /** Hears that the receipt `id` could not be updated after an attempt to send, and so still says "sending". */
  readonly onUnrecorded?: (ending: Ending & Pick<Receipt, "id" | "email">, error: unknown) => void;
}

export interface JobQueue {
  /** What asked for this job alone. */
  readonly event: unknown;
  send(event: unknown): Promise<void>;
  /** Hears of a failure to send that the job could do without. */
  onFault(error: unknown): void;
}

export type QueuedInvocation = Invocation & { readonly queue: JobQueue };

type Environment = Readonly<Record<string, string | undefined>>;

export function createServices(adapters: Adapters, environment: Environment): Services {
  const limits = limitsFromEnvironment(environment);
  return {
    ...adapters,
    templates: new TemplateCache(adapters.templateFiles ?? storedTemplateFiles(adapters.store), { limits }),
    limits,
    triesOverEstimate: isLargeFunction(environment),
    mail: mailSettingsFromEnvironment(environment),
    pace: new Pace(positiveSetting(environment, "MAX_SEND_RATE") ?? Number.POSITIVE_INFINITY),
    concurrency: Math.ceil(positiveSetting(environment, "CONCURRENCY") ?? DEFAULT_CONCURRENCY),
    instances: Math.ceil(positiveSetting(environment, "QUEUE_CONCURRENCY") ?? DEFAULT_INSTANCES),
    spreadFrom: positiveSetting(environment, "SPREAD_FROM") ?? DEFAULT_SPREAD_FROM,
  };
}

export function storeFor(bucket: string | undefined, { store, openBucket }: Adapters): Store {
  if (bucket === undefined) return store;
  if (!openBucket) throw new InvalidJob(`The bucket ${bucket} is out of reach: jobs here use ${store.name} alone.`);
  return openBucket(bucket);
}

function storedTemplateFiles(store: Store): TemplateFiles {
  const listTagged = async (prefix: string) => {
    const files = [];
    for await (const { key, etag } of store.list(PREFIX.templates + prefix)) {
      files.push({ path: key.slice(PREFIX.templates.length), etag });
    }
    return files;
  };
  return {
    root: PREFIX.templates.slice(0, -1),
    read: async (path) => (await store.read(PREFIX.templates + path))?.body,
    list: async (prefix) => (await listTagged(prefix)).map(({ path }) => path),
    listTagged,
  };
}

function positiveSetting(environment: Environment, name: string): number | undefined {
  const setting = environment[name];
  if (!setting) return undefined;
  if (Number(setting) > 0) return Number(setting);
  throw new InvalidJob(`${name} is "${setting}". Set it to a number above zero.`);
}
