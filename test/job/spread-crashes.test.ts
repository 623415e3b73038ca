import { expect, test } from "vitest";
import { DELIVERIES } from "../../lambda/events/back-off.ts";
import { dispatch } from "../../lambda/events/dispatch.ts";
import { Deadline } from "../../lambda/job/deadline.ts";
import { createServices } from "../../lambda/job/services.ts";
import { memoryStore } from "../support/memory-store.ts";

/** Settles when the invocation dies, which is at its first use of the store. */
function crashOn(messages, queue) {
  const Records = messages.map(({ body, deliveries }, index) => ({
    messageId: `m${index}`,
    body,
    attributes: { ApproximateReceiveCount: String(deliveries) },
  }));
  return new Promise((crash) => {
    const store = memoryStore(new Map(), { before: () => new Promise(crash) });
    dispatch({ Records }, { ...createServices({ store }, {}), deadline: new Deadline() }, queue);
  });
}

test.each(["last", "first"])("parts that always crash all end as dead letters: repeats come %s", async (order) => {
  const name = "0".repeat(32);
  const waiting = Array.from({ length: 20 }, (_, part) => ({
    body: JSON.stringify({ splitPart: { split: name, run: name, part, turn: { number: 0, token: "t" } } }),
    deliveries: 0,
  }));
  const queue = { send: async (_, body) => waiting.push({ body, deliveries: 0 }) };

  for (let invocations = 0; waiting.length > 0 && invocations < 1_000; invocations++) {
    const batch = waiting.splice(0, 10).map(({ body, deliveries }) => ({ body, deliveries: deliveries + 1 }));
    await crashOn(batch, queue);
    waiting[order === "last" ? "push" : "unshift"](...batch.filter(({ deliveries }) => deliveries < DELIVERIES));
  }

  expect(waiting.length).toBe(0);
});
