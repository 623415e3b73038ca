import { AsyncLocalStorage } from "node:async_hooks";
import { Readable } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import { TransientError } from "../../lambda/errors.ts";
import { describeCall } from "../support/local-aws-calls.ts";
import { CONFLICT, SLOW_DOWN, sesError } from "./simulated-aws.ts";

const reset = () => Object.assign(new Error("socket hang up"), { code: "ECONNRESET" });
const refused = () => Object.assign(new Error("connect ECONNREFUSED 127.0.0.1:9"), { code: "ECONNREFUSED" });
const never = () => new Promise(() => {});

/** What each fault does with a call. `deliver` hands the call to the service and gives its reply. */
const EFFECTS = {
  "crash before": (_deliver, worker) => worker.crash(),
  "crash after": (deliver, worker) => deliver() && worker.crash(),
  "lost reply": (deliver) => deliver() && Promise.reject(reset()),
  "late arrival": (deliver, worker) => worker.later(deliver) && Promise.reject(reset()),
  "connection refused": () => Promise.reject(refused()),
  "S3 503": () => SLOW_DOWN,
  "S3 409": () => CONFLICT,
  "SES throttling": () => sesError(400, "Throttling", "Maximum sending rate exceeded."),
  "SES daily quota": () => sesError(400, "Throttling", "Daily message quota exceeded."),
  "SES 500, not sent": () => sesError(500, "InternalFailure", "Failed."),
  "SES 500, sent": (deliver) => deliver() && sesError(500, "InternalFailure", "Failed."),
};

export function faultsFor(call) {
  const conditional = call.headers?.["if-match"] || call.headers?.["if-none-match"];
  const applies = (name) => {
    if (name.startsWith("SES")) return call.mail;
    if (call.service === "sqs") return !name.startsWith("S3");
    return name.startsWith("S3") ? !call.mail && (name !== "S3 409" || conditional) : true;
  };
  return Object.keys(EFFECTS).filter(applies);
}

/** Stands where the SDK's HTTP handler does, so that its signing, retries and parsing all run. */
export class Network {
  injected = {};
  calls = 0;
  #aws;
  #workers = new AsyncLocalStorage();
  #stragglers = [];

  constructor(aws) {
    this.#aws = aws;
  }

  /**
   * Runs `work` as one process, whose calls meet the fault that `chooseFault` names, if any. Gives "crashed" if it
   * dies: from then on none of its calls returns.
   */
  asWorker({ chooseFault, latency = () => 0 }, work) {
    const death = Promise.withResolvers();
    const worker = {
      chooseFault,
      latency,
      dead: false,
      crash() {
        worker.dead = true;
        death.resolve("crashed");
        return never();
      },
      later: (deliver) => this.#stragglers.push(turns(20 + 20 * latency()).then(deliver)),
    };
    return Promise.race([death.promise, this.#workers.run(worker, work)]);
  }

  async drained() {
    await Promise.all(this.#stragglers.splice(0));
  }

  async handle({ method, path, query, headers, body }) {
    const named = Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]));
    const request = { method, url: `${path}?${new URLSearchParams(query)}`, headers: named };
    const reply = await this.#carry(describeCall(request, Buffer.from(body ?? "")));
    const stream = Readable.from([Buffer.from(reply.body)]);
    return { response: { statusCode: reply.status, headers: reply.headers, body: stream } };
  }

  /** Carries a message to the queue, which `accept` stands for, through the same faults as any call. */
  async send(body, accept) {
    await this.#carry({ service: "sqs", body }, () => accept() ?? true).catch((cause) => {
      throw new TransientError("Could not queue a message.", { cause });
    });
  }

  async #carry(call, deliver = () => this.#aws.answer(call)) {
    const worker = this.#workers.getStore();
    if (!worker) return deliver();
    await turns(worker.latency());
    if (worker.dead) return never();
    this.calls++;
    const fault = worker.chooseFault(call);
    if (fault) this.injected[fault] = (this.injected[fault] ?? 0) + 1;
    const reply = await (fault ? EFFECTS[fault](deliver, worker) : deliver());
    await turns(worker.latency());
    return worker.dead ? never() : reply;
  }
}

async function turns(count) {
  for (let turn = 0; turn < count; turn++) await nextTurn();
}
