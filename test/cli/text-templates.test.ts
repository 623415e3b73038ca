import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { xmlMerge } from "../support/cli.ts";
import { folderWith } from "../support/folder.ts";
import { startLocalAws } from "../support/local-aws.ts";
import { startPreview } from "./preview/start-preview.ts";

const SAMPLE = "templates/lines/samples/a.xml";
const DATA = "<O><L><N>a,b</N></L><L><N>é</N></L></O>";
const BODY = "N,Row\n[[#each L]]\n[[N]],[[position()]]\n[[#end]]\n";
const CSV = 'N,Row\n"a,b",1\né,2\n';

const project = (more = {}) => folderWith({ "templates/lines/template.csv": BODY, [SAMPLE]: DATA, ...more });
const read = (folder, path) => readFileSync(join(folder, path), "utf8");

test("render prints CSV, and writes a file with a byte order mark", async () => {
  const cwd = project({ "alone.txt": "[[#each L]][[N]]&[[#end]]" });
  expect((await xmlMerge(["render", "alone.txt", SAMPLE], { cwd })).stdout).toBe("a,b&é&");
  await xmlMerge(["render", "templates/lines", SAMPLE, "-o", "out.csv"], { cwd });
  expect(read(cwd, "out.csv")).toBe(`\uFEFF${CSV}`);

  writeFileSync(join(cwd, "templates/lines/template.json"), '{ "split": "L" }');
  writeFileSync(join(cwd, "templates/lines/template.csv"), "[[N]],1\n");
  expect((await xmlMerge(["render", "templates/lines", SAMPLE], { cwd })).stdout).toBe('"a,b",1\né,1\n');
});

test("check follows paths through markers, and compares with what --update wrote", async () => {
  const cwd = project({ "templates/event/template.ics": "SUMMARY:[[L/N]]", "templates/event/samples/a.xml": DATA });
  await xmlMerge(["check", "--update"], { cwd });
  expect(read(cwd, "templates/lines/samples/a.expected.csv")).toContain(CSV);
  expect(read(cwd, "templates/event/samples/a.expected.ics")).toBe("SUMMARY:a\\,b\r\n");
  expect((await xmlMerge(["check", "--strict"], { cwd })).status).toBe(0);

  writeFileSync(join(cwd, "templates/lines/template.csv"), `${BODY}[[#each L]][[#if false()]][[Nn]][[#end]]x[[#end]]`);
  const { status, stdout, stderr } = await xmlMerge(["check"], { cwd });
  expect(status).toBe(1);
  expect(stdout + stderr).toMatch(/template\.csv:5:29: warning: .*<L> has no Nn/);
  expect(stdout + stderr).toContain("[unexpected-output]");
});

test("preview shows the text, and offers markers for loops", async () => {
  const { url, templates } = await startPreview();
  writeFileSync(join(templates, "greeting/template.csv"), "[[Name]],1");
  rmSync(join(templates, "greeting/template.html"));
  const body = JSON.stringify({ template: "greeting", sample: "ada.xml", record: 1 });
  const { paths, result } = await (await fetch(new URL("/api/view", url), { method: "POST", body })).json();
  expect(await (await fetch(new URL(result.urls.page, url))).text()).toBe("Ada,1");
  expect(paths.at(-1)).toMatchObject({ snippet: "[[#each Pet]]", children: [{ loop: "[[#each Pet]]" }] });
});

test("publish removes a body that would win over the new one, and leaves a stray file", async () => {
  const aws = await startLocalAws();
  onTestFinished(() => aws.stop());
  for (const extension of ["html", "ics", "txt"]) await aws.put(`templates/lines/template.${extension}`, "old");
  aws.calls.length = 0;
  await xmlMerge(["publish", project(), `s3://${aws.bucket}`], { env: aws.env });
  const keysOf = (verb) =>
    aws.calls
      .filter(({ action, key }) => action.includes(verb) && key.includes("/lines/"))
      .map(({ key }) => key)
      .sort();
  expect(keysOf("Put")).toEqual(["templates/lines/template.csv"]);
  expect(keysOf("Delete")).toEqual(["templates/lines/template.html", "templates/lines/template.ics"]);
});

test("check notes a template.txt that nothing uses, and fails nothing for it", async () => {
  const cwd = project({ "templates/lines/template.txt": "[[#stray" });
  const { status, stdout, stderr } = await xmlMerge(["check", "--strict"], { cwd });
  expect([status, stdout + stderr]).toEqual([0, expect.stringMatching(/template\.txt: note: .*\[stray-body\]/)]);

  writeFileSync(join(cwd, "templates/lines/template.txt"), "Hello");
  writeFileSync(
    join(cwd, "templates/lines/template.json"),
    '{ "email": { "to": "a@example.com", "body": "template.txt" } }',
  );
  const named = await xmlMerge(["check", "--strict"], { cwd });
  expect([named.status, named.stdout + named.stderr]).toEqual([0, expect.not.stringContaining("stray-body")]);
});
