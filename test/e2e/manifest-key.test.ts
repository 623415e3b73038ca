import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { awsError, loadHandler } from "../support/local-aws.ts";
import { deploy, people, person, TEMPLATES } from "./deployment.ts";

// The receipts that version 0.1 wrote for Ada's note and for the letters to Bo and Cy, each dropped as a.xml.
const STORED = JSON.parse(readFileSync(new URL("stored-by-0.1/receipts.json", import.meta.url), "utf8"));

async function deployWith(additions, stored = {}) {
  const deployment = await deploy();
  for (const name of ["note", "letters"]) {
    const key = `templates/${name}/template.json`;
    await deployment.aws.put(key, JSON.stringify({ ...JSON.parse(TEMPLATES[key]), ...additions }));
  }
  for (const [key, json] of Object.entries(stored)) await deployment.aws.put(key, JSON.stringify(json));
  return deployment;
}

const exported = (time, xml) => xml.replace(">", ` exported="${time}">`);
const errorsOf = async (aws, key) => (await aws.json(key)).records.map(({ record, message }) => [record, message]);

test("a key makes one job of every export, file name and kind of data", async () => {
  const { drop, handler, recipients } = await deployWith({ key: "[[Name]]" });

  const [{ id }] = (await drop("inbox/note/a.xml", person("Ada"))).results;
  await drop("inbox/note/b.xml", exported("09:05", person(" Ada ", "other@example.com")));
  const direct = await handler({ template: "note", data: { json: { Name: "Ada", Email: "ada@example.com" } } });

  expect([direct.id, direct.email.status, recipients()]).toEqual([id, "already-sent", ["ada@example.com"]]);
  // A change to this would mail everybody again.
  expect(id).toMatchInlineSnapshot(`"80ec6049b77ccce6cb6a5041e253bbe2"`);
});

test("a job's params and idempotencyKey still make it another job", async () => {
  const { handler, aws } = await deployWith({ key: "[[Name]]" });
  const job = { template: "note", data: { xml: person("Ada") } };

  for (const more of [{}, { params: { month: 5 } }, { idempotencyKey: "again" }]) await handler({ ...job, ...more });

  expect(aws.mail).toHaveLength(3);
});

test("what version 0.1 mailed is not mailed again when a key and a named email are added", async () => {
  const { drop, recipients } = await deployWith(
    { key: "[[Name]]", emails: { copy: { to: "copy@example.com" } } },
    STORED,
  );
  const letters = people(person("Bo"), person("Cy"));

  await drop("inbox/note/a.xml", person("Ada"));
  await drop("inbox/letters/a.xml", letters);
  await drop("inbox/note/b.xml", exported("09:05", person("Ada")));
  await drop("inbox/letters/b.xml", exported("09:05", people(person("Di"), person("Cy"), person("Bo"))));

  expect(recipients()).toEqual([...Array(4).fill("copy@example.com"), "di@example.com"]);
});

test("a fresh export that could not send is held back once the mailed file has been dropped again", async () => {
  const { aws, drop } = await deployWith({ key: "[[Name]]" }, STORED);
  aws.intercept = ({ mail }) => mail && awsError(400, "MessageRejected", "Not verified.");
  await drop("inbox/note/b.xml", person("Ada"));
  aws.intercept = undefined;

  await drop("inbox/note/a.xml", person("Ada"));
  await drop("inbox/note/b.xml", person("Ada"));

  expect(aws.mail).toEqual([]);
});

test("a claim that meets a new alias is tried again, and is no unknown outcome", async () => {
  const { aws, drop } = await deployWith({ key: "[[Name]]" }, STORED);
  aws.intercept = async ({ method, key }) => {
    if (method !== "PUT" || !key?.startsWith("receipts/")) return;
    aws.intercept = undefined;
    await drop("inbox/note/a.xml", person("Ada"));
  };

  await expect(drop("inbox/note/b.xml", person("Ada"))).rejects.toMatchObject({ name: "TransientError" });

  expect((await drop("inbox/note/b.xml", person("Ada"))).results[0].email.status).toBe("already-sent");
});

