import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import PostalMime from "postal-mime";
import { expect, onTestFinished, test, vi } from "vitest";
import { xmlMerge } from "../support/cli.ts";
import { codesIn, pngIn } from "../support/codes.ts";
import { folderWith } from "../support/folder.ts";
import { pdfTest } from "../support/pdf.ts";
import { deploy, people, person } from "./deployment.ts";

const PAYMENT = "BCD\n002\n1\nSCT\n\nZoë Müller\nDE89370400440532013000\nEUR12.30";
const CODES = [
  ["QRCode", PAYMENT, "qr-code(.)"],
  ["Code128", "INV-2026/0042", "barcode(., 'code128')"],
  ["EAN13", "4006381333931", "barcode(., 'ean13')"],
  ["DataMatrix", "Zoë 42", "barcode(., 'datamatrix')"],
  ["PDF417", "Zoë 43", "barcode(., 'pdf417')"],
];
const SHEET = CODES.map(
  ([, , call], index) => `<p data-each="V[${index + 1}]"><img alt="" src="[[${call}]]"></p>`,
).join("");
const VALUES = `<a>${CODES.map(([, text]) => `<V>${text}</V>`).join("")}</a>`;
const EXPECTED = CODES.map(([format, text]) => [format, text]).sort();

async function deployWith(files, env) {
  const deployment = await deploy(env);
  for (const [path, content] of Object.entries(files))
    await deployment.aws.put(`templates/${path}`, typeof content === "string" ? content : JSON.stringify(content));
  return deployment;
}

function setClock(time) {
  vi.useFakeTimers({ toFake: ["Date"], now: new Date(time), shouldAdvanceTime: true });
  onTestFinished(() => vi.useRealTimers());
}

const mailsOf = (aws) => Promise.all(aws.mail.map(({ raw }) => PostalMime.parse(raw)));

test("each record of a JSON split gets its own language, in the body and in the manifest's fields", async () => {
  const { aws, handler } = await deployWith({
    "bill/template.html": "<p>[[t('hello', 'name', Name)]] [[t('bye')]]</p>",
    "bill/template.json": {
      strict: true,
      split: "Person[Country = doc('countries.xml')//@code]",
      defaultLocale: "de",
      let: { country: "doc('countries.xml')/*/*[@code = current()/Country]" },
      locale: "[[$country/@locale]]",
      email: { to: "[[Name]]@example.com", subject: "[[t('hello', 'name', country-name(Country))]]" },
    },
    "bill/countries.xml": '<All><C code="AT" locale="de-AT"/><C code="FR" locale="fr"/></All>',
    "bill/messages/fr.json": { hello: "Salut {name}" },
    "_shared/messages/de.json": { hello: "Hallo {name}", bye: "Tschüs" },
  });
  const Person = [
    ["ada", "AT"],
    ["bob", "US"],
    ["cy", "FR"],
  ].map(([Name, Country]) => ({ Name, Country }));

  const { warnings } = await handler({ template: "bill", data: { json: { People: { Person } } } });

  const mails = (await mailsOf(aws)).map(({ subject, text }) => `${subject}: ${text.trim()}`);
  expect(mails.sort()).toEqual(["Hallo Österreich: Hallo ada Tschüs", "Salut France: Salut cy Tschüs"]);
  expect(warnings).toMatchObject([{ code: "missing-message", count: 1 }]);
});

test("a job's own fields, and a template that is one file, can use shared files", async () => {
  const { aws, handler } = await deployWith({
    "_shared/messages/en.json": { hi: "Hi" },
    "_shared/a.xml": "<a>there</a>",
  });
  const email = { to: "a@example.com", subject: "[[t('hi')]] [[doc('_shared/a.xml')]]" };
  await handler({ template: "page", data: { xml: person("Ada") }, email });
  expect(await mailsOf(aws)).toMatchObject([{ subject: "Hi there" }]);
});

test("a warm function notices a new language and a changed file", async () => {
  setClock("2026-03-04T12:00:00Z");
  const { aws, handler } = await deployWith({
    "t/template.html": "[[t('hi')]] [[doc('a.xml')]]",
    "t/template.json": { locale: "de" },
    "t/messages/en.json": { hi: "Hi" },
    "t/a.xml": "<a>1</a>",
  });
  const after = async (path, content) => {
    await aws.put(`templates/${path}`, content);
    vi.setSystemTime(Date.now() + 30_000);
    return aws.text((await handler({ template: "t", data: { xml: "<a/>" } })).output.key);
  };
  expect(await after("t/a.xml", "<a>1</a>")).toBe("Hi 1");
  expect(await after("_shared/messages/de.json", '{ "hi": "Hallo" }')).toBe("Hallo 1");
  expect(await after("t/a.xml", "<a>2</a>")).toBe("Hallo 2");
});

