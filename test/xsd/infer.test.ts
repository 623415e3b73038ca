import fc from "fast-check";
import { expect, test } from "vitest";
import { inferSchema } from "../../cli/schema/infer/infer.ts";
import { compileSchema } from "../../lambda/engines.ts";
import { DEFAULT_LIMITS } from "../../lambda/limits.ts";
import { readXml } from "../../lambda/xml/read.ts";

function infer(samples, mainFile) {
  const trees = samples.map((sample) => readXml(sample, { file: "sample.xml", limits: DEFAULT_LIMITS }).open());
  return inferSchema(trees, mainFile);
}

function compile({ files }) {
  return compileSchema(files[0].text, { files: Object.fromEntries(files.map(({ file, text }) => [file, text])) });
}

test.each([
  [["1", "-20"], "integer"],
  [["1", "2.50"], "decimal"],
  [["true", "false"], "boolean"],
  [["2024-02-29"], "date"],
  [["2026-01-01T10:00:00+01:00"], "dateTime"],
  [["09:30:00"], "time"],
  [["0800"], "string"],
  [["12", "007"], "string"],
  [["+441632960000"], "string"],
  [["4111111111111111"], "string"],
  [["1e3"], "string"],
  [["2026-02-30"], "string"],
  [["2026-01-01", "2026-01-01T10:00:00"], "string"],
  [["1", ""], "string"],
  [["1", "true"], "string"],
])("the type of %j is %s", (values, type) => {
  const { files } = infer(values.map((value) => `<A>${value}</A>`));
  expect(files[0].text).toContain(`<xs:element name="A" type="xs:${type}"/>`);
});

test("it tells required from optional and single from repeated, and refuses what no sample has", async () => {
  const schema = await compile(infer(['<O id="1" x="y"><A/><C/><C/></O>', '<O id="2"><A/><B/><C/></O>']));
  schema.validate('<O id="3"><A/><B/><C/><C/><C/></O>');
  for (const content of ["<C/>", "<A/><A/><C/>", "<A/><C/><B/>", "<A/><C/><D/>", "<A/>text<C/>"]) {
    expect(() => schema.validate(`<O id="3">${content}</O>`)).toThrow("does not match");
  }
  expect(() => schema.validate("<O><A/><C/></O>")).toThrow("'id' is required");
});

test("a document element that holds itself may do so to any depth", async () => {
  const schema = await compile(infer(["<Folder><Name/><Folder><Name/></Folder></Folder>"]));
  schema.validate(`${"<Folder><Name/>".repeat(5)}${"</Folder>".repeat(5)}`);
  expect(() => schema.validate("<Folder><Name/><Folder/></Folder>")).toThrow("Expected is ( Name )");
});

test("elements in any order are still required", async () => {
  const schema = await compile(infer(["<O><A/><B/></O>", "<O><B/><A/></O>"]));
  expect(() => schema.validate("<O><B/></O>")).toThrow("Expected is ( A )");
});

test("another namespace gets a file of its own, or else a wildcard", async () => {
  const sample = (count) => `<O xmlns="urn:o" xmlns:b="urn:b"><b:Count>${count}</b:Count></O>`;
  const set = infer([sample(1)], "order.xsd");
  expect(set.files.map(({ file }) => file)).toEqual(["order.xsd", "order-b.xsd"]);
  const strict = await compile(set);
  expect(() => strict.validate(sample("x"))).toThrow("xs:integer");
  expect(infer([sample(1)])).toMatchObject({ files: [{}], skipped: ["urn:b"] });
});

test("what one file cannot describe is refused with the remedy", () => {
  expect(() => infer(['<O xmlns="urn:a"/>', '<O xmlns="urn:b"/>'])).toThrow("Add --output");
  expect(() => infer(["<O><p:A/></O>"])).toThrow("Add xmlns:p");
});

const DECLARATIONS =
  ' xmlns:p="urn:p" xmlns:q="urn:q" xmlns:xs="http://www.w3.org/2001/XMLSchema"' +
  ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const value = fc.constantFrom("", " ", "1", " 1 ", "0800", "2.5", "true", "2026-01-31", "text");
const attributes = fc
  .dictionary(fc.constantFrom("id", "n", "p:n", "q:n", "xml:lang"), value, { maxKeys: 2 })
  .map((all) => Object.entries(all).reduce((written, [key, text]) => `${written} ${key}="${text}"`, ""));
const name = fc.constantFrom("A", "B", "C", "D", "p:A", "p:B", "q:A");
const { content } = fc.letrec((tie) => ({
  content: fc.oneof(
    { maxDepth: 3 },
    value,
    fc.array(tie("node"), { maxLength: 6 }).map((nodes) => nodes.join("")),
  ),
  node: fc.oneof(
    { weight: 8, arbitrary: fc.tuple(name, attributes, tie("content")).map(([n, a, c]) => `<${n}${a}>${c}</${n}>`) },
    { weight: 1, arbitrary: value },
    { weight: 1, arbitrary: name.map((n) => `<${n} xsi:nil="true"/>`) },
    { weight: 1, arbitrary: name.map((n) => `<${n} xsi:type="xs:int">1</${n}>`) },
    { weight: 1, arbitrary: tie("content").map((c) => `<D xsi:type="p:T">${c}</D>`) },
  ),
}));

test.each([undefined, "schema.xsd"])("whatever the samples, their schema accepts them (file: %s)", async (file) => {
  const sample = fc.tuple(attributes, content).map(([a, c]) => `<p:A${DECLARATIONS}${a}>${c}</p:A>`);
  const accepted = fc.asyncProperty(fc.array(sample, { minLength: 1, maxLength: 3 }), async (samples) => {
    const schema = await compile(infer(samples, file));
    for (const each of samples) expect(() => schema.validate(each)).not.toThrow();
  });
  await fc.assert(accepted, { seed: 6, numRuns: 300 });
});
