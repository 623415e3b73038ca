import * as v from "valibot";

function optional<const Schema extends v.GenericSchema>(schema: Schema, description: string) {
  return v.optional(v.pipe(schema, v.description<v.InferOutput<Schema>, string>(description)));
}

const oneOrMore = v.union([v.string(), v.array(v.string())]);

const attachmentSchema = v.strictObject({
  use: optional(
    v.picklist(["document", "pdf", "data"]),
    "Attaches the document as it is stored, the document as a PDF, or the data that it was made from.",
  ),
  file: optional(v.string(), "Attaches a file from the template's folder or ../_shared/."),
  filename: optional(v.string(), "The name that the recipient sees. May hold tokens."),
  template: optional(v.string(), "Attaches what a template in the folder makes of the data, such as lines.csv."),
  as: optional(v.picklist(["pdf"]), "Prints an HTML `template` as a PDF."),
  base64: optional(v.string(), "An XPath, without brackets. Attaches the Base64 in each node that it selects."),
  contentType: optional(v.string(), "With `base64`: gives the extension where `filename` has none. May hold tokens."),
  if: optional(v.string(), "An XPath condition, without brackets. The file is attached only if it is true."),
});

/** The manifest's `email`, a job's overrides of it, and each of `emails`. */
export const emailSchema = v.strictObject({
  if: optional(v.string(), "An XPath condition, without brackets. The email is sent only if it is true."),
  from: optional(v.string(), "The sender, without tokens. Default: the setting MAIL_FROM."),
  fromName: optional(v.string(), "The sender's name. May hold tokens."),
  to: optional(oneOrMore, "Recipients: address, or Name <address>. May hold tokens."),
  cc: optional(oneOrMore, "Recipients of a copy."),
  bcc: optional(oneOrMore, "Recipients whom the message does not name."),
  replyTo: optional(oneOrMore, "Where replies go."),
  subject: optional(v.string(), "May hold tokens. Default: the document's title."),
  locale: optional(v.string(), "For this email's fields and templates. May be a token. Default: the document's."),
  body: optional(v.string(), "A template in the folder for the message. Default: the document."),
  text: optional(v.string(), "A .txt template for the message's text part. Default: derived from the HTML."),
  headers: optional(v.record(v.string(), v.string()), "Further headers, by name. Values may hold tokens."),
  attachments: optional(v.array(attachmentSchema), "Each has one of `use`, `file`, `template` and `base64`."),
});

const namedEmailSchema = v.strictObject({
  ...emailSchema.entries,
  formerly: optional(
    oneOrMore,
    "Where this email stood before, `email` or `emails.<name>`, so that what was sent from there is not sent again.",
  ),
});

const assertionSchema = v.strictObject({
  test: v.pipe(v.string(), v.description("An XPath condition, without brackets, that the data must meet.")),
  message: optional(v.string(), "What the error says if it does not. May hold tokens."),
});

export const manifestSchema = v.strictObject({
  $schema: optional(v.string(), "Where an editor finds the JSON Schema of this file."),
  locale: optional(v.string(), "For numbers, dates and sorting, such as en-GB. May be a token. Default: en-US."),
  defaultLocale: optional(v.string(), "Whose messages serve where those of the locale lack a key. Default: en."),
  timeZone: optional(v.string(), "For dates, such as Europe/London. May be a token. Default: UTC."),
  strict: optional(v.boolean(), "Makes a missing value an error instead of a warning."),
  namespaces: optional(
    v.record(v.string(), v.string()),
    'The URI of each prefix that paths use. With "": "*", a name without a prefix matches under any.',
  ),
  schema: optional(v.string(), "The XSD that data must satisfy. Default: schema.xsd, if it is there."),
  root: optional(oneOrMore, "The name that the data's document element must have, or a list of names."),
  assert: optional(v.array(assertionSchema), "Conditions on the data, or on each record. A false one is an error."),
  let: optional(
    v.record(v.string(), v.string()),
    "Variables for this file and every token template, in order. Each is an XPath, without brackets.",
  ),
  key: optional(v.string(), "Tokens that say which job or record this is, so that a fresh export mails nobody again."),
  name: optional(v.string(), "In a split, each output's file name in place of its number. Holds tokens."),
  split: optional(v.string(), "An XPath, without brackets. Each element that it selects gets its own document."),
  pdf: optional(v.boolean(), "Stores a PDF beside the document."),
  email: optional(emailSchema, "Sends the document as an email."),
  emails: optional(
    v.record(v.string(), namedEmailSchema),
    "Emails by name, beside or instead of `email`. Each is sent once.",
  ),
});

export type Manifest = v.InferOutput<typeof manifestSchema>;
export type EmailFields = v.InferOutput<typeof emailSchema>;
export type AttachmentFields = v.InferOutput<typeof attachmentSchema>;
