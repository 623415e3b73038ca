import { readFileSync } from "node:fs";
import { join } from "node:path";
import { StateMachine } from "aws-local-stepfunctions";
import { diskTemplateFiles } from "../../../lambda/job/loading/disk.ts";
import { env } from "./synthesize.ts";

export const sample = (name) => readFileSync(`templates/survey-completed/samples/${name}.xml`, "utf8");

export const lambdaContext = () => ({ awsRequestId: crypto.randomUUID(), getRemainingTimeInMillis: () => 120_000 });

/** Does what deploying the stack does with templates/. */
export async function deployTemplates(aws) {
  for (const path of await diskTemplateFiles("templates").list("")) {
    await aws.put(`templates/${path}`, readFileSync(join("templates", path)));
  }
}

/** Runs a definition with `invoke` as every task, and no wait between retries. Gives the result and the states entered. */
export async function execute(definition, input, invoke, executionName = crypto.randomUUID()) {
  const tasks = Object.keys(definition.States).filter((name) => definition.States[name].Type === "Task");
  const forEachTask = (value) => Object.fromEntries(tasks.map((name) => [name, value]));
  // The emulator leaves the state's name out of the context. Writing it in has the same effect.
  const States = Object.entries(definition.States).map(([name, state]) => [
    name,
    JSON.parse(JSON.stringify(state).replaceAll("$$.State.Name", `'${name}'`)),
  ]);
  const { result, eventLogs } = new StateMachine({ ...definition, States: Object.fromEntries(States) }).run(input, {
    context: { Execution: { Id: `arn:aws:states:${env.region}:${env.account}:execution:Survey:${executionName}` } },
    overrides: { taskResourceLocalHandlers: forEachTask(invoke), retryIntervalOverrides: forEachTask(0) },
  });
  const settled = result.catch(() => undefined);
  const events = await Array.fromAsync(eventLogs);
  const ofType = (type) => events.filter((event) => event.type === type);
  return {
    output: await settled,
    failure: ofType("ExecutionFailed")[0],
    entered: [...new Set(ofType("StateEntered").map(({ state }) => state.name))],
    retries: ofType("StateRetried").length,
  };
}

/** What IAM would be asked about a recorded call: `[action, resource, context]`, once for each resource. */
export function requestsOf(call) {
  const local = `${env.region}:${env.account}`;
  if (call.service === "sqs") return [[call.action, `arn:aws:sqs:${local}:${call.input.QueueUrl.split("/").pop()}`]];
  if (call.service === "ses") {
    const context = { "ses:FromAddress": call.mail.from.replace(/.*<|>/g, "") };
    const resources = ["identity/example.com", `configuration-set/${call.mail.configurationSet}`];
    return resources.map((resource) => [call.action, `arn:aws:ses:${local}:${resource}`, context]);
  }
  const bucket = `arn:aws:s3:::${call.bucket}`;
  if (call.key === undefined) return [[call.action, bucket, { "s3:prefix": call.prefix }]];
  const requests = [[call.action, `${bucket}/${call.key}`]];
  // S3 also wants these: to read for a condition on the ETag, and to list before it admits that a key is absent.
  if (call.headers["if-match"]) requests.push(["s3:GetObject", `${bucket}/${call.key}`]);
  if (call.action.startsWith("s3:Get")) requests.push(["s3:ListBucket", bucket]);
  return requests;
}
