import { describe, expect, test } from "vitest";
import { Simulation, simulateStorm } from "./simulation.ts";
import { KINDS } from "./workload.ts";

test("200 jobs under every fault at once: none is sent twice, and none is lost", async () => {
  const { violations, endings, injected } = await simulateStorm(200, 7);

  expect(violations).toEqual([]);
  expect(endings.sent).toBeGreaterThan(120);
  expect(Object.keys(injected)).toEqual(
    expect.arrayContaining(["crash before", "crash after", "lost reply", "S3 503", "S3 409", "SES throttling"]),
  );
});

/** One kind of upload, whose call number `position` meets `fault`. Undefined if there are not so many calls. */
async function withFaultAt(kind, position, fault) {
  const simulation = new Simulation();
  const uploads = KINDS[kind](simulation.aws, 1);
  for (const [round, { events }] of uploads.entries()) simulation.enqueue(events[0], round);
  let calls = 0;
  const conditions = () => ({ chooseFault: () => (++calls === position ? fault : undefined) });
  const result = await simulation.run(uploads, { batch: (messages) => messages.map((one) => [one]), conditions });
  return calls >= position ? result : undefined;
}

describe.each(["crash before", "crash after"])("a %s each store and mail call in turn", (fault) => {
  test.each(["dropped", "direct", "corrected", "refused", "split", "named", "keyed", "keyed split"])(
    "is survived by a %s job",
    async (kind) => {
      let position = 1;
      for (
        let result = await withFaultAt(kind, 1, fault);
        result;
        result = await withFaultAt(kind, ++position, fault)
      ) {
        expect(result.violations, `call ${position}`).toEqual([]);
        expect(result.endings, `call ${position}`).not.toHaveProperty("in the dead-letter queue");
      }
      expect(position).toBeGreaterThan(5);
    },
  );
});
