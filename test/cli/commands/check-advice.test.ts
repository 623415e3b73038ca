import { expect, test } from "vitest";
import { wordDocument } from "../../../cli/init/word/notation.ts";
import { xmlMerge } from "../../support/cli.ts";
import { folderWith } from "../../support/folder.ts";

const mailed = (email = {}) => JSON.stringify({ root: "a", email: { to: "a@example.com", ...email } });

/** As `file:line:column message`. */
async function notes(code, files) {
  const { stdout, status } = await xmlMerge(["check", "--json"], { cwd: folderWith(files) });
  const problems = JSON.parse(stdout).problems.filter((problem) => problem.code === code);
  expect([status, problems.filter(({ severity }) => severity !== "note")]).toEqual([0, []]);
  return problems.map(({ file, line, column, message }) => `${[file, line, column].join(":")} ${message}`);
}

const starting = (...starts) => starts.map((start) => expect.toSatisfy((text) => text.startsWith(start)));

test("another tool's placeholders are noted in bodies, partials, attachments and the manifest", async () => {
  const found = await notes("foreign-placeholder", {
    "a/template.html": `[[A]] {{ name }}\n<a href="*|UNSUB|*">{% if x %}</a>\n<!--[if mso]>%%First%%<![endif]-->\n<p data-include="foot.html"></p>`,
    "a/foot.html": `\${user.name} {{{raw}}}`,
    "a/cover.txt": "Dear <%= name %>",
    "a/letter.docx": wordDocument("For {{ customer }}", undefined, []),
    "a/template.json": mailed({
      subject: "Hi {{first}}",
      text: "cover.txt",
      attachments: [{ template: "letter.docx" }],
    }),
  });
  expect(found).toEqual(
    starting(
      'a/template.html:1:7 "{{ name }}" looks like a placeholder of Handlebars',
      'a/template.html:2:10 "*|UNSUB|*" looks like a placeholder of Mailchimp',
      'a/template.html:2:21 "{% if x %}"',
      'a/template.html:3:14 "%%First%%"',
      'a/foot.html:1:1 "$',
      'a/foot.html:1:14 "{{{raw}}}"',
      'a/cover.txt:1:6 "<%= name %>"',
      'a/letter.docx:: "{{ customer }}"',
      'a/template.json:1:57 "{{first}}"',
    ),
  );
});

test("what only resembles a placeholder is not noted", async () => {
  const found = await notes("foreign-placeholder", {
    "a/template.html": `<style>@media print{p{width:100%}td{width:50%}}</style><!-- {{ old }} --><script>\`\${x}\`</script>
      [['{{ meant }}']] $[[Price]] {{ses:openTracker}} 5%% [[t('n', 'n', 1)]]`,
    "a/messages/en.json": JSON.stringify({ n: "{n, plural, other {{n}}}" }),
    "b/template.xsl": `<p xsl:version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" title="\${Price} {{x}}"/>`,
  });
  expect(found).toEqual([]);
});

test("a file full of placeholders gets ten notes and a count", async () => {
  const found = await notes("foreign-placeholder", { "a.html": "{{ x }}\n".repeat(25) });
  expect(found).toHaveLength(10);
  expect(found[9]).toMatch(/This file has 15 more\.$/);
});

const LOSSY = `<link rel="stylesheet" href="look.css"><style>
.row { display: flex }</style>
<div class="row"><div class="row" data-include="part.html"></div></div>
<p data-if="Never" style="position: absolute"><svg></svg></p>
<img alt="" src="https://example.com/a.svg?v=1"><img alt="" src="https://example.com/a.webp">
<video></video><form></form><script></script>
<p style="background: linear-gradient(red, blue)"></p>`;
const LOSSY_FILES = {
  "a/template.html": LOSSY,
  "a/part.html": '<p class="cards"></p>',
  "a/look.css": "\n.cards{display:grid}",
};

test("what Gmail or Outlook drops is noted once, where it is written", async () => {
  expect(await notes("mail-client", { ...LOSSY_FILES, "a/template.json": mailed() })).toEqual(
    starting(
      "a/template.html:2:8 Outlook for Windows drops display: flex",
      "a/template.html:4:1 Gmail and Outlook for Windows drop position",
      "a/template.html:4:47 Gmail and Outlook for Windows drop <svg>",
      "a/template.html:5:1 Gmail does not show SVG",
      "a/template.html:5:49 Outlook for Windows does not show WebP",
      "a/template.html:6:1 Gmail and Outlook drop players",
      "a/template.html:6:16 Outlook for Windows drops forms",
      "a/template.html:6:29 Gmail and Outlook drop scripts",
      "a/template.html:7:1 Outlook for Windows drops background images",
      "a/look.css:2:8 Gmail and Outlook for Windows drop display: grid",
    ),
  );
});

test("nothing is noted where the author has provided for it, or where it is no message", async () => {
  const found = await notes("mail-client", {
    ...LOSSY_FILES,
    "a/cover.html": "<p>Attached.</p>",
    "a/template.json": mailed({ body: "cover.html", attachments: [{ use: "document" }] }),
    "b/template.html": `<style>.unused { display: grid } @media print { p { position: fixed } }</style>
      <p style="background: #123 url(https://example.com/a.png)"></p><script type="application/ld+json">{}</script>`,
    "b/template.json": mailed(),
    "c/template.html": '<!--[if mso]><table><tr><td><![endif]--><p style="display: flex"></p>',
    "c/template.json": mailed(),
    "stored.html": "<svg></svg>",
  });
  expect(found).toEqual([]);
});
