import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { compileSchema } from "../../../lambda/engines.ts";
import { xmlMerge } from "../../support/cli.ts";
import { folderWith } from "../../support/folder.ts";
import { ORDER, ORDER_FILES, rootWith, text, xsd } from "../../xsd/fixtures.ts";

const TSC = resolve("node_modules/typescript/bin/tsc");
const STRICTEST = "--strict --noUncheckedIndexedAccess --exactOptionalPropertyTypes --noUnusedLocals".split(" ");

/** Generates types.ts, then compiles and runs `program` beside it, with no package in reach. */
async function useTypes(cwd, schemaFile, program) {
  const generated = await xmlMerge(["types", schemaFile], { cwd });
  expect(generated.status).toBe(0);
  writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
  writeFileSync(join(cwd, "types.ts"), generated.stdout);
  writeFileSync(join(cwd, "main.ts"), `import { toXml, type XmlDocument } from "./types.js";\n${program}`);
  const args = [TSC, ...STRICTEST, "--module", "nodenext", "--lib", "es2020", "main.ts"];
  const compiled = await promisify(execFile)(process.execPath, args, { cwd }).catch((error) => error);
  expect(compiled.stdout).toBe("");
  return { ...generated, ...(await import(pathToFileURL(join(cwd, "main.js")).href)) };
}

test("round trip: samples, schema, types, tsc, object, XML, validation", async () => {
  const cwd = folderWith({
    "a.xml": `<Order xmlns="urn:o" xmlns:b="urn:b" id="1"><b:Phone>0800</b:Phone><Line><Price cur="EUR">1.50</Price></Line>
      <Line><Price cur="EUR">2</Price><Gift>true</Gift></Line></Order>`,
    "b.xml": '<Order xmlns="urn:o" id="2"><Line><Price cur="GBP">3</Price></Line></Order>',
  });
  const inferred = await xmlMerge(["schema", "a.xml", "b.xml", "-o", "order.xsd"], { cwd });
  expect(inferred).toEqual({ status: 0, stdout: "", stderr: "Wrote order.xsd\nWrote order-b.xsd\n" });
  const { xml } = await useTypes(
    cwd,
    "order.xsd",
    `const order: XmlDocument = {
      Order: { Line: [{ Gift: false, Price: { "#text": "9.90", "@cur": "<\\"" } }], "b:Phone": "0123", "@id": 2n ** 64n },
    };
    export const xml = toXml(order);`,
  );
  expect(xml).toBe(
    '<?xml version="1.0" encoding="UTF-8"?>\n<Order xmlns="urn:o" xmlns:b="urn:b" id="18446744073709551616">' +
      '<b:Phone>0123</b:Phone><Line><Price cur="&lt;&quot;">9.90</Price><Gift>false</Gift></Line></Order>',
  );
  const files = async (path) => readFileSync(join(cwd, path));
  (await compileSchema(await files("order.xsd"), { files })).validate(xml);
});

