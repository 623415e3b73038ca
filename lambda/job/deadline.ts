import { LimitExceeded, TransientError } from "../errors.ts";

/** The invocation ran out of time and nothing else went wrong, so the work can go on at once in another. */
export class Unfinished extends TransientError {}

/** What is left of the work is in other messages already, so its own needs nothing more. */
export class HandedOn extends Unfinished {}

const MIN_RESERVE_MS = 1_500;
const MAX_RESERVE_MS = 20_000;

/** The time that an invocation has. The last of it is kept for finishing what was begun and saving the place. */
export class Deadline {
  /** In milliseconds; infinite outside Lambda. */
  readonly timeLeft: () => number;
  readonly #budget: number;
  readonly #reserve: number;

  constructor(timeLeft: () => number = () => Number.POSITIVE_INFINITY) {
    this.timeLeft = timeLeft;
    this.#budget = timeLeft();
    this.#reserve = Math.min(Math.max(this.#budget / 4, MIN_RESERVE_MS), MAX_RESERVE_MS, this.#budget / 2);
  }

  /** How long new work may still be started. */
  spareTime(): number {
    return this.timeLeft() - this.#reserve;
  }

  /**
   * Gives `render` the moment by which it must stop. If it overruns after starting in the second half of the
   * invocation, a fresh invocation may do better, so it is `Unfinished`. Otherwise the `LimitExceeded` stands.
   */
  async limit<T>(render: (stopAt: number | undefined) => Promise<T>): Promise<T> {
    const timeLeft = this.timeLeft();
    if (!Number.isFinite(timeLeft)) return render(undefined);
    const stopAt = Date.now() + timeLeft - this.#reserve / 2;
    try {
      return await render(stopAt);
    } catch (cause) {
      const startedLate = timeLeft < this.#budget / 2;
      if (!(cause instanceof LimitExceeded && startedLate && Date.now() >= stopAt)) throw cause;
      throw new Unfinished("The invocation ran out of time while rendering. Run the job again.", { cause });
    }
  }
}
