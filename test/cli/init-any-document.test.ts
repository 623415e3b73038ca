import fc from "fast-check";
import { expect, test } from "vitest";
import { draftFor } from "../../cli/init/draft.ts";
import { HTML } from "../../cli/init/markup.ts";
import { compile } from "../../lambda/index.ts";
import { DEFAULT_LIMITS } from "../../lambda/limits.ts";
import { readXml } from "../../lambda/xml/read.ts";

/** None is an HTML name: beside text, those are rich text, whose attributes are not shown. */
const names = fc.constantFrom("c", "Item", "Items", "mod", "or", "text", "p:a", "q:a", "x.y-z", "_", "Județ");
const attributeNames = fc.constantFrom("id", "unit", "currency", "p:id", "a");
/** `#` stands for a value, and each gets a number of its own. */
const attributes = fc.uniqueArray(attributeNames, { maxLength: 2 }).map((all) => all.map((name) => ` ${name}="#"`));

function element(depth) {
  const leaf = fc.constantFrom("#", "#", "");
  const content = depth === 0 ? leaf : fc.oneof(leaf, children(depth - 1), children(depth - 1));
  return fc.tuple(names, attributes, content).map(([name, all, inner]) => `<${name}${all.join("")}>${inner}</${name}>`);
}

function children(depth) {
  return fc.array(element(depth), { minLength: 1, maxLength: 4 }).map((all) => all.join(""));
}

/** Each file has its own prefixes for the two namespaces. */
function documentOf(content, swapped = false) {
  let count = 0;
  const [p, q] = swapped ? ["q", "p"] : ["p", "q"];
  return `<r xmlns:${p}="urn:p" xmlns:${q}="urn:q">${content}</r>`.replaceAll("#", () => `v${++count}`);
}

function templateFrom(samples) {
  const read = samples.map((sample) => readXml(sample, { file: "sample.xml", limits: DEFAULT_LIMITS }));
  const { body, namespaces } = draftFor(read, "Title", HTML);
  return compile(`[[name()]]${body.join("\n")}`, { namespaces, strict: true });
}

const valuesIn = (text) => text.match(/v\d+/g)?.sort();

test("whatever their shapes, the samples' template shows each value of each once, without a warning", () => {
  const showsEverything = (contents) => {
    const samples = contents.map((content, index) => documentOf(content, index === 1));
    const template = templateFrom(samples);
    for (const sample of samples) {
      const { output, warnings } = template.render(sample);
      expect([valuesIn(output), warnings]).toEqual([valuesIn(sample), []]);
    }
  };
  fc.assert(fc.property(fc.array(children(3), { minLength: 1, maxLength: 3 }), showsEverything), {
    seed: 7,
    numRuns: 200,
  });
});

test("no other file with that document element gets a warning", () => {
  const copes = (sample, next) => {
    expect(templateFrom([documentOf(sample)]).render(documentOf(next)).warnings).toEqual([]);
  };
  fc.assert(fc.property(children(2), children(2), copes), { seed: 7, numRuns: 300 });
});
