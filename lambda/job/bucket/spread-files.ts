import pMap from "p-map";
import * as v from "valibot";
import type { Job } from "../job.ts";
import { digestSchema } from "../job-id.ts";
import type { Store } from "../ports.ts";
import { JsonFile } from "./json-file.ts";
import { PREFIX } from "./layout.ts";
import { type Progress, progressSchema } from "./split-report.ts";

export const FILES_AT_ONCE = 32;

const indexSchema = v.pipe(v.number(), v.integer(), v.minValue(0));

const planSchema = v.object({
  version: v.literal(1),
  /** Names the working files. The same job has a new one each time that it starts afresh. */
  run: digestSchema,
  id: v.string(),
  /** Inline data is left out. */
  job: v.custom<Job>((job) => v.is(v.object({ template: v.string(), data: v.object({}) }), job)),
  now: v.union([v.number(), v.string()]),
  stem: v.string(),
  upload: v.optional(
    v.object({ source: v.string(), sequencer: v.optional(v.string()), uploaded: v.optional(v.string()) }),
  ),
  total: v.number(),
  parts: v.number(),
  lanes: v.number(),
  /** A hash of the manifest's fields that choose and identify the records. */
  selection: v.string(),
  /** A hash of which records are in which parts. */
  division: v.string(),
  /** The parts cannot go on, and the job is to start again from its event. */
  abandoned: v.optional(v.boolean()),
});

/** What every part of a spread split needs to know. The split is under way for as long as this is stored. */
export type Plan = v.InferOutput<typeof planSchema>;

const startSchema = v.object({ event: v.unknown(), earlier: progressSchema });

const turnSchema = v.object({ number: indexSchema, token: v.string() });
const laneSchema = v.object({ ...turnSchema.entries, part: indexSchema, claimed: v.string() });

export const partMessageSchema = v.object({
  split: digestSchema,
  run: digestSchema,
  part: indexSchema,
  /** Which message of its lane this is. One without it only retries records that met a fault, and leads to no other part. */
  turn: v.optional(turnSchema),
});

/** Asks for one invocation's work on a part. */
export type PartMessage = v.InferOutput<typeof partMessageSchema>;

export function planFile(store: Store, split: string): JsonFile<Plan> {
  return new JsonFile(store, `${PREFIX.plans}${split}.json`, planSchema);
}

/** The working files of one run of a spread split. */
export class SpreadFiles {
  readonly split: string;
  readonly run: string;
  readonly store: Store;
  readonly #folder: string;

  constructor(store: Store, split: string, run: string) {
    this.store = store;
    this.split = split;
    this.run = run;
    this.#folder = `${PREFIX.parts}${split}/${run}/`;
  }

  /** Undefined once this run is over. */
  async plan(): Promise<Plan | undefined> {
    const { value } = await planFile(this.store, this.split).read();
    return value?.run === this.run ? value : undefined;
  }

  /** The event that began the run, and the records done before it. It is written last, so it shows that all parts are there. */
  get start(): JsonFile<v.InferOutput<typeof startSchema>> {
    return new JsonFile(this.store, `${this.#folder}start.json`, startSchema);
  }

  dataKey(name: string | number): string {
    return `${this.#folder}data/${name}`;
  }

  /** The latest turn that has begun. */
  lane(lane: number): JsonFile<v.InferOutput<typeof laneSchema>> {
    return new JsonFile(this.store, `${this.#folder}lanes/${lane}.json`, laneSchema);
  }

  result(part: number): JsonFile<Progress> {
    return new JsonFile<Progress>(this.store, `${this.#folder}results/${part}.json`, progressSchema);
  }

  /** Lets one listing tell whether all parts are done. */
  markDone(part: number): Promise<void> {
    return this.store.write(`${this.#folder}done/${part}`, { body: "done", contentType: "text/plain" });
  }

  async countDone(): Promise<number> {
    return (await this.#keys(`${this.#folder}done/`)).length;
  }

  /** What was done before the run, and then in each part that has begun. */
  async progress({ parts }: Plan): Promise<Progress[]> {
    const read = async (_: unknown, part: number) => (await this.result(part).read()).value;
    const [start, results] = await Promise.all([
      this.start.read(),
      pMap(Array.from({ length: parts }), read, { concurrency: FILES_AT_ONCE }),
    ]);
    return [start.value?.earlier, ...results].filter((progress) => progress !== undefined);
  }

  async abandon(): Promise<void> {
    await planFile(this.store, this.split).update(({ value }) =>
      value?.run === this.run ? { ...value, abandoned: true } : "keep",
    );
  }

  /**
   * The plan is deleted first. A worker whose file comes too late for the listing then finds no plan, and cleans up too.
   * One that crashes instead starts another run, so the files of every run that is over are removed.
   */
  async remove(): Promise<void> {
    const plan = planFile(this.store, this.split);
    await plan.update(({ value }) => (value?.run === this.run ? "delete" : "keep"));
    const keys = await this.#keys(`${PREFIX.parts}${this.split}/`);
    // A plan is stored before its files. Read after the listing, it thus names the only listed run that may be under way.
    const { value: current } = await plan.read();
    const spent = keys.filter((key) => !current || !key.includes(`/${current.run}/`));
    await pMap(spent, (key) => this.store.delete(key), { concurrency: FILES_AT_ONCE });
  }

  async #keys(prefix: string): Promise<string[]> {
    const keys: string[] = [];
    for await (const { key } of this.store.list(prefix)) keys.push(key);
    return keys;
  }
}
