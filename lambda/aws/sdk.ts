import * as v from "valibot";
import { messageOf } from "../errors.ts";

/** A local server needs no region, but the SDK insists on one. */
export function regionFallback(): { region?: string } {
  const local = Object.keys(process.env).some((name) => name.startsWith("AWS_ENDPOINT_URL"));
  return local && !process.env.AWS_REGION ? { region: process.env.AWS_DEFAULT_REGION || "us-east-1" } : {};
}

export interface SdkFailure {
  /** The HTTP status, if the service answered. */
  readonly status: number | undefined;
  /** The service's name for the error, or the system's, such as `ECONNREFUSED`. */
  readonly code: string;
  readonly text: string;
}

const Answered = v.object({ $metadata: v.object({ httpStatusCode: v.number() }) });
const SystemError = v.object({ code: v.string() });

export function readSdkFailure(error: unknown): SdkFailure {
  const name = error instanceof Error ? error.name : "Error";
  const code = v.is(SystemError, error) ? error.code : name;
  const message = messageOf(error).replace(/\.$/, "");
  return {
    status: v.is(Answered, error) ? error.$metadata.httpStatusCode : undefined,
    code,
    text: message.includes(code) ? message : `${message} (${code})`.trim(),
  };
}
