import { compile } from "../../lambda/index.ts";
import { figure, median, printTable } from "./figures.ts";

const SIZES = [10_000, 100_000];
const MAX_GROWTH = 13;
const RUNS = 5;

const TEMPLATE = `<table><tr data-each="Entry" data-let-signed="if (Side = 'DBIT') then -Amount else Amount">
<td>[[doc('payees.xml')/Payees/Payee[@id = current()/@payee]/Name]]</td><td>[[format-number($signed, '#,##0.00')]]</td>
<td>[[format-number(../Opening + running-sum($signed), '#,##0.00')]]</td></tr></table>`;

const list = (count, item) => Array.from({ length: count }, (_, index) => item(index)).join("\n");
const centsOf = (index) => (index * 7919) % 500_000;
const isDebit = (index) => index % 3 === 0;

/** The file of payees grows with the statement, so a look-up without an index would show. */
function statement(rows) {
  const payees = rows / 10;
  const entry = (index) =>
    `<Entry payee="p${index % payees}"><Side>${isDebit(index) ? "DBIT" : "CRDT"}</Side><Amount>${(centsOf(index) / 100).toFixed(2)}</Amount></Entry>`;
  let cents = 10_000;
  for (let index = 0; index < rows; index++) cents += isDebit(index) ? -centsOf(index) : centsOf(index);
  return {
    data: Buffer.from(`<Statement><Opening>100.00</Opening>${list(rows, entry)}</Statement>`),
    partials: {
      "payees.xml": `<Payees>${list(payees, (id) => `<Payee id="p${id}"><Name>Payee ${id}</Name></Payee>`)}</Payees>`,
    },
    expected: [
      `Payee ${payees - 1}<`,
      `${(cents / 100).toLocaleString("en-US", { minimumFractionDigits: 2 })}</td></tr></table>`,
    ],
  };
}

function milliseconds({ data, partials, expected }) {
  const start = process.cpuUsage();
  const { output } = compile(TEMPLATE, { partials, strict: true }).render(data);
  const { user, system } = process.cpuUsage(start);
  const lastRow = output.slice(output.lastIndexOf("<tr>"));
  if (!expected.every((text) => lastRow.includes(text))) throw new Error(`The statement ends in ${lastRow}`);
  return (user + system) / 1000;
}

export function measureStatement() {
  const statements = SIZES.map(statement);
  // Without this, the smaller would also pay for warming up, and the growth would look less than it is.
  for (const each of statements) milliseconds(each);
  const costs = statements.map((each) => median(Array.from({ length: RUNS }, () => milliseconds(each))));
  const growth = costs[1] / costs[0];
  if (growth > MAX_GROWTH) process.exitCode = 1;
  printTable(
    `A running balance and a doc() look-up on each row: milliseconds of processor time. It may grow ${MAX_GROWTH} times at most.`,
    [
      [...SIZES.map((size) => `${size.toLocaleString("en-US")} rows`), "Growth"],
      [...costs.map(figure), `**${growth.toFixed(1)}**`],
    ],
  );
}
