import { once } from "node:events";
import { extname } from "node:path";
import { MessageChannel, Worker } from "node:worker_threads";
import type { FileWanted, TransformOutcome, WorkerRequest, WorkerSetup } from "./protocol.ts";

export interface Supervision {
  /** Gives the worker a file. If it throws, the request ends with that error. */
  read(url: string): Promise<Uint8Array | undefined>;
  /** Called when the request's turn comes. Says how long it may take, and what to throw after that. */
  allowance(): { readonly ms: number; exceeded(): Error };
}

/** The build puts the worker beside whichever chunk holds this code, with the same extension. */
const WORKER_FILE = new URL(`./xslt-worker${extname(new URL(import.meta.url).pathname)}`, import.meta.url);
const STACK_MB = 64;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** libxslt runs in a thread because ending the thread is the only way to stop it. */
class Thread {
  readonly #channel = new MessageChannel();
  readonly #answered = new Int32Array(new SharedArrayBuffer(4));
  readonly #worker = new Worker(WORKER_FILE, {
    workerData: { files: this.#channel.port2, answered: this.#answered } satisfies WorkerSetup,
    transferList: [this.#channel.port2],
    resourceLimits: { stackSizeMb: STACK_MB },
    env: {},
    // Some of the host's flags, such as --input-type, would stop a worker from starting.
    execArgv: [],
  });
  /** The worker's first message. Its start does not count against a request's time. */
  readonly #ready = once(this.#worker, "message");

  /** After a rejection the thread is in an unknown state, and must be ended. */
  async run(request: WorkerRequest, { read, allowance }: Supervision): Promise<TransformOutcome> {
    await this.#ready;
    const worker = this.#worker;
    let timer: NodeJS.Timeout | undefined;
    try {
      return await new Promise((resolve, reject) => {
        const { ms, exceeded } = allowance();
        timer = setTimeout(() => reject(exceeded()), Math.min(ms, LONGEST_TIMER_MS));
        worker.removeAllListeners("error").on("error", reject);
        worker.on("message", (message: FileWanted | TransformOutcome) => {
          if (message.kind === "outcome") resolve(message);
          else read(message.url).then((bytes) => this.#answer(bytes), reject);
        });
        worker.postMessage(request, request.input ? [request.input.xml.buffer] : []);
      });
    } finally {
      clearTimeout(timer);
      // During a request it is the timer that keeps the process alive. An idle worker must not.
      worker.removeAllListeners("message").unref();
    }
  }

  async end(): Promise<void> {
    this.#channel.port1.close();
    await this.#worker.terminate();
  }

  #answer(bytes: Uint8Array | undefined): void {
    this.#channel.port1.postMessage(bytes);
    Atomics.store(this.#answered, 0, 1);
    Atomics.notify(this.#answered, 0);
  }
}

let thread: Thread | undefined;
let queue: Promise<unknown> = Promise.resolve();

/** Runs requests one after another in one shared thread, which is replaced after a request that harms it. */
export function runInThread(request: () => WorkerRequest, supervision: Supervision): Promise<TransformOutcome> {
  const turn = queue.then(async () => {
    const ready = request();
    thread ??= new Thread();
    let outcome: TransformOutcome | undefined;
    try {
      outcome = await thread.run(ready, supervision);
      return outcome;
    } finally {
      if (!outcome || outcome.isSpent) {
        await thread.end();
        thread = undefined;
      }
    }
  });
  queue = turn.then(ignore, ignore);
  return turn;
}

function ignore(): void {}
