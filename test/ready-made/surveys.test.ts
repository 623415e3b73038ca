import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { xmlMerge } from "../support/cli.ts";
import { folderWith } from "../support/folder.ts";
import { edited, expectAll, pruned, refusalOf, runTemplate, templateFor } from "./setup.ts";

const [FORM, VISIT] = ["visit-form", "visit"].map((name) => readFileSync(`test/ready-made/files/${name}.xml`, "utf8"));
const BARE = VISIT.replace(/<\?.*\?>/, "");
const runVisits = async (files, options) => runTemplate(await templateFor(VISIT, FORM), files, options);
const textFor = async (sample, form, options) =>
  (await runTemplate(await templateFor(sample, form), [sample], options)).results[0].text;
const nameRespondent = (manifest) => Object.assign(manifest.let, { respondent: "$data/email" });

test("shows questions, groups, repeats and choices by their labels", async () => {
  const { results, sent } = await runVisits([VISIT]);
  const [{ text, mail }] = results;
  expect([sent, mail.to[0].address, mail.subject]).toEqual([
    1,
    "you@example.com",
    "New response: Farm visit – Amina Otieno",
  ]);
  expectAll(text, [
    "Farmer's name Amina Otieno",
    "Day of the visit 4 March 2026 Location Region South District Hill Country Farm gate -0.42012, 36.94765",
    "What does Amina Otieno grow? • Beans & peas • Maize",
    "Field 1 Name of the field River plot Hectares in River plot 1.50 Pest 1 Kind Armyworm Pest 2 Kind Aphids",
    "Field 2 Name of the field Top terrace Hectares in Top terrace 0.25 Biggest worries 1. Prices 2. Drought",
    "Is the land irrigated? Not answered Anything else?",
    "Also recorded Start 4 March 2026, 00:30 Total area 1.75",
  ]);
  expect(text).not.toContain("Read this aloud");
  expect(mail.html).toContain("April.<br>Please come before noon &lt;if you can&gt;.");
});

test("the locale chooses the form's language, and the default one fills its gaps", async () => {
  const [french, swahili] = [
    await textFor(VISIT, FORM, { locale: "fr-BE" }),
    await textFor(VISIT, FORM, { locale: "sw" }),
  ];
  expectAll(french, ["Nom de l'exploitant", "What does Amina Otieno grow? • Beans & peas • Maïs", "Sans réponse"]);
  expectAll(swahili, ["Jina la mkulima", "Not answered"]);
  const frenchFirst = edited(FORM, { ' default="true()"': "" });
  expectAll(await textFor(VISIT, frenchFirst), ["Nouvelle réponse", "Nom de l'exploitant"]);
});

test("loses no answer that the form does not know, and guesses no label", async () => {
  const later = edited(VISIT, {
    "<region>s</region>": "",
    "bn mz": "rice",
    "<area>0.25</area>": "<area>0.25</area><soilType>clay</soilType>",
    "<pump/>": "<extra><due>2026-02-30</due><leap>2028-02-29</leap><not>2026-02-29</not></extra>",
  });
  const [{ text }] = (await runVisits([later])).results;
  expectAll(text, [
    "District 1 ",
    "grow? rice",
    "0.25 Soil Type clay",
    "Extra Due 2026-02-30 Leap 29 February 2028 Not 2026-02-29",
  ]);
});

test("a label or a cascade takes the answer that the form names, not another with its name", async () => {
  const input = (ref, label) => `<input ref="/data/${ref}"><label>${label}</label></input>`;
  const town = (region) => `<item><name>1</name><label>${region}town</label><region>${region}</region></item>`;
  const form = `<html><head><model><instance><data id="home"><child/><mother/><father/></data></instance>
    <instance id="towns"><root>${town("North")}${town("South")}</root></instance></model></head><body>
    <repeat nodeset="/data/child">${input("child/age", 'Age of <output value=" ../name "/>')}
      <select1 ref="/data/child/town"><label>Town</label><itemset nodeset="instance('towns')/root/item[region = /data/child/region]">
        <value ref="name"/><label ref="label"/></itemset></select1></repeat>
    ${input("father/married", 'Married to <output value="/data/mother/name"/>?')}</body></html>`;
  const answers = `<data id="home"><child><name>Ann</name><age>3</age><region>North</region><town>1</town></child>
    <child><age>9</age><town>1</town></child>
    <mother><name>Mia</name></mother><father><name>Tom</name><married>yes</married></father></data>`;
  expectAll(await textFor(answers, form), ["Age of Ann 3 Town Northtown", "Age of … 9 Town 1 ", "Married to Mia? yes"]);
});

test("any answer may be blank or absent", async () => {
  const names = [...new Set(VISIT.match(/(?<=<)[\w:]+/g))].slice(1);
  const files = [
    ...names.map((name) => pruned(VISIT, ({ tagName }) => tagName === name)),
    VISIT.replace(/>[^<\s][^<]*</g, "><"),
    '<visit id="farm-visit"/>',
  ];
  const { results } = await runVisits(files, { change: nameRespondent });
  for (const { mail } of results) expect(mail.subject).toMatch(/^New response: Farm visit/);
});

