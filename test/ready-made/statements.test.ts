import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { pagesOf, pdfTest } from "../support/pdf.ts";
import { edited, expectAll, pruned, refusalOf, runTemplate, templateFor } from "./setup.ts";

const [V2, V8] = [2, 8].map((n) => readFileSync(`ready-made/statement/samples/example-version-${n}.xml`, "utf8"));
const ADDS_UP = "The booked entries add up to the closing balance.";

async function runStatements(files, options) {
  const { results, sent } = await runTemplate(await templateFor(V2), files, options);
  const rowsOf = (mail) => parse(Buffer.from(mail.attachments.at(-1).content), { bom: true, columns: true });
  return { results: results.map((result) => ({ ...result, rows: result.mail && rowsOf(result.mail) })), sent };
}

const signed = (amount, currency = "EUR") =>
  `<Amt Ccy="${currency}">${amount.replace("-", "")}</Amt><CdtDbtInd>${amount.startsWith("-") ? "DBIT" : "CRDT"}</CdtDbtInd>`;
const balance = (type, amount, currency) => {
  const [code, subtype] = type.split("/");
  const sub = subtype ? `<SubTp><Cd>${subtype}</Cd></SubTp>` : "";
  return `<Bal><Tp><CdOrPrtry><Cd>${code}</Cd></CdOrPrtry>${sub}</Tp>${signed(amount, currency)}<Dt><Dt>2026-03-04</Dt></Dt></Bal>`;
};
const entry = (amount, { currency, status = "BOOK", day = "<Dt>2026-03-04</Dt>", more = "" } = {}) =>
  `<Ntry>${signed(amount, currency)}<Sts>${status}</Sts><BookgDt>${day}</BookgDt><BkTxCd/>${more}</Ntry>`;
const statement = (...parts) =>
  `<Stmt><Id>S</Id><CreDtTm>2026-03-05T01:00:00</CreDtTm><Acct><Id><IBAN>OWN</IBAN></Id></Acct>${parts.join("")}</Stmt>`;
const file = (...statements) =>
  `<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.04"><BkToCstmrStmt>
    <GrpHdr><MsgId>M</MsgId><CreDtTm>2026-03-05T01:00:00</CreDtTm></GrpHdr>${statements.join("")}</BkToCstmrStmt></Document>`;

test("shows each statement of a file, whatever its prefix", async () => {
  const prefixed = V8.replace(/<(\/?)(?=\w)/g, "<$1c:").replace("xmlns=", "xmlns:c=");
  const [plain, other] = (await runStatements([V8, prefixed])).results;
  expect([other.text, other.rows]).toEqual([plain.text, plain.rows]);
  expect(plain.mail.subject).toBe("2 statements for 2 accounts, 6 March 2026");
  expectAll(plain.text, [
    "2 March 2026 to 6 March 2026",
    "Opening balance -€1,250.40 2 Mar 2026 Money in €12,480.00 1 entry Money out -€6,510.75 4 entries Closing balance €4,718.85",
    "Harbour & Finch GmbH Invoices 2026-0141 and 2026-0152 Account DE02 1203 0000 0000 2020 51",
    "Batch of 2 -€5,730.50 €5,499.10 Molenaar Graanhandel RF18539007547034",
    "Café De Zwaan Reversal Subscription March Returned: not enough funds",
    "Not booked, and not in the balance 9 Mar 2026 Station Noord Fuel Pending Card payment -€86.40",
    "Statement 4, part 2 (copy)",
    "Brought forward KWD 310.125",
  ]);
});

pdfTest("mails a statement once, with a PDF that gives each statement a page, and a CSV", async () => {
  const again = edited(V8, { "20260307-000114": "another message" });
  const { results, sent } = await runStatements([V8, again, edited(V8, { "2026-010": "2026-011" })], {
    asShipped: true,
  });
  const { to, attachments } = results.find(({ mail }) => mail).mail;
  expect([sent, to[0].address]).toEqual([2, "you@example.com"]);
  expect(attachments.map(({ filename }) => filename)).toEqual(["Statement 2026-03-06.pdf", "Statement 2026-03-06.csv"]);
  expect(pagesOf(Buffer.from(attachments[0].content))).toEqual([
    expect.stringContaining("Statement 10"),
    expect.stringContaining("Statement 4"),
  ]);
});

