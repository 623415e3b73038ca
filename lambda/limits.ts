import { InvalidJob, LimitExceeded } from "./errors.ts";
import type { Position } from "./source.ts";
import { refuseUnknown } from "./suggest.ts";

export interface Limits {
  /** Size of the data, after decompression. */
  readonly maxDataBytes: number;
  /** How deep the data's elements nest. */
  readonly maxDataDepth: number;
  /** Values in JSON data. Each takes far more memory than its few bytes. */
  readonly maxJsonValues: number;
  /** Text that the entities and attribute defaults of a DTD add to the data. */
  readonly maxEntityBytes: number;
  /** Size of a template with its partials. */
  readonly maxTemplateBytes: number;
  readonly maxIncludeDepth: number;
  /** Size of a Word template, unzipped, with its pictures. */
  readonly maxDocxBytes: number;
  /** Size of the XML in it that is read: its text with the formatting. That takes far more memory than its bytes. */
  readonly maxDocxXmlBytes: number;
  /** Size of a schema with all that it includes and imports. */
  readonly maxSchemaBytes: number;
  readonly maxOutputBytes: number;
  /** Nodes that a template's expressions and loops visit for one document. */
  readonly maxRenderSteps: number;
  /** Items in a sequence that an expression builds. */
  readonly maxSequenceItems: number;
  /** Time for rendering one document. */
  readonly maxRenderMs: number;
  /** Size of an email as it is sent, with its attachments encoded. */
  readonly maxEmailBytes: number;
  readonly maxRecipients: number;
  /** Memory for a job, whose need is estimated from its data. In Lambda, the function's. */
  readonly maxMemoryBytes: number;
}

const MB = 1024 * 1024;
const COPIES_OF_DATA = 5;
/** A document is held in pieces, joined, at two bytes a character, and encoded. */
const COPIES_OF_OUTPUT = 10;

export const DEFAULT_LIMITS: Limits = {
  maxDataBytes: 64 * MB,
  maxDataDepth: 256,
  maxJsonValues: 5_000_000,
  maxEntityBytes: MB,
  maxTemplateBytes: 2 * MB,
  maxIncludeDepth: 16,
  maxDocxBytes: 64 * MB,
  maxDocxXmlBytes: 16 * MB,
  maxSchemaBytes: 32 * MB,
  maxOutputBytes: 128 * MB,
  maxRenderSteps: 200_000_000,
  maxSequenceItems: 1_000_000,
  maxRenderMs: 30_000,
  maxEmailBytes: 10 * MB,
  maxRecipients: 50,
  maxMemoryBytes: Number.MAX_SAFE_INTEGER,
};

export const DEFAULT_FUNCTION_MB = 3008;

/** What the handler takes before it has any data. */
export const IDLE_BYTES = 100 * MB;

/** The most of these that fits in so much memory, whatever is set: data must be fetched and unzipped to be judged. */
function ceilingsFor(memoryBytes: number): Pick<Limits, "maxDataBytes" | "maxOutputBytes"> {
  const share = (parts: number): number => Math.max(Math.floor((memoryBytes - IDLE_BYTES) / parts / MB), 1) * MB;
  return { maxDataBytes: share(COPIES_OF_DATA), maxOutputBytes: share(COPIES_OF_OUTPUT) };
}

/** The defaults, with those that a caller of the library gives. */
export function limitsOf({ limits }: { readonly limits?: Partial<Limits> | undefined }): Limits {
  if (!limits) return DEFAULT_LIMITS;
  refuseUnknown("limit", Object.keys(limits), Object.keys(DEFAULT_LIMITS));
  const given = Object.entries(limits).filter(([, value]) => value !== undefined);
  // Nothing is greater than NaN, so it would lift the limit without a word.
  const [unusable] = given.find(([, value]) => typeof value !== "number" || !(value >= 0)) ?? [];
  if (unusable)
    throw new InvalidJob(`The limit ${unusable} is not a number from zero up. Correct it, or leave it out.`);
  return { ...DEFAULT_LIMITS, ...Object.fromEntries(given) };
}

/** `maxDataBytes` is set by `MAX_DATA_BYTES`. */
export function limitVariable(name: string): string {
  return name.replace(/[A-Z]/g, "_$&").toUpperCase();
}

type Environment = Readonly<Record<string, string | undefined>>;

/** Whether this is a function with at least the construct's default memory, which refuses nothing on a guess. */
export function isLargeFunction({ AWS_LAMBDA_FUNCTION_MEMORY_SIZE, MAX_MEMORY_BYTES }: Environment): boolean {
  return !MAX_MEMORY_BYTES && Number(AWS_LAMBDA_FUNCTION_MEMORY_SIZE) >= DEFAULT_FUNCTION_MB;
}

export function limitsFromEnvironment(environment: Environment): Limits {
  const limits: Record<string, number> = {};
  const lambdaMemory = Number(environment.AWS_LAMBDA_FUNCTION_MEMORY_SIZE) * MB;
  if (lambdaMemory > 0) limits.maxMemoryBytes = lambdaMemory;
  for (const name of Object.keys(DEFAULT_LIMITS)) {
    const setting = environment[limitVariable(name)];
    if (!setting) continue;
    if (!/^[1-9]\d*$/.test(setting)) {
      throw new InvalidJob(`${limitVariable(name)} is "${setting}". Set it to a whole number above zero.`);
    }
    limits[name] = Number(setting);
  }
  const asked = { ...DEFAULT_LIMITS, ...limits };
  if (isLargeFunction(environment)) return asked;
  const { maxDataBytes, maxOutputBytes } = ceilingsFor(asked.maxMemoryBytes);
  return {
    ...asked,
    maxDataBytes: Math.min(asked.maxDataBytes, maxDataBytes),
    maxOutputBytes: Math.min(asked.maxOutputBytes, maxOutputBytes),
  };
}

/** `what` says what went over, as in "The data is too large". */
export function limitExceeded(what: string, name: keyof Limits, limits: Limits, at?: Position): LimitExceeded {
  const value = limits[name];
  const ceilings: Partial<Limits> = ceilingsFor(limits.maxMemoryBytes);
  if (value === ceilings[name]) return new LimitExceeded(beyondMemory(what, limits), at);
  const amount = name.endsWith("Bytes") && value % MB === 0 ? `${value / MB} MB` : value;
  return new LimitExceeded(
    `${what}: the limit ${name} is ${amount}. If that is intended, raise it (setting ${limitVariable(name)}).`,
    at,
  );
}

export function beyondMemory(what: string, { maxMemoryBytes }: Limits, needed?: number): string {
  const estimate = needed === undefined ? "" : `, and this job would need about ${Math.ceil(needed / MB)} MB`;
  return (
    `${what} for the memory: the limit maxMemoryBytes is ${Math.floor(maxMemoryBytes / MB)} MB${estimate}. ` +
    "Give the function more (memorySize, or the setting MAX_MEMORY_BYTES), or divide the file."
  );
}
