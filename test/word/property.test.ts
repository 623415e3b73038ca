import fc from "fast-check";
import { expect, it } from "vitest";
import { png } from "./build.ts";
import { body, data, expected, written, xmlOf } from "./generate.ts";
import { merged } from "./merged.ts";

const options = { strict: true, params: { image: png(1, 1).toString("base64") } };
const choices = fc.array(fc.integer({ min: 1, max: 420 }), { minLength: 11, maxLength: 40 });

it("gives a sound file with the right text, however blocks nest and runs break", { timeout: 120_000 }, async () => {
  const property = fc.asyncProperty(body, data, choices, async (model, item, breaks) => {
    const { xml, ...extras } = written(model, breaks);
    const document = await merged(xml, { ...extras, data: xmlOf(item), options });
    expect(document.body).toEqual(expected([...model, { inline: ["end"] }], item));
  });
  await fc.assert(property, { seed: 16, numRuns: 60, endOnFailure: true });
});
