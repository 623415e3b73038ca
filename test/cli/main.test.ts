import { expect, test } from "vitest";
import { xmlMerge } from "../support/cli.ts";
import { folderWith } from "../support/folder.ts";

const COMMANDS = ["init", "preview", "check", "send", "render", "run", "schema", "types", "publish", "status", "retry"];

test("--help lists every command", async () => {
  const { stdout, status } = await xmlMerge(["--help"]);
  expect(status).toBe(0);
  expect(stdout.match(/(?<=^ {2})[a-z]+(?= {2})/gm)).toEqual(COMMANDS);
});

test.each(COMMANDS)("%s --help has an example", async (command) => {
  const { stdout, status } = await xmlMerge([command, "--help"]);
  expect(status).toBe(0);
  expect(stdout).toMatch(new RegExp(`Examples?:\\n.*xml-merge ${command} `, "s"));
});

test.each([
  [[], "Usage"],
  [["chek"], "Did you mean check?"],
  [["check", "--strcit"], "Did you mean --strict?"],
  [["init"], "missing required argument"],
  [["init", "two words"], "not a template name"],
  [["preview", "--port", "http"], "Use a number"],
])("wrong usage exits 2: %j", async (args, hint) => {
  const { stderr, status } = await xmlMerge(args, { cwd: folderWith() });
  expect(status).toBe(2);
  expect(stderr).toContain(hint);
});

test("a refusal by the operating system exits 1 without a stack trace", async () => {
  const { stderr, status } = await xmlMerge(["init", "note"], { cwd: folderWith({ templates: "a file" }) });
  expect(status).toBe(1);
  expect(stderr).toMatch(/^templates.*: error: Cannot mkdir: not a directory\. \[ENOTDIR\]\n$/);
});

test.each([
  [{ NO_COLOR: "", FORCE_COLOR: "" }, false],
  [{ NO_COLOR: "", FORCE_COLOR: "1" }, true],
  [{ NO_COLOR: "1", FORCE_COLOR: "1" }, false],
])("colour in a pipe with %j: %s", async (env, coloured) => {
  const { stderr } = await xmlMerge(["check", "absent"], { cwd: folderWith(), env });
  expect(stderr.includes("\u001b[31m")).toBe(coloured);
});
