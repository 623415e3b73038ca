import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DOMParser, XMLSerializer } from "@xmldom/xmldom";
import PostalMime from "postal-mime";
import { expect } from "vitest";
import { xmlMerge } from "../support/cli.ts";
import { codesIn } from "../support/codes.ts";
import { folderWith } from "../support/folder.ts";

export const sample = (name) =>
  readFileSync(`ready-made/invoice-${name.slice(0, 3)}/samples/example-${name}.xml`, "utf8");

/** Replaces each text, which must be there, wherever it stands. */
export function edited(xml, replacements) {
  return Object.entries(replacements).reduce((text, [from, to]) => {
    expect(text).toContain(from);
    return text.replaceAll(from, to);
  }, xml);
}

/** Without the elements for which `isUnwanted` holds. */
export function pruned(xml, isUnwanted) {
  const document = new DOMParser().parseFromString(xml, "text/xml");
  for (const element of Array.from(document.documentElement.getElementsByTagName("*"))) {
    if (isUnwanted(element)) element.parentNode.removeChild(element);
  }
  return new XMLSerializer().serializeToString(document);
}

const textOf = (html) =>
  html
    .replace(/<head>.*<\/head>/s, "")
    .replace(/<[^>]*>/g, " ")
    .replaceAll("&amp;", "&")
    .replace(/\s+/g, " ");

/** The files that `init` writes for a syntax, kept because it takes seconds to check its samples. */
const templates = new Map();

async function templateFor(syntax) {
  if (templates.has(syntax)) return templates.get(syntax);
  const cwd = folderWith({ "mine.xml": sample(`${syntax}-invoice`) });
  const { stdout, status } = await xmlMerge(["init", "invoice", "--from", "mine.xml"], { cwd });
  expect([status, stdout]).toEqual([0, expect.stringContaining("ready-made")]);
  expect(stdout).not.toMatch(/(warning|error|note):/);
  const paths = Array.from(stdout.matchAll(/^created (.*)/gm), ([, path]) => path);
  templates.set(syntax, Object.fromEntries(paths.map((path) => [path, readFileSync(join(cwd, path))])));
  return templates.get(syntax);
}

/**
 * Runs the template that `init` gives, strictly, on each file. Unless `asShipped`, it prints no PDF and has no key, so
 * that variants of one invoice are each mailed, and quickly.
 */
export async function runInvoices(files, { locale = "en-GB", to, asShipped = false } = {}) {
  const cwd = folderWith(await templateFor(files[0].includes("CrossIndustryInvoice") ? "cii" : "ubl"));
  const manifestFile = join(cwd, "templates/invoice/template.json");
  const manifest = { ...JSON.parse(readFileSync(manifestFile, "utf8")), strict: true, locale };
  if (to) manifest.email.to = to;
  if (!asShipped) {
    Object.assign(manifest, { pdf: false, key: undefined });
    manifest.email.attachments = manifest.email.attachments.filter(({ use }) => use !== "pdf");
  }
  writeFileSync(manifestFile, JSON.stringify(manifest));
  mkdirSync(join(cwd, "inbox/invoice"), { recursive: true });
  for (const [index, xml] of files.entries()) writeFileSync(join(cwd, `inbox/invoice/${index}.xml`), xml);

  const run = await xmlMerge(["run", "."], { cwd });
  expect(run.stdout + run.stderr).not.toMatch(/(warning|error):/);
  expect(run.status).toBe(0);
  const results = await Promise.all(files.map((_, index) => resultOf(cwd, index, run.stdout + run.stderr)));
  return { results, sent: readdirSync(join(cwd, "outbox")).length };
}

async function resultOf(cwd, index, report) {
  const [, eml] = new RegExp(`inbox/invoice/${index}\\.xml .*?(outbox/\\S+\\.eml)`).exec(report) ?? [];
  const mail = eml && (await PostalMime.parse(readFileSync(join(cwd, eml))));
  const image = mail?.attachments.find(({ contentId }) => contentId);
  return {
    text: textOf(readFileSync(join(cwd, `output/invoice/${index}.html`), "utf8")),
    mail,
    files: mail?.attachments.filter((attachment) => attachment !== image),
    payment: image && (await codesIn(image.content))[0][1].split("\n"),
  };
}
