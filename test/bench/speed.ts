import { ENGINES } from "./engines.ts";
import { figure, median, printTable } from "./figures.ts";
import { REPORTS } from "./reports.ts";

/** Small documents are timed in batches, so that each sample is long enough to include its share of garbage collection. */
const SIZES = [
  // V8 is still optimising for the first ten rounds or so, which must stay well short of the median.
  { rows: 10, batch: 500, rounds: 61 },
  { rows: 1000, batch: 10, rounds: 15 },
  { rows: 10_000, batch: 2, rounds: 11 },
  { rows: 100_000, batch: 1, rounds: 7 },
];
/** An engine that takes seconds a document gets fewer rounds. */
const SLOW_MS = 3000;
const WARM_UP_ROUNDS = 1;
const MAX_PROCESS_BATCH = 10;

export async function measureSpeed(scratch) {
  for (const [title, report] of Object.entries(REPORTS)) {
    const engines = [];
    for (const [name, engine] of Object.entries(ENGINES)) {
      if (!engine.absent) engines.push({ name, ...engine, render: await engine.prepare(report, scratch), medians: [] });
    }
    for (const size of SIZES)
      await race(
        engines.filter(({ maxRows = size.rows }) => size.rows <= maxRows),
        report,
        size,
      );

    const [own, ...peers] = engines;
    const lead = SIZES.map(
      (_, index) => Math.min(...peers.flatMap(({ medians }) => medians[index] ?? [])) / own.medians[index],
    );
    printTable(`The ${title}: median milliseconds a document`, [
      ["Rows", ...SIZES.map(({ rows }) => rows.toLocaleString("en-US"))],
      ...engines.map(({ name, medians }) => [
        name,
        ...SIZES.map((_, index) => (medians[index] ? figure(medians[index]) : "too slow")),
      ]),
      ["Fastest peer ÷ xml-merge", ...lead.map((ratio) => `**${ratio.toFixed(1)}**`)],
    ]);
    console.log(
      `\nFrom 10,000 to 100,000 rows, xml-merge takes ${(own.medians[3] / own.medians[2]).toFixed(1)} times as long.`,
    );
  }
}

async function race(engines, report, { rows, batch, rounds }) {
  const bytes = Buffer.from(report.data(rows));
  const expected = String(await engines[0].render(bytes));
  for (const { name, render } of engines) {
    if (String(await render(bytes)).trim() !== expected)
      throw new Error(`${name} gives another result at ${rows} rows.`);
  }
  const samples = engines.map(() => []);
  for (let round = -WARM_UP_ROUNDS; round < rounds; round++) {
    for (const [index, { render, isProcess, maxRows }] of engines.entries()) {
      if (samples[index].length >= 3 && samples[index][0] > SLOW_MS) continue;
      const count = maxRows === rows ? 1 : Math.min(batch, isProcess ? MAX_PROCESS_BATCH : batch);
      const start = performance.now();
      for (let done = 0; done < count; done++) await render(bytes);
      if (round >= 0) samples[index].push((performance.now() - start) / count);
    }
  }
  for (const [index, engine] of engines.entries()) engine.medians.push(median(samples[index]));
}
