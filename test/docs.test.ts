import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { compile } from "../lambda/index.ts";
import { DEFAULT_LIMITS, limitVariable } from "../lambda/limits.ts";

const pages = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const read = (page) => readFileSync(page, "utf8");

/** Fenced blocks are labelled after their language: `data`, `template`, `result`, or the path of a partial. */
function examplesIn(page) {
  const text = read(page);
  const blocks = Array.from(text.matchAll(/^```\w+ (\S+)\n(.*?)\n```$/gms), ([, label, body]) => ({ label, body }));
  const labelled = (wanted) => blocks.filter(({ label }) => label === wanted).map(({ body }) => body);
  const partials = Object.fromEntries(
    blocks.filter(({ label }) => label.includes(".")).map(({ label, body }) => [label, body]),
  );
  const rows = Array.from(text.matchAll(/^\| `(\[\[.*?)` \| `(.*?)` \|/gm), ([, template, result]) => [
    template,
    result,
  ]);
  const examples = [...labelled("template").map((template, index) => [template, labelled("result")[index]]), ...rows];
  return { data: labelled("data")[0], partials, examples };
}

/** What a page says that its examples are run with. */
const OPTIONS = { "docs/expressions.md": { now: "2026-03-10T09:00:00Z" }, "docs/translations.md": { locale: "de-AT" } };

describe.each(["README.md", "docs/templates.md", "docs/expressions.md", "docs/translations.md", "docs/escaping.md"])(
  "the examples in %s",
  (page) => {
    const { data, partials, examples } = examplesIn(page);

    it("are found", () => {
      expect(examples).not.toEqual([]);
    });

    it.each(examples)("%s", (template, output) => {
      expect(compile(template, { partials, ...OPTIONS[page] }).render(data)).toEqual({ output, warnings: [] });
    });
  },
);

describe("the examples in docs/text-templates.md", () => {
  const text = read("docs/text-templates.md");
  const { data, partials, examples } = examplesIn("docs/text-templates.md");
  const formats = Array.from(text.matchAll(/^```(\w+) template$/gm), ([, format]) => format);
  const times = Array.from(text.matchAll(/^\| `(DTSTART.*?)` \| `(.*?)` \| `(.*?)` \|$/gm), (row) => row.slice(1));

  it("are found", () => {
    expect([formats, times.length]).toEqual([["text", "csv", "ics"], 6]);
  });

  it.each(formats.map((format, index) => [format, ...examples[index]]))("%s", (format, template, result) => {
    const output = format === "ics" ? `${result}\n`.replaceAll("\n", "\r\n") : result;
    expect(compile(template, { format, partials }).render(data)).toEqual({ output, warnings: [] });
  });

  it.each(times)("%s with %s", (template, at, line) => {
    const { output } = compile(template, { format: "ics", timeZone: "Europe/Paris" }).render(`<a><At>${at}</At></a>`);
    expect(output).toBe(`${line}\r\n`);
  });
});

it.each(pages)("%s links only to files and headings that exist", (page) => {
  const headingsOf = (file) =>
    Array.from(read(file).matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const prose = read(page).replace(/```.*?```|`[^`\n]*`/gs, "");
  const broken = Array.from(prose.matchAll(/\]\((?!https?:)([^)]*)\)/g), ([, link]) => link).filter((link) => {
    const [path, heading] = link.split("#");
    const file = path ? join(dirname(page), path) : page;
    return !existsSync(file) || (heading && !headingsOf(file).includes(heading));
  });
  expect(broken).toEqual([]);
});

it("the README lists every page", () => {
  expect(pages.slice(1).filter((page) => !read("README.md").includes(`(${page})`))).toEqual([]);
});

it.each(Object.keys(DEFAULT_LIMITS))("docs/limits.md lists %s", (name) => {
  expect(read("docs/limits.md")).toContain(`| \`${name}\` | \`${limitVariable(name)}\` |`);
});
