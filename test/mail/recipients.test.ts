import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { openData } from "../../lambda/job/produce/open-data.ts";
import { produce } from "../../lambda/job/produce/produce.ts";
import { mailSettingsFromEnvironment } from "../../lambda/mail/settings.ts";
import { escapeXmlText } from "../../lambda/xml/write.ts";
import { loadNote, mailWith, produceOne, readMail } from "../support/documents.ts";

const order = (fields) =>
  `<O>${Object.entries(fields)
    .flatMap(([name, values]) => [values].flat().map((value) => `<${name}>${escapeXmlText(value)}</${name}>`))
    .join("")}</O>`;

const ann = "ann@example.com";
const bob = "bob@example.com";

test.each([
  ["[[A]], [[Name]] <[[Email]]>", { A: ann, Name: "Bob", Email: "" }, [ann]],
  ["[[A]]; [[B]]; [[Name]] <[[Email]]>", { A: ann, B: bob, Name: "", Email: " " }, [ann, bob]],
  [`${ann}, [[Last]], [[First]] <[[Email]]>`, { Last: "Lee", First: bob, Email: "" }, [ann]],
])("a blank entry in %s takes no recipient with it", async (to, fields, recipients) => {
  expect((await mailWith({ to }, { data: order(fields) })).envelope.recipients).toEqual(recipients);
});

test.each([
  [
    `${ann}; Bob <${bob}>`,
    {},
    [
      ["", ann],
      ["Bob", bob],
    ],
  ],
  [
    [`"Lee, Ann" <${ann}>`, bob],
    {},
    [
      ["Lee, Ann", ann],
      ["", bob],
    ],
  ],
  [
    "[[E]]",
    { E: [` ${ann} ;\n`, "", `Bob <${bob}>,`] },
    [
      ["", ann],
      ["Bob", bob],
    ],
  ],
  ["[[N]] <[[E]]>", { N: `${bob}, "B" <${bob}>`, E: ` ${ann}\n` }, [[`${bob}, "B" <${bob}>`, ann]]],
  ["[[L]], [[F]] <[[E]]>", { L: "Lee", F: "Ann", E: ann }, [["Lee, Ann", ann]]],
  ["[[N]] <[[E]]>, [[B]]", { N: "Ann", E: "", B: bob }, [["", bob]]],
  [
    `[[E]], Bob <${bob}>`,
    { E: ann },
    [
      ["", ann],
      ["Bob", bob],
    ],
  ],
  ["[[concat(N, ',', '')]] <[[U]]@example.com>", { N: "Ann", U: "ann" }, [["Ann,", ann]]],
  [
    "[[N]] <[[E]]>",
    { N: "Zoë 李", E: "o'neil+a@Bücher.example.com" },
    [["Zoë 李", "o'neil+a@xn--bcher-kva.example.com"]],
  ],
  [[ann, "ANN@example.com"], {}, [["", ann]]],
])("to: %j with %j", async (to, fields, expected) => {
  const mail = await mailWith({ to }, { data: order(fields) });
  expect(mail.to.map(({ name, address }) => [name, address])).toEqual(expected);
  expect(mail.envelope.recipients).toEqual(expected.map(([, address]) => address));
});

test("Bcc is only in the envelope", async () => {
  const mail = await mailWith({ to: ann, cc: bob, bcc: "hidden@example.com", replyTo: "Help <help@example.com>" });
  expect(mail.envelope.recipients).toEqual([ann, bob, "hidden@example.com"]);
  expect(mail.raw).not.toMatch(/hidden|^bcc/im);
  expect([mail.cc[0].address, mail.replyTo[0].name]).toEqual([bob, "Help"]);
});

