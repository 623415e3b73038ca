import Docxtemplater from "docxtemplater";
import { XMLParser } from "fast-xml-parser";
import PizZip from "pizzip";
import { textOfDocx } from "../../lambda/word/text.ts";
import { cell, docx, p, row, run, table } from "../word/build.ts";
import { figure, median, printTable } from "./figures.ts";

const CASES = [
  { name: "A letter", rows: 5, batch: 100, rounds: 15 },
  { name: "1,000 rows", rows: 1000, batch: 2, rounds: 15 },
  { name: "10,000 rows", rows: 10_000, batch: 1, rounds: 7 },
];

const SENTENCE = "We write to confirm the order below, and to thank you for your custom over the past year. ";
/** About as large as the styles that Word saves in every document. */
const STYLES = Array.from(
  { length: 150 },
  (_, index) =>
    `<w:style w:type="paragraph" w:styleId="S${index}"><w:name w:val="Style ${index}"/><w:pPr><w:spacing w:after="${index}"/></w:pPr><w:rPr><w:sz w:val="22"/></w:rPr></w:style>`,
).join("");

/** The same document in each engine's syntax. As in Word's own files, tokens are split across runs. */
function letter({ value, each, when, end }) {
  const split = (text) => p(run(text.slice(0, 3), "<w:b/>"), '<w:proofErr w:type="spellStart"/>', text.slice(3));
  const line = [each("Line") + value("Item"), value("Code"), value("Qty"), value("Price") + end("Line")];
  const body = [
    ...["Name", "Street", "Town"].map((name) => split(value(name))),
    `Dear ${value("Name")},`,
    ...Array(8).fill(SENTENCE.repeat(3)),
    table(row("Item", "Code", "Quantity", "Price"), row(...line.map((text) => cell(split(text))))),
    when("Note"),
    value("Note"),
    end("Note"),
    "Yours sincerely",
  ];
  return docx(body, { header: `Order ${value("Number")}`, styles: STYLES });
}

function order(rows) {
  const lines = Array.from(
    { length: rows },
    (_, index) =>
      `<Line><Item>Nuts &amp; bolts, size ${index}</Item><Code>C${index * 7919}</Code><Qty>${(index % 9) + 1}</Qty><Price>${index % 100}.50</Price></Line>`,
  );
  return Buffer.from(
    `<Order><Number>1042</Number><Name>Zoë Okafor</Name><Street>4 Mill Lane</Street><Town>Fernside</Town><Note>Leave it at the door.</Note>${lines.join("")}</Order>`,
  );
}

/** Each goes from the template's bytes to a compressed document, since docxtemplater cannot render twice. */
async function engines() {
  const { mergeDocx } = await import("../../dist/index.js");
  const ours = letter({
    value: (name) => `[[${name}]]`,
    each: (name) => `[[#each ${name}]]`,
    when: (name) => `[[#if ${name}]]`,
    end: () => "[[#end]]",
  });
  let calls = 0;
  const section = (name) => `{#${name}}`;
  const theirs = letter({ value: (name) => `{${name}}`, each: section, when: section, end: (name) => `{/${name}}` });
  return {
    // Another limit on each call keeps it from reusing the compiled template.
    "xml-merge, compiling each time": (xml) => async () =>
      (await mergeDocx(ours, xml, { limits: { maxRecipients: ++calls } })).output,
    "xml-merge, the same template again": (xml) => async () => (await mergeDocx(ours, xml)).output,
    // It is handed objects, so reading the XML costs it nothing.
    docxtemplater(xml) {
      const { Order } = new XMLParser({ parseTagValue: false }).parse(xml);
      return () =>
        new Docxtemplater(new PizZip(theirs), { paragraphLoop: true, linebreaks: true }).render(Order).toUint8Array();
    },
  };
}

export async function measureWord() {
  const all = Object.entries(await engines());
  const medians = [];
  for (const { name, rows, batch, rounds } of CASES) {
    const merges = all.map(([, prepare]) => prepare(order(rows)));
    const texts = await Promise.all(merges.map(async (merge) => textOfDocx(await merge())));
    if (new Set(texts).size > 1) throw new Error(`The engines give different text for: ${name}.`);
    const samples = merges.map(() => []);
    for (let round = -2; round < rounds; round++) {
      for (const [index, merge] of merges.entries()) {
        const start = process.cpuUsage();
        for (let done = 0; done < batch; done++) await merge();
        const { user, system } = process.cpuUsage(start);
        if (round >= 0) samples[index].push((user + system) / 1000 / batch);
      }
    }
    medians.push(samples.map(median));
  }
  printTable("Word: median milliseconds of CPU time a document", [
    ["", ...CASES.map(({ name }) => name)],
    ...all.map(([name], index) => [name, ...medians.map((times) => figure(times[index]))]),
    ...["compiling each time", "the same template again"].map((how, index) => [
      `docxtemplater ÷ ${how}`,
      ...medians.map((times) => `**${(times[2] / times[index]).toFixed(1)}**`),
    ]),
  ]);
  console.log(
    `\nFrom 1,000 to 10,000 rows, xml-merge takes ${(medians[2][0] / medians[1][0]).toFixed(1)} times as long.`,
  );
}
