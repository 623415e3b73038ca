import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { xmlMerge } from "../../support/cli.ts";
import { folderWith } from "../../support/folder.ts";

/** Starts a template from `sample`, which must give no warning, and renders data with it. */
async function initFrom(sample, file = "sample.xml") {
  const cwd = folderWith({ [file]: sample });
  const init = await xmlMerge(["init", "order-note", "--from", file], { cwd });
  expect(init).toMatchObject({ status: 0, stderr: "" });
  expect(init.stdout).not.toContain("warning");
  const read = (path) => readFileSync(join(cwd, "templates/order-note", path));
  const render = async (data = sample) => {
    const { stdout, stderr } = await xmlMerge(["render", "templates/order-note", "-"], { cwd, input: data });
    expect(stderr).toBe("");
    return stdout;
  };
  return { cwd, read, render, manifest: JSON.parse(read("template.json")) };
}

const textOf = (html) =>
  html
    .replace(/.*<body>/s, "")
    .replace(/(\s*<[^>]+>\s*)+/g, "|")
    .replace(/^\||\|$/g, "");

test("a sample gives labelled values, formatted dates and a table for what repeats", async () => {
  const { render, manifest } = await initFrom(`<Order orderID="0042">
    <PlacedOn>2026-03-04</PlacedOn><shipped_at>2026-03-05T23:30:00-02:00</shipped_at><POSTAL_CODE>01234</POSTAL_CODE>
    <Line><Name>Tea &amp; cake</Name><Price currency="EUR">0.125</Price></Line>
    <Line><Name>Milk</Name><Price currency="GBP">1.10</Price><Due>2026-12-01</Due></Line>
  </Order>`);
  expect(textOf(await render())).toBe(
    "Order note|0042|Order ID|0042|Placed on|4 Mar 2026|Shipped at|6 Mar 2026, 01:30 UTC|Postal code|01234|" +
      "Line|Name|Price|Due|Tea &amp; cake|0.125 EUR|Milk|1.10 GBP|1 Dec 2026",
  );
  expect(manifest.email).toEqual({ to: "you@example.com", subject: "Order note: [[default(@orderID, '–')]]" });
  expect(manifest.root).toBe("Order");
});

test.each([
  ["names that are XPath words", "<or><div>v1</div><text>v2</text><node mod='v3'/><a.b-c>v4</a.b-c><_>v5</_></or>"],
  ["names in other scripts", "<注文><名前>v1</名前><Județ>v2</Județ><Due_x0020_By>v3</Due_x0020_By></注文>"],
  ["escaped brackets in a name", "<a><_x005B__x005B_b>v1</_x005B__x005B_b></a>"],
  ["a bare value", "<a>v1</a>"],
  ["nested repeats", "<a><b><c><d>v1</d><d>v2</d></c><c n='v3'/></b><b><c><d>v4</d></c><e>v5</e></b></a>"],
  ["repeated values with attributes", "<a><f name='v1'>v2</f><f name='v3'>v4</f><f>v5</f></a>"],
  ["text beside children", "<a><b>v1<c>v2</c></b><d>v3 <x>v4</x> v5</d><e>v6 <b>v7</b></e></a>"],
  ["recursion", "<dir n='v1'><dir n='v2'><dir n='v3'/><dir n='v4'/></dir><dir n='v5'/></dir>"],
  ["a prefix with two meanings", "<a><p:b xmlns:p='urn:1'>v1</p:b><c><p:b xmlns:p='urn:2'>v2</p:b></c></a>"],
  ["one name under two prefixes", "<a xmlns:p='urn:1' xmlns:q='urn:1' id='v1'><p:id>v2</p:id><q:id>v3</q:id></a>"],
  ["an envelope", "<s:E xmlns:s='urn:s'><s:B><r xmlns='urn:r'><x>v1</x><y>v2</y><z>v3</z></r></s:B></s:E>"],
  [
    "a wide record",
    `<a>${[1, 2].map((n) => `<r>${[..."bcdefghi"].map((c, i) => `<${c}>v${n}${i}</${c}>`).join("")}</r>`).join("")}</a>`,
  ],
])("every value is shown once: %s", async (_, sample) => {
  const { render } = await initFrom(sample);
  const content = (await render()).replace(/.*class="content"/s, "");
  expect(content.match(/v\d+/g).sort()).toEqual(sample.match(/v\d+/g).sort());
});

