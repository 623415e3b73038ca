import { execFile, execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { beforeAll, expect, test } from "vitest";
import { folderWith } from "../support/folder.ts";
import { startLocalAws } from "../support/local-aws.ts";
import { deployed } from "./support/deployed.ts";
import { deployTemplates, sample } from "./support/running.ts";
import { newFolder } from "./support/synthesize.ts";

/** Runs the project's app as the cdk command would. */
function synthesize(context) {
  const outdir = newFolder();
  const env = { ...process.env, CDK_OUTDIR: outdir, CDK_CONTEXT_JSON: JSON.stringify(context) };
  execFileSync(process.execPath, ["infra/app.ts"], { env, stdio: "pipe" });
  const stack = deployed(JSON.parse(readFileSync(join(outdir, "XmlMerge.template.json"), "utf8")));
  return { stack, asset: ({ S3Key }) => join(outdir, `asset.${S3Key.replace(".zip", "")}`) };
}

let plain: ReturnType<typeof synthesize>;
let full: ReturnType<typeof synthesize>;

beforeAll(() => {
  plain = synthesize({});
  full = synthesize({ mailFrom: "merge@example.com", pdf: "true" });
});

const handlerOf = ({ stack }) => stack.one("AWS::Lambda::Function", "MergeFunction");

/** Runs a job in a process that has only the staged assets, laid out as Lambda lays them out. */
async function runStaged(app, job) {
  const aws = await startLocalAws();
  try {
    await deployTemplates(aws);
    const { Code, Environment } = handlerOf(app);
    const layers = app.stack.all("AWS::Lambda::LayerVersion", "MergeChromium");
    const NODE_PATH = layers.map(({ Content }) => join(app.asset(Content), "nodejs/node_modules")).join();
    const lambda = { AWS_LAMBDA_FUNCTION_NAME: "merge", AWS_EXECUTION_ENV: "AWS_Lambda_nodejs24.x", NODE_PATH };
    const quiet = { POWERTOOLS_LOG_LEVEL: "SILENT", POWERTOOLS_METRICS_DISABLED: "true" };
    const { MAIL_FROM, ...local } = aws.env;
    const program = `const { handler } = await import("./index.mjs");
      const result = handler(${JSON.stringify(job)}, { getRemainingTimeInMillis: () => 100000 });
      console.log(JSON.stringify(await result.catch(({ name, message }) => ({ name, message }))));`;
    const { stdout } = await promisify(execFile)(process.execPath, ["--input-type=module", "-e", program], {
      cwd: app.asset(Code),
      env: { ...Environment.Variables, ...local, ...lambda, ...quiet, TMPDIR: newFolder() },
    });
    return { result: JSON.parse(stdout), stored: await aws.keys("output/"), mail: aws.mail };
  } finally {
    await aws.stop();
  }
}

const invoice = {
  template: "invoice-pdf",
  data: { xml: readFileSync("templates/invoice/samples/invoice.xml", "utf8") },
};

test("stateful resources keep their logical IDs, since a new one would replace them", () => {
  const types = ["S3::Bucket", "SQS::Queue", "Logs::LogGroup", "SES::ConfigurationSet", "StepFunctions::StateMachine"];
  expect(types.flatMap((type) => full.stack.all(`AWS::${type}`)).map(({ id }) => id)).toEqual([
    "MergeBucketA7233C9F",
    "MergeDeadLetters768ACA1D",
    "MergeQueue89F34402",
    "MergeMailQueue85039B15",
    "MergeLogsABB74D04",
    "SurveyLogs04002AB4",
    "BatchLogs99FA3A9D",
    "MergeMailConfigurationSetCED7A982",
    "SurveyMachine936295AF",
    "BatchMachineAF41ABEC",
  ]);
});

test("the example templates are deployed", () => {
  const [S3Key] = plain.stack.one("Custom::CDKBucketDeployment").SourceObjectKeys;
  const path = "survey-completed/template.html";
  expect(readFileSync(join(plain.asset({ S3Key }), path))).toEqual(readFileSync(join("templates", path)));
});

test("the examples never remove what was published beside them", () => {
  expect(plain.stack.one("Custom::CDKBucketDeployment").Prune).toBe(false);
});

test("a new account's context caps every function, sets the rate, and renames nothing", () => {
  const templates = folderWith({ "hello.html": "<p>Hello</p>" });
  const small = synthesize({ mailFrom: "merge@example.com", memorySize: "512", sesSendRate: "1", templates });
  const sizes = small.stack.all("AWS::Lambda::Function").map(({ MemorySize = 128 }) => MemorySize);
  const idsOf = ({ stack }) => stack.all("AWS::Lambda::Function").map(({ id }) => id);
  const [S3Key] = small.stack.one("Custom::CDKBucketDeployment").SourceObjectKeys;

  expect(Math.max(...sizes)).toBe(512);
  expect(idsOf(small)).toEqual(idsOf(full));
  expect(handlerOf(small).Environment.Variables.MAX_SEND_RATE).toBe("0.5");
  expect(readdirSync(small.asset({ S3Key }))).toContain("hello.html");
});

test("the context can leave templates out, and a number that is none is refused", () => {
  expect(synthesize({ templates: "none" }).stack.all("Custom::CDKBucketDeployment")).toEqual([]);
  expect(() => synthesize({ memorySize: "512MB" })).toThrow('The context memorySize is "512MB"');
});

test("without mailFrom, the function stores documents and sends nothing", async () => {
  const { result, stored, mail } = await runStaged(plain, {
    template: "survey-completed",
    data: { xml: sample("survey") },
  });
  expect(result.email.status).toBe("skipped");
  expect([stored.length, mail.length]).toEqual([1, 0]);
});

test("without pdf, there is no Chromium, and a job that needs it says what to set", async () => {
  expect(handlerOf(plain)).not.toHaveProperty("Layers");
  expect((await runStaged(plain, invoice)).result.message).toContain("pdf: true");
});

test("pdf gives the function the architecture, memory and disk that Chromium needs", () => {
  expect(handlerOf(full)).toMatchObject({
    Architectures: ["x86_64"],
    MemorySize: 3008,
    EphemeralStorage: { Size: 1024 },
    Layers: [full.stack.one("AWS::Lambda::LayerVersion", "MergeChromium").name],
  });
});

test.runIf(process.platform === "linux" && process.arch === "x64")("the staged layer prints a PDF", async () => {
  const { result, stored, mail } = await runStaged(full, invoice);
  expect(result).toMatchObject({ email: { status: "sent" } });
  expect(stored).toContain(`output/invoice-pdf/${result.id}.pdf`);
  expect(mail[0].raw.toString()).toContain("application/pdf");
});
