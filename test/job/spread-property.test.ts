import fc from "fast-check";
import PostalMime from "postal-mime";
import { expect, test } from "vitest";
import { dispatch } from "../../lambda/events/dispatch.ts";
import { Deadline } from "../../lambda/job/deadline.ts";
import { createServices } from "../../lambda/job/services.ts";
import { notification } from "../e2e/deployment.ts";
import { memoryStore } from "../support/memory-store.ts";
import { expression, FORMATS, files, tokens } from "../xml/split-files.ts";

// The same upload is run in one piece and in parts. All that is stored and mailed must be the same.

const NOW = "2026-03-04T09:30:00Z";
const email = { to: "a@example.com", subject: "Hello", attachments: [{ use: "data" }] };

const STYLESHEET = `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/"><out n="{count(id('a b'))}"><xsl:copy-of select="node()"/></out></xsl:template></xsl:stylesheet>`;

/** Gives JSON's keys a namespace, and another order than the file's. */
const SCHEMA = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns="urn:run" targetNamespace="urn:run"
    elementFormDefault="qualified">
  <xs:element name="Run" type="Owner"/>
  <xs:complexType name="Owner"><xs:sequence>
    <xs:element name="List" type="Owner" minOccurs="0"/>
    ${["Region", "Customer", "Invoice", "Item"].map((name) => `<xs:element name="${name}" type="Owner" minOccurs="0" maxOccurs="unbounded"/>`).join("")}
    <xs:element name="Value" type="xs:string" minOccurs="0"/>
  </xs:sequence><xs:attribute name="id"/></xs:complexType>
</xs:schema>`;

const timeless = (json) => JSON.parse(json, (key, value) => (key === "time" || key === "uploaded" ? undefined : value));

/** Runs an upload through a queue whose order, batches and instances `luck` decides. Gives what it left. */
async function outcomeOf({ templates, key, content }, { spreadFrom, lanes = 1, luck = [0] }) {
  const objects = new Map();
  const setup = memoryStore(objects);
  for (const [path, body] of Object.entries(templates)) setup.put(`templates/t/${path}`, { body });
  setup.put(key, { body: content });
  const mails = new Map();
  const mailer = {
    async send({ raw }, { jobId }) {
      expect(mails.has(jobId)).toBe(false);
      const { subject, html, attachments } = await PostalMime.parse(raw);
      mails.set(jobId, { subject, html, attached: attachments.map((file) => Buffer.from(file.content).toString()) });
      return jobId;
    },
  };
  const environment = { MAIL_FROM: "b@example.com", SPREAD_FROM: spreadFrom, QUEUE_CONCURRENCY: lanes, CONCURRENCY: 1 };
  const instances = [0, 1].map(() => createServices({ store: memoryStore(objects), mailer }, environment));
  const onFault = (error) => expect(error.message).toContain("queued in parts");

  const waiting = [JSON.stringify(notification(key, { sequencer: "1" }))];
  const queue = { send: async (_, body) => waiting.push(body) };
  let invocations = 0;
  for (; waiting.length > 0; invocations++) {
    const choice = luck[invocations % luck.length];
    const Records = waiting.splice(choice % waiting.length, 1 + (choice % 3)).map((body) => ({ messageId: "m", body }));
    const invocation = { ...instances[choice % 2], now: NOW, deadline: new Deadline(), onFault, onFailure() {} };
    expect(await dispatch({ Records }, invocation, queue)).toEqual({ batchItemFailures: [] });
  }
  const stored = [...objects]
    .filter(([name]) => !/^receipts\/\w+\.json$/.test(name))
    .map(([name, { body }]) => [name, /^(output|errors).*json$/.test(name) ? timeless(body) : body.toString()]);
  return { invocations, left: { stored: Object.fromEntries(stored), mails: Object.fromEntries(mails) } };
}

const conditions = fc.record({
  spreadFrom: fc.constant(2),
  lanes: fc.integer({ min: 1, max: 4 }),
  luck: fc.array(fc.nat(11), { minLength: 5 }),
});

async function expectSame(upload, spread) {
  const whole = await outcomeOf(upload, { spreadFrom: 1e9 });
  const inParts = await outcomeOf(upload, spread);
  expect([whole.invocations, inParts.invocations > 2]).toEqual([1, true]);
  expect(inParts.left).toEqual(whole.left);
  return whole.left;
}

/** Ways to write the same tree, which move its positions and choose its parser. */
const LAYOUTS = {
  xml: [
    (xml) => xml,
    (xml) => xml.replaceAll("><", ">\r\n  <").replaceAll("<List>", "<List><!-- é€😀 --><?note x?><![CDATA[<&>]]>"),
    (xml) =>
      `<!DOCTYPE Run [<!ENTITY e "é"><!ATTLIST Item id ID #IMPLIED more CDATA "&e;">]>\n${xml.replaceAll(">c<", ">&e;<")}`,
    (xml) => Buffer.from(`\ufeff${xml.replaceAll("<Invoice ", "\n<!-- 😀 --><Invoice ")}`, "utf16le"),
  ],
  json: [(json) => json, (json) => JSON.stringify(JSON.parse(json), null, 1).replaceAll("\n", "\r\n")],
};

