import { type IResolvable, Token } from "aws-cdk-lib";
import type { IBucket } from "aws-cdk-lib/aws-s3";
import {
  JsonPath,
  QueryLanguage,
  type RetryProps,
  TaskInput,
  type TaskStateBaseProps,
} from "aws-cdk-lib/aws-stepfunctions";
import { LambdaInvoke } from "aws-cdk-lib/aws-stepfunctions-tasks";
import type { Construct } from "constructs";
import type { EmailFields } from "../lambda/job/manifest/schema.ts";
import { grantData, grantOutput, policyBeside } from "./grants.ts";
import { checkTemplateName, mistakeIn } from "./mistakes.ts";
import { invocationProps, retryTransientErrors } from "./workflow.ts";
import type { XmlMerge } from "./xml-merge.ts";

export interface ObjectLocation {
  /**
   * Given a bucket, the task grants the function the access that it needs. Given a name, granting is up to you.
   *
   * @default - the bucket of the XmlMerge
   */
  readonly bucket?: IBucket | string;
  readonly key: string;
}

type StateOptions = Pick<
  TaskStateBaseProps,
  | "assign"
  | "comment"
  | "inputPath"
  | "outputPath"
  | "outputs"
  | "queryLanguage"
  | "resultPath"
  | "resultSelector"
  | "stateName"
>;

/**
 * Any value may come from the state's input: through `JsonPath.stringAt()`, `objectAt()` or `listAt()`, or as
 * `"{% … %}"` if `queryLanguage` is JSONata.
 */
export interface XmlMergeTaskProps extends StateOptions {
  /** The deployment that does the job. */
  readonly merge: XmlMerge;

  /** The template's name. */
  readonly template: string;

  /** An object in S3, or the data itself. */
  readonly data: ObjectLocation | { readonly xml: string } | { readonly json: object | Expression };

  /**
   * Where the document is stored.
   *
   * @default - `output/<template>/<job id>.html`
   */
  readonly output?: ObjectLocation;

  /**
   * Overrides fields of the manifest's `email`, and leaves its named `emails` alone. `false` sends none of them.
   *
   * @default - as the manifest says
   */
  readonly email?: EmailFields | IResolvable | Expression | false;

  /**
   * Values that the template reads as `$name`.
   *
   * @default - none
   */
  readonly params?: Readonly<Record<string, string | number | boolean>> | IResolvable | Expression;

  /**
   * Jobs that are alike and share this key send one email between them.
   *
   * @default - the execution and this state's name, so a retry or redrive sends nothing new, and a new execution does
   */
  readonly idempotencyKey?: string;

  /**
   * How transient failures are retried.
   *
   * @default - 20 times, with full jitter on a wait that doubles from 5 seconds to 5 minutes
   */
  readonly retry?: Omit<RetryProps, "errors">;
}

type Expression = `{%${string}%}`;

/**
 * A state that runs one job. Its result is the job's, with each named email under `emails`. It fails with the job's
 * error name; if a named email is at fault, the cause holds `emails.<name>:`.
 */
export class XmlMergeTask extends LambdaInvoke {
  constructor(scope: Construct, id: string, props: XmlMergeTaskProps) {
    const { merge, template, data, output, email, params, idempotencyKey, retry, ...state } = props;
    // Were this left open, a JSONata machine would take the default key for a constant, and send only once.
    const queryLanguage = state.queryLanguage ?? QueryLanguage.JSON_PATH;
    super(scope, id, {
      ...state,
      ...invocationProps(merge),
      queryLanguage,
      payload: TaskInput.fromObject({
        template,
        data: "key" in data ? withBucketName(data) : data,
        output: output && withBucketName(output),
        email,
        params,
        idempotencyKey: idempotencyKey ?? executionKey(queryLanguage),
      }),
    });
    checkJob(this, props);
    retryTransientErrors(this, retry);
    grantLocations(this, props);
  }
}

function executionKey(queryLanguage: QueryLanguage): string {
  return queryLanguage === QueryLanguage.JSONATA
    ? "{% $states.context.Execution.Id & '/' & $states.context.State.Name %}"
    : JsonPath.format("{}/{}", JsonPath.executionId, JsonPath.stateName);
}

function withBucketName({ bucket, key }: ObjectLocation): { bucket: string | undefined; key: string } {
  return { bucket: typeof bucket === "object" ? bucket.bucketName : bucket, key };
}

function checkJob(task: Construct, props: XmlMergeTaskProps): void {
  const { template, data, output, email, params, idempotencyKey, queryLanguage } = props;
  const sources = ["key", "xml", "json"].filter((source) => source in data);
  if (sources.length !== 1) throw mistakeIn(task, 'Give data exactly one of "key", "xml" and "json".');

  const values = [template, idempotencyKey, ...[data, output, email, params].flatMap(ownValues)];
  for (const value of values.filter((value) => typeof value === "string")) {
    if (/^\$\$?\.[A-Za-z_]/.test(value)) {
      throw mistakeIn(task, `"${value}" would be passed on as text. Write JsonPath.stringAt("${value}").`);
    }
    if (isExpression(value) && queryLanguage !== QueryLanguage.JSONATA) {
      throw mistakeIn(task, `"${value}" would be passed on as text. Set queryLanguage to QueryLanguage.JSONATA.`);
    }
  }
  if (!isExpression(template)) checkTemplateName(task, template);
}

function ownValues(value: unknown): unknown[] {
  return typeof value === "object" && value !== null && !Token.isUnresolved(value) ? Object.values(value) : [value];
}

function isExpression(value: string): boolean {
  return value.startsWith("{%") && value.endsWith("%}");
}

function grantLocations(task: Construct, { merge, data, output }: XmlMergeTaskProps): void {
  if ("key" in data && typeof data.bucket === "object") {
    grantData(data.bucket, policyBeside(task, "ReadData", merge.role), isKnown(data.key) ? data.key : "*");
  }
  if (typeof output?.bucket === "object") {
    // The PDF, and the documents of a split, are stored under the same stem.
    const pattern = isKnown(output.key) ? `${output.key.replace(/\.[^./]*$/, "")}*` : "*";
    grantOutput(output.bucket, policyBeside(task, "WriteOutput", merge.role), pattern);
  }
}

function isKnown(key: string): boolean {
  return !Token.isUnresolved(key) && !isExpression(key);
}
