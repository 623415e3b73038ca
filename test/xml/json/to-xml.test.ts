import { gzipSync } from "node:zlib";
import { DOMParser } from "@xmldom/xmldom";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compileSchema, toXml } from "../../../lambda/engines.ts";
import { failureOf, ORDER, ORDER_FILES, rootWith, text } from "../../xsd/fixtures.ts";

test.each([
  ['{"Survey":{"@id":7,"Done":true,"Note":null}}', '<Survey id="7"><Done>true</Done></Survey>'],
  ['{"a":1,"b":{"#text":"x","@c":"\\"\\n"}}', '<data><a>1</a><b c="&quot;&#10;">x</b></data>'],
  ['{"a":1}', "<data><a>1</a></data>"],
  ['{"a":{},"b":null}', "<data><a/></data>"],
  ['{"a":[{"b":1},null,2],"c":[]}', "<data><a><b>1</b></a><a>2</a></data>"],
  ['{"a":[{"b":1}]}', "<data><a><b>1</b></a></data>"],
  ['[{"a":1},[2,3]]', "<data><item><a>1</a></item><item><item>2</item><item>3</item></item></data>"],
  ['{"m":[[1,2],[]]}', "<data><m><item>1</item><item>2</item></m><m/></data>"],
  ['"<b> & \\r"', "<data>&lt;b&gt; &amp; &#13;</data>"],
  ["null", "<data/>"],
  ['{"a":1,"a":2}', "<data><a>1</a><a>2</a></data>"],
  ['{"b":1,"2":2,"__proto__":3}', "<data><b>1</b><_x0032_>2</_x0032_><__proto__>3</__proto__></data>"],
  [
    '{"first name":1,"":2,"Größe":3}',
    "<data><first_x0020_name>1</first_x0020_name><_x_>2</_x_><Größe>3</Größe></data>",
  ],
  ['{"@context":{"a":1},"dc:x":2}', "<data><_x0040_context><a>1</a></_x0040_context><dc_x003A_x>2</dc_x003A_x></data>"],
  ['{"p:A":{"p:B":1,"@xmlns:p":"urn:p"}}', '<p:A xmlns:p="urn:p"><p:B>1</p:B></p:A>'],
  ['{"A":{"@xmlns:xml":"u","@xmlns:p":""}}', '<A xmlns_x003A_xml="u" xmlns_x003A_p=""/>'],
  ['{"A":{"@xsi:nil":true}}', '<A xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:nil="true"/>'],
])("%s", (json, xml) => {
  expect(toXml(json)).toBe(xml);
});

describe("numbers", () => {
  test.each([
    ["12345678901234567890123", "12345678901234567890123"],
    ["19.90", "19.90"],
    ["1e21", "1000000000000000000000"],
    ["-1.25E-3", "-0.00125"],
    ["12.50e1", "125.0"],
    ["0.05e+2", "5"],
    ["1e999999999", "1e999999999"],
  ])("%s in JSON text is %s", (json, digits) => {
    expect(toXml(json)).toBe(`<data>${digits}</data>`);
  });

  test("an object may hold a BigInt, a Date and undefined", () => {
    expect(toXml({ A: { n: 2n ** 64n, at: new Date(0), none: undefined, small: 1e-7, large: 1e21 } })).toBe(
      "<A><n>18446744073709551616</n><at>1970-01-01T00:00:00.000Z</at><small>0.0000001</small><large>1000000000000000000000</large></A>",
    );
  });

  test.each([JSON.parse("9007199254740993"), JSON.parse("1234567890123456789012345"), Number.NaN, new Map()])(
    "%s is refused rather than written wrong",
    async (id) => {
      expect(await failureOf(() => toXml({ id }))).toMatchObject({
        name: "DataError",
        reason: expect.stringContaining('"id"'),
      });
    },
  );
});

