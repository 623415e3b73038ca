import { describe, expect, test } from "vitest";
import { loadNote, mailWith, produceAll, produceOne } from "../../support/documents.ts";

const failureOf = (setup) => produceAll(setup).catch((error) => error);

describe("root", () => {
  const namespaces = { u: "urn:ubl" };

  test.each([
    ["Invoice", '<Invoice xmlns="urn:ubl"/>'],
    [["Order", "Invoice"], "<Invoice/>"],
    ["u:Invoice", '<x:Invoice xmlns:x="urn:ubl"/>'],
    ["*:Invoice", '<x:Invoice xmlns:x="urn:other"/>'],
    ["if", "<if/>"],
  ])("%j takes %s", async (root, data) => {
    expect(await produceAll({ manifest: { root, namespaces }, data })).toHaveLength(1);
  });

  test.each([
    [["Order", "Bill"], "<Invoice/>", /is <Invoice>, but this template is for <Order> or <Bill>/],
    ["u:Invoice", '<Invoice xmlns="urn:other"/>', /in the namespace "urn:other"/],
    ["Invoice", '<x:Invoice xmlns:x="urn:ubl"/>', /write "\*:Invoice"/],
  ])("%j refuses %s", async (root, data, message) => {
    const error = await failureOf({ manifest: { root, namespaces }, data });
    expect(error).toMatchObject({ name: "DataError", file: "data.xml", message: expect.stringMatching(message) });
  });

  test("guards a stylesheet and a split", async () => {
    const files = { "template.xsl": '<p xsl:version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"/>' };
    const error = await failureOf({ body: null, files, manifest: { root: "a", split: "P" }, data: "<b><P/></b>" });
    expect(error.message).toContain("this template is for <a>");
  });
});

describe("assert", () => {
  test("gives the message of each that is false, even where strict would refuse its tokens", async () => {
    const assert = [{ test: "A" }, { test: "sum(L) = T", message: "Lines make [[$sum]][[Gone]]." }, { test: "Paid" }];
    const manifest = { strict: true, let: { sum: "sum(L)" }, assert };
    const error = await failureOf({ manifest, data: "<a><A>x</A><L>0.1</L><L>0.2</L><T>1</T><Paid>false</Paid></a>" });
    expect([error.name, error.reason]).toEqual([
      "DataError",
      'Lines make 0.3. The data fails the assertion "Paid". Correct the data.',
    ]);
  });

  test("says when text that could be read two ways made it false", async () => {
    const error = await failureOf({ manifest: { assert: [{ test: "T > 0" }] }, data: "<a><T>1,200.00</T></a>" });
    expect(error.reason).toContain("parse-number");
  });
});

describe("let", () => {
  test.each([
    ["Gone", "[[$x]]"],
    ["Gone", "[[default($x, 'none')]]"],
    ["concat(Gone, 'a')", "[[$x]]"],
    ["concat(Gone, 'a')", "[[A]]"],
    ["Gone * 2", "[[default($x, 'none')]]"],
    ["sum(Odd)", "[[default($x, 'none')]]"],
    ["Odd > 5", "[[$x]]"],
    ["A, Odd", "[[count($x)]]"],
  ])("%s, read as %s, gives what data-let gives", async (expression, token) => {
    for (const strict of [false, true]) {
      const outcome = (body, manifest) =>
        produceOne({ body, manifest: { ...manifest, strict }, data: "<a><A>1</A><Odd>1,200.00</Odd></a>" }).then(
          ({ document, warnings }) => [
            document.content,
            warnings.map(({ code, message, count }) => [code, message, count]),
          ],
          (error) => error.reason,
        );
      expect(await outcome(`<p>[[A]]${token}</p>`, { let: { x: expression } })).toEqual(
        await outcome(`<p data-let-x="${expression}">[[A]]${token}</p>`, {}),
      );
    }
  });

  test("gives way to a param, in the variables that follow it too", async () => {
    const manifest = { strict: true, let: { rate: "Gone * 1", tax: "A * $rate" } };
    const setup = { body: "[[$tax]]", manifest, data: "<a><A>10</A></a>", options: { params: { rate: 2 } } };
    expect((await produceOne(setup)).document.content).toBe("20");
  });

  test("serves the split and the locale, and is bound anew for each record", async () => {
    const variables = { least: "2", lang: "@lang", amount: "format-number(., '0.0')" };
    const manifest = { strict: true, let: variables, split: "P[. >= $least]", locale: "[[$lang]]" };
    const data = '<a><P lang="en">1</P><P lang="de">2</P><P lang="en">3</P></a>';
    const products = await produceAll({ body: "[[$amount]]", manifest, data });
    expect(products.map(({ document }) => document.content)).toEqual(["2,0", "3.0"]);
  });

  test("is bound in an email's own locale, and warns once", async () => {
    const manifest = { let: { amount: "concat(format-number(A, '0.0'), Gone)" } };
    const fields = { to: "a@example.com", locale: "de", subject: "[[$amount]]" };
    const mail = await mailWith(fields, { body: "<p>[[$amount]]</p>", manifest, data: "<a><A>2</A></a>" });
    expect([mail.subject, mail.text.trim(), mail.warnings.length]).toEqual(["2,0", "2,0", 1]);
  });
});

const to = "a@example.com";

test.each([
  [{ root: "/Invoice" }, /not an element's name/],
  [{ root: [] }, /empty list/],
  [{ assert: [{ test: "[[A]]" }] }, /without \[\[ \]\]/],
  [{ assert: [{ message: "No" }] }, /"assert\[0\].test" is missing/],
  [{ let: { $n: "1" } }, /without its "\$"/],
  [{ let: { constructor: "1" } }, /reserved/],
  [{ let: ["1"] }, /not a list/],
  [{ key: "ID" }, /only the first would be mailed/],
  [{ split: "P", name: "letter" }, /same file/],
  [{ emails: [{ to }] }, /not a list/],
  [{ emails: { "a b": { to } } }, /cannot be an email's name/],
  [{ emails: { a: {} } }, /has no "to"/],
  [{ emails: { a: { to, subjet: "" } } }, /in "emails.a"\. Did you mean "subject"/],
  [{ emails: Object.fromEntries(Array.from({ length: 17 }, (_, n) => [`e${n}`, { to }])) }, /can name 16 emails/],
  [{ email: { body: "gone.html" } }, /no file "templates\/note\/gone.html"/],
  [{ email: { body: "../other/template.html" } }, /out of reach/],
  [{ email: { text: "Hello [[Name]]" } }, /names the file of a text template/],
  [{ email: { attachments: [{ template: "terms.pdf" }] } }, /use "file"/],
  [{ email: { attachments: [{ template: "a.csv", as: "pdf" }] } }, /goes with an HTML "template"/],
  [{ email: { attachments: [{ use: "data", base64: "F" }] } }, /exactly one of/],
])("refuses %j", async (manifest, reason) => {
  const error = await loadNote({ manifest: JSON.stringify(manifest) }).catch((thrown) => thrown);
  expect(error).toMatchObject({ name: "TemplateError", line: 1, reason: expect.stringMatching(reason) });
});
