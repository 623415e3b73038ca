import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { compileSchema, validate } from "../../lambda/engines.ts";
import { failureOf, rootWith, text, xsd } from "./fixtures.ts";

const PEOPLE = rootWith(`<xs:sequence>
  <xs:element name="Person" maxOccurs="unbounded"><xs:complexType>
    <xs:sequence>${text("Name")}<xs:element name="Age" type="xs:int"/></xs:sequence>
    <xs:attribute name="id" type="xs:int"/>
  </xs:complexType></xs:element>
</xs:sequence>`);

const person = (age) => `<Person><Name>Zoë</Name><Age>${age}</Age></Person>`;

describe("violations", () => {
  test("give the line, the element and what was expected", async () => {
    const data = `<Root>\n${person(1)}\n${person("old")}\n<Person\n id="x">\n  <Age>1</Age></Person><Person/></Root>`;
    const error = await failureOf(() => validate(PEOPLE, data));
    expect(error).toMatchObject({ name: "SchemaViolation", file: "data", line: 3, column: 25 });
    expect(error.violations).toEqual([
      { line: 3, element: "Age", message: "'old' is not a valid value of the type 'xs:int'." },
      { line: 4, element: "Person", message: "Attribute 'id': 'x' is not a valid value of the type 'xs:int'." },
      { line: 6, element: "Age", message: "This element is not expected. Expected is ( Name )." },
      { line: 6, element: "Person", message: "Missing child element(s). Expected is ( Name )." },
    ]);
    expect(error.message).toContain("line 3, <Age>: 'old'");
  });

  test("stop at twenty, count the others, and hold beyond line 65,535", async () => {
    const data = `<Root>${`\n${person(1)}`.repeat(70_000)}${`\n${person("x")}`.repeat(30_000)}</Root>`;
    const error = await failureOf(() => validate(PEOPLE, data));
    expect(error.violations.map(({ line }) => line)).toEqual(Array.from({ length: 20 }, (_, index) => 70_002 + index));
    expect(error.message).toContain("and 29,980 more");
  });

  test("shorten a long value, and keep what was expected", async () => {
    const error = await failureOf(() => validate(PEOPLE, `<Root>${person("x".repeat(5000))}</Root>`));
    expect(error.violations[0].message).toMatch(/^'x{80}…' is not a valid value of the type 'xs:int'/);
  });

  const QUALIFIED = rootWith(
    `<xs:sequence>${text("Name")}</xs:sequence>`,
    'targetNamespace="urn:a" elementFormDefault="qualified"',
  );
  test.each([
    ["<Other/>", "The schema has no such document element. Expected is <Root>."],
    ["<Root/>", 'It is in no namespace, but the schema expects it in the namespace "urn:a".'],
    ['<a:Root xmlns:a="urn:a"><Name/></a:Root>', "Expected is ( {urn:a}Name ). This one is in no namespace."],
    ['<Root xmlns="urn:a"><Nam/></Root>', "Expected is ( Name )."],
  ])("mention namespaces only where they are the cause: %s", async (data, message) => {
    expect((await failureOf(() => validate(QUALIFIED, data))).violations[0].message).toContain(message);
  });

  test("quote a pattern as it is written", async () => {
    const restriction = '<xs:restriction base="xs:string"><xs:pattern value="[A-Z]{2}x"/></xs:restriction>';
    const schema = xsd(`<xs:element name="A"><xs:simpleType>${restriction}</xs:simpleType></xs:element>`);
    await expect(validate(schema, "<A>1</A>")).rejects.toThrow("'1' is not accepted by the pattern '[A-Z]{2}x'");
  });
});

test("white space around a date is ignored, and the date is still checked", async () => {
  const schema = await compileSchema(
    rootWith('<xs:sequence><xs:element name="Due" type="xs:date" maxOccurs="unbounded"/></xs:sequence>'),
  );
  const padded = "<Due>\n  2026-02-28\n</Due><Due>2026-02-28 </Due>".repeat(15);
  schema.validate(`<Root>${padded}</Root>`);
  const { violations } = await failureOf(() => schema.validate(`<Root>${padded}<Due> 2026-02-30 </Due></Root>`));
  expect(violations).toEqual([{ line: 31, element: "Due", message: expect.stringContaining("'2026-02-30' is not") }]);
});