test("any key can be recovered from its name by an independent parser", () => {
  const piece = fc.oneof(
    fc.constantFrom("_", "x", "_x0020", "_x_", ":", "xml", "xmlns", "@", " "),
    fc.string({ unit: "binary", maxLength: 2 }),
  );
  const decode = (name) =>
    name === "_x_"
      ? ""
      : name.replace(/_x([0-9A-F]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
  const recovered = fc.property(fc.array(piece, { maxLength: 4 }), (pieces) => {
    const key = pieces.join("");
    const { documentElement } = new DOMParser().parseFromString(toXml({ Root: { [key]: {} } }), "text/xml");
    expect(decode(documentElement.firstChild.nodeName)).toBe(key);
  });
  fc.assert(recovered, { seed: 6, numRuns: 2000 });
});

test.each([
  ["a byte order mark", Buffer.from('\ufeff{"A":{"b":"é"}}')],
  ["UTF-16", Buffer.from('{"A":\r\n{"b":"é"}}', "utf16le")],
  ["gzip", gzipSync('{"A":{"b":"é"}}')],
])("it reads %s", (_, bytes) => {
  expect(toXml(bytes)).toBe("<A><b>é</b></A>");
});

test.each([
  ['{\n "a": 1,\n}', 3, 1, "no comma after the last"],
  ['{\n "a": 1\n "b": 2}', 3, 2, "comma is missing"],
  ["{'a': 1}", 1, 2, "double quotes"],
  ['{"a": NaN}', 1, 7, "not a JSON value"],
  ['{"a": 1} // why', 1, 10, "no comments"],
  ['{"a": [1', 1, 9, "cut short"],
  ['{"a":1}\n{"a":2}', 2, 1, "one array"],
  ['{"a": "x",\n "b": "\\u0000"}', 2, 2, "\\u0000"],
  ['{"a": "\\ud83d"}', 1, 2, "\\ud83d"],
  ['{"A": {"@id": 1, "@id": 2}}', 1, 2, '"@id" twice'],
])("%j is an error at %i:%i", async (json, line, column, reason) => {
  const error = await failureOf(() => toXml(json));
  expect(error).toMatchObject({ name: "DataError", line, column, reason: expect.stringContaining(reason) });
});

test("depth and number are limited, and a circle is explained", () => {
  expect(() => toXml("[".repeat(100_000))).toThrow("maxDataDepth");
  expect(() => toXml({ a: { b: { c: 1 } } }, { limits: { maxDataDepth: 2 } })).toThrow("maxDataDepth");
  expect(() => toXml([1, 2, 3], { limits: { maxJsonValues: 3 } })).toThrow("maxJsonValues");
  const circle = {};
  circle.self = circle;
  expect(() => toXml(circle)).toThrow("circular");
});

describe("with a schema", () => {
  test("keys may come in any order, and get their namespaces", async () => {
    const schema = await compileSchema(ORDER_FILES["order.xsd"], { files: ORDER_FILES });
    const xml = schema.toXml(ORDER);
    expect(xml).toContain("<Locker>17</Locker><Town>Leeds</Town><Card>4242</Card>");
    expect(xml).toContain("<Key>a</Key><Value>1</Value><Key>b</Key><Value>2</Value>");
    const { "c:ID": ID, ...others } = ORDER.Order;
    expect(schema.toXml({ Order: { ...others, ID } })).toContain('<ID xmlns="urn:example:common">A-1</ID>');
    const entries = Object.entries(ORDER.Order);
    const content = (document) => document.slice(document.indexOf(">"));
    const same = fc.property(fc.shuffledSubarray(entries, { minLength: entries.length }), (shuffled) => {
      expect(content(schema.toXml({ Order: Object.fromEntries(shuffled) }))).toBe(content(xml));
    });
    fc.assert(same, { seed: 6, numRuns: 30 });
  });

  test.each([
    [
      `<xs:sequence>${text("A")}${text("B")}${text("A")}</xs:sequence>`,
      { B: 2, A: [1, 3] },
      "<A>1</A><B>2</B><A>3</A>",
    ],
    [`<xs:choice maxOccurs="9">${text("A")}${text("B")}</xs:choice>`, { B: 3, A: [1, 2] }, "<A>1</A><A>2</A><B>3</B>"],
    [
      `<xs:sequence>${text("A")}<xs:any processContents="skip"/>${text("B")}</xs:sequence>`,
      { B: 3, Other: 2, A: 1 },
      "<A>1</A><Other>2</Other><B>3</B>",
    ],
  ])("values are dealt out along %s", async (content, Root, xml) => {
    expect((await compileSchema(rootWith(content))).toXml({ Root })).toBe(`<Root>${xml}</Root>`);
  });

  test("violations point into the JSON, and an unknown key is not dropped", async () => {
    const schema = await compileSchema(
      rootWith(`<xs:sequence><xs:element name="N" type="xs:int"/>${text("S")}</xs:sequence>`),
    );
    const error = await failureOf(() => schema.toXml('{"Root": {\n  "S": "<",\n  "Typo": 1,\n  "N": "x"\n}}'));
    expect(error).toMatchObject({ name: "SchemaViolation", line: 4, column: 3 });
    expect(error.violations.map(({ line, element }) => `${line} ${element}`)).toEqual(["4 N", "3 Typo"]);
  });
});
