import fc from "fast-check";
import { expect, test } from "vitest";
import { openData } from "../../lambda/job/produce/open-data.ts";
import { produce } from "../../lambda/job/produce/produce.ts";
import { writeXml } from "../../lambda/xml/write.ts";
import { loadNote } from "../support/documents.ts";
import { eachAlone, expression, FORMATS, files, tokens, toXml } from "./split-files.ts";

// Each record is compared with a file that holds it alone and is not split at all.

async function open(setup, content, format) {
  const template = await loadNote(setup);
  const { records } = await openData(template, { content, file: `data.${format}` });
  return records.map((record) => ({ record, render: async () => (await produce(template, record)).document.content }));
}

test.each(["xml", "json"])(
  "a record of %s renders as a file that holds it alone",
  async (format) => {
    const property = fc.asyncProperty(
      files,
      fc.array(expression, { minLength: 12 }),
      async ({ levels, root }, paths) => {
        const write = (tree) => FORMATS[format](tree, ["Run", ...levels]);
        const split = levels.join("/");
        const body = `[[@id]]${paths.map(tokens).join("")}`;
        const records = await open({ body, manifest: { split } }, write(root), format);
        const unsplit = await loadNote({ body: `<template data-each="${split}">${body}</template>` });

        for (const [index, alone] of [...eachAlone(root, levels.length).entries()].reverse()) {
          const [whole] = (await openData(unsplit, { content: write(alone), file: `data.${format}` })).records;
          expect(await records[index].render()).toBe((await produce(unsplit, whole)).document.content);
          expect(records[index].record.asFile().content).toContain(`\n${writeXml(whole.data)}\n`);
        }
      },
    );
    await fc.assert(property, { seed: 11, numRuns: 15, endOnFailure: true });
  },
  60_000,
);

test("a stylesheet, and the record's hash, see what a file that holds it alone gives them", async () => {
  const stylesheet = `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
    <xsl:template match="/"><xsl:copy-of select="."/></xsl:template></xsl:stylesheet>`;
  const setup = { body: null, files: { "template.xsl": stylesheet } };
  const property = fc.asyncProperty(files, async ({ levels, root }) => {
    const manifest = { split: levels.join("/") };
    const write = (tree) => toXml(tree, ["Run", ...levels]);
    const records = await open({ ...setup, manifest }, write(root), "xml");
    for (const [index, alone] of eachAlone(root, levels.length).entries()) {
      const [whole] = await open(setup, write(alone), "xml");
      expect(await records[index].render()).toBe(await whole.render());
      const [only] = await open({ manifest }, write(alone), "xml");
      expect(records[index].record.fingerprint()).toBe(only.record.fingerprint());
    }
  });
  await fc.assert(property, { seed: 11, numRuns: 8, endOnFailure: true });
}, 60_000);