test("what only looks like a date stays as it is written, and a zero is not hidden", async () => {
  const { render } = await initFrom(`<a><b>2026-02-30</b><c>0000-00-00</c><d>03/04/2026</d>
    <r><n>0</n><s>x</s><s>y</s></r><r><f>false</f></r></a>`);
  expect(textOf(await render())).toMatch(/2026-02-30\|C\|0000-00-00\|D\|03\/04\/2026.*\|0\|.*\|false$/);
});

test("the template copes with the next file: a longer list, and other prefixes", async () => {
  const order = (prefix, items) =>
    `<o xmlns:${prefix}="urn:o"><${prefix}:Items>${items.map((item) => `<Item><Sku>${item}</Sku></Item>`).join("")}</${prefix}:Items></o>`;
  const { render } = await initFrom(order("ns1", ["A"]));
  expect(textOf(await render(order("ns2", ["B", "C"])))).toBe("Order note|Items|SKU|B|C");
});

test("the next file may lack any part, or repeat what the sample had once", async () => {
  const { render } = await initFrom(`<o id="1"><Note>a</Note><Due>2026-03-04+01:00</Due><Total unit="kg">2</Total>
    <Line n="1"><Sku>A</Sku><Size>S</Size></Line><Line n="2"><Sku>B</Sku><Size>M</Size></Line></o>`);
  const next = "<o><Note>x</Note><Note>y</Note><Total>0</Total><Line><Sku>C</Sku><Sku>D</Sku></Line></o>";
  expect(textOf(await render(next))).toBe("Order note|–|Note|x|Note|y|Total|0|Line|N|SKU|Size|C|D");
  expect(textOf(await render())).toContain("Due|4 Mar 2026");
  expect(textOf(await render("<o/>"))).toBe("Order note|–");
});

test("several samples make one template, whatever their prefixes and file names", async () => {
  const cwd = folderWith({
    "jan/o.xml": '<a:o xmlns:a="urn:o"><a:Name>Ada</a:Name></a:o>',
    "feb/o.xml": '<o xmlns="urn:o"><Name>Bob</Name><Gift>Tea</Gift></o>',
    "mar.xml": '<b:o xmlns:b="urn:o"><b:Rush>yes</b:Rush></b:o>',
    "other.xml": "<Other/>",
  });
  const init = await xmlMerge(["init", "o", "--from", "jan/o.xml", "--from", "feb/o.xml", "mar.xml"], { cwd });
  expect(init).toMatchObject({ status: 0, stdout: expect.not.stringContaining("warning") });
  expect(readdirSync(join(cwd, "templates/o/samples"))).toEqual(["2-o.xml", "mar.xml", "o.xml"]);
  const input = '<o xmlns="urn:o"><Name>Cy</Name><Gift>Pen</Gift><Rush>no</Rush></o>';
  const { stdout } = await xmlMerge(["render", "templates/o", "-"], { cwd, input });
  expect(textOf(stdout)).toBe("O|Name|Cy|Gift|Pen|Rush|no");

  const mixed = await xmlMerge(["init", "mixed", "--from", "mar.xml", "other.xml"], { cwd });
  expect(mixed).toMatchObject({ status: 1, stderr: expect.stringMatching(/^other\.xml.*<Other>.*mar\.xml has <b:o>/) });
  expect(existsSync(join(cwd, "templates/mixed"))).toBe(false);
});