test("the types hold to choices, enumerations, extensions and imports, and agree with the JSON reader", async () => {
  const mistakes = [
    'Status: "lost"',
    'Street: "besides the locker"',
    'Transfer: "besides the card"',
    'Buyer: { "@xsi:type": "ns1:Company", Name: "No VAT number" }',
    'Line: [{ Quantity: "three", Price: { "#text": 1, "@currency": "EUR" } }]',
    "Line: [{ Quantity: 3, Price: 1 }]",
    '"@version": 1',
  ];
  const program = `const valid = ${JSON.stringify(ORDER)} satisfies XmlDocument;
    export const xml = toXml(valid);
    export const mistakes: XmlDocument[] = [
      ${mistakes.map((mistake) => `// @ts-expect-error\n{ Order: { ...valid.Order, ${mistake} } },`).join("\n")}
    ];`;
  const { xml, stdout, stderr } = await useTypes(folderWith(ORDER_FILES), "order.xsd", program);
  const schema = await compileSchema(ORDER_FILES["order.xsd"], { files: ORDER_FILES });
  schema.validate(xml);
  const bare = (document) => document.replace(/^<\?.*\n| xmlns:\w+="[^"]*"/g, "");
  expect(bare(xml)).toBe(bare(schema.toXml(ORDER)));
  expect(stdout).toContain("Unchecked: pattern [A-Z]-\\d+.");
  expect(stderr).toContain("Order: the order and pairing of Key, Value");
});

test("it names what it cannot express, and awkward names still compile", async () => {
  const schema = xsd(`<xs:element name="Record"><xs:complexType mixed="true">
      <xs:sequence>
        <xs:element name="xml-document" type="string"/><xs:element name="Free"/>${text("constructor", 'minOccurs="0"')}
        <xs:any namespace="##other" minOccurs="0"/>
      </xs:sequence>
      <xs:anyAttribute/>
    </xs:complexType>
    <xs:unique name="once"><xs:selector xpath="constructor"/><xs:field xpath="."/></xs:unique></xs:element>
    <xs:simpleType name="string"><xs:union memberTypes="xs:int xs:boolean"/></xs:simpleType>
    <xs:element name="Note" type="xs:string" nillable="true"/>`);
  const program = `const note: XmlDocument = { Note: { "#text": "hi" } };
    export const xml = [note, { Note: { "@xsi:nil": true } } as const].map(toXml);
    export const record = toXml({ Record: { "xml-document": true, Free: "x", constructor: "y" } });`;
  const { stdout, xml, record } = await useTypes(folderWith({ "a.xsd": schema }), "a.xsd", program);
  for (const gap of ["xs:any,", "xs:anyAttribute", "mixed content", "xs:unique once"]) expect(stdout).toContain(gap);
  const { validate } = await compileSchema(schema);
  for (const document of [...xml, record]) validate(document);
});

test("--root picks the document element, and a wrong one is wrong usage", async () => {
  const cwd = folderWith({ "a.xsd": rootWith("").replace("</xs:schema>", `${text("Other")}</xs:schema>`) });
  expect((await xmlMerge(["types", "a.xsd", "--root", "Root"], { cwd })).stdout).toContain(
    "XmlDocument = { Root: Root };",
  );
  const wrong = await xmlMerge(["types", "a.xsd", "--root", "Rot"], { cwd });
  expect(wrong).toMatchObject({ status: 2, stderr: expect.stringContaining('Did you mean "Root"?') });
});

test("xsi:type may name the declared type, and other keys fill an xs:any", async () => {
  const source = xsd(
    `<xs:element name="Root" type="Base"/>
    <xs:complexType name="Base"><xs:sequence>
      ${text("Name")}<xs:element name="Code" type="Code"/><xs:element name="Free"/>
      <xs:element name="Known"><xs:complexType><xs:sequence><xs:any/></xs:sequence></xs:complexType></xs:element>
      <xs:any namespace="##other" processContents="lax" maxOccurs="2"/>${text("Last")}
    </xs:sequence></xs:complexType>
    <xs:simpleType name="Code"><xs:restriction base="xs:int"/></xs:simpleType>
    <xs:element name="Pair"><xs:complexType><xs:sequence>${text("A")}${text("B")}</xs:sequence></xs:complexType></xs:element>`,
    'targetNamespace="urn:t" xmlns="urn:t" xmlns:t="urn:t" elementFormDefault="qualified"',
  );
  const Root = {
    "@xsi:type": "t:Base",
    Last: "z",
    "x:Name": { "@xmlns:x": "urn:x", "x:Part": [1, 2] },
    Note: { "@xmlns": "urn:n", "#text": "<b>&" },
    Known: { Pair: { B: "b", A: "a" } },
    Free: { "@xsi:type": "xs:int", "#text": 1 },
    Code: { "@xsi:type": "Code", "#text": 7 },
    Name: { "@xsi:type": "xsd:string", "#text": "n" },
  };
  const program = `const valid = ${JSON.stringify({ Root })} satisfies XmlDocument;
    export const xml = toXml(valid);
    // @ts-expect-error
    export const wrong: XmlDocument = { Root: { ...valid.Root, "@xsi:type": "t:Code" } };
    export const holding = (Free: Record<string, unknown>) => toXml({ Root: { ...valid.Root, Free } });`;
  const { xml, holding } = await useTypes(folderWith({ "a.xsd": source }), "a.xsd", program);
  const schema = await compileSchema(source);
  schema.validate(xml);
  const bare = (document) => document.replace(/^<\?.*\n| xmlns:\w+="[^"]*"/g, "");
  expect(bare(xml)).toBe(bare(schema.toXml({ Root })));
  expect(xml).toContain('<Note xmlns="urn:n">&lt;b&gt;&amp;</Note><Last>');
  expect(() => holding({ "a><b": 1 })).toThrow("not an XML name");
  expect(() => holding({ "y:a": 1 })).toThrow('Add "@xmlns:y"');
  expect(() => holding({ a: new Date(0) })).toThrow("Date");
});
