import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { DEFAULT_LIMITS } from "../../lambda/limits.ts";
import { mailWith, PNG, produceAll, produceOne, readMail } from "../support/documents.ts";
import { pdfTest } from "../support/pdf.ts";

const to = "a@example.com";
const bytesOf = ({ content }) => Buffer.from(content);
const kindsOf = ({ attachments }) => attachments.map(({ filename, mimeType }) => `${filename} ${mimeType}`);

test("a body and a text part come from their own templates, with the images beside them", async () => {
  const files = {
    "mail/cover.html": '<title>Cover</title><p>See [[$n]]</p><img alt="" src="logo.png">',
    "mail/logo.png": PNG,
    "cover.txt": "Plain [[$n]]",
  };
  const fields = { to, body: "mail/cover.html", text: "cover.txt", attachments: [{ use: "document" }] };
  const setup = { body: "<p>Detail [[N]]</p>", files, manifest: { let: { n: "N" } }, data: "<a><N>&lt;1</N></a>" };

  const mail = await mailWith(fields, setup);

  expect([mail.subject, mail.text.trim(), mail.warnings]).toEqual(["Cover", "Plain <1", []]);
  expect(mail.html).toContain("See &lt;1");
  expect(kindsOf(mail)).toEqual(["logo.png image/png", "note.html text/html"]);
  expect(bytesOf(mail.attachments[1]).toString().trim()).toBe("<p>Detail &lt;1</p>");
});

test("a fault in a body is the email's alone, and its warnings are the job's", async () => {
  const setup = { body: "[[N]]", files: { "cover.html": "[[Gone]]" }, data: "<a><N>1</N></a>" };
  const email = { to, body: "cover.html" };

  const product = await produceOne({ ...setup, manifest: { strict: true, email } });

  expect(product.document.content).toBe("1");
  await expect(product.email()).rejects.toMatchObject({ name: "DataError", file: "templates/note/cover.html" });
  expect((await mailWith(email, setup)).warnings).toMatchObject([{ file: "templates/note/cover.html" }]);
});

test("a body in which nothing matches is not mailed, though the document needs nothing", async () => {
  const sending = mailWith({ to, body: "cover.html" }, { files: { "cover.html": "Dear [[Name]]" } });
  await expect(sending).rejects.toThrow("probably the wrong file");
});

test("an email's locale chooses the messages of its fields, body and attachments, and leaves the document's", async () => {
  const files = {
    "messages/en.json": '{ "hi": "Hello" }',
    "messages/de.json": '{ "hi": "Hallo" }',
    "cover.html": "[[t('hi')]]",
    "a.txt": "[[t('hi')]]",
  };
  const attachments = [{ template: "a.txt" }, { use: "document" }];
  const buyer = { to, locale: "[[$lang]]", subject: "[[t('hi')]]", body: "cover.html", attachments };
  const manifest = { strict: true, let: { lang: "lang" }, emails: { buyer } };
  const product = await produceOne({ body: "[[t('hi')]]", files, manifest, data: '{ "lang": "de" }', file: "a.json" });

  const { subject, text, attachments: attached } = await product.email("buyer");

  const texts = [subject, text, ...attached.map(bytesOf)].map((part) => String(part).trim());
  expect(texts).toEqual(["Hallo", "Hallo", "Hallo", "Hello"]);
});

test("the records of a split, composed side by side, each get their own body and files", async () => {
  const attachments = [{ template: "a.csv" }, { base64: "F", filename: "[[../@n]].txt" }];
  const manifest = { split: "P", let: { own: "@n" }, email: { to, body: "cover.txt", attachments } };
  const data = `<a>${[1, 2, 3].map((n) => `<P n="${n}"><F>${btoa(n)}</F></P>`).join("")}</a>`;
  const files = { "cover.txt": "[[$own]] of [[count(//P)]]", "a.csv": "[[sum(//@n)]]" };

  const mails = await Promise.all((await produceAll({ manifest, data, files })).map(readMail));

  const contents = ({ text, attachments }) => [text, ...attachments.map(bytesOf)].map((part) => String(part).trim());
  expect(mails.map(contents)).toEqual(["1", "2", "3"].map((n) => [`${n} of 1`, n, n]));
});

test("fromName changes the name alone, and a blank one changes nothing", async () => {
  const from = async (name) => (await mailWith({ to, fromName: "[[.]]" }, { data: `<a>${name}</a>` })).from;
  expect(await from('Zoë" &lt;x@evil.example>\nBcc: y')).toEqual({
    name: 'Zoë" <x@evil.example> Bcc: y',
    address: "shop@example.com",
  });
  expect(await from(" ")).toEqual({ name: "Shop", address: "shop@example.com" });
});

test("a stylesheet's CSV is stored as .txt and attached as .csv", async () => {
  const stylesheet = `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
    <xsl:output method="text" media-type="text/csv"/><xsl:template match="/">a,b</xsl:template></xsl:stylesheet>`;
  const manifest = { email: { to, attachments: [{ use: "document" }] } };
  const product = await produceOne({ body: null, files: { "template.xsl": stylesheet }, manifest });

  expect([product.document.extension, kindsOf(await readMail(product))]).toEqual(["txt", ["note.csv text/csv"]]);
});

