import { syncBuiltinESMExports } from "node:module";
import timers from "node:timers/promises";

/** Lets streams and promises run on before time moves. */
const TURNS_TO_SETTLE = 4;

/** Runs `work` with a clock that jumps to the end of the next sleep whenever nothing else is to be done. */
export async function withSimulatedClock(work) {
  const real = { sleep: timers.setTimeout, date: Date.now };
  const epoch = Date.now();
  const sleepers = new Map();
  const clock = {
    now: 0,
    sleep(ms) {
      const end = clock.now + Math.max(1, Math.round(ms));
      if (!sleepers.has(end)) sleepers.set(end, Promise.withResolvers());
      return sleepers.get(end).promise;
    },
  };
  timers.setTimeout = clock.sleep;
  Date.now = () => epoch + clock.now;
  performance.now = () => clock.now;
  syncBuiltinESMExports();
  try {
    let isOver = false;
    const result = work(clock).finally(() => {
      isOver = true;
    });
    result.catch(() => {});
    while (!isOver) {
      for (let turn = 0; turn < TURNS_TO_SETTLE; turn++) await timers.setImmediate();
      if (sleepers.size === 0) continue;
      do clock.now++;
      while (!sleepers.has(clock.now));
      sleepers.get(clock.now).resolve();
      sleepers.delete(clock.now);
    }
    return await result;
  } finally {
    timers.setTimeout = real.sleep;
    Date.now = real.date;
    Reflect.deleteProperty(performance, "now");
    syncBuiltinESMExports();
  }
}
