import { Deadline } from "../../lambda/job/deadline.ts";
import { runJob } from "../../lambda/job/run/start-job.ts";
import { createServices } from "../../lambda/job/services.ts";
import { figure, printTable } from "./figures.ts";

const SIZES = [10_000, 100_000];
const WARM_UP_RECORDS = 3000;
const MAX_GROWTH = 13;

const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");

function customersAndOrders(count) {
  const customers = lines(count, (id) => `<Customer id="c${id}"><Name>Customer ${id}</Name></Customer>`);
  const orders = lines(count, (id) => `<Order customer="c${id}"><Total>${id}</Total></Order>`);
  return `<Run>\n${customers}\n<Orders>\n${orders}\n</Orders>\n</Run>`;
}

/** `last` is the last record's document. Without it, every record must fail. */
const SPLITS = {
  "A join with `current()`": {
    split: "Customer",
    body: "[[Name]]: [[../Orders/Order[@customer = current()/@id]/Total]]",
    data: customersAndOrders,
    last: (id) => `Customer ${id}: ${id}`,
  },
  "The wrong template": {
    split: "Customer",
    body: "[[Patient]] [[../Orders/Order/Ward]]",
    data: customersAndOrders,
  },
  "`Customer/Invoice`": {
    split: "Customer/Invoice",
    body: "[[../@id]]: [[Total]]",
    data: (count) =>
      `<Run>${lines(count, (id) => `<Customer id="c${id}"><Invoice><Total>${id}</Total></Invoice></Customer>`)}</Run>`,
    last: (id) => `c${id}: ${id}`,
  },
};

/** Whole jobs, with their ids and reports, against a store that takes no time. */
export async function measureSplits() {
  const rows = [];
  for (const [title, split] of Object.entries(SPLITS)) {
    await microsecondsPerRecord(split, WARM_UP_RECORDS);
    const costs = [];
    for (const size of SIZES) costs.push(await microsecondsPerRecord(split, size));
    const growth = (costs[1] * SIZES[1]) / (costs[0] * SIZES[0]);
    if (growth > MAX_GROWTH) process.exitCode = 1;
    rows.push([title, ...costs.map(figure), `**${growth.toFixed(1)}**`]);
  }
  printTable(`Splits: microseconds of processor time a record. The job may grow ${MAX_GROWTH} times at most.`, [
    ["Split", ...SIZES.map((size) => `${size.toLocaleString("en-US")} records`), "Growth of the job"],
    ...rows,
  ]);
}

async function microsecondsPerRecord({ split, body, data, last }, count) {
  const files = { "templates/t/template.html": body, "templates/t/template.json": JSON.stringify({ split }) };
  let document: unknown;
  const store = {
    name: "bench",
    read: async (key) => (key in files ? { body: Buffer.from(files[key]) } : undefined),
    async *list(prefix) {
      for (const key of Object.keys(files)) if (key.startsWith(prefix)) yield { key };
    },
    async write(key, content) {
      if (key.endsWith(`/${count}.html`)) document = content.body;
    },
  };
  const invocation = { ...createServices({ store }, {}), deadline: new Deadline() };
  const job = { template: "t", data: { content: data(count), format: "xml" } };

  const start = process.cpuUsage();
  const { result } = await runJob(job, invocation);
  const { user, system } = process.cpuUsage(start);

  if (result.records.failed !== (last ? 0 : count) || document !== last?.(count - 1)) {
    throw new Error(`The split of ${count} records by ${body} gave another result.`);
  }
  return (user + system) / count;
}
