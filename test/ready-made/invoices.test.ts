import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { listSamples } from "../../cli/samples/files.ts";
import { diskTemplateFiles } from "../../lambda/job/loading/disk.ts";
import { xmlMerge } from "../support/cli.ts";
import { folderWith } from "../support/folder.ts";
import { pagesOf, pdfTest } from "../support/pdf.ts";
import { runInvoices, sample } from "./invoice-setup.ts";
import { edited, expectAll, pruned } from "./setup.ts";

vi.setConfig({ testTimeout: 120_000 });

const UBL = sample("ubl-invoice");
const CII = sample("cii-invoice");
const PAYMENT = "BCD|002|1|SCT|ABNANL2A|Eik & Es Interieur B.V.|NL91ABNA0417164300|EUR1974.72|||2026-0142".split("|");

describe("init", () => {
  test("leaves the author's file as the first sample", async () => {
    const cwd = folderWith({ "mine.xml": CII });
    await xmlMerge(["init", "a", "--from", "mine.xml"], { cwd });
    const samples = await listSamples(diskTemplateFiles(join(cwd, "templates")), "a");
    expect(samples).toEqual(["mine.xml", "example-cii-invoice.xml", "example-cii-rare-parts.xml"]);
  });

  test.each([
    ["with --plain", UBL, ["--plain"]],
    ["for a home-made <Invoice>", "<Invoice><ID>1</ID></Invoice>", []],
  ])("generates the template %s", async (_, xml, flags) => {
    const cwd = folderWith({ "a.xml": xml });
    const { stdout, status } = await xmlMerge(["init", "a", "--from", "a.xml", ...flags], { cwd });
    expect([status, stdout.includes("ready-made")]).toEqual([0, false]);
    expect(readdirSync(join(cwd, "templates/a")).sort()).toEqual(["samples", "template.html", "template.json"]);
  });

  test("gives a template that refuses another format, and an invoice without an amount", async () => {
    const incomplete = pruned(UBL, ({ localName }) => localName === "PayableAmount");
    const cwd = folderWith({ "a.xml": UBL, "cii.xml": CII, "incomplete.xml": incomplete });
    await xmlMerge(["init", "a", "--from", "a.xml"], { cwd });
    const render = async (file) => (await xmlMerge(["render", "templates/a", file], { cwd })).stderr;
    expect(await render("cii.xml")).toMatch(/CrossIndustryInvoice.*DataError/);
    expect(await render("incomplete.xml")).toMatch(/needs a number.*DataError/);
  });
});

test("an invoice reads the same in UBL and in CII, with every amount", async () => {
  const [[ubl], [cii]] = [(await runInvoices([UBL])).results, (await runInvoices([CII])).results];
  expect([cii.text, cii.mail.text]).toEqual([ubl.text, ubl.mail.text]);
  expectAll(ubl.text, [
    "Due date 3 April 2026 Amount due €1,974.72",
    "1,500 pieces €4.325 per 100 pieces 21% €64.88",
    "6.5 hours €68.00 21% €442.00",
    "Discount, 10% of €125.00: -€12.50 10 pieces €12.50 9% €112.50",
    "-2 pieces €18.00 21% -€36.00",
    "Freight Charge 21% €45.00",
    "Sum of lines €2,011.38 Charges €45.00 Total before VAT €2,056.38 VAT €418.34 Total with VAT €2,474.72 Already paid -€500.00 Amount due €1,974.72",
    "Standard 21% €1,943.88 €408.21 Standard 9% €112.50 €10.13",
    "SEPA credit transfer IBAN NL91 ABNA 0417 1643 00",
  ]);
});

pdfTest("an invoice is mailed once, to the placeholder, with a PDF of one page and its files", async () => {
  const { results, sent } = await runInvoices([UBL, UBL.replace("<!--", "<!-- Exported again.")], { asShipped: true });
  const { mail, files } = results.find((result) => result.mail);
  expect([sent, mail.to.map(({ address }) => address)]).toEqual([1, ["you@example.com"]]);
  expect(mail.subject).toBe("Invoice 2026-0142 from Eik & Es Interieur B.V.");
  expect(files.map(({ filename }) => filename)).toEqual([
    "Invoice 2026-0142.pdf",
    "Invoice 2026-0142.xml",
    "timesheet.csv",
  ]);
  expect(pagesOf(Buffer.from(files[0].content))).toEqual([expect.stringContaining("€1,974.72")]);
  expect(Buffer.from(files[2].content).toString()).toContain("2026-02-18,2.5");
});

