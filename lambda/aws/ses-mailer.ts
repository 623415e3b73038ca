import { SESClient, SendRawEmailCommand } from "@aws-sdk/client-ses";
import { EmailRejected, TransientError } from "../errors.ts";
import { EMAIL_NAME_TAG, JOB_ID_TAG } from "../job/delivery/mail-events.ts";
import type { Mailer, OutgoingMail, SendAttempt } from "../job/ports.ts";
import { readSdkFailure, regionFallback } from "./sdk.ts";

/** The quota is a rolling day. Each further delivery of a message waits longer, so five of them outlast it. */
const QUOTA_WAIT_SECONDS = 3 * 3600;
const THROTTLED = /^(?:Throttling|TooManyRequests|RequestLimitExceeded)/;
const STALE_CREDENTIALS = /^(?:ExpiredToken|RequestExpired|RequestTimeTooSkewed)/;
const NEVER_CONNECTED =
  /ECONNREFUSED|ENOTFOUND|EAI_AGAIN|^connect E[A-Z]+|did not establish a connection|before secure TLS connection/;

const REMEDIES: readonly (readonly [RegExp, string])[] = [
  [/not verified/i, "Verify the sender in this region, and in the SES sandbox each recipient too."],
  [/Paused/, "Turn sending on again in SES."],
  [/ConfigurationSet/, "Check the setting CONFIGURATION_SET."],
  [/AccessDenied/, "Allow ses:SendRawEmail for this sender and configuration set."],
];

export function createSesClient(): SESClient {
  // SES may close an idle connection just as it is reused, and that looks exactly like a lost reply.
  const agent = { keepAlive: false };
  return new SESClient({
    ...regionFallback(),
    // The SDK would repeat a request whose reply was lost, and SES would send it again.
    maxAttempts: 1,
    requestHandler: { connectionTimeout: 5_000, httpAgent: agent, httpsAgent: agent },
  });
}

export class SesMailer implements Mailer {
  readonly #client: SESClient;
  readonly #configurationSet: string | undefined;

  constructor(client: SESClient, configurationSet: string | undefined) {
    this.#client = client;
    this.#configurationSet = configurationSet;
  }

  async send({ envelope, raw }: OutgoingMail, { jobId, email, timeoutMs }: SendAttempt): Promise<string> {
    const command = new SendRawEmailCommand({
      Source: envelope.from,
      Destinations: [...envelope.recipients],
      RawMessage: { Data: raw },
      ConfigurationSetName: this.#configurationSet,
      Tags: [{ Name: JOB_ID_TAG, Value: jobId }, ...(email ? [{ Name: EMAIL_NAME_TAG, Value: email }] : [])],
    });
    // This step comes last before the network, so a failure without it (no credentials, no region) sent nothing.
    let setOut = false;
    command.middlewareStack.add(
      (next) => (request) => {
        setOut = true;
        return next(request);
      },
      { step: "deserialize" },
    );
    const reply = await this.#client
      .send(command, { abortSignal: AbortSignal.timeout(Math.ceil(timeoutMs)) })
      .catch((error) => {
        throw explain(error, setOut);
      });
    if (!reply.MessageId) throw new Error("a reply without a message id");
    return reply.MessageId;
  }
}

/** Only a refusal by SES, or a request that never left, proves that nothing was sent. A 5xx does not. */
function explain(cause: unknown, setOut: boolean): Error {
  const { status, code, text } = readSdkFailure(cause);
  if (!setOut || (status === undefined && NEVER_CONNECTED.test(text))) {
    return new TransientError(`SES could not be reached: ${text}. Nothing was sent; try again.`, { cause });
  }
  if (status === undefined || status < 400 || status >= 500 || status === 408) return new Error(text, { cause });
  if (/daily .*quota/i.test(text)) {
    const reason = "The daily SES quota is spent. Nothing was sent; try again in some hours, or have the quota raised.";
    return new TransientError(reason, { cause, retryAfterSeconds: QUOTA_WAIT_SECONDS });
  }
  if (status === 429 || THROTTLED.test(code) || STALE_CREDENTIALS.test(code)) {
    return new TransientError(`SES refused for now: ${text}. Nothing was sent; try again.`, { cause });
  }
  const remedy = REMEDIES.find(([sign]) => sign.test(text))?.[1] ?? "Put that right.";
  return new EmailRejected(`SES refused the email: ${text}. ${remedy} Then run the job again.`, { cause });
}
