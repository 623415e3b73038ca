import { execFile } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { build } from "esbuild";
import { LAMBDA_OPTIONS } from "../../scripts/lambda-options.ts";
import { startLocalAws } from "../support/local-aws.ts";
import { figure, median, megabytes, printTable } from "./figures.ts";
import { dataOfSize } from "./memory.ts";
import { REPORTS } from "./reports.ts";

const BUNDLE = "dist/lambda/index.mjs";
const COLD_STARTS = 15;
/** Milliseconds added to each call. A local server answers at once, which leaves no wait in which to load anything. */
const LATENCIES = [25, 0];
const JOBS = 10_000;

/** The construct's default. Lambda is thought to give V8 5% of it as semi-space and 90% as old space. */
const MEMORY_MB = 3008;
const LAMBDA_HEAP_FLAGS = [
  `--max-semi-space-size=${Math.floor(MEMORY_MB * 0.05)}`,
  `--max-old-space-size=${Math.floor(MEMORY_MB * 0.9)}`,
];

export const measureColdStarts = (scratch) => withLocalAws(scratch, coldStarts);
export const measureWarmJobs = (scratch) => withLocalAws(scratch, (_, invoke) => warmJobs(invoke));
export const measureLargestFiles = (scratch) => withLocalAws(scratch, largestFiles);

/** `measure` can invoke the built Lambda bundle, with the real SDK clients, against local servers in this process. */
async function withLocalAws(scratch, measure) {
  const aws = await startLocalAws();
  async function invoke(bundle, events, flags = []) {
    const file = join(scratch, "events.json");
    writeFileSync(file, JSON.stringify(events));
    aws.calls.length = aws.mail.length = 0;
    const options = { env: aws.env, maxBuffer: Number.POSITIVE_INFINITY };
    // The runner is JavaScript, because Node's TypeScript support would add to every cold start.
    const { stdout } = await promisify(execFile)(
      process.execPath,
      ["--expose-gc", ...flags, "test/bench/invoke.js", bundle, file],
      options,
    );
    return JSON.parse(stdout.slice(stdout.lastIndexOf("\n")));
  }
  try {
    await uploadExamples(aws);
    await measure(aws, invoke, scratch);
  } finally {
    await aws.stop();
  }
}

async function uploadExamples(aws) {
  for (const entry of readdirSync("templates", { recursive: true, withFileTypes: true })) {
    if (!entry.isFile()) continue;
    const path = relative(".", join(entry.parentPath, entry.name));
    await aws.put(path, readFileSync(path));
    const [, template] = /^templates\/(.*)\/samples\/.*\.xml$/.exec(path) ?? [];
    if (template) await aws.put(`data/${template}.xml`, readFileSync(path));
  }
}

const job = (template, more) => ({
  template,
  data: { key: `data/${template}.xml` },
  idempotencyKey: crypto.randomUUID(),
  ...more,
});
/** The survey's notice without its thanks, so that a job is one email. */
const ONE_EMAIL = { params: { thank: false } };
const MODES = { "Stored only": { email: false }, "Stored and emailed": ONE_EMAIL };

const COLD_JOBS = [
  ["The list, stored", "list", {}],
  ["The list, emailed", "list", { email: { to: "audit@example.com" } }],
  ["survey-completed, stored", "survey-completed", { email: false }],
  ["survey-completed, emailed", "survey-completed", ONE_EMAIL],
];

async function coldStarts(aws, invoke, scratch) {
  await build({ ...LAMBDA_OPTIONS, entryPoints: ["test/bench/bare-handler.ts"], outdir: scratch });
  const bare = join(scratch, "bare-handler.mjs");
  await aws.put("templates/list.html", REPORTS.list.tokens);
  await aws.put("data/list.xml", REPORTS.list.data(10));
  for (const latency of LATENCIES) {
    aws.intercept = latency > 0 ? () => sleep(latency) : undefined;
    printTable(`From process start to the end of the first job, with ${latency} ms added to each call: median ms`, [
      ["Job", "xml-merge", "Bare handler", "Ratio"],
      ...(await compareColdStarts(aws, invoke, bare)),
    ]);
  }
}

async function compareColdStarts(aws, invoke, bare) {
  const rows = [];
  for (const [name, template, more] of COLD_JOBS) {
    const times = { own: [], bare: [] };
    for (let round = 0; round < COLD_STARTS; round++) {
      times.own.push((await invoke(BUNDLE, [job(template, more)])).firstMs);
      const calls = aws.calls.map(({ action, bucket, key, prefix, body, mail }) => ({
        isRead: /Get|List/.test(action),
        bucket,
        key,
        prefix,
        body: body?.toString(),
        mail: mail?.raw.toString(),
      }));
      const replay = { reads: calls.filter(({ isRead }) => isRead), writes: calls.filter(({ isRead }) => !isRead) };
      times.bare.push((await invoke(bare, [replay])).firstMs);
    }
    const [own, least] = [median(times.own), median(times.bare)];
    rows.push([name, figure(own), figure(least), `**${(own / least).toFixed(2)}**`]);
  }
  return rows;
}

async function warmJobs(invoke) {
  const rows = [];
  for (const [mode, more] of Object.entries(MODES)) {
    const { laterMs } = await invoke(
      BUNDLE,
      Array.from({ length: 1001 }, () => job("survey-completed", more)),
    );
    rows.push([mode, figure(1000 / (laterMs / 1000))]);
  }
  printTable("One warm handler, one job at a time", [["survey-completed", "Jobs a second"], ...rows]);

  // The welcome example has an XSD and an XSLT stylesheet.
  const mix = Array.from({ length: JOBS }, (_, n) =>
    job(["survey-completed", "status-report", "welcome"][n % 3], n % 10 === 0 ? {} : { email: false }),
  );
  const { memory } = await invoke(BUNDLE, mix);
  printTable("Memory of one handler: a third of the jobs use XSD and XSLT, and a tenth send email", [
    ["After jobs", ...memory.map((_, index) => figure(((index + 1) * JOBS) / memory.length))],
    ["Resident", ...memory.map(megabytes)],
  ]);
}

const ANY_PROJECT = `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="Project"/></schema>`;

// The local S3 server takes 11 MB at most, so the file is served and its output accepted on the way there.
async function largestFiles(aws, invoke) {
  await aws.put("templates/tokens.html", REPORTS.invoice.tokens);
  await aws.put("templates/engines/template.xsl", REPORTS.list.xslt);
  await aws.put("templates/engines/schema.xsd", ANY_PROJECT);
  const rows = [];
  for (const [name, template, key, report] of [
    ["The invoice", "tokens", "large.xml", REPORTS.invoice],
    ["The list, with XSD and XSLT", "engines", "large.xml", REPORTS.list],
    ["The same from JSON", "engines", "large.json", { data: REPORTS.list.json }],
  ]) {
    const body = Buffer.from(dataOfSize(report, 64 * 1024 * 1024));
    aws.intercept = (call) => {
      if (call.key === key)
        return { status: 200, headers: { etag: '"in"', "content-length": String(body.length) }, body };
      return call.method === "PUT" ? { status: 200, headers: { etag: '"out"' } } : undefined;
    };
    const { firstMs, peak } = await invoke(BUNDLE, [{ template, data: { key } }], LAMBDA_HEAP_FLAGS);
    rows.push([name, figure(firstMs / 1000), megabytes(peak)]);
  }
  printTable("A file at the size limit, through the handler with Lambda's heap flags", [
    ["Job", "Seconds", "Peak"],
    ...rows,
  ]);
}
