import * as v from "valibot";

function optional<const Schema extends v.GenericSchema>(schema: Schema, description: string) {
  return v.optional(v.pipe(schema, v.description<v.InferOutput<Schema>, string>(description)));
}

const addresses = v.union([v.string(), v.array(v.string())]);

const attachmentSchema = v.strictObject({
  use: optional(v.picklist(["pdf", "data"]), "Attaches the document as a PDF, or the data that it was made from."),
  file: optional(v.string(), "Attaches a file from the template's folder or ../_shared/."),
  filename: optional(v.string(), "The name that the recipient sees. May hold tokens."),
});

/** The manifest's `email`, and a job's overrides of it. */
export const emailSchema = v.strictObject({
  if: optional(v.string(), "An XPath condition, without brackets. The email is sent only if it is true."),
  from: optional(v.string(), "The sender, without tokens. Default: the setting MAIL_FROM."),
  to: optional(addresses, "Recipients: address, or Name <address>. May hold tokens."),
  cc: optional(addresses, "Recipients of a copy."),
  bcc: optional(addresses, "Recipients whom the message does not name."),
  replyTo: optional(addresses, "Where replies go."),
  subject: optional(v.string(), "May hold tokens. Default: the document's title."),
  headers: optional(v.record(v.string(), v.string()), "Further headers, by name. Values may hold tokens."),
  attachments: optional(v.array(attachmentSchema), "Each has either `use` or `file`."),
});

export const manifestSchema = v.strictObject({
  $schema: optional(v.string(), "Where an editor finds the JSON Schema of this file."),
  locale: optional(v.string(), "For numbers, dates and sorting, such as en-GB. May be a token. Default: en-US."),
  timeZone: optional(v.string(), "For dates, such as Europe/London. May be a token. Default: UTC."),
  strict: optional(v.boolean(), "Makes a missing value an error instead of a warning."),
  namespaces: optional(v.record(v.string(), v.string()), "The URI of each prefix that paths use."),
  schema: optional(v.string(), "The XSD that data must satisfy. Default: schema.xsd, if it is there."),
  split: optional(v.string(), "An XPath, without brackets. Each element that it selects gets its own document."),
  pdf: optional(v.boolean(), "Stores a PDF beside the document."),
  email: optional(emailSchema, "Sends the document as an email."),
});

export type Manifest = v.InferOutput<typeof manifestSchema>;
export type EmailFields = v.InferOutput<typeof emailSchema>;
export type AttachmentFields = v.InferOutput<typeof attachmentSchema>;
