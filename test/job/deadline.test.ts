import { expect, test } from "vitest";
import { DataError, LimitExceeded } from "../../lambda/errors.ts";
import { Deadline } from "../../lambda/job/deadline.ts";

test("without a time limit, rendering is given no moment to stop", async () => {
  expect(await new Deadline().limit(async (stopAt) => ({ stopAt }))).toEqual({ stopAt: undefined });
});

test.each([
  ["ran out of time after a late start", [60_000, 1_000], LimitExceeded, "TransientError"],
  ["ran out of time with the whole invocation to itself", [0, 0], LimitExceeded, "LimitExceeded"],
  ["met another limit after a late start", [60_000, 20_000], LimitExceeded, "LimitExceeded"],
  ["met bad data as time ran out", [60_000, 1_000], DataError, "DataError"],
])("a document that %s", async (_title, [atFirst, atStart], Thrown, name) => {
  let timeLeft = atFirst;
  const deadline = new Deadline(() => timeLeft);
  timeLeft = atStart;

  await expect(deadline.limit(() => Promise.reject(new Thrown("Stopped.")))).rejects.toMatchObject({ name });
});
