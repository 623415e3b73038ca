import pMap from "p-map";
import { createS3Client, S3Store } from "../../lambda/aws/s3-store.ts";
import { createSesClient, SesMailer } from "../../lambda/aws/ses-mailer.ts";
import { dispatch } from "../../lambda/events/dispatch.ts";
import { Deadline } from "../../lambda/job/deadline.ts";
import { createServices } from "../../lambda/job/services.ts";
import { audit } from "./audit.ts";
import { faultsFor, Network } from "./network.ts";
import { SimulatedAws } from "./simulated-aws.ts";
import { BUCKET, mixedUploads, seededRandom, TEMPLATES } from "./workload.ts";

const MAX_RECEIVES = 5;
const MAX_REDRIVES = 1_000;
const WORKERS = 48;
const VISIBILITY_MS = 30 * 60_000;
const INVOCATION_MS = 60_000;
const FAULT_RATE = { s3: 0.04, ses: 0.15, sqs: 0.1 };
/** So that a dozen records make six parts, in three lanes. */
const SPREADING = { SPREAD_FROM: "10", QUEUE_CONCURRENCY: "3" };

// No request leaves the process, but the clients still want somewhere to aim and something to sign with.
Object.assign(process.env, {
  AWS_ENDPOINT_URL: "http://127.0.0.1:9",
  AWS_REGION: "us-east-1",
  AWS_ACCESS_KEY_ID: "local",
  AWS_SECRET_ACCESS_KEY: "local",
  AWS_EC2_METADATA_DISABLED: "true",
});

const templateFiles = {
  root: "templates",
  read: async (path) => TEMPLATES[path] && Buffer.from(TEMPLATES[path]),
  list: async (prefix) => Object.keys(TEMPLATES).filter((path) => path.startsWith(prefix)),
};

/** The real pipeline and SDK clients behind a queue that redelivers, as SQS does, what was not acknowledged. */
export class Simulation {
  aws = new SimulatedAws();
  network = new Network(this.aws);
  deadLetters = [];
  bugs = [];
  counts = { invocations: 0, deliveries: 0, continuations: 0, redriven: 0 };
  /** How many rounds late each copy of a message arrives that the function queued. */
  arrivals = () => [0];
  #waiting = [];
  #sent = 0;
  #services;

  constructor(settings = SPREADING) {
    const [s3, ses] = [createS3Client(), createSesClient()];
    for (const client of [s3, ses]) client.config.requestHandler = this.network;
    this.store = new S3Store(s3, BUCKET);
    const adapters = { store: this.store, mailer: new SesMailer(ses, undefined), templateFiles };
    this.#services = createServices(adapters, { MAIL_FROM: "merge@example.com", CONCURRENCY: "2", ...settings });
  }

  enqueue(event, roundsLate = 0) {
    this.#waiting.push({ messageId: `m${++this.#sent}`, body: JSON.stringify(event), receives: 0, roundsLate });
  }

  /** Delivers until the queue is empty, and audits. A round is one visibility timeout, which the clock skips. */
  async run(uploads, { batch, conditions }) {
    const realNow = Date.now;
    let skipped = 0;
    Date.now = () => realNow() + skipped;
    try {
      while (this.#waiting.length > 0) {
        const all = this.#waiting.splice(0);
        const due = all.filter((message) => message.roundsLate-- <= 0);
        this.#waiting.push(...all.filter((message) => message.roundsLate >= 0));
        await pMap(batch(due), (messages) => this.#invoke(messages, conditions()), { concurrency: WORKERS });
        await this.network.drained();
        skipped += VISIBILITY_MS;
        if (this.#waiting.length === 0) this.#redriveParts();
      }
      return await audit(uploads, this);
    } finally {
      Date.now = realNow;
    }
  }

  /** As an operator would, so that every spread split can be held to finishing. */
  #redriveParts() {
    for (const message of this.deadLetters.splice(0)) {
      const event = JSON.parse(message.body);
      if (event.splitPart && ++this.counts.redriven < MAX_REDRIVES) this.enqueue(event);
      else this.deadLetters.push(message);
    }
  }

  async #invoke(messages, { chooseFault, latency, msPerCall = 0 }) {
    this.counts.invocations++;
    this.counts.deliveries += messages.length;
    let timeLeft = INVOCATION_MS;
    const onCall = (call) => {
      timeLeft -= msPerCall;
      return timeLeft <= 0 ? "crash before" : chooseFault(call);
    };
    const invocation = {
      ...this.#services,
      deadline: new Deadline(() => timeLeft),
      onFailure() {},
      onMailEvent() {},
      onFault: (error) => error.name === "TransientError" || this.bugs.push(error),
    };
    const send = (_beside, body) =>
      this.network.send(body, () => {
        this.counts.continuations++;
        for (const roundsLate of this.arrivals()) this.enqueue(JSON.parse(body), roundsLate);
      });
    const response = await this.network.asWorker({ chooseFault: onCall, latency }, () =>
      dispatch({ Records: messages }, invocation, { send, postpone: async () => {} }),
    );
    const failed = (message) =>
      response === "crashed" || response.batchItemFailures.some((item) => item.itemIdentifier === message.messageId);
    for (const message of messages.filter(failed)) {
      (++message.receives < MAX_RECEIVES ? this.#waiting : this.deadLetters).push(message);
    }
  }
}

/** `size` jobs under every kind of trouble at once. */
export async function simulateStorm(size, seed) {
  const random = seededRandom(seed);
  const simulation = new Simulation();
  const uploads = mixedUploads(simulation.aws, size, random);
  for (const { events } of uploads) {
    simulation.enqueue(events[0], random.chance(0.2) ? 1 : 0);
    while (random.chance(0.35)) simulation.enqueue(random.pick(events), random.pick([0, 0, 1, 2]));
  }

  // SES's events are best effort, so half never come.
  const eventLuck = random.fork();
  simulation.aws.onAccepted = ({ messageId, tags }) => {
    const mail = { messageId, tags: Object.fromEntries(Object.entries(tags).map(([name, value]) => [name, [value]])) };
    if (eventLuck.chance(0.5)) simulation.enqueue({ eventType: "Delivery", mail }, eventLuck.below(3));
  };

  const queueLuck = random.fork();
  simulation.arrivals = () => [queueLuck.chance(0.2) ? 2 : 0, ...(queueLuck.chance(0.2) ? [queueLuck.below(4)] : [])];

  const batch = (messages) => {
    // Shuffling only within a window keeps duplicates close enough to race each other.
    const batches = [];
    for (let start = 0; start < messages.length; start += WORKERS) {
      const near = random.shuffle(messages.slice(start, start + WORKERS));
      while (near.length > 0) batches.push(near.splice(0, 1 + random.below(3)));
    }
    return batches;
  };
  const conditions = () => {
    const luck = random.fork();
    return {
      chooseFault: (call) => (luck.chance(FAULT_RATE[call.service]) ? luck.pick(faultsFor(call)) : undefined),
      latency: () => luck.below(4),
      msPerCall: luck.chance(0.1) ? INVOCATION_MS / (12 + luck.below(24)) : 0,
    };
  };
  const result = await simulation.run(uploads, { batch, conditions });
  return { ...result, ...simulation.counts, calls: simulation.network.calls, injected: simulation.network.injected };
}
