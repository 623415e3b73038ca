import { expect, test } from "vitest";
import { simulateMailMerge, warmUp } from "../bench/spread.ts";

// The clock is simulated, so these do not depend on the machine. The benchmark runs the full size.

test("the lanes keep under the rate in every second, with two emails a record, and let uploads through", async () => {
  const copy = { to: "copy-[[Email]]", subject: "Copy" };
  const manifest = { emails: { own: { to: "[[Email]]", subject: "Yours" }, copy } };
  await warmUp();

  const { emails, peak, longestWait } = await simulateMailMerge(14, 1_000, manifest);

  expect(emails).toBe(2_000);
  expect(peak).toBeGreaterThan(11);
  expect(peak).toBeLessThanOrEqual(14);
  expect(longestWait).toBeLessThan(30_000);
});