pdfTest("the key ignores how a statement is exported, but tells an account's currencies apart", async () => {
  const first = file(statement(balance("OPBD", "1"), balance("CLBD", "1"), balance("CLAV", "5")));
  const again = edited(first, {
    ">5<": ">4<",
    ">1<": ">1.00<",
    "</GrpHdr>": "<MsgPgntn><PgNb>01</PgNb><LastPgInd>true</LastPgInd></MsgPgntn></GrpHdr>",
  });
  const busy = edited(first, { "</Stmt>": `${entry("2")}${entry("-2")}</Stmt>` });
  expect((await runStatements([first, again], { asShipped: true })).sent).toBe(1);
  expect((await runStatements([first, edited(first, { EUR: "USD" }), busy], { asShipped: true })).sent).toBe(3);
});

test("an account in several currencies, which has the code XXX, takes that of its balances", async () => {
  const plain = file(statement(balance("OPBD", "10"), balance("CLBD", "15"), entry("5")));
  const [{ text }] = (await runStatements([edited(plain, { "</Acct>": "<Ccy>XXX</Ccy></Acct>" })])).results;
  expectAll(text, ["Money in €5.00", ADDS_UP]);
});

test("the running balance is exact, and any difference from the closing one is told", async () => {
  const decimal = (units) => `${units < 0 ? "-" : ""}${(Math.abs(units) / 1000).toFixed(3)}`;
  const units = fc.integer({ min: -2e9, max: 2e9 });
  const entries = fc.array(fc.record({ amount: units, isBooked: fc.boolean() }), { maxLength: 12 });
  const ledgers = fc.sample(fc.record({ start: units, entries, off: fc.constantFrom(0, 0, 1, -1) }), {
    seed: 17,
    numRuns: 25,
  });
  const totalsOf = ({ start, entries }) => {
    const totals = [start];
    for (const { amount, isBooked } of entries) if (isBooked) totals.push(totals.at(-1) + amount);
    return totals;
  };
  const files = ledgers.map((ledger) =>
    file(
      statement(
        balance("OPBD", decimal(ledger.start), "BHD"),
        balance("CLBD", decimal(totalsOf(ledger).at(-1) + ledger.off), "BHD"),
        ...ledger.entries.map(({ amount, isBooked }) =>
          entry(decimal(amount), { currency: "BHD", status: isBooked ? "BOOK" : "PDNG" }),
        ),
      ),
    ),
  );
  for (const [index, { text, mail, rows }] of (await runStatements(files)).results.entries()) {
    const ledger = ledgers[index];
    const balances = rows.filter(({ Balance }) => Balance).map(({ Balance }) => Math.round(Balance * 1000));
    expect([rows.length, balances]).toEqual([ledger.entries.length, totalsOf(ledger).slice(1)]);
    expect([text.includes(ADDS_UP), !mail.subject.includes("do not add up")]).toEqual([!ledger.off, !ledger.off]);
  }
});

test("finds the balances that a statement, or a page of one, runs between", async () => {
  const runs = [
    { PRCD: "10", CLBD: "15" },
    { PRCD: "99", OPBD: "10", CLAV: "98", CLBD: "15" },
    { PRCD: "10", ITBD: "15" },
    { ITBD: "10", "ITBD/INTM": "15" },
    { ITBD: "10", CLBD: "15" },
    { OPBD: "99", "OPBD/INTM": "10", "CLBD/INTM": "15", CLBD: "98" },
    { CLBD: "15", OPBD: "10" },
  ];
  const files = runs.map((run) => file(statement(...Object.entries(run).map((pair) => balance(...pair)), entry("5"))));
  for (const { text } of (await runStatements(files)).results)
    expectAll(text, ["Opening balance €10.00", "Closing balance €15.00", ADDS_UP]);
});

test("claims no check that it could not make", async () => {
  const files = [
    [balance("CLBD", "15"), entry("5")],
    [balance("OPAV", "10"), balance("CLAV", "15")],
    [balance("OPBD", "10"), balance("CLBD", "15", "SEK"), entry("5")],
    [balance("OPBD", "10"), balance("CLBD", "15"), entry("5", { currency: "USD" })],
  ].map((parts) => file(statement(...parts)));
  const { results } = await runStatements(files);
  for (const { text } of results) expect(text).toContain("Not checked");
  expectAll(results[3].text, ["Money in €0.00", "Booked in another currency", "US$5.00"]);
});

