import { execFile } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { build } from "esbuild";
import { expect, onTestFinished, test, vi } from "vitest";
import { folderWith } from "../support/folder.ts";
import { startLocalAws } from "../support/local-aws.ts";
import { select, writing } from "../xslt/fixtures.ts";

/** What a script prints, as JSON. It returns only if the process ends by itself. */
async function run(script, options) {
  const { stdout } = await promisify(execFile)(process.execPath, ["--input-type=module", "-e", script], options);
  return JSON.parse(stdout);
}

test("the built library waits for its worker, and then lets the process end", async () => {
  const script = `import { transform } from "./dist/index.js";
    const stylesheet = ${JSON.stringify(writing(select("a")))};
    const outputs = [];
    for (const data of ["<a>1</a>", "<a>2</a>"]) outputs.push((await transform(stylesheet, data)).output);
    console.log(JSON.stringify(outputs));`;
  expect(await run(script)).toEqual(["1", "2"]);
});

test("a user's own bundle can hold the library, with the options that the manual gives", async () => {
  const outfile = join(folderWith(), "user.cjs");
  const contents = `import { merge, toXml } from "./dist/index.js";
    console.log(JSON.stringify(merge("<p>[[Name]]</p>", toXml({ Person: { Name: "Ada" } }))));`;
  const documented = { external: ["libxml2-wasm"], mainFields: ["module", "main"] };
  const usual = { bundle: true, platform: "node", logLevel: "error" };
  await build({ ...usual, ...documented, stdin: { contents, resolveDir: "." }, outfile });
  expect(await run(`import ${JSON.stringify(pathToFileURL(outfile))};`)).toBe("<p>Ada</p>");
});

test("a cold start asks for its files before it loads the engine, and loads that before they come", async () => {
  const aws = await startLocalAws();
  onTestFinished(() => aws.stop());
  await aws.put("templates/page.html", "<p>[[Name]]</p>");
  const mark = join(folderWith(), "engine-loaded");
  aws.intercept = async () => {
    await vi.waitUntil(() => existsSync(mark), { timeout: 10_000 });
  };
  // The engine is known by one of its messages, and the email's code by one of its own.
  const script = `import { subscribe } from "node:diagnostics_channel";
    import { writeFileSync } from "node:fs";
    import { registerHooks } from "node:module";
    const steps = new Set();
    subscribe("http.client.request.start", () => steps.add("request"));
    registerHooks({ load(url, context, next) {
      const loaded = next(url, context);
      if (String(loaded.source).includes("is not a known locale")) {
        steps.add("engine");
        writeFileSync(${JSON.stringify(mark)}, "");
      }
      if (String(loaded.source).includes("gmail-clip")) steps.add("email");
      return loaded;
    } });
    const { handler } = await import("./dist/lambda/index.mjs");
    await handler({ template: "page", data: { xml: "<a><Name>Ada</Name></a>" } });
    console.log(JSON.stringify([...steps]));`;
  const env = { ...aws.env, POWERTOOLS_LOG_LEVEL: "SILENT", POWERTOOLS_METRICS_DISABLED: "true" };

  expect(await run(script, { env })).toEqual(["request", "engine"]);
});

test("the Lambda asset needs nothing beside it for schemas, stylesheets and JSON", async () => {
  const aws = await startLocalAws();
  onTestFinished(() => aws.stop());
  for (const file of readdirSync("templates/welcome").filter((name) => name !== "samples")) {
    await aws.put(`templates/welcome/${file}`, readFileSync(`templates/welcome/${file}`));
  }
  await aws.put("templates/rows/template.xsl", writing(select("concat(//Title, count(//Row), //Row)")));
  await aws.put("templates/rows/template.json", '{ "split": "Row" }');
  await aws.put("templates/endless/template.xsl", writing('<xsl:apply-templates select="."/>'));
  const person = JSON.parse(readFileSync("templates/welcome/samples/abroad.json", "utf8"));
  const jobs = [
    { template: "endless", data: { xml: "<a/>" } },
    { template: "welcome", data: { json: { Person: { ...person.Person, Plan: "Gold" } } } },
    { template: "welcome", data: { json: person } },
    { template: "rows", data: { xml: "<List><Title>T</Title><Row>a</Row><Row>b</Row></List>" } },
  ];
  const cwd = folderWith();
  cpSync("dist/lambda", cwd, { recursive: true });
  const script = `import { handler } from "./index.mjs";
    const context = { awsRequestId: "1", getRemainingTimeInMillis: () => 60000 };
    const results = [];
    for (const job of ${JSON.stringify(jobs)}) results.push(await handler(job, context).catch(({ name }) => name));
    console.log(JSON.stringify(results));`;
  const env = { ...aws.env, POWERTOOLS_LOG_LEVEL: "SILENT", POWERTOOLS_METRICS_DISABLED: "true" };

  const [endless, invalid, welcome] = await run(script, { cwd, env });

  expect([endless, invalid]).toEqual(["LimitExceeded", "SchemaViolation"]);
  expect(welcome).toMatchObject({ output: { contentType: "text/html; charset=utf-8" }, email: { status: "sent" } });
  expect(await aws.text(welcome.output.key)).toContain("04109 Leipzig");
  expect(aws.mail).toHaveLength(1);
  const rows = (await aws.keys("output/rows/")).filter((key) => key.endsWith(".txt"));
  expect(await Promise.all(rows.map((key) => aws.text(key)))).toEqual(["T1a", "T1b"]);
});