test("mails a submission once, bare or in Aggregate's wrapper", async () => {
  const wrapped = `<submission xmlns="http://opendatakit.org/submissions"><data>${BARE}</data><mediaFile/></submission>`;
  const { results, sent } = await runVisits([VISIT, wrapped, edited(VISIT, { "uuid:6": "uuid:7" })], {
    asShipped: true,
  });
  expect([sent, results[1].text]).toEqual([2, results[0].text]);
});

test("mails each submission in KoboToolbox's list", async () => {
  const list = `<root><count>2</count><results>${BARE}${edited(BARE, { "uuid:6": "uuid:7" })}</results></root>`;
  expect((await runTemplate(await templateFor(list, FORM), [list], { asShipped: true })).sent).toBe(2);
});

test("mails equal answers from two people, where the form gives no id", async () => {
  const anonymous = pruned(VISIT, ({ localName }) => localName === "meta");
  const { sent } = await runTemplate(await templateFor(anonymous, FORM), [anonymous, anonymous], { asShipped: true });
  expect(sent).toBe(2);
});

test("thanks the respondent once the address is named, if it is one address", async () => {
  const files = ["amina@example.com", "", "none", "a@example.com,b@example.com"].map((address) =>
    edited(VISIT, { "amina@example.com": address }),
  );
  const { results } = await runVisits(files, { change: nameRespondent });
  expect(results.map(({ mails }) => mails.length)).toEqual([2, 1, 1, 1]);
  const { to, subject, text } = results[0].mails[1];
  expect([to[0].address, subject]).toEqual(["amina@example.com", "Thank you: Farm visit"]);
  expect([text.includes("Hill Country"), text.includes("Total area")]).toEqual([true, false]);
});

test("a long response is attached to a short notice", async () => {
  const long = edited(VISIT, { "<worries>": `${"<field><name>n</name><area>1</area></field>".repeat(300)}<worries>` });
  const [{ mail }] = (await runVisits([long], { change: nameRespondent })).results;
  expect(Buffer.from(mail.attachments[0].content).toString()).toMatch(/Field\s+302/);
});

test("without the form, element names are the labels", async () => {
  expectAll(await textFor(VISIT), ["Farmer Amina Otieno", "Field 1 Name River plot", "Irrigated Not answered"]);
});

test("reads a W3C form, with its bind ids and controls among XHTML", async () => {
  const form = `<html xmlns="http://www.w3.org/1999/xhtml" xmlns:f="http://www.w3.org/2002/xforms"><head><title>Sign up</title>
    <f:model><f:instance><person xmlns=""><home><town/></home><pin/><plan/></person></f:instance>
      <f:instance id="plans"><plans xmlns=""><plan code="g">Gold</plan></plans></f:instance>
      <f:bind nodeset="home"><f:bind id="town" nodeset="town"/></f:bind></f:model></head>
    <body><p><f:input bind="town"><f:label>Your town</f:label></f:input></p>
      <f:secret ref="pin"><f:label>PIN</f:label></f:secret>
      <f:select1 ref="/person/plan"><f:label>Your plan</f:label>
        <f:itemset nodeset="instance('plans')/plan"><f:label ref="."/><f:value ref="@code"/></f:itemset></f:select1></body></html>`;
  const text = await textFor("<person><home><town>Ely</town></home><pin>4711</pin><plan>g</plan></person>", form);
  expect(text).toContain("Sign up Your town Ely PIN •••••• Your plan Gold");
});

test("refuses a submission of another form, and an encrypted one", async () => {
  const template = await templateFor(VISIT, FORM);
  expect(await refusalOf(template, edited(VISIT, { "farm-visit": "census" }))).toMatch(
    /form census, but .* farm-visit/,
  );
  expect(await refusalOf(template, '<visit id="farm-visit" encrypted="yes"/>')).toMatch(/is encrypted/);
});

test.each([
  [["--from", "visit.xml", "--form", "visit.xml"], 1, /visit\.xml.*not an XForms definition/],
  [["--from", "other.xml", "--form", "form.xml"], 1, /no submission of this form, which has no <age>/],
  [["--form", "form.xml"], 2, /--form needs --from/],
  [["--from", "visit.xml", "--form", "form.xml", "--plain"], 2, /cannot be used with/],
])("init refuses %j", async (args, expected, message) => {
  const cwd = folderWith({
    "visit.xml": VISIT,
    "form.xml": FORM,
    "other.xml": '<data id="census"><age>3</age></data>',
  });
  const { status, stderr } = await xmlMerge(["init", "a", ...args], { cwd });
  expect([status, stderr]).toEqual([expected, expect.stringMatching(message)]);
});
