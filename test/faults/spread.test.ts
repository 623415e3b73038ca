import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { faultsFor } from "./network.ts";
import { Simulation } from "./simulation.ts";
import { KINDS, letters, seededRandom } from "./workload.ts";

const oneByOne = (messages) => messages.map((message) => [message]);
const progressFiles = ({ aws }) => [...aws.objects.keys()].filter((key) => key.startsWith("receipts/progress/"));

test.each([1, 2, 3])("parts that come twice, late, out of order and crash still finish: seed %i", async (seed) => {
  const random = seededRandom(seed);
  const simulation = new Simulation();
  const uploads = [...KINDS.spread(simulation.aws, 1), ...KINDS["spread and replaced"](simulation.aws, 2)];
  for (const event of uploads.flatMap(({ events }) => events)) simulation.enqueue(event, random.below(4));
  simulation.arrivals = () => Array.from({ length: random.pick([1, 1, 2]) }, () => random.pick([0, 0, 1, 5]));
  const conditions = () => ({
    chooseFault: (call) => (random.chance(0.05) ? random.pick(faultsFor(call)) : undefined),
    latency: () => random.below(4),
    msPerCall: random.chance(0.3) ? 3_000 : 0,
  });

  const { violations } = await simulation.run(uploads, { batch: (all) => oneByOne(random.shuffle(all)), conditions });

  expect(violations).toEqual([]);
  expect(simulation.counts.continuations).toBeGreaterThan(18);
  expect(simulation.network.injected).toHaveProperty("crash after");
});

test.each(["crash before", "crash after"])("a spread split survives a %s each call that steers it", async (fault) => {
  // A record's own calls are the same as in any job, and a read changes nothing.
  const steers = ({ service, method, key }) =>
    service === "sqs" || (method !== "GET" && /progress|report|errors/.test(key ?? ""));
  let position = 0;
  for (let calls = 0; calls >= position; ) {
    position++;
    calls = 0;
    const simulation = new Simulation({ SPREAD_FROM: "4", QUEUE_CONCURRENCY: "2" });
    const uploads = KINDS.split(simulation.aws, 1);
    simulation.enqueue(uploads[0].events[0]);
    const chooseFault = (call) => (steers(call) && ++calls === position ? fault : undefined);

    const { violations } = await simulation.run(uploads, { batch: oneByOne, conditions: () => ({ chooseFault }) });

    expect([violations, simulation.deadLetters, progressFiles(simulation)], `call ${position}`).toEqual([[], [], []]);
  }
  expect(position).toBeGreaterThan(30);
});

test.each([
  ["before it writes parts", "HEAD", undefined],
  ["as it writes parts, and crashes", "PUT", "crash after"],
])("an event whose run is cleared away %s leaves nothing behind", async (_, when, fault) => {
  const simulation = new Simulation({ SPREAD_FROM: "4", QUEUE_CONCURRENCY: "2" });
  const uploads = KINDS.split(simulation.aws, 1);
  simulation.enqueue(uploads[0].events[0]);
  let isCleared = false;
  const chooseFault = ({ method, key }) => {
    if (isCleared || method !== when || !key?.endsWith("/start.json")) return undefined;
    isCleared = true;
    for (const file of progressFiles(simulation)) simulation.aws.objects.delete(file);
    return fault;
  };

  const { violations } = await simulation.run(uploads, { batch: oneByOne, conditions: () => ({ chooseFault }) });

  expect([isCleared, violations, progressFiles(simulation)]).toEqual([true, [], []]);
});

test("a split of 1,000 that version 0.1 left half done is spread, and goes on from its place", async () => {
  // What that version left in its bucket after four records of this file, of which the third is bad.
  const stored = JSON.parse(readFileSync(new URL("half-done-by-0.1.json", import.meta.url), "utf8"));
  const simulation = new Simulation({ QUEUE_CONCURRENCY: "4", CONCURRENCY: "8" });
  const { aws } = simulation;
  const upload = letters(aws, 1, 1000);
  for (const [key, { json, text, metadata }] of Object.entries(stored)) {
    const headers = Object.entries(metadata).map(([name, value]) => [`x-amz-meta-${name}`, value]);
    aws.put(key, text ?? JSON.stringify(json), Object.fromEntries(headers));
    if (json?.status === "sent")
      aws.accepted.push({ to: `1-${json.record}@example.com`, tags: { "xml-merge-id": json.id } });
  }
  simulation.enqueue(upload.events[0]);

  const { violations, endings } = await simulation.run([upload], {
    batch: oneByOne,
    conditions: () => ({ chooseFault() {} }),
  });

  expect([violations, progressFiles(simulation)]).toEqual([[], []]);
  expect(endings).toEqual({ sent: 999, "bad, with an error report": 1 });
  expect(simulation.counts.continuations).toBe(8);
  const { records } = JSON.parse(aws.objects.get(upload.report).body);
  expect(records.slice(0, 4)).toEqual(stored[upload.report].json.records);
});
