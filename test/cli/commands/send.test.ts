import { readdirSync } from "node:fs";
import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { xmlMerge } from "../../support/cli.ts";
import { folderWith } from "../../support/folder.ts";
import { awsError, startLocalAws } from "../../support/local-aws.ts";

const ME = "me@example.com";
const ORDERS = `<Orders>
  <Order id="1"><Mail>ada@buyer.example</Mail><Rep>rex@seller.example</Rep></Order>
  <Order id="2"><Mail>bob@buyer.example</Mail><Rep>rex@seller.example</Rep><Urgent>true</Urgent></Order>
</Orders>`;
const MANIFEST = {
  split: "Order",
  email: {
    to: "[[Mail]]",
    cc: "[[Rep]]",
    bcc: "archive@seller.example",
    replyTo: "[[Rep]]",
    subject: "Order [[@id]]",
    headers: {
      "List-Unsubscribe": "<mailto:stop@seller.example>",
      "List-Unsubscribe-Post": "List-Unsubscribe=One-Click",
      "Disposition-Notification-To": "[[Rep]]",
      "In-Reply-To": "<thread@example.com>",
    },
    attachments: [{ use: "data" }],
  },
  emails: { depot: { if: "Urgent", to: "depot@seller.example", replyTo: "[[Mail]]", subject: "Pack [[@id]]" } },
};

let aws: Awaited<ReturnType<typeof startLocalAws>>;
beforeAll(async () => {
  aws = await startLocalAws();
});
afterAll(() => aws.stop());
beforeEach(() => {
  Object.assign(aws, { calls: [], mail: [], intercept: undefined });
});

async function send(args = [], { manifest = MANIFEST, env = {} } = {}) {
  const cwd = folderWith({
    "order/template.html": "<p>Order [[@id]]</p>",
    "order/template.json": JSON.stringify(manifest),
    "orders.xml": ORDERS,
  });
  const result = await xmlMerge(["send", "order", "orders.xml", "--to", ME, ...args], {
    cwd,
    env: { ...aws.env, ...env },
  });
  return { ...result, files: readdirSync(cwd, { recursive: true }) };
}

const heads = () =>
  aws.mail.map(({ raw }) =>
    String(raw)
      .split("\r\n\r\n")[0]
      .replace(/\r\n\s+/g, " "),
  );
const subjects = () => heads().map((head) => /^Subject: (.*)/m.exec(head)[1]);

test("every email of the record goes to that address alone, and no header leads to anyone else", async () => {
  const { status, stdout } = await send(["--record", "2"], { env: { MAIL_REDIRECT_TO: "staging@seller.example" } });

  expect(status).toBe(0);
  expect(subjects()).toEqual(["Order 2", "Pack 2"]);
  expect(aws.mail.map(({ recipients }) => recipients)).toEqual([[ME], [ME]]);
  for (const head of heads()) {
    expect(head).toMatch(/^To: me@example.com$/m);
    expect(head.replace(/^X-Original-To:.*/m, "")).not.toMatch(/(buyer|seller)\.example|List-Unsubscribe/);
  }
  expect(heads()[0]).toContain("In-Reply-To: <thread@example.com>");
  expect(String(aws.mail[0].raw)).toContain("filename=order.xml");
  expect(stdout).toContain(`Sent "Order 2" to ${ME}\n  in place of bob@buyer.example, rex@seller.example\n`);
  expect(stdout).toContain(aws.mail[1].messageId);
});

test("a split sends its first record, stores nothing, and so can be sent again", async () => {
  const { stderr, files } = await send();
  await send();

  expect(subjects()).toEqual(["Order 1", "Order 1"]);
  expect(aws.calls.map(({ service }) => service)).toEqual(["ses", "ses"]);
  expect(files).toHaveLength(4);
  expect(stderr).toContain("Record 1 of 2");
  expect(stderr).toContain("Skipped depot. The email's condition is false: Urgent");
});

test.each([
  ["one named email", ["--record", "2", "--email", "depot"], MANIFEST, ["Pack 2"]],
  ["only named emails", ["--record", "2"], { ...MANIFEST, email: undefined }, ["Pack 2"]],
  ["the document, if there is no email", [], { split: "Order" }, ["order"]],
  ["an email whose recipient is left to jobs", [], { split: "Order", email: { subject: "Hi" } }, ["Hi"]],
])("it sends %s", async (_, args, manifest, sent) => {
  expect((await send(args, { manifest })).status).toBe(0);
  expect(subjects()).toEqual(sent);
  expect(aws.mail[0].recipients).toEqual([ME]);
});

const withBadDepot = { ...MANIFEST, emails: { depot: { to: "[[@id]]" } } };

test.each([
  [["--email", "depot"], {}, 1, "Nothing was sent."],
  [[], { manifest: withBadDepot }, 1, 'emails.depot: "1" is not an email address'],
  [[], { env: { MAIL_ALLOWED_DOMAINS: "seller.example" } }, 1, "mail may go only to seller.example"],
  [[], { env: { MAIL_FROM: "" } }, 2, "Give --from"],
  [["--email", "buyer"], {}, 2, "It has depot."],
  [["--record", "3"], {}, 2, "The data has 2 records."],
  [["--to", "you@example.com"], {}, 2, "Give --to once."],
  [["--from", "a@example.com, b@example.com"], {}, 2, "one address is expected"],
])("nothing is sent for %j %j", async (args, setting, status, hint) => {
  expect(await send(args, setting)).toMatchObject({ status, stderr: expect.stringContaining(hint) });
  expect(aws.calls).toEqual([]);
});

test.each([
  [awsError(400, "MessageRejected", "Email address is not verified."), /Verify the sender.*\[EmailRejected\]/],
  ["hang up", /may or may not have been sent.*\[EmailOutcomeUnknown\]/],
])("a failure of SES is explained, and not tried again: %j", async (answer, message) => {
  aws.intercept = () => answer;
  expect(await send()).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  expect(aws.calls).toHaveLength(1);
});
