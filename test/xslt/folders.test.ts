import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { xmlMerge } from "../support/cli.ts";
import { folderWith } from "../support/folder.ts";
import { select, writing } from "./fixtures.ts";

const WELCOME = "templates/welcome";

test.each([
  ["person.xml", "Welcome, Siobhán", "18 Quayside Walk<br>Bristol<br>BS1 6ZZ<br>United Kingdom"],
  ["abroad.json", "Welcome, Jonas", "Am Mühlgraben 7<br>04109 Leipzig<br>Germany"],
])("the example renders %s", async (sample, greeting, address) => {
  const result = await xmlMerge(["render", WELCOME, `${WELCOME}/samples/${sample}`, "--param", "brand=A & B"]);
  expect(result).toMatchObject({ status: 0, stderr: "" });
  for (const part of [greeting, address, "<title>Welcome to A &amp; B</title>"]) expect(result.stdout).toContain(part);
});

test("the example's schema stops bad data", async () => {
  const input = readFileSync(`${WELCOME}/samples/person.xml`, "utf8").replace(">Family<", ">Gold<");
  const result = await xmlMerge(["render", WELCOME, "-"], { input });
  expect(result).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining("line 7, <Plan>") });
});

test("a stylesheet in a folder cannot read another template's files", async () => {
  const cwd = folderWith({
    "templates/a/template.xsl": writing(select("document('../b/private.xml')")),
    "templates/b/private.xml": "<private/>",
  });
  const result = await xmlMerge(["render", "templates/a", "-"], { cwd, input: "<a/>" });
  expect(result).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining("out of reach") });
});

test("EXSLT's dates ignore the machine's time zone", async () => {
  const cwd = folderWith({
    "a.xsl": writing(select("d:date-time()"), "", 'xmlns:d="http://exslt.org/dates-and-times"'),
  });
  const { stdout } = await xmlMerge(["render", "a.xsl", "-"], { cwd, input: "<a/>", env: { TZ: "Asia/Tokyo" } });
  expect(stdout.trim()).toMatch(/^\d{4}-.*Z$/);
});