const BODIES = {
  tokens: (paths) => ({ "template.html": `[[@id]] [[current-dateTime()]]${paths.map(tokens).join("")}` }),
  // Matching nothing is an error that quotes the data at the record.
  "a template that fails for some": () => ({ "template.html": "[[Item]]" }),
  XSLT: () => ({ "template.xsl": STYLESHEET }),
};

test.each([
  ["xml", "tokens"],
  ["xml", "a template that fails for some"],
  ["xml", "XSLT"],
  ["json", "tokens"],
  ["json", "a template that fails for some"],
  ["json", "XSLT"],
])("records of %s come out of %s the same in parts as in one piece", async (format, body) => {
  const seen = { mails: 0, errors: 0 };
  const inputs = fc.record({
    file: files,
    paths: fc.array(expression, { minLength: 6, maxLength: 6 }),
    layout: fc.constantFrom(...LAYOUTS[format]),
    validated: fc.boolean(),
    spread: conditions,
  });
  const property = fc.asyncProperty(inputs, async ({ file: { levels, root }, paths, layout, validated, spread }) => {
    const manifest = { split: levels.join("/"), email };
    const schema = validated && format === "json" && { "schema.xsd": SCHEMA };
    const templates = { ...BODIES[body](paths), ...schema, "template.json": JSON.stringify(manifest) };
    const content = layout(FORMATS[format](root, ["Run", ...levels]));
    const { mails, stored } = await expectSame({ templates, key: `inbox/t/a.${format}`, content }, spread);
    seen.mails += Object.keys(mails).length;
    seen.errors += stored["errors/t/a.json"]?.records?.filter(({ message }) => message.includes("^")).length ?? 0;
  });
  await fc.assert(property, { seed: 15, numRuns: 10, endOnFailure: true });
  expect(seen[body.includes("fails") ? "errors" : "mails"]).toBeGreaterThan(10);
});

test("keys, names, variables, assertions and named emails come out the same in parts", async () => {
  const manifest = {
    let: { owner: "../@id" },
    key: "[[$owner]]-[[@id]]",
    name: "[[@id]]-[[count(Item)]]",
    assert: [{ test: "count(Item) != 1", message: "One item in [[$owner]]." }],
    emails: { own: email, copy: { if: "@id = 'a'", to: "c@example.com", subject: "[[$owner]]" } },
  };
  const errors = [];
  const property = fc.asyncProperty(files, conditions, async ({ levels, root }, spread) => {
    const written = JSON.stringify({ ...manifest, split: levels.join("/") });
    const templates = { "template.html": "[[$owner]] [[@id]]", "template.json": written };
    const content = LAYOUTS.xml[1](FORMATS.xml(root, ["Run", ...levels]));
    const { stored } = await expectSame({ templates, key: "inbox/t/a.xml", content }, spread);
    errors.push(...(stored["errors/t/a.json"]?.records ?? []).map(({ message }) => message));
  });
  await fc.assert(property, { seed: 15, numRuns: 10, endOnFailure: true });
  expect(errors.join()).toMatch(/One item in/);
  expect(errors.join()).toMatch(/key/);
});

test("a shared list that takes several files is whole in every part", async () => {
  const prices = Array.from({ length: 40_000 }, (_, n) => `<Price of="${n}">${n}</Price>`).join("");
  const content = `<Run><Row id="7"/><Prices>${prices}</Prices><Row id="39999"/><Row id="20000"/></Run>`;
  const body = "[[sum(../Prices/*)]] [[../Prices/Price[@of = current()/@id]/preceding-sibling::*[1] ]]";
  const templates = { "template.html": body, "template.json": JSON.stringify({ split: "Row" }) };
  const { stored } = await expectSame({ templates, key: "inbox/t/a.xml", content }, { spreadFrom: 2, lanes: 2 });
  expect(stored["output/t/a/2.html"]).toBe("799980000 39998");
});

test("a picked section's siblings are within reach in a part, and not in its attachment", async () => {
  const rows = [1, 2, 3].map((n) => `<Row id="${n}"/>`).join("\n");
  const content = `<Run><Section name="head"><Title>May</Title></Section>\n<Section name="rows">${rows}</Section></Run>`;
  const manifest = { split: "Section[@name = 'rows']/Row", email };
  const templates = { "template.html": "[[../../Section/Title]]", "template.json": JSON.stringify(manifest) };

  const { mails } = await expectSame({ templates, key: "inbox/t/a.xml", content }, { spreadFrom: 2, lanes: 2 });

  const [{ html, attached }] = Object.values(mails);
  expect([html.includes("May"), attached[0].includes("May")]).toEqual([true, false]);
});

test("a stylesheet that would miss an unparsed entity is refused in parts too", async () => {
  const doctype = '<!DOCTYPE Run [<!NOTATION png SYSTEM "png"><!ENTITY logo SYSTEM "logo.png" NDATA png>]>';
  const content = `${doctype}<Run><Row/><Row/><Row/></Run>`;
  const stylesheet = STYLESHEET.replace("count(id('a b'))", "unparsed-entity-uri('logo')");
  const templates = { "template.xsl": stylesheet, "template.json": JSON.stringify({ split: "Row" }) };

  const { left } = await outcomeOf({ templates, key: "inbox/t/a.xml", content }, { spreadFrom: 2 });

  expect(JSON.stringify(left.stored["errors/t/a.json"] ?? {})).toContain("unparsed-entity-uri() is not supported");
  expect(Object.keys(left.stored).filter((key) => key.startsWith("output/t/a/"))).toEqual([]);
});