describe("whatever the merge reads also validates", () => {
  const schema = xsd('<xs:element name="Prix" type="xs:string" fixed="5\u00a0€"/>');
  test.each([
    ["UTF-16", Buffer.from("\ufeff<Prix>5\u00a0€</Prix>", "utf16le")],
    ["windows-1252", Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><Prix>5\xa0\x80</Prix>', "latin1")],
    ["a wrong label", Buffer.from('\n<?xml version="1.0" encoding="UTF-16"?><Prix>5\u00a0€</Prix>')],
    ["HTML entities", "<Prix>5&nbsp;&euro;</Prix>"],
    ["DTD entities", '<!DOCTYPE Prix [<!ENTITY p "5&#160;€">]><Prix>&p;</Prix>'],
    ["gzip", gzipSync("<Prix>5\u00a0€</Prix>")],
  ])("%s", async (_, data) => {
    await expect(validate(Buffer.from(`\ufeff${schema}`, "utf16le"), data)).resolves.toBeUndefined();
  });
});

describe("a schema set", () => {
  const include = (location) => `<xs:include schemaLocation="${location}"/>`;

  test("follows relative paths, odd names and circles, and reads each file once", async () => {
    const sources = {
      "../_shared/a b.xsd": xsd(`${include("..\\_shared\\größe's.xsd")}<xs:element name="A" type="Size"/>`),
      "../_shared/größe's.xsd": xsd(
        `${include("./a%20b.xsd")}<xs:simpleType name="Size"><xs:restriction base="xs:int"/></xs:simpleType>`,
      ),
    };
    const asked = [];
    const files = async (path) => asked.push(path) && sources[path];
    const schema = await compileSchema(xsd(include("../_shared/a b.xsd")), { files });
    schema.validate("<A>1</A>");
    expect(() => schema.validate("<A>x</A>")).toThrow("'x' is not a valid value of the type 'Size'");
    expect(asked).toEqual(Object.keys(sources));
  });

  test.each(["https://example.com/a.xsd", "file:///a.xsd", "/a.xsd", "C:\\a.xsd"])("never reads %s", async (path) => {
    const files = () => expect.unreachable();
    const error = await failureOf(() => compileSchema(xsd(include(path)), { files }));
    expect(error).toMatchObject({ name: "TemplateError", line: 2, reason: expect.stringContaining("not a relative") });
  });

  test.each([
    ["an unknown type", xsd('\n<xs:element name="A" type="Nope"/>'), "schema.xsd", 3, "'Nope'"],
    ["a fault in an included file", xsd(include("sub/bad.xsd")), "sub/bad.xsd", 4, "'xs:integr'"],
    ["a missing file", xsd(include("gone.xsd")), "schema.xsd", 2, "Add gone.xsd"],
    ["bad XML", xsd("<xs:element>"), "schema.xsd", 3, "xs:element"],
    ["another kind of file", "<html/>", "schema.xsd", 1, "not an XML Schema"],
    ["XSD 1.1", rootWith('<xs:assert test="a"/>'), "schema.xsd", 2, "<xs:assert> is XSD 1.1"],
  ])("with %s is a TemplateError", async (_, source, file, line, reason) => {
    const files = { "sub/bad.xsd": xsd('\n\n<xs:element name="A" type="xs:integr"/>') };
    const error = await failureOf(() => compileSchema(source, { files }));
    expect(error).toMatchObject({ name: "TemplateError", file, line, reason: expect.stringContaining(reason) });
  });

  test("is limited in size as a whole", async () => {
    const options = { files: { "a.xsd": xsd(" ".repeat(900)) }, limits: { maxSchemaBytes: 1000 } };
    await expect(compileSchema(xsd(include("a.xsd")), options)).rejects.toThrow("maxSchemaBytes");
  });

  test("may have thousands of types, long sequences and long code lists", async () => {
    const many = (count, write) => Array.from({ length: count }, (_, index) => write(index)).join("\n");
    const optional = (index) => `<xs:element ref="E${index}" minOccurs="0"/>`;
    const files = {
      "types.xsd": xsd(many(2000, (index) => `<xs:element name="E${index}" type="Code"/>`)),
      "codes.xsd": xsd(`<xs:simpleType name="Code"><xs:restriction base="xs:token">
        ${many(5000, (index) => `<xs:enumeration value="C${index}"/>`)}</xs:restriction></xs:simpleType>`),
    };
    const root = `<xs:element name="Root"><xs:complexType><xs:sequence>${many(300, optional)}</xs:sequence></xs:complexType></xs:element>`;
    const schema = await compileSchema(xsd(include("types.xsd") + include("codes.xsd") + root), { files });
    expect(schema.toXml({ Root: { E299: "C4999", E7: "C0" } })).toBe("<Root><E7>C0</E7><E299>C4999</E299></Root>");
    expect(() => schema.validate("<Root><E7>D</E7></Root>")).toThrow("'D' is not an element of the set");
  });

  test("still works after many others have pushed it out of the engine", async () => {
    const first = await compileSchema(xsd(include("a.xsd")), { files: { "a.xsd": xsd(text("First")) } });
    for (let count = 0; count < 140; count++) await validate(xsd(text(`E${count}`)), `<E${count}/>`);
    first.validate("<First/>");
    expect(() => first.validate("<E139/>")).toThrow("Expected is <First>");
  });
});
