import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { diskTemplateFiles } from "../../lambda/job/loading/disk.ts";
import { loadTemplate } from "../../lambda/job/loading/load.ts";
import { openData } from "../../lambda/job/produce/open-data.ts";
import { produce } from "../../lambda/job/produce/produce.ts";
import { readMail } from "../support/documents.ts";
import { pagesOf, pdfTest } from "../support/pdf.ts";

async function example(name, sample, edit = (text) => text) {
  const template = await loadTemplate(name, diskTemplateFiles("templates"));
  const content = edit(readFileSync(`templates/${sample}`, "utf8"));
  const { records } = await openData(template, { content, file: sample });
  return produce(template, records[0], { mail: { from: "documents@example.com" } });
}

test.each([
  [
    "survey-completed",
    "survey-completed/samples/survey.xml",
    ["audit@example.com"],
    ["Zoë Okafor answered on 12 June 2026 at 14:42", "3.6 / 5", "1 answer scored below 3"],
  ],
  [
    "survey-completed",
    "survey-completed/samples/anonymous.xml",
    ["audit@example.com"],
    ["Name: Anonymous", "No score"],
  ],
  [
    "survey-thanks",
    "survey-thanks/samples/survey.xml",
    ["zoe.okafor@example.com"],
    ["Thank you, Zoë Okafor", "we fell short"],
  ],
  [
    "status-report",
    "status-report/samples/project.xml",
    ["operations@example.com", "finance@example.com"],
    ["2 of 6", "62%", "due 8 Jun | Overdue", "Connect the network & Wi-Fi"],
  ],
  [
    "invoice",
    "invoice/samples/invoice.xml",
    ["accounts@example.com"],
    ["Year-end audit | | £6,930.00", "Fieldwork | 38.5 | £120.00 | £4,620.00", "Amount due: £10,224.00"],
  ],
])("%s mails %s", async (name, sample, recipients, phrases) => {
  const product = await example(name, sample);
  const mail = await readMail(product);
  expect([mail.envelope.recipients, mail.warnings]).toEqual([recipients, []]);
  expect(product.document.content).toMatch(/^<!DOCTYPE html>/);
  for (const phrase of phrases) expect(mail.text).toContain(phrase);
});

test("survey-completed tells a score of zero from a blank one", async () => {
  const edit = (text) => text.replace("<Score>5<", "<Score>0<").replace("<Score>3<", "<Score><");
  const { text } = await readMail(await example("survey-completed", "survey-completed/samples/survey.xml", edit));
  expect(text).toMatch(/2\.5 \/ 5.*\s0 \/ 5.*\| No score/s);
});

test("survey-thanks skips a respondent without an address", async () => {
  const product = await example("survey-thanks", "survey-completed/samples/anonymous.xml");
  expect(await product.email()).toEqual({ skipped: expect.stringContaining("Respondent/Email") });
});

test("invoice reads the data whatever its prefixes are", async () => {
  const sample = "invoice/samples/invoice.xml";
  const renamed = await example("invoice", sample, (text) => text.replaceAll("cbc", "b").replaceAll("cac", "a"));
  expect(renamed.document).toEqual((await example("invoice", sample)).document);
});

pdfTest("invoice-pdf stores and attaches a PDF whose pages each have the table's header", async () => {
  const manyLines = (text) => text.replace(/<cac:InvoiceLine>.*<\/cac:InvoiceLine>/s, (lines) => lines.repeat(12));
  const product = await example("invoice-pdf", "invoice-pdf/samples/invoice.xml", manyLines);
  const [attached] = (await readMail(product)).attachments;
  expect([attached.filename, Buffer.compare(Buffer.from(attached.content), product.pdf)]).toEqual([
    "INV-2026-0419.pdf",
    0,
  ]);
  const [first, second] = pagesOf(product.pdf);
  expect(first).toMatch(/Café Müller.*Description.*Page 1 of/s);
  expect(second).toMatch(/Description.*Page 2 of/s);
});
