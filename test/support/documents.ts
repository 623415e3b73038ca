import PostalMime from "postal-mime";
import { diskTemplateFiles } from "../../lambda/job/loading/disk.ts";
import { loadTemplate } from "../../lambda/job/loading/load.ts";
import { openData } from "../../lambda/job/produce/open-data.ts";
import { produce } from "../../lambda/job/produce/produce.ts";
import { folderWith } from "./folder.ts";

/** A red square of 8 by 8 pixels. */
export const PNG = Buffer.from(
  "iVBORw0KGgoAAAANSUhEUgAAAAgAAAAIAQMAAAD+wSzIAAAAA1BMVEX/AAAZ4gk3AAAAC0lEQVQI12NgQAUAABAAAaHFIcEAAAAASUVORK5CYII=",
  "base64",
);

/** Loads the template "note". `files` are relative to its folder; a manifest may be given as an object. */
export function loadNote({ body = "<p>Hello</p>", manifest, files = {} } = {}) {
  const all = { ...(body !== null && { "template.html": body }), ...files };
  if (manifest !== undefined) {
    all["template.json"] = manifest.constructor === Object ? JSON.stringify(manifest, null, 2) : manifest;
  }
  const folder = folderWith(
    Object.fromEntries(Object.entries(all).map(([path, content]) => [`note/${path}`, content])),
  );
  return loadTemplate("note", { ...diskTemplateFiles(folder), root: "templates" });
}

/** One product for each record. */
export async function produceAll({ data = "<Order/>", file = "data.xml", options = {}, ...template } = {}) {
  const note = await loadNote(template);
  const { records } = await openData(note, { content: data, file }, options);
  const mail = { from: "Shop <shop@example.com>", ...options.mail };
  return Promise.all(records.map((record) => produce(note, record, { ...options, mail })));
}

export async function produceOne(setup) {
  const [product] = await produceAll(setup);
  return product;
}

/** The email of a template with these `email` fields, as an independent parser reads it. */
export async function mailWith(fields, setup = {}) {
  const product = await produceOne({ ...setup, manifest: { ...setup.manifest, email: fields } });
  return readMail(product);
}

export async function readMail(product) {
  const { raw, envelope } = await product.email();
  const parsed = await PostalMime.parse(raw);
  const header = (name) => parsed.headers.find(({ key }) => key === name)?.value;
  return { ...parsed, header, envelope, raw: Buffer.from(raw).toString("latin1"), warnings: product.warnings };
}