test("the rarer parts of UBL are shown", async () => {
  const { results } = await runInvoices([sample("ubl-rare-parts"), sample("ubl-credit-note")]);
  expectAll(results[0].text, [
    "Corrected invoice R/2026/88",
    "Refers to invoice R/2026/61 (27 Feb 2026)",
    "8,200.125 kWh €0.123454 25% €1,012.34",
    "Labour Not added to the total 2 hours €70.00 €140.00",
    "Loyalty Allowance, 5% of €1,012.34 25% -€50.62",
    "VAT €240.43 Total with VAT €1,582.15 Tax withheld -€30.00 Harbour dues, collected for the port €12.00 Rounding -€0.15 Amount due €1,564.00",
    "Reverse charge The buyer accounts for the VAT (VATEX-EU-AE) 0% €300.00 €0.00",
    "VAT in SEK: SEK 2,692.82",
    "2% discount if paid within 7 days (on €1,000.00)",
    "Card •••• 1111",
    "Notes This replaces our invoice",
  ]);
  expectAll(results[1].text, ["Credit note C2026-009", "Amount credited €143.99"]);
  expect(results[1].mail.text).toContain("There is nothing to pay.");
});

test("the rarer parts of CII are shown", async () => {
  const [{ text }] = (await runInvoices([edited(sample("cii-rare-parts"), { '"102">20260204': '"205">202602041215' })]))
    .results;
  expectAll(text, [
    "Refers to invoice F-26-0204 (4 Feb 2026)",
    "This is marked as a test. Brûlerie du Quai SAS Date 4 March 2026 Amount due",
    "List price €80.00 Price discount €2.50 120 kg €77.50 per 10 kg 5.5% €930.00",
    "Carriage Charge 0% Exempt €35.00",
    "VAT €50.05 Total with VAT €995.05 Customs duty, paid for you €8.00 Rounding -€0.05 Amount due €1,003.00",
    "VAT in CHF: CHF 47.05",
    "€500.00 due by 18 March 2026 €503.00 due by 18 April 2026",
  ]);
});

