import { setTimeout as sleep } from "node:timers/promises";

/** Spaces out the emails of one process, so that SES seldom has to throttle them. */
export class Pace {
  readonly #msPerRecipient: number;
  #nextTurn = 0;

  constructor(recipientsPerSecond: number) {
    this.#msPerRecipient = 1000 / recipientsPerSecond;
  }

  /** Gives `false` at once, and takes no turn, if the wait would be longer than `patienceMs`. */
  async waitForTurn(recipients: number, patienceMs: number): Promise<boolean> {
    const now = performance.now();
    const wait = Math.max(0, this.#nextTurn - now);
    if (wait > Math.max(0, patienceMs)) return false;
    this.#nextTurn = now + wait + recipients * this.#msPerRecipient;
    if (wait > 0) await sleep(wait);
    return true;
  }
}

/** Waits between half and all of a time that doubles with each attempt, so that workers do not retry in step. */
export function backOff(attempt: number, firstMs: number): Promise<void> {
  return sleep((firstMs * 2 ** (attempt - 1) * (1 + Math.random())) / 2);
}
