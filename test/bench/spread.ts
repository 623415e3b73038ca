import { setImmediate } from "node:timers/promises";
import { figure, printTable } from "./figures.ts";
import { withSimulatedClock } from "./simulated-clock.ts";
import { SimulatedDeployment } from "./simulated-deployment.ts";

const RECORDS = 100_000;
const MIN_SHARE = 0.75;
const MAX_UPLOAD_WAIT_MS = 60_000;
const UPLOAD_EVERY_MS = 17_000;
const MAX_GROWTH = 13;

const email = { to: "[[Email]]", subject: "Your statement" };
const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");
const customer = (n) => `<Customer id="c${n}"><Name>Customer ${n}</Name><Email>c${n}@example.com</Email></Customer>`;
const customers = (count) => `<Run>${lines(count, customer)}</Run>`;

function withOrders(count) {
  const orders = lines(count, (n) => `<Order customer="c${n}"><Total>${n}</Total></Order>`);
  return `<Run>${lines(count, customer)}<Orders>${orders}</Orders></Run>`;
}

/** One queued split from its upload to its report. With `uploads`, ordinary files keep arriving meanwhile. */
function simulate(
  { props, manifest, body = "<p>[[Name]]</p>", data, uploads = false },
  withClock = withSimulatedClock,
) {
  return withClock(async (clock) => {
    const deployment = new SimulatedDeployment(clock, props);
    deployment.put("templates/statement/template.html", body);
    deployment.put("templates/statement/template.json", JSON.stringify({ split: "Customer", ...manifest }));
    deployment.put("templates/note/template.html", "<p>[[Email]]</p>");
    deployment.put("templates/note/template.json", JSON.stringify({ email }));
    deployment.upload("inbox/statement/all.xml", data);
    const uploaded = new Map();
    const upload = () => {
      if (!uploads || clock.now < (uploaded.size + 1) * UPLOAD_EVERY_MS) return;
      const to = `note${uploaded.size}@example.com`;
      uploaded.set(to, clock.now);
      deployment.upload(`inbox/note/${uploaded.size}.xml`, `<Note><Email>${to}</Email></Note>`);
    };
    await deployment.run(upload);

    const { objects, sent } = deployment;
    const { total, records } = JSON.parse(objects.get("output/statement/all.report.json").body);
    const isWhole = records.length === total && records.every(({ error }) => !error);
    const isTidy = ![...objects.keys()].some((key) => key.startsWith("receipts/progress/"));
    const notes = sent.filter(({ to }) => uploaded.has(to));
    if (!isWhole || !isTidy || notes.length !== uploaded.size || new Set(sent.map(({ to }) => to)).size < sent.length) {
      throw new Error("The split did not end with each record done once, and nothing left behind.");
    }
    const longestWait = Math.max(0, ...notes.map(({ to, at }) => at - uploaded.get(to)));
    const seconds = (clock.now + deployment.serialCpuMs) / 1000;
    return { deployment, seconds, emails: sent.length - notes.length, longestWait };
  });
}

/** The most recipients in any 1,000 milliseconds. */
function busiestSecond(sent) {
  let first = 0;
  return sent.reduce((most, { at }, index) => {
    while (sent[first].at <= at - 1000) first++;
    return Math.max(most, index - first + 1);
  }, 0);
}

export async function simulateMailMerge(sesSendRate, records, manifest = { email }) {
  const props = { mailFrom: "merge@example.com", sesSendRate };
  const { deployment, ...run } = await simulate({ props, manifest, data: customers(records), uploads: true });
  return { ...run, share: run.emails / run.seconds / sesSendRate, peak: busiestSecond(deployment.sent) };
}

/** Loads what the pipeline imports on first use, which would otherwise take simulated time. */
export async function warmUp() {
  await import("../../lambda/job/run/spread/run-part.ts");
  const standingClock = { now: 0, sleep: () => setImmediate() };
  const setup = { props: { mailFrom: "merge@example.com" }, manifest: { email }, data: customers(1) };
  await simulate(setup, (work) => work(standingClock));
}

export async function measureSpreading() {
  await warmUp();
  const rows = [];
  for (const rate of [14, 280]) {
    const { seconds, emails, share, peak, longestWait } = await simulateMailMerge(rate, RECORDS);
    if (emails !== RECORDS || share < MIN_SHARE || peak > rate || longestWait > MAX_UPLOAD_WAIT_MS)
      process.exitCode = 1;
    rows.push([rate, figure(seconds / 60), `**${Math.floor(share * 100)}%**`, peak, figure(longestWait / 1000)]);
  }
  printTable(`A queued mail merge of ${figure(RECORDS)} records, on a simulated clock`, [
    ["`sesSendRate`", "Minutes", "Share of the rate", "Busiest second", "Longest wait of an upload, in seconds"],
    ...rows,
  ]);
  await measureBytesRead(RECORDS);
}

export async function measureBytesRead(records) {
  const join = "<p>[[../Orders/Order[@customer = current()/@id]/Total]]</p>";
  const splits = { "Records alone": { file: customers }, "Half is a shared list": { file: withOrders, body: join } };
  const rows = [];
  for (const [title, { file, body }] of Object.entries(splits)) {
    const runs = [];
    for (const data of [records / 10, records].map(file))
      runs.push({ data, ...(await simulate({ props: {}, body, data })) });
    const [small, large] = runs.map(({ deployment }) => deployment);
    const growth = large.bytesRead / small.bytesRead;
    if (growth > MAX_GROWTH || large.mostAtOnce < 20) process.exitCode = 1;
    const times = runs.map(({ deployment, data }) => figure(deployment.bytesRead / data.length));
    rows.push([title, ...times, `**${growth.toFixed(1)}**`, large.mostAtOnce, figure(runs[1].seconds)]);
  }
  printTable(`Splits that only store: data read, as a multiple of the file. It may grow ${MAX_GROWTH} times at most.`, [
    ["File", ...[records / 10, records].map((size) => `${figure(size)} records`), "Growth", "Instances", "Seconds"],
    ...rows,
  ]);
}