pdfTest("an HTML template is attached as a PDF, beside a document that is not HTML", async () => {
  const files = { "template.txt": "Hello", "terms.html": "<p>Terms</p>" };
  const mail = await mailWith({ to, attachments: [{ template: "terms.html", as: "pdf" }] }, { body: null, files });

  expect(kindsOf(mail)).toEqual(["terms.pdf application/pdf"]);
  expect(bytesOf(mail.attachments[0]).toString("latin1", 0, 5)).toBe("%PDF-");
});

describe("Base64 in the data", () => {
  const file = (name, text) => `<F name="${name}">${text}</F>`;
  const mailOf = (files, filename = "[[@name]]", options = {}) =>
    mailWith({ to, attachments: [{ base64: "F", filename }] }, { data: `<a>\n${files.join("")}</a>`, options });

  test("comes out as it went in, however it is wrapped", async () => {
    const spellings = [
      (bytes) => bytes.toString("base64").replace(/.{1,7}/g, "$&\n  "),
      (bytes) => bytes.toString("base64url"),
      (bytes) => `data:image/png;base64,${bytes.toString("base64")}`,
    ];
    const samples = fc
      .sample(fc.uint8Array({ minLength: 1, maxLength: 40 }), { seed: 1, numRuns: 60 })
      .map((bytes) => Buffer.from(bytes));

    const mail = await mailOf(samples.map((bytes, n) => file(`${n}.png`, spellings[n % 3](bytes))));

    expect(mail.attachments.map(bytesOf)).toEqual(samples);
  });

  test("does not take the name of a later attachment", async () => {
    const attachments = [
      { base64: "F", filename: "[[@name]]" },
      { use: "data", filename: "order.xml" },
    ];
    const mail = await mailWith({ to, attachments }, { data: `<a>${file("order.xml", "aGk=")}</a>` });
    expect(mail.attachments.map(({ filename }) => filename)).toEqual(["order (2).xml", "order.xml"]);
  });

  test("gets a safe name of its own", async () => {
    const png = PNG.toString("base64");
    const names = ["..\\a.PDF", "a.png", "A.png", "a (2).png", "scan 1.2", ""];
    expect(kindsOf(await mailOf(names.map((name) => file(name, png))))).toEqual([
      "_a.PDF application/pdf",
      ...["a", "A (2)", "a (2) (2)", "scan 1.2", "attachment-6"].map((stem) => `${stem}.png image/png`),
    ]);
    expect(kindsOf(await mailOf([file("a.exe", png)], "[[position()]]-[[@name]].zip"))).toEqual([
      "1-a.exe.zip application/zip",
    ]);
  });

  test("gets the extension of its content type, if it has none that the data may give", async () => {
    const attachments = [{ base64: "F", filename: "[[@name]]", contentType: "[[@type]]" }];
    const mailFor = (...files) => {
      const elements = files.map(([name, type]) => `<F name="${name}" type="${type}">aGk=</F>`);
      return mailWith({ to, attachments }, { data: `<a>${elements.join("")}</a>` });
    };

    const mail = await mailFor(["hours", "text/csv"], ["a.final", "application/pdf"], ["b.txt", "image/png"]);

    expect(kindsOf(mail)).toEqual(["hours.csv text/csv", "a.final.pdf application/pdf", "b.txt text/plain"]);
    await expect(mailFor(["page", "text/html"])).rejects.toThrow(/no extension/);
    await expect(mailWith({ to, attachments: [{ use: "data", contentType: "text/csv" }] })).rejects.toThrow(
      /"contentType" goes with "base64"/,
    );
  });

  test("is read from JSON too, and an empty one is left out with a warning", async () => {
    const data = JSON.stringify({
      files: [
        { name: "a.txt", body: "aGk=" },
        { name: "b.txt", body: "" },
      ],
    });
    const attachments = [{ base64: "files/body", filename: "[[../name]]" }];
    const mail = await mailWith({ to, attachments }, { data, file: "a.json" });
    expect([kindsOf(mail), mail.warnings.map(({ code }) => code)]).toEqual([["a.txt text/plain"], ["missing-value"]]);
  });

  test.each([
    ["a.pdf", "aG!k", /has "!" after 2 characters/],
    ["a.pdf", "aGk=aGk=", /has "="/],
    ["a.pdf", "aGkha", /cut short/],
    ["a.pdf", "aGkhaG", /cut short/],
    ["a.pdf", "aG=", /cut short/],
    ["a.pdf", "data:application/pdf;base64,", /is empty/],
    ["a.pdf.exe", "aGk=", /may not choose ".exe"/],
    ["a.html. ", "aGk=", /may not choose ".html"/],
    [".bat", "aGk=", /may not choose ".bat"/],
    ["a", "aGk=", /no extension/],
  ])("%j holding %j is an error at its line", async (name, text, reason) => {
    const expected = { name: "DataError", file: "data.xml", line: 2, reason: expect.stringMatching(reason) };
    await expect(mailOf([file(name, text)])).rejects.toMatchObject(expected);
  });

  test("is refused at its line if it alone is too large", async () => {
    const limits = { ...DEFAULT_LIMITS, maxEmailBytes: 4000 };
    const sending = mailOf([file("a.pdf", "aGkh".repeat(1001))], undefined, { limits });
    await expect(sending).rejects.toMatchObject({ name: "LimitExceeded", line: 2 });
  });
});