test("Base64 that is marked as such is left out however short, and words that only look like it stay", async () => {
  const { render } = await initFrom(`<o xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
    <a encoding="base64">SECRETa</a><b xsi:type="xs:base64Binary">SECRETbb</b><c mimeCode="text/csv">SECRETc=</c>
    <d contentType="image/png">SECRETdd</d><PhotoBase64>SECRETee</PhotoBase64><f>data:image/png;base64,SECRET</f>
    <g><Encoding>base64</Encoding><Name>KEPTname</Name><Content>SECRETgg</Content></g>
    <h enc="base64">SECRETh=</h><h>KEPT</h><i>SECRET${"ab".repeat(600)}</i>
    <j type="image/png">KEPT.png</j><k name="base64">KEPT</k><l type="text/plain">KEPT</l><IsBase64>true</IsBase64></o>`);
  const text = (await render()).replace(/.*class="content"/s, "");
  expect(text).not.toContain("SECRET");
  expect([text.match(/not shown/g).length, text.match(/KEPT|true/g).length]).toEqual([9, 6]);
});

test.each([
  ["urn:iso:std:iso:20022:tech:xsd:pain.001.001.03", "Creation date time|a|Number of transactions|b|Order quantity|c"],
  ["urn:other", "Cre date time|a|Nb of txs|b|Order quantity|c"],
])("abbreviations are spelt out as far as they are certain in %s", async (uri, text) => {
  const { render } = await initFrom(
    `<o xmlns="${uri}"><CreDtTm>a</CreDtTm><NbOfTxs>b</NbOfTxs><ORDER_QTY>c</ORDER_QTY></o>`,
  );
  expect(textOf(await render())).toContain(text);
});

test.each([
  ["Export.XML", Buffer.from("\ufeff<a><b>Zoë</b></a>", "utf16le"), "Export.XML"],
  ["a.json.gz", gzipSync('{"a":{"b":"Zoë"}}'), "a.json.gz"],
  ["export.txt", Buffer.from("<a><b>Zoë</b></a>"), "sample.xml"],
])("%s is read as a job reads it, and kept byte for byte", async (file, content, kept) => {
  const { read, render } = await initFrom(content, file);
  expect(textOf(await render())).toBe("Order note|B|Zoë");
  expect(read(`samples/${kept}`)).toEqual(content);
});

test("a template that is only a list mails its own kind of file, and no blank email for another", async () => {
  const rows = "<Rows><Row><A>1</A></Row></Rows>";
  const cwd = folderWith({ "inbox/list/rows.xml": rows, "inbox/list/other.xml": "<Other><B>2</B></Other>" });
  await xmlMerge(["init", "list", "--from", "inbox/list/rows.xml"], { cwd });
  const { stdout } = await xmlMerge(["run", "."], { cwd });
  expect(stdout).toMatch(/rows\.xml.*\.eml/);
  expect(readdirSync(join(cwd, "outbox"))).toHaveLength(1);
});

test("the starter passes a strict check, and its manifest points at the JSON Schema", async () => {
  const cwd = folderWith();
  await xmlMerge(["init", "hello"], { cwd });
  expect(await xmlMerge(["check", "--strict"], { cwd })).toMatchObject({ status: 0 });
  const { stdout } = await xmlMerge(["render", "templates/hello", "templates/hello/samples/order.xml"], { cwd });
  expect(textOf(stdout)).toContain("Total|$46.50");
  const { $schema } = JSON.parse(readFileSync(join(cwd, "templates/hello/template.json")));
  expect(existsSync(join(cwd, "templates/hello", $schema))).toBe(true);
});

test.each(["templates/hello/notes.txt", "templates/hello.html"])("nothing is written beside %s", async (file) => {
  const cwd = folderWith({ [file]: "mine" });
  const before = readdirSync(cwd, { recursive: true });
  const { stderr, status } = await xmlMerge(["init", "hello"], { cwd });
  expect(status).toBe(1);
  expect(stderr).toContain("never overwrites");
  expect(readdirSync(cwd, { recursive: true })).toEqual(before);
});

test("a sample that cannot be read leaves nothing behind", async () => {
  const cwd = folderWith();
  expect((await xmlMerge(["init", "a", "--from", "bad.xml"], { cwd })).stderr).toContain("DataNotFound");
  writeFileSync(join(cwd, "bad.xml"), "<a>\n<b></a>");
  const { stderr, status } = await xmlMerge(["init", "a", "--from", "bad.xml"], { cwd });
  expect(status).toBe(1);
  expect(stderr).toMatch(/^bad\.xml:2:\d+: error:/);
  expect(readdirSync(cwd)).toEqual(["bad.xml"]);
});
