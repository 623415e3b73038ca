import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DOMParser, XMLSerializer } from "@xmldom/xmldom";
import PostalMime from "postal-mime";
import { expect } from "vitest";
import { xmlMerge } from "../support/cli.ts";
import { folderWith } from "../support/folder.ts";

export function expectAll(text, parts) {
  for (const part of parts) expect(text).toContain(part);
}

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
    .replaceAll("&lt;", "<")
    .replaceAll("&gt;", ">")
    .replaceAll("&#39;", "'")
    .replaceAll("&amp;", "&")
    .replace(/\s+/g, " ");

/** Kept, because it takes `init` seconds to check the samples. */
const templates = new Map();

/** The files that `init` writes, without a finding, for a sample and perhaps its form. */
export async function templateFor(sample, form) {
  const key = `${sample}${form}`;
  if (templates.has(key)) return templates.get(key);
  const cwd = folderWith({ "mine.xml": sample, "form.xml": form ?? "" });
  const args = ["init", "mine", "--from", "mine.xml", ...(form ? ["--form", "form.xml"] : [])];
  const { stdout, status } = await xmlMerge(args, { cwd });
  expect([status, stdout]).toEqual([0, expect.stringContaining("ready-made")]);
  expect(stdout).not.toMatch(/(warning|error|note):/);
  const paths = Array.from(stdout.matchAll(/^created (.*)/gm), ([, path]) => path);
  templates.set(key, Object.fromEntries(paths.map((path) => [path, readFileSync(join(cwd, path))])));
  return templates.get(key);
}

/**
 * Runs such a template, strictly, on each file. Unless `asShipped`, it prints no PDF and has no key, so that variants of
 * one file are each mailed, and quickly. `change` edits the manifest.
 */
export async function runTemplate(template, files, { locale, change, asShipped = false } = {}) {
  const cwd = folderWith(template);
  const manifestFile = join(cwd, "templates/mine/template.json");
  const manifest = { ...JSON.parse(readFileSync(manifestFile, "utf8")), strict: true, ...(locale && { locale }) };
  change?.(manifest);
  if (!asShipped) {
    Object.assign(manifest, { pdf: false, key: undefined });
    manifest.email.attachments = manifest.email.attachments.filter(({ use }) => use !== "pdf");
  }
  writeFileSync(manifestFile, JSON.stringify(manifest));
  mkdirSync(join(cwd, "inbox/mine"), { recursive: true });
  for (const [index, xml] of files.entries()) writeFileSync(join(cwd, `inbox/mine/${index}.xml`), xml);

  const { stdout, stderr, status } = await xmlMerge(["run", "."], { cwd });
  expect(stdout + stderr).not.toMatch(/(warning|error):/i);
  expect(status).toBe(0);
  const results = await Promise.all(files.map((_, index) => resultOf(cwd, index, stdout + stderr)));
  return { results, sent: readdirSync(join(cwd, "outbox")).length };
}

/** What `render` says of a file that the template refuses. */
export async function refusalOf(template, xml) {
  const cwd = folderWith({ ...template, "other.xml": xml });
  return (await xmlMerge(["render", "templates/mine", "other.xml"], { cwd })).stderr;
}

async function resultOf(cwd, index, report) {
  const [line = ""] = new RegExp(`inbox/mine/${index}\\.xml .*`).exec(report) ?? [];
  const mails = await Promise.all(
    (line.match(/outbox\/\S+\.eml/g) ?? []).map((eml) => PostalMime.parse(readFileSync(join(cwd, eml)))),
  );
  const document = join(cwd, `output/mine/${index}.html`);
  return { text: existsSync(document) ? textOf(readFileSync(document, "utf8")) : undefined, mail: mails[0], mails };
}