test("a split that goes on the next day keeps its date and its records, and a later run mails nobody again", async () => {
  setClock("2026-03-04T12:00:00Z");
  const { aws, handler, upload, recipients } = await deployWith(
    {
      "letters/template.html": "[[current-date()]]",
      "letters/template.json": {
        split: "Person[Name != 'Cy' or current-date() < '2026-03-05']",
        email: { to: "[[Email]]" },
      },
    },
    { CONCURRENCY: "1" },
  );
  const event = await upload("inbox/letters/a.xml", people(person("Ada"), person("Bob"), person("Cy")));
  const short = { getRemainingTimeInMillis: () => (aws.mail.length < 1 ? 300_000 : 10_000) };
  await expect(handler(event, short)).rejects.toThrow("of 3");
  vi.setSystemTime("2026-03-05T12:00:00Z");

  await handler(event);

  expect(await aws.text("output/letters/a/3.html")).toBe("2026-03-04");
  expect(await aws.json("output/letters/a.report.json")).not.toHaveProperty("now");
  await handler(event);
  expect(await aws.text("output/letters/a/1.html")).toBe("2026-03-05");
  expect(recipients()).toEqual(["ada@example.com", "bob@example.com", "cy@example.com"]);
});

test("the Lambda mails every kind of code as an image that a reader decodes", async () => {
  const { aws, handler } = await deployWith({ "codes.html": SHEET });
  await handler({ template: "codes", data: { xml: VALUES }, email: { to: "a@example.com" } });
  const [{ attachments }] = await mailsOf(aws);
  const found = await Promise.all(attachments.map(({ content }) => codesIn(content)));
  expect(found.flat().sort()).toEqual(EXPECTED);
});

pdfTest("every kind of code can be read from the printed page", async () => {
  const cwd = folderWith({ "codes.html": SHEET, "a.xml": VALUES });
  expect(await xmlMerge(["render", "codes.html", "a.xml", "-o", "a.pdf"], { cwd })).toMatchObject({ status: 0 });
  const page = execFileSync("pdftoppm", ["-r", "200", "-png", "-singlefile", join(cwd, "a.pdf")], {
    maxBuffer: 1 << 26,
  });
  expect((await codesIn(page)).sort()).toEqual(EXPECTED);
});

test("the Lambda starts without the libraries for messages and codes", () => {
  const read = (file) => readFileSync(join("dist/lambda", file), "utf8");
  const atStart = new Set(["index.mjs"]);
  for (const file of atStart)
    for (const [, name] of read(file).matchAll(/(?:from|import)"\.\/([^"]+)"/g)) atStart.add(name);
  const holders = readdirSync("dist/lambda").filter(
    (file) => file.endsWith(".mjs") && /bwip-js:|MISSING_OTHER_CLAUSE/.test(read(file)),
  );
  expect([holders.length, atStart.size > 1]).toEqual([2, true]);
  expect(holders.filter((file) => atStart.has(file))).toEqual([]);
});

const USES = `merge("[[t('a', 'n', 2)]] [[qr-code(.)]]", "<a>hello</a>", { partials: { "messages/en.json": '{ "a": "{n}!" }' } })`;

test("the library loads them only when a template uses them, and does not wait", () => {
  const script = `import { createRequire } from "node:module";
    import { merge } from "./dist/index.js";
    const loaded = () => Object.keys(createRequire(import.meta.url).cache).filter((path) => /bwip-js|intl-messageformat/.test(path)).length;
    merge("[[.]]", "<a/>");
    console.log(JSON.stringify([loaded(), ${USES}.slice(0, 13), loaded()]));`;
  const printed = execFileSync(process.execPath, ["--input-type=module", "-e", script]);
  expect(JSON.parse(printed)).toEqual([0, "2! data:image", 2]);
});

test("a user's own bundle holds them", async () => {
  const outfile = join(folderWith(), "user.cjs");
  const stdin = { contents: `import { merge } from "./dist/index.js"; console.log(${USES});`, resolveDir: "." };
  const documented = { external: ["libxml2-wasm"], mainFields: ["module", "main"] };
  await build({ bundle: true, platform: "node", logLevel: "error", ...documented, stdin, outfile });
  expect(await codesIn(pngIn(execFileSync(process.execPath, [outfile]).toString()))).toEqual([["QRCode", "hello"]]);
});
