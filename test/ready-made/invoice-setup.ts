import { readFileSync } from "node:fs";
import { codesIn } from "../support/codes.ts";
import { runTemplate, templateFor } from "./setup.ts";

export const sample = (name) =>
  readFileSync(`ready-made/invoice-${name.slice(0, 3)}/samples/example-${name}.xml`, "utf8");

export async function runInvoices(files, { to, ...options } = {}) {
  const template = await templateFor(sample(files[0].includes("CrossIndustryInvoice") ? "cii-invoice" : "ubl-invoice"));
  const change = ({ email }) => Object.assign(email, to && { to });
  const { results, sent } = await runTemplate(template, files, { ...options, change });
  return { results: await Promise.all(results.map(withFiles)), sent };
}

async function withFiles({ text, mail }) {
  const image = mail?.attachments.find(({ contentId }) => contentId);
  return {
    text,
    mail,
    files: mail?.attachments.filter((attachment) => attachment !== image),
    payment: image && (await codesIn(image.content))[0][1].split("\n"),
  };
}
