import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { xmlMerge } from "../support/cli.ts";
import { folderWith } from "../support/folder.ts";
import { awsError, loadHandler, startLocalAws } from "../support/local-aws.ts";
import { deploy, person } from "./deployment.ts";

const RECORD = "templates/.publication.json";

/** Every file says which version it is of. The stylesheet is read only when an email is made. */
const version = (mark) => ({
  "_shared/footer.html": `footer-${mark}`,
  "note/template.html": `<link rel="stylesheet" href="a.css"><p>body-${mark} [[t('word')]] [[doc('codes.xml')]]</p><p data-include="../_shared/footer.html"></p>`,
  "note/codes.xml": `<code>doc-${mark}</code>`,
  "note/messages/en.json": JSON.stringify({ word: `message-${mark}` }),
  "note/a.css": `p { font-family: css-${mark} }`,
  "note/template.json": JSON.stringify({ email: { to: "a@example.com", subject: `subject-${mark}` } }),
});

async function bucket() {
  const aws = await startLocalAws();
  onTestFinished(() => aws.stop());
  const publish = (files) => xmlMerge(["publish", folderWith(files), `s3://${aws.bucket}`], { env: aws.env });
  const job = (more) => ({ template: "note", data: { xml: "<a/>" }, idempotencyKey: crypto.randomUUID(), ...more });
  const newInstance = () => loadHandler(aws.env);
  /** Runs a job, and gives the marks in its email and document. */
  const run = async (handler) => {
    const result = await handler(job());
    const { raw } = aws.mail.find(({ messageId }) => messageId === result.email.messageId);
    const text = String(raw).replaceAll("=\r\n", "") + (await aws.text(result.output.key));
    const found = [...text.matchAll(/(footer|body|css|subject|doc|message)-(old|new|hand)/g)];
    expect(new Set(found.map(([, part]) => part)).size).toBe(6);
    return { marks: [...new Set(found.map(([, , mark]) => mark))].sort().join(), version: result.templateVersion };
  };
  const copy = (files) => Promise.all(Object.entries(files).map(([path, text]) => aws.put(`templates/${path}`, text)));
  return { aws, publish, copy, job, newInstance, run };
}

describe.each(["publish", "copy"])("over a folder that came by %s", (first) => {
  test("a job that starts after any write of a publication runs all of it, as one version", async () => {
    const it = await bucket();
    await it[first](version("old"));
    const old = await it.run(await it.newInstance());
    const seen = [];
    let turn = Promise.resolve();
    it.aws.intercept = ({ method, key }, forward) => {
      if (method !== "PUT" || !key?.startsWith("templates/")) return undefined;
      turn = turn.then(async () => {
        const reply = await forward();
        seen.push(await it.run(await it.newInstance()));
        return reply;
      });
      return turn;
    };

    expect(await it.publish(version("new"))).toMatchObject({ status: 0 });

    expect(seen).toEqual(Array(8).fill({ marks: "new", version: seen[0].version }));
    expect(old.version).not.toBe(seen[0].version);
  });

  test("a warm instance does not put a new stylesheet on its old body", async () => {
    const it = await bucket();
    await it[first](version("old"));
    const handler = await it.newInstance();
    await handler(it.job({ email: false }));
    await it.publish(version("new"));

    expect((await it.run(handler)).marks).toBe("new");
  });

  test.each([RECORD, "templates/note/template.json", "templates/_shared/footer.html"])(
    "a whole publication that passes while the read of %s is on its way mixes nothing",
    async (slow) => {
      const it = await bucket();
      await it[first](version("old"));
      it.aws.intercept = async ({ key }) => {
        if (key !== slow) return;
        it.aws.intercept = undefined;
        await it.publish(version("new"));
      };

      expect((await it.run(await it.newInstance())).marks).toBe("new");
    },
  );
});

test("a publication that is cut short runs whole, and the next one starts from it", async () => {
  const { aws, publish, newInstance, run } = await bucket();
  await publish(version("old"));
  aws.intercept = ({ method, key }) =>
    method === "PUT" && key === "templates/note/template.html" ? awsError(403, "AccessDenied") : undefined;
  expect(await publish(version("new"))).toMatchObject({ status: 1 });
  aws.intercept = undefined;
  expect((await run(await newInstance())).marks).toBe("new");

  expect((await publish(version("old"))).stdout).toContain("cut short");
  expect((await run(await newInstance())).marks).toBe("old");
  expect(await aws.json(RECORD)).not.toHaveProperty("pending");
});

test("a body that a publication replaces with one of another kind is gone from its first write", async () => {
  const { aws, publish, job, newInstance } = await bucket();
  await publish({ "note/template.html": "old" });
  aws.intercept = ({ method, key }) => (method === "PUT" && key !== RECORD ? awsError(403, "AccessDenied") : undefined);
  await publish({ "note/template.txt": "new" });
  aws.intercept = undefined;

  const { output } = await (await newInstance())(job());

  expect(await aws.text(output.key)).toBe("new");
});

test("a folder that stands in for the bucket is published to twice, and run", async () => {
  const work = folderWith({ "inbox/note/a.xml": "<a/>" });
  for (const mark of ["old", "new"]) {
    expect(await xmlMerge(["publish", folderWith(version(mark)), work])).toMatchObject({ status: 0 });
  }

  expect(await xmlMerge(["run", work])).toMatchObject({ status: 0 });
  expect(readFileSync(join(work, "output/note/a.html"), "utf8")).toContain("body-new");
});

test("an edit by hand to a published folder takes effect", async () => {
  const { aws, publish, newInstance, run } = await bucket();
  await publish(version("old"));
  await aws.put("templates/_shared/footer.html", "footer-hand");

  expect((await run(await newInstance())).marks).toBe("hand,old");
});

test("ETags that are no MD5, as under KMS, neither stop a job nor let it mix versions", async () => {
  const { aws, publish, job, newInstance, run } = await bucket();
  await publish(version("old"));
  aws.intercept = async (call, forward) => {
    if (call.action !== "s3:ListBucket") return undefined;
    const { status, body } = await forward();
    return { status, body: body.toString().replace(/[\da-f]{32}/g, (md5) => `kms${md5}`) };
  };
  expect((await run(await newInstance())).marks).toBe("old");
  const handler = await newInstance();
  await handler(job({ email: false }));
  await publish(version("new"));

  expect((await run(handler)).marks).toBe("new");
});

test("the version is on the output, the receipt and the result", async () => {
  const { aws, handler } = await deploy();

  const { id, output, templateVersion } = await handler({ template: "note", data: { xml: person("Ada") } });

  expect(templateVersion).toMatch(/^[\da-f]{32}$/);
  expect((await aws.get(output.key)).Metadata["template-version"]).toBe(templateVersion);
  expect(await aws.json(`receipts/${id}.json`)).toMatchObject({ templateVersion });
});

test("an upload is mailed as soon as a late manifest has arrived", async () => {
  const { aws, drop, recipients } = await deploy();
  await aws.put("templates/late/template.html", "<p>[[Name]]</p>");
  await drop("inbox/late/a.xml", person("Ada"));
  await aws.put("templates/late/template.json", JSON.stringify({ email: { to: "[[Email]]", subject: "Hi" } }));

  await drop("inbox/late/b.xml", person("Bob"));

  expect(recipients()).toEqual(["bob@example.com"]);
});