test("without the new keys, a job has the id and the result that version 0.1 gave it", async () => {
  const { drop } = await deployWith({}, STORED);
  const { id, messageId } = Object.values(STORED).find(({ template }) => template === "note");

  const [result] = (await drop("inbox/note/a.xml", person("Ada"))).results;

  expect([result.id, result.email]).toEqual([id, { status: "already-sent", messageId }]);
  expect(result).not.toHaveProperty("emails");
});

test("adding a key sends no named email again either", async () => {
  const manifest = { emails: { thanks: { to: "[[Email]]" } } };
  const { aws, drop, upload } = await deploy();
  await aws.put("templates/note/template.json", JSON.stringify(manifest));
  await drop("inbox/note/a.xml", person("Ada"));
  await aws.put("templates/note/template.json", JSON.stringify({ ...manifest, key: "[[Name]]" }));
  const restarted = await loadHandler(aws.env);

  await restarted(await upload("inbox/note/a.xml", person("Ada")));
  const { results } = await restarted(await upload("inbox/note/b.xml", person("Ada")));

  expect([results[0].emails.thanks.status, aws.mail.length]).toEqual(["already-sent", 1]);
});

test("a key that is blank, partly missing or repeated fails its own record, which stores nothing", async () => {
  const { aws, drop, recipients } = await deployWith({ key: "p-[[Name]]-[[Email]]" });
  const records = [person("Ada"), person("", ""), "<Person><Email>x@example.com</Email></Person>", person("Ada")];

  await drop("inbox/letters/a.xml", people(...records, person("Bo")));

  expect(await errorsOf(aws, "errors/letters/a.json")).toEqual([
    [2, expect.stringContaining("The key is blank")],
    [3, expect.stringContaining('Part of the key is blank. "Name" selects nothing')],
    [4, expect.stringContaining('Record 1 already has the key "p-Ada-ada@example.com"')],
  ]);
  expect(await aws.keys("output/letters/a/")).toEqual(["output/letters/a/1.html", "output/letters/a/5.html"]);
  expect(recipients()).toEqual(["ada@example.com", "bo@example.com"]);
});

test.each([
  ["an empty element", { xml: "<Order><Kind>web</Kind><No> </No></Order>" }],
  ["an empty string", { json: { Kind: "web", No: "" } }],
  ["null", { json: { Kind: "web", No: null } }],
])("%s in a key is refused, unless default() allows it", async (_, data) => {
  const job = { template: "note", data };
  const email = { to: "a@example.com", subject: "[[Kind]]" };
  const strict = await deployWith({ key: "[[Kind]]-[[No]]", email });
  await expect(strict.handler(job)).rejects.toThrow(/Part of the key is blank.*default\(/);

  const lenient = await deployWith({ key: "[[Kind]]-[[default(No, '')]]", email });
  expect((await lenient.handler(job)).email.status).toBe("sent");
});

test("a blank key fails a whole job before anything is stored", async () => {
  const { aws, handler } = await deployWith({ key: "[[@id]]" });

  await expect(handler({ template: "note", data: { xml: person("Ada") } })).rejects.toMatchObject({
    name: "DataError",
  });

  expect([await aws.keys("output/"), aws.mail]).toEqual([[], []]);
});

test("a name is made safe, and no two records share one", async () => {
  const { aws, drop } = await deployWith({ let: { who: "Name" }, name: "[[$who]]" });
  const names = ["../../inbox/x", "Ada", "ADA", "..", "é".repeat(400)];

  await drop("inbox/letters/a.xml", people(...names.map((name) => person(name, "a@example.com"))));

  const stored = (await aws.keys("output/letters/a/")).map((key) => key.slice("output/letters/a/".length));
  expect(stored.sort()).toEqual(["4.html", "Ada.html", "_.._inbox_x.html", `${"é".repeat(100)}.html`]);
  expect(await errorsOf(aws, "errors/letters/a.json")).toEqual([
    [3, expect.stringContaining("Record 2 already has the name")],
  ]);
});
