import { awsAdapters, lazyQueue } from "./aws/adapters.ts";
import { afterFirstRequests } from "./aws/first-requests.ts";
import { Telemetry } from "./aws/telemetry.ts";
import { InvalidJob } from "./errors.ts";
import { dispatch, type Response } from "./events/dispatch.ts";
import { whileWaiting } from "./job/ahead.ts";
import { readPrefix } from "./job/bucket/home.ts";
import { Deadline } from "./job/deadline.ts";
import { loadEngine } from "./job/run/start-job.ts";
import { createServices, type Services } from "./job/services.ts";

/** As much of Lambda's context as is used. Without one, there is no time limit. */
interface Context {
  readonly awsRequestId?: string;
  getRemainingTimeInMillis?(): number;
}

const telemetry = new Telemetry(process.env);
const queue = lazyQueue();
let services: Services | undefined;

afterFirstRequests(() => whileWaiting(loadEngine));

export async function handler(event: unknown, context?: Context | null): Promise<Response> {
  // Built here and not at import, so that a bad setting fails each job by name instead of the runtime's start.
  services ??= connect(process.env);
  const deadline = new Deadline(context?.getRemainingTimeInMillis?.bind(context));
  const { onDocument, onEmail, onFailure, onFault, onUnrecorded, onMailEvent } = telemetry;
  const observers = { onDocument, onEmail, onFailure, onFault, onUnrecorded, onMailEvent };
  telemetry.begin(context?.awsRequestId);
  try {
    return await dispatch(event, { ...services, deadline, ...observers }, queue);
  } finally {
    telemetry.publish();
  }
}

function connect(environment: NodeJS.ProcessEnv): Services {
  const { BUCKET_NAME, BUCKET_PREFIX, CONFIGURATION_SET } = environment;
  if (!BUCKET_NAME) throw new InvalidJob("BUCKET_NAME is not set. Set it to the bucket that holds templates/.");
  const prefix = readPrefix(BUCKET_PREFIX, (reason) => new InvalidJob(`In BUCKET_PREFIX, ${reason}`));
  return createServices(awsAdapters({ name: BUCKET_NAME, prefix }, CONFIGURATION_SET), environment);
}
