import { setTimeout as sleep } from "node:timers/promises";

/** The lanes of a spread split leave the rest of the rate to uploads, and to sends that take longer than others. */
const SHARE_OF_LANES = 0.9;
const CLOCK_SLACK_MS = 2;

/** Spaces out the emails of one process, so that SES seldom has to throttle them. */
export class Pace {
  readonly #msPerRecipient: number;
  /** Where in each interval of the wall clock a turn falls, from 0 to 1. Without it, a turn may fall anywhere. */
  readonly #phase: number | undefined;
  #nextTurn = 0;

  constructor(recipientsPerSecond: number, phase?: number) {
    this.#msPerRecipient = 1000 / recipientsPerSecond;
    this.#phase = this.#msPerRecipient > 2 * CLOCK_SLACK_MS ? phase : undefined;
  }

  /**
   * The pace of one lane of a spread split. Instances that only kept to their shares would now and then all send at
   * once, and pass the rate in that second. The lanes take turns by the clock instead, on whichever instance they run.
   */
  forLane(lane: number, lanes: number): Pace {
    const pace = new Pace((1000 / this.#msPerRecipient) * SHARE_OF_LANES, lane / lanes);
    pace.#nextTurn = this.#nextTurn;
    return pace;
  }

  /** Gives `false` at once, and takes no turn, if the wait would be longer than `patienceMs`. */
  async waitForTurn(recipients: number, patienceMs: number): Promise<boolean> {
    const now = performance.now();
    const wait = this.#waitFrom(now);
    if (wait > Math.max(0, patienceMs)) return false;
    this.#nextTurn = now + wait + recipients * this.#msPerRecipient;
    if (wait > 0) await sleep(wait);
    return true;
  }

  /** Waits until the last email's time is used up. */
  async rest(patienceMs: number): Promise<void> {
    // One interval early, since the next instance waits for its own turn by the clock.
    const wait = Math.min(this.#nextTurn - this.#msPerRecipient - performance.now(), patienceMs);
    if (wait > 0) await sleep(wait);
  }

  #waitFrom(now: number): number {
    const free = Math.max(0, this.#nextTurn - now);
    if (this.#phase === undefined) return free;
    // The two clocks round differently, which must not put a turn that is due just past its place.
    const intervals = (Date.now() + free - CLOCK_SLACK_MS) / this.#msPerRecipient - this.#phase;
    return Math.max(0, free - CLOCK_SLACK_MS + (Math.ceil(intervals) - intervals) * this.#msPerRecipient);
  }
}

/** Waits between half and all of a time that doubles with each attempt, so that workers do not retry in step. */
export function backOff(attempt: number, firstMs: number): Promise<void> {
  return sleep((firstMs * 2 ** (attempt - 1) * (1 + Math.random())) / 2);
}
