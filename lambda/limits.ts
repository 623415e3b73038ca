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
}

const MB = 1024 * 1024;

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
};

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

export function limitsFromEnvironment(environment: Readonly<Record<string, string | undefined>>): Limits {
  const limits: Record<string, number> = {};
  for (const name of Object.keys(DEFAULT_LIMITS)) {
    const setting = environment[limitVariable(name)];
    if (!setting) continue;
    if (!/^[1-9]\d*$/.test(setting)) {
      throw new InvalidJob(`${limitVariable(name)} is "${setting}". Set it to a whole number above zero.`);
    }
    limits[name] = Number(setting);
  }
  return { ...DEFAULT_LIMITS, ...limits };
}

/** `what` says what went over, as in "The data is too large". */
export function limitExceeded(what: string, name: keyof Limits, limits: Limits, at?: Position): LimitExceeded {
  const value = limits[name];
  const amount = name.endsWith("Bytes") && value % MB === 0 ? `${value / MB} MB` : value;
  return new LimitExceeded(
    `${what}: the limit ${name} is ${amount}. If that is intended, raise it (setting ${limitVariable(name)}).`,
    at,
  );
}
