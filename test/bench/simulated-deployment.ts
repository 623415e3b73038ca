import { randomUUID } from "node:crypto";
import { concurrencyOf, mailSettings } from "../../infra/environment.ts";
import { dispatch } from "../../lambda/events/dispatch.ts";
import { Deadline, Unfinished } from "../../lambda/job/deadline.ts";
import { createServices } from "../../lambda/job/services.ts";
import { seededRandom } from "../faults/workload.ts";
import { memoryStore } from "../support/memory-store.ts";

/** In milliseconds, from and to. */
const LATENCY = {
  s3: [15, 60],
  toSes: [5, 25],
  fromSes: [60, 200],
  sqs: [10, 30],
  invoke: [20, 80],
  coldStart: [400, 900],
};
const TIMEOUT_MS = 120_000;
const BATCH_SIZE = 10;
/** Lambda starts a queue with five invocations at once, and adds 300 a minute. */
const FIRST_INSTANCES = 5;
const MS_PER_MORE_INSTANCE = 200;
/** An instance is replaced after so many invocations, and its successor has kept nothing. */
const INSTANCE_LIFE = 200;

function cpuMs() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** The real pipeline with the construct's settings, behind a queue that always hands over as full a batch as it can. */
export class SimulatedDeployment {
  objects = new Map();
  /** When SES heard of each recipient. */
  sent = [];
  /** Of the upload and the parts' data. */
  bytesRead = 0;
  mostAtOnce = 0;
  /** The clock ignores processor time. That matters before the first part and after the last, when all else waits. */
  serialCpuMs = 0;
  #cpuAtLastPart;
  #clock;
  #props;
  #random = seededRandom(15);
  #queue = [];
  #idle = [];
  #running = 0;
  #failure;

  constructor(clock, props) {
    this.#clock = clock;
    this.#props = props;
  }

  put(key, body) {
    memoryStore(this.objects).put(key, { body });
  }

  upload(key, body) {
    this.put(key, body);
    const object = { key, size: Buffer.byteLength(body), sequencer: "1" };
    this.#queue.push(JSON.stringify({ Records: [{ s3: { bucket: { name: "documents" }, object } }] }));
  }

  /** Until the queue is empty. `meanwhile` is called at each poll. */
  async run(meanwhile = () => {}) {
    const start = this.#clock.now;
    this.serialCpuMs -= cpuMs();
    while (this.#queue.length > 0 || this.#running > 0) {
      const scaled = FIRST_INSTANCES + Math.floor((this.#clock.now - start) / MS_PER_MORE_INSTANCE);
      const allowed = Math.min(concurrencyOf(this.#props), scaled);
      while (this.#queue.length > 0 && this.#running < allowed) this.#invoke(this.#queue.splice(0, BATCH_SIZE));
      await this.#clock.sleep(50);
      if (this.#failure) throw this.#failure;
      meanwhile();
    }
    this.serialCpuMs += cpuMs() - this.#cpuAtLastPart;
  }

  async #invoke(bodies) {
    this.mostAtOnce = Math.max(this.mostAtOnce, ++this.#running);
    const [warm] = this.#idle.splice(this.#random.below(this.#idle.length), 1);
    const instance = warm ?? this.#newInstance();
    await this.#wait(warm ? "invoke" : "coldStart");
    const end = this.#clock.now + TIMEOUT_MS;
    const fail = (error) => {
      this.#failure ??= error;
    };
    const invocation = {
      ...instance.services,
      deadline: new Deadline(() => end - this.#clock.now),
      onFailure: (failure) => fail(new Error(failure.message)),
      onFault: (error) => error instanceof Unfinished || fail(error),
    };
    const send = async (_beside, body) => {
      await this.#wait("sqs");
      this.#queue.push(body);
    };
    const Records = bodies.map((body) => ({ messageId: "m", body }));
    const { batchItemFailures } = await dispatch({ Records }, invocation, { send, postpone: async () => {} });
    if (batchItemFailures.length > 0 || this.#clock.now > end) fail(new Error("A message went back to the queue."));
    if (++instance.invocations < INSTANCE_LIFE) this.#idle.push(instance);
    this.#running--;
  }

  #newInstance() {
    const onRead = (key, bytes) => {
      if (/^inbox\/|\/data\//.test(key)) this.bytesRead += bytes;
    };
    const before = (key, content) => {
      if (content?.body && /\/(lanes|done)\//.test(key)) {
        if (this.#cpuAtLastPart === undefined) this.serialCpuMs += cpuMs();
        this.#cpuAtLastPart = cpuMs();
      }
      return this.#wait("s3");
    };
    const store = memoryStore(this.objects, { before, onRead });
    const send = async ({ envelope }) => {
      await this.#wait("toSes");
      for (const to of envelope.recipients) this.sent.push({ to, at: this.#clock.now });
      await this.#wait("fromSes");
      return randomUUID();
    };
    const settings = { ...mailSettings(this.#props), QUEUE_CONCURRENCY: String(concurrencyOf(this.#props)) };
    return { services: createServices({ store, mailer: { send } }, settings), invocations: 0 };
  }

  #wait(kind) {
    const [least, most] = LATENCY[kind];
    return this.#clock.sleep(least + this.#random.below(most - least));
  }
}