test("keeps the bank's own day and every decimal, and puts the oldest entry first", async () => {
  const [{ text, rows }] = (
    await runStatements([
      file(
        statement(
          balance("OPBD", "0"),
          entry("-0.00001", { day: "<DtTm>2026-03-04T00:10:00+01:00</DtTm>" }),
          entry("2", { day: "<Dt>2026-03-01+01:00</Dt>" }),
        ),
      ),
    ])
  ).results;
  expect(text).toContain("4 Mar 2026 Debit -€0.00001 €1.99999");
  expect(rows.map(({ Booked, Balance }) => [Booked, Balance])).toEqual([
    ["2026-03-01", "2.00"],
    ["2026-03-04", "1.99999"],
  ]);
});

test("the counterparty is the other party, also when a payment comes back", async () => {
  const side = (role, name, iban) =>
    `<${role}><Nm>${name}</Nm></${role}>${iban ? `<${role}Acct><Id><IBAN>${iban}</IBAN></Id></${role}Acct>` : ""}`;
  const returned = "<RtrInf><Rsn><Cd>AC04</Cd></Rsn></RtrInf>";
  const cases = [
    ["1", side("Dbtr", "Them") + side("Cdtr", "Us"), "", "Them"],
    ["-1", side("Dbtr", "Us") + side("Cdtr", "Them"), "", "Them"],
    ["1", side("Dbtr", "Us") + side("Cdtr", "Them"), returned, "Them"],
    ["1", side("Dbtr", "Them", "OTHER") + side("Cdtr", "Us", "OWN"), returned, "Them"],
    ["-1", side("Cdtr", "Them", "OTHER"), returned, "Them"],
    ["1", side("Dbtr", "Them", "OWN") + side("Cdtr", "Us", "OWN"), "", "Them"],
    ["-1", side("Dbtr", "Us", "OWN") + side("Cdtr", "Them", "OWN"), "", "Them"],
    ["1", side("Cdtr", "Us"), "", ""],
    ["1", side("Cdtr", "Us", "OWN"), "", ""],
  ];
  const entries = cases.map(([amount, parties, more]) =>
    entry(amount, { more: `<NtryDtls><TxDtls><RltdPties>${parties}</RltdPties>${more}</TxDtls></NtryDtls>` }),
  );
  const [{ rows }] = (await runStatements([file(statement(balance("OPBD", "0"), ...entries))])).results;
  expect(rows.map(({ Counterparty }) => Counterparty)).toEqual(cases.map((one) => one.at(-1)));
});

test("any optional part may be missing", async () => {
  const optional =
    `MsgPgntn StmtPgntn ElctrncSeqNb LglSeqNb FrToDt Ccy Nm Ownr Svcr BICFI SubTp Ntry BookgDt ValDt AcctSvcrRef
    Domn NtryDtls Btch NbOfTxs TxDtls Refs EndToEndId AmtDtls InstdAmt TxAmt RltdPties Dbtr Cdtr DbtrAcct CdtrAcct RmtInf Ustrd
    Strd Ref Nb RtrInf Rsn AddtlInf AddtlNtryInf`.split(/\s+/);
  const lacking = [...optional.map((name) => [name]), ...fc.sample(fc.subarray(optional), { seed: 17, numRuns: 10 })];
  const { results } = await runStatements(
    lacking.map((names) => pruned(V8, ({ localName }) => names.includes(localName))),
  );
  for (const { text } of results) expect(text).toContain("Closing balance €4,718.85");
});

test("a long file gives a short email that still tells of a difference", async () => {
  const good = statement(balance("OPBD", "0"), balance("CLBD", "40"), entry("1").repeat(40));
  const bad = edited(good, { ">40<": ">41<", "<Id>S<": "<Id>LAST<" });
  const [{ mail, rows }] = (await runStatements([file(good.repeat(30), bad)])).results;
  expect(rows).toHaveLength(31 * 40);
  expectAll(mail.text, ["the first 10 of 31 statements", "The balances of statement LAST do not add up."]);
});

test("refuses another ISO 20022 message", async () => {
  const notification = edited(V2, { BkToCstmrStmt: "BkToCstmrDbtCdtNtfctn" });
  expect(await refusalOf(await templateFor(V2), notification)).toMatch(/no camt.053 statement.*DataError/);
});
