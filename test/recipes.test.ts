import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import PostalMime from "postal-mime";
import { expect, test } from "vitest";
import { xmlMerge } from "./support/cli.ts";
import { folderWith } from "./support/folder.ts";
import { pdfTest } from "./support/pdf.ts";

/** A fenced block is labelled with its path in the template's folder, or `result`. A table lists the emails. */
function readRecipe(text) {
  const blocks = Array.from(text.matchAll(/^```\w+ (\S+)\n(.*?)\n```$/gms), ([, label, body]) => [label, body]);
  const { result, ...files } = Object.fromEntries(blocks);
  const emails = Array.from(text.matchAll(/^\| (\S+@.*)\|$/gm), ([, row]) =>
    row.split("|").map((cell) => cell.trim().replaceAll("\\", "")),
  );
  return { title: text.split("\n")[0], files, result, emails, command: /^npx (.*)/m.exec(text)?.[1].split(" ") };
}

const recipes = readFileSync("docs/recipes.md", "utf8").split(/^## /m).slice(1).map(readRecipe);
const withoutLayout = (html) => html?.replace(/>\s+</g, "><");

async function emailsIn(outbox) {
  const names = existsSync(outbox) ? readdirSync(outbox) : [];
  const emails = await Promise.all(names.map((name) => PostalMime.parse(readFileSync(join(outbox, name)))));
  const rows = emails.map(({ to, subject, text, attachments }) => [
    to.map(({ address }) => address).join(", "),
    subject,
    text.replace(/\s+/g, " ").trim(),
    attachments.map(({ filename }) => filename).join(", "),
  ]);
  return rows.sort();
}

test("every recipe says what it gives", () => {
  expect(recipes.length).toBeGreaterThan(0);
  expect(recipes.filter(({ result, emails }) => !result && emails.length === 0)).toEqual([]);
});

for (const { title, files, result, emails, command } of recipes) {
  const define = emails.flat().some((cell) => cell.endsWith(".pdf")) ? pdfTest : test;
  define(title, async () => {
    const cwd = folderWith(
      Object.fromEntries(Object.entries(files).map(([path, text]) => [`templates/recipe/${path}`, text])),
    );
    if (command)
      execFileSync(resolve("node_modules/.bin", command[0]), command.slice(1), { cwd: join(cwd, "templates/recipe") });
    expect(JSON.parse((await xmlMerge(["check", "--json"], { cwd })).stdout).problems).toEqual([]);

    mkdirSync(join(cwd, "inbox/recipe"), { recursive: true });
    const samples = Object.keys(files).filter((path) => path.startsWith("samples/"));
    for (const path of samples) {
      writeFileSync(join(cwd, "inbox/recipe", basename(path)), files[path]);
      expect(await xmlMerge(["run", "."], { cwd })).toMatchObject({ status: 0 });
    }

    expect(await emailsIn(join(cwd, "outbox"))).toEqual(emails);
    if (!result) return;
    const output = readFileSync(join(cwd, "output/recipe", `${basename(samples[0], ".xml")}.html`), "utf8");
    expect(withoutLayout(output)).toBe(withoutLayout(result));
  });
}