describe("a bad recipient stops the email but not the document", () => {
  const failure = async (email, fields = {}) => {
    const product = await produceOne({ body: "[[Id]]", manifest: { email }, data: order({ Id: "7", ...fields }) });
    expect(product.document.content).toBe("7");
    return product.email().catch((error) => error);
  };

  test.each([
    ["", /"to" is empty/],
    ["ann", /has no "@"/],
    [`${ann} ${bob}`, /more than one "@"/],
    [`${ann}\r\nBcc: ${bob}`, /more than one "@"/],
    [`${ann} <${bob}> x`, /more than one "@"/],
    ["ann lee@example.com", /before the "@"/],
    ["ann.@example.com", /before the "@"/],
    ["zoë@example.com", /only ASCII/],
    ["\u200bann@example.com", /invisible character U\+200B/],
    ["ann@example", /must be a domain/],
    ["ann@example..com", /must be a domain/],
    ["ann@example.com/a", /must be a domain/],
    [`${"a".repeat(65)}@example.com`, /too long/],
  ])("%j in the data", async (E, reason) => {
    const error = await failure({ to: "[[E]]" }, { E });
    expect([error.name, error.reason]).toEqual(["DataError", expect.stringMatching(reason)]);
  });

  test.each([
    ["Ann <[[E]]>", { E: `${ann}>, <${bob}` }],
    ["[[E]]@example.com", { E: `${bob}, ann` }],
    ["[[L]], [[F]] <[[E]]>", { L: bob, F: "Ann", E: ann }],
  ])("a second address in %s", async (to, fields) => {
    expect((await failure({ to }, fields)).name).toBe("DataError");
  });

  test("a mistyped address in the manifest, which loading also reports", async () => {
    const email = { to: ann, cc: [bob, "example.com"] };
    expect(await failure(email)).toMatchObject({ name: "TemplateError", line: 6 });
    expect((await loadNote({ manifest: { email } })).addressFaults).toMatchObject([{ line: 6 }]);
  });

  test("more than 50", async () => {
    const E = Array.from({ length: 50 }, (_, index) => `p${index}@example.com`);
    expect((await failure({ to: "[[E]]" }, { E })).envelope.recipients).toHaveLength(50);
    expect(await failure({ to: "[[E]]", bcc: bob }, { E })).toMatchObject({
      name: "LimitExceeded",
      message: expect.stringMatching(/51 recipients.*maxRecipients/),
    });
  });
});

describe("settings", () => {
  const withSettings = (environment, email) =>
    mailWith(email, { options: { mail: mailSettingsFromEnvironment({ MAIL_FROM: bob, ...environment }) } });
  const allowed = { MAIL_ALLOWED_DOMAINS: "Example.com, *.test.example.com" };

  test.each([ann, "a@EXAMPLE.com", "a@eu.test.example.com"])("allow %s", async (to) => {
    expect((await withSettings(allowed, { to })).envelope.recipients).toHaveLength(1);
  });

  test.each(["a@eu.example.com", "a@mytest.example.com"])("refuse the whole email for a Bcc to %s", async (bcc) => {
    await expect(withSettings(allowed, { to: ann, bcc })).rejects.toMatchObject({ name: "EmailRejected" });
  });

  test("redirect all mail", async () => {
    const email = { to: ann, cc: bob, bcc: "c@example.com" };
    const mail = await withSettings({ MAIL_REDIRECT_TO: "QA <qa@example.com>" }, email);
    expect(mail.envelope.recipients).toEqual(["qa@example.com"]);
    expect([mail.to[0].name, mail.cc, mail.header("x-original-to")]).toEqual(["QA", undefined, `${ann}, ${bob}`]);
  });

  test("give way to the manifest's sender", async () => {
    expect((await withSettings({}, { to: ann })).envelope.from).toBe(bob);
    expect((await withSettings({}, { to: ann, from: "Café <c@example.com>" })).from.name).toBe("Café");
  });

  test.each(["MAIL_FROM", "MAIL_REDIRECT_TO"])("name %s if it is wrong", async (name) => {
    await expect(withSettings({ [name]: "nobody" }, { to: ann })).rejects.toThrow(name);
  });
});

test("no value adds a header or a recipient", async () => {
  const email = {
    to: `[[V]] <${ann}>`,
    subject: "About [[V]]",
    headers: { "X-Note": "a [[V]]" },
    attachments: [{ use: "data", filename: "[[V]].xml" }],
  };
  const note = await loadNote({ manifest: { email } });
  const outlineWith = async (V) => {
    const { records } = await openData(note, { content: order({ V }), file: "a.xml" });
    const mail = await readMail(await produce(note, records[0], { mail: { from: "shop@example.com" } }));
    return [mail.headers.map(({ key }) => key), mail.to.map(({ address }) => address), mail.attachments.length];
  };
  const harmless = await outlineWith("Ann");
  const pieces = ["\r\n", "\n\n", "\u2028", "\u0085", "Bcc: ", bob, "=?utf-8?q?", "=0D=0A", "?=", ...'<>,;:"\\() é'];
  const values = fc.array(fc.constantFrom(...pieces), { maxLength: 12 }).map((parts) => parts.join(""));
  const holds = fc.asyncProperty(values, async (value) => {
    expect(await outlineWith(value)).toEqual(harmless);
  });
  await fc.assert(holds, { seed: 4, numRuns: 200 });
});