describe.each([
  ["UBL", UBL, "PaymentID"],
  ["CII", CII, "PaymentReference"],
])("in %s", (_, xml, reference) => {
  test("the QR code holds the payment, and is there only if there are euros to transfer", async () => {
    const means = /<(cac:PaymentMeans|ram:SpecifiedTradeSettlementPaymentMeans)>.*?<\/\1>/s.exec(xml)[0];
    const elsewhere = edited(means, { NL91ABNA0417164300: "TR330006100519786457841326", ABNANL2A: "TGBATRIS" });
    const cases = [
      [{}, PAYMENT],
      [{ NL91ABNA0417164300: "nl91 abna 0417 1643 00", "1974.72": "+1974.720" }, PAYMENT],
      [{ [means]: elsewhere + means }, PAYMENT],
      [{ ABNANL2A: "20-00-00", "1974.72": "5" }, PAYMENT.with(4, "").with(7, "EUR5.00")],
      [
        { [`${reference}>2026-0142`]: `${reference}>RF18 5390 0754 7034` },
        [...PAYMENT.slice(0, 9), "RF18539007547034"],
      ],
      [{ "Eik &amp; Es Interieur B.V.": "Zoë\n Ærø" }, PAYMENT.with(5, "Zoë Ærø")],
      ...[
        { EUR: "DKK" },
        { ">380<": ">381<" },
        { "1974.72": "0.00" },
        { "1974.72": "-1974.72" },
        { "1974.72": "1974.725" },
        { ">58<": ">48<" },
        { [means]: means + edited(means, { ">58<": ">59<" }) },
        { [means]: elsewhere },
      ].map((change) => [change, undefined]),
    ];
    const { results } = await runInvoices(
      cases.map(([change]) => edited(xml, change)),
      { locale: "de" },
    );
    expect(results.map(({ payment }) => payment)).toEqual(cases.map(([, payment]) => payment));
  });

  test("the settings in the manual mail the buyer, in the buyer's language", async () => {
    const settings = JSON.parse(
      /```json\n(\{[^`]*buyerEmail[^`]*)```/.exec(readFileSync("docs/ready-made.md", "utf8"))[1],
    );
    const [{ mail }] = (await runInvoices([xml], { locale: settings.locale, to: settings.email.to })).results;
    expect(mail.to).toEqual([{ name: "Boekhandel De Uil", address: "accounts@de-uil.example" }]);
    expect(mail.subject).toMatch(/^Factuur/);
  });

  test("prefixes and white space do not matter, and a file that may not be mailed stops nothing", async () => {
    const { results } = await runInvoices([
      xml,
      xml.replace(/(<\/?|xmlns:)(cac|cbc|rsm|ram|udt)\b/g, "$1x$2").replace(/>([^<\s][^<]*)<\//g, ">\r\n  $1\r\n</"),
      edited(xml, { "timesheet.csv": "hours" }),
      edited(xml, { "timesheet.csv": "run.exe", "text/csv": "application/octet-stream" }),
    ]);
    expect(results[1].text).toBe(results[0].text);
    expect(results.slice(2).map(({ files }) => files[1]?.filename)).toEqual(["hours.csv", undefined]);
    expect(results[3].text).toContain("run.exe (inside the XML file)");
  });
});

test.each([
  ["ubl", /^(IssueDate|LegalMonetaryTotal|PayableAmount|Amount)$/],
  [
    "cii",
    /^(ExchangedDocument|IssueDateTime|DateTimeString|SupplyChainTradeTransaction|ApplicableHeaderTradeSettlement|InvoiceCurrencyCode|.*HeaderMonetarySummation|(DuePayable|Actual|Applied)Amount)$/,
  ],
])("any optional part of %s may be absent", async (syntax, required) => {
  const isRequired = ({ localName, parentNode }) =>
    required.test(localName) || (localName === "ID" && /^(Invoice|ExchangedDocument)$/.test(parentNode.localName));
  const rolls = fc.sample(fc.infiniteStream(fc.noBias(fc.nat(99))), { seed: 1, numRuns: 40 });
  const files = rolls.map((roll, index) =>
    pruned(
      sample(`${syntax}-${index % 3 ? "rare-parts" : "invoice"}`),
      (element) => !isRequired(element) && roll.next().value < [100, 10, 20, 35][index % 4],
    ),
  );
  const { results } = await runInvoices(files);
  for (const { text } of results) expect(text).toMatch(/Amount due €1,(974\.72|564\.00|003\.00)/);
  expect(results.map(({ text }) => text).join()).not.toMatch(/NaN|undefined|[{}]/);
});

test.each([
  ["de", "Rechnung 2026-0142 von", "1.500 Stück 4,325 € je 100 Stück 21 % 64,88 €"],
  ["fr", "Facture 2026-0142 de", "1 500 pièces 4,325 € pour 100 pièces 21 % 64,88 €"],
  ["nl", "Factuur 2026-0142 van", "1.500 stuks € 4,325 per 100 stuks 21% € 64,88"],
])("%s has every message", async (locale, subject, line) => {
  const keysOf = (language) =>
    Object.entries(JSON.parse(readFileSync(`ready-made/invoice/messages/${language}.json`, "utf8"))).flatMap(
      ([key, value]) => (typeof value === "string" ? key : Object.keys(value).map((code) => `${key}.${code}`)),
    );
  expect(keysOf(locale)).toEqual(keysOf("en"));
  const [{ mail, text, payment }] = (await runInvoices([UBL, sample("ubl-rare-parts")], { locale })).results;
  expect([mail.subject, text, payment]).toEqual([
    expect.stringContaining(subject),
    expect.stringContaining(line),
    PAYMENT,
  ]);
});
