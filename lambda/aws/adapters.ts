import { messageOf, TransientError } from "../errors.ts";
import type { Queue } from "../events/sqs.ts";
import type { Home } from "../job/bucket/home.ts";
import type { Mailer } from "../job/ports.ts";
import type { Adapters } from "../job/services.ts";
import { createS3Client, S3Store } from "./s3-store.ts";

/** S3 and SES. Many jobs send nothing, so the SES client loads with the first email. */
export function awsAdapters(home: Home, configurationSet: string | undefined): Adapters {
  const client = createS3Client();
  const loadMailer = loadOnce(async () => {
    const { createSesClient, SesMailer } = await import("./ses-mailer.ts");
    return new SesMailer(createSesClient(), configurationSet || undefined);
  });
  const mailer: Mailer = {
    send: async (mail, attempt) => (await loadMailer()).send(mail, attempt),
    prepare: loadMailer,
  };
  return {
    store: new S3Store(client, home.name, { prefix: home.prefix }),
    openBucket: (name) => new S3Store(client, name, { namedByJob: true }),
    mailer,
  };
}

/** Only a job that is cut short or deferred needs SQS, so its client loads then. */
export function lazyQueue(): Queue {
  const loadQueue = loadOnce(async () => new (await import("./sqs-queue.ts")).SqsQueue());
  return {
    send: async (beside, body) => (await loadQueue()).send(beside, body),
    postpone: async (message, seconds) => (await loadQueue()).postpone(message, seconds),
  };
}

/** For an SDK client that most jobs never need. */
function loadOnce<T>(load: () => Promise<T>): () => Promise<T> {
  let loading: Promise<T> | undefined;
  return () => {
    loading ??= load().catch((cause) => {
      throw new TransientError(`An AWS client could not be loaded: ${messageOf(cause)}. Nothing was sent.`, { cause });
    });
    return loading;
  };
}
