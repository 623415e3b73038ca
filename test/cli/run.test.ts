import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import PostalMime from "postal-mime";
import { expect, onTestFinished, test, vi } from "vitest";
import { people, person, TEMPLATES } from "../e2e/deployment.ts";
import { cliPath, xmlMerge } from "../support/cli.ts";
import { folderWith } from "../support/folder.ts";

const read = (folder, key) => readFileSync(join(folder, key), "utf8");

async function mailedTo(folder) {
  const messages = readdirSync(join(folder, "outbox")).map((name) => PostalMime.parse(read(folder, `outbox/${name}`)));
  return (await Promise.all(messages)).map(({ to }) => to[0].address).sort();
}

test("run works through the inbox, reports what fails, and mails nobody twice", async () => {
  const folder = folderWith({
    ...TEMPLATES,
    "inbox/note/2026/a b.xml": person("Ada"),
    "inbox/note/bad.xml": "<Person>",
    "inbox/note/.DS_Store": "",
    "inbox/letters/list.xml": people(person("Bob"), person("Cy")),
  });

  const first = await xmlMerge(["run", folder]);

  expect(first.status).toBe(1);
  expect(first.stdout).toContain("3 files: 3 documents done, 3 emails written to outbox/, 1 failed.");
  expect(first.stdout).not.toContain("sent");
  expect(first.stderr).toContain("DataError: inbox/note/bad.xml:1:");
  expect(read(folder, "output/note/2026/a b.html")).toBe("<p>Dear Ada</p>");
  expect(JSON.parse(read(folder, "errors/note/bad.json")).name).toBe("DataError");

  writeFileSync(join(folder, "inbox/note/bad.xml"), person("Di"));
  // As when a file is restored from a backup.
  utimesSync(join(folder, "inbox/note/bad.xml"), 1000, 1000);
  const second = await xmlMerge(["run", "."], { cwd: folder });

  expect(second.status).toBe(0);
  expect(second.stdout).toContain("1 email written to outbox/, 3 already written, 0 failed.");
  expect(existsSync(join(folder, "errors/note/bad.json"))).toBe(false);
  expect(await mailedTo(folder)).toEqual(["ada", "bob", "cy", "di"].map((name) => `${name}@example.com`));
});

test("three processes on one folder send each email once", async () => {
  const files = Array.from({ length: 25 }, (_, index) => [`inbox/note/${index}.xml`, person(`P${index}`)]);
  const folder = folderWith({ ...TEMPLATES, ...Object.fromEntries(files) });

  await Promise.all([1, 2, 3].map(() => xmlMerge(["run", folder])));

  expect(await mailedTo(folder)).toEqual(files.map((_, index) => `p${index}@example.com`).sort());
});

test("Ctrl+C in a long split leaves no email in doubt, and the next run does the rest", async () => {
  const crowd = Array.from({ length: 150 }, (_, index) => person(`P${index}`));
  const folder = folderWith({ ...TEMPLATES, "inbox/letters/all.xml": people(...crowd) });
  const child = spawn(process.execPath, [cliPath, "run", folder], { stdio: "ignore" });
  const closed = once(child, "close");
  await vi.waitUntil(() => existsSync(join(folder, "outbox")), { timeout: 30_000, interval: 5 });
  child.kill("SIGINT");
  await closed;

  expect((await xmlMerge(["run", folder])).status).toBe(0);
  expect(await mailedTo(folder)).toEqual(crowd.map((_, index) => `p${index}@example.com`).sort());
});

test("a later run still knows which file an output came from", async () => {
  const folder = folderWith({ ...TEMPLATES, "inbox/page/a.xml": person("Ada") });
  await xmlMerge(["run", folder]);
  writeFileSync(join(folder, "inbox/page/a.json"), '{ "Person": { "Name": "Bob" } }');

  const { status, stderr } = await xmlMerge(["run", folder]);

  expect(status).toBe(1);
  expect(stderr).toContain("InvalidJob: inbox/page/a.json would overwrite output/page/a.html");
  expect(read(folder, "output/page/a.html")).toBe("<p>Ada</p>");
});

test("run explains a folder that is not there", async () => {
  const { status, stderr } = await xmlMerge(["run", join(folderWith(), "missing")]);
  expect(status).toBe(1);
  expect(stderr).toContain("is not a folder");
});

test("--watch waits for a writer that pauses, and ends with a summary", async () => {
  const folder = folderWith(TEMPLATES);
  const child = spawn(process.execPath, [cliPath, "run", folder, "--watch"], { env: { NO_COLOR: "1" } });
  onTestFinished(() => child.kill("SIGKILL"));
  let stdout = "";
  child.stdout.on("data", (chunk) => (stdout += chunk));
  await once(child.stderr, "data");

  mkdirSync(join(folder, "inbox/note"), { recursive: true });
  writeFileSync(join(folder, "inbox/note/a.xml"), person("Ada").slice(0, 20));
  await sleep(1_500);
  appendFileSync(join(folder, "inbox/note/a.xml"), person("Ada").slice(20));
  await vi.waitFor(() => expect(stdout).toContain("output/note/a.html"), { timeout: 30_000 });
  child.kill("SIGINT");

  expect(await once(child, "close")).toEqual([0, null]);
  expect(stdout).toContain("1 file: 1 document done, 1 email written to outbox/, 0 failed.");
  expect(existsSync(join(folder, "errors"))).toBe(false);
});

test("run writes the progress of a long split to a log at each tenth", async () => {
  const folder = folderWith({
    "templates/list/template.html": "[[Name]]",
    "templates/list/template.json": JSON.stringify({ split: "Person" }),
    "inbox/list/all.xml": people(...Array(1000).fill(person("Ada"))),
  });
  const { stderr } = await xmlMerge(["run", folder]);
  expect(stderr.match(/all\.xml, [\d,]+ of 1,000 records/g)).toHaveLength(10);
});
