import * as v from "valibot";
import { InvalidJob } from "../errors.ts";
import { type Home, locationOf, wholeKey } from "../job/bucket/home.ts";
import { keyProblem, UNREADABLE_PREFIXES, UNWRITABLE_PREFIXES } from "../job/bucket/layout.ts";
import type { Job, Location } from "../job/job.ts";
import { isTemplateName } from "../job/loading/files.ts";
import { explainIssue, isUnknownKey } from "../job/manifest/issues.ts";
import { emailSchema } from "../job/manifest/schema.ts";
import { quote } from "../source.ts";
import { stringifyJson } from "../xml/json/stringify.ts";

const BUCKET_NAME = /^[\w.-]{3,255}$/;

// Workflows give null for what they leave out.
const jobSchema = v.strictObject({
  template: v.string(),
  data: v.strictObject({
    bucket: v.nullish(v.string()),
    key: v.nullish(v.string()),
    xml: v.nullish(v.string()),
    json: v.optional(v.unknown()),
  }),
  output: v.nullish(v.strictObject({ bucket: v.nullish(v.string()), key: v.string() })),
  email: v.nullish(emailSchema),
  params: v.nullish(v.record(v.string(), v.unknown())),
  idempotencyKey: v.nullish(v.string()),
});

type Request = v.InferOutput<typeof jobSchema>;

/** Checks a job from Step Functions or a direct invocation. */
export function readDirectJob(event: unknown, home: Home): Job {
  // `email: false` is handled apart: a schema of "false or an object" could not say which key of the object is wrong.
  const sendsNothing = v.is(v.looseObject({ email: v.literal(false) }), event);
  const request = validate(jobSchema, sendsNothing ? { ...event, email: undefined } : event);
  if (!isTemplateName(request.template)) {
    throw new InvalidJob(`${quote(request.template)} cannot be a template's name. Use letters, digits, - and _.`);
  }
  if (request.idempotencyKey === "")
    throw new InvalidJob('"idempotencyKey" is empty. Give it a value, or leave it out.');
  const data = readDataField(request.data, home);
  const output = request.output ? locate("output", request.output, home, UNWRITABLE_PREFIXES) : undefined;
  if (output && "key" in data && output.key === data.key && output.bucket === data.bucket) {
    throw new InvalidJob('"output" would overwrite the data. Give it another key.');
  }
  return {
    template: request.template,
    data,
    output,
    email: sendsNothing ? false : (request.email ?? undefined),
    params: readParams(request.params ?? {}),
    idempotencyKey: request.idempotencyKey ?? undefined,
  };
}

export function validate<Schema extends v.GenericSchema>(schema: Schema, input: unknown): v.InferOutput<Schema> {
  const parsed = v.safeParse(schema, input);
  if (parsed.success) return parsed.output;
  // A misspelt key is reported as both unknown and missing. The first is more useful, since it suggests the spelling.
  throw new InvalidJob(explainIssue(parsed.issues.find(isUnknownKey) ?? parsed.issues[0], schema));
}

function readDataField({ bucket, key, xml, json }: Request["data"], home: Home): Job["data"] {
  const given = [key, xml, json].filter((value) => value != null);
  if (given.length !== 1) throw new InvalidJob('"data" must have exactly one of "key", "xml" and "json".');
  if (key != null) return locate("data", { bucket, key }, home, UNREADABLE_PREFIXES);
  if (bucket != null) throw new InvalidJob('"data.bucket" goes with "data.key". Leave it out for inline data.');
  if (xml != null) return { content: xml, format: "xml" };
  return { content: typeof json === "string" ? json : stringifyJson(json), format: "json" };
}

function locate(field: string, named: NonNullable<Request["output"]>, home: Home, closed: readonly string[]): Location {
  const { key } = named;
  const bucket = named.bucket ?? home.name;
  const problem = keyProblem(key);
  if (problem) throw new InvalidJob(`"${field}.key" ${quote(key)} ${problem}. Give the key of a file.`);
  const location = locationOf(bucket, key, home);
  if (location.bucket === undefined) {
    const prefix = closed.map((folder) => wholeKey(home, folder)).find((folder) => key.startsWith(folder));
    if (prefix)
      throw new InvalidJob(`"${field}.key" is in ${prefix}, which a job may not use for that. Choose another.`);
    return location;
  }
  if (!BUCKET_NAME.test(bucket)) {
    throw new InvalidJob(`"${field}.bucket" is ${quote(bucket)}. Give the bucket's name alone, not a URL or an ARN.`);
  }
  return location;
}

function readParams(params: Record<string, unknown>): Job["params"] {
  const entries = Object.entries(params).filter(([, value]) => value !== null);
  return Object.fromEntries(
    entries.map(([name, value]) => {
      if (typeof value === "string" || typeof value === "number" || typeof value === "boolean") return [name, value];
      throw new InvalidJob(
        `${quote(`params.${name}`)} must be text, a number, true or false. Put structures in the data.`,
      );
    }),
  );
}
