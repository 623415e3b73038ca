import { expect, test } from "vitest";
import { loadNote } from "../../support/documents.ts";

const text = '{ "email": { "subject": "Grüße" } }';

test.each([
  ["a UTF-8 mark", Buffer.from(`\ufeff${text}`)],
  ["UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
  ["big-endian UTF-16", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
  ["CRLF", `\r\n${text}\r\n`],
])("reads a manifest with %s", async (_, manifest) => {
  expect((await loadNote({ manifest })).manifest).toEqual({ email: { subject: "Grüße" } });
});

test.each([
  ['{\n  "strict": true,\n}', "2:17", /trailing comma/],
  ['{ "email": { "to": ["a@example.com", ] } }', "1:36", /trailing comma/],
  ['{\n  "strict": true\n  "pdf": true\n}', "3:3", /comma is missing/],
  ['{ // why\n  "pdf": true }', "1:3", /no comments/],
  ["{ 'pdf': true }", "1:3", /straight double quotes/],
  ["{ “pdf”: true }", "1:3", /straight double quotes/],
  ['{ "pdf": true, "pdf": false }', "1:16", /"pdf" is there twice/],
  ["[]", "1:1", /must be an object/],
  ["null", "1:1", /must be an object/],
  ['{ "email": [{ "to": "a@example.com" }] }', "1:12", /"email" must be an object/],
  ['{ "timezone": "UTC" }', "1:3", /Unknown key "timezone"\. Did you mean "timeZone"\?/],
  ['{ "email": { "reply-to": "" } }', "1:14", /Did you mean "replyTo"\?/],
  ['{ "email": { "attachments": [{ "name": "", "use": "pdf" }] } }', "1:32", /The keys are: use, file, filename/],
  ['{ "subject": "Hi" }', "1:3", /belongs inside "email"/],
  ['{ "email": { "timeZone": "UTC" } }', "1:14", /one level further out/],
  ['{ "constructor": 1 }', "1:3", /Unknown key "constructor"/],
  ['{ "strict": "true" }', "1:13", /"strict" must be true or false/],
  ['{ "email": { "to": [1] } }', "1:20", /"email.to" must be text, or a list/],
  ['{ "email": { "attachments": [{ "use": "PDF" }] } }', "1:39", /"pdf" or "data"\. Did you mean "pdf"/],
  ['{ "email": { "attachments": [{}] } }', "1:30", /exactly one of "use" and "file"/],
  ['{ "email": { "attachments": [{ "file": "terms.pdf" }] } }', "1:41", /no file "templates\/note\/terms.pdf"/],
  ['{ "schema": "order.xsd" }', "1:14", /no file "templates\/note\/order.xsd"/],
  ['{ "locale": "english please" }', "1:14", /english please/],
  ['{ "timeZone": "Europe/Lundon" }', "1:16", /Europe\/Lundon/],
  ['{ "email": { "from": "[[Email]]" } }', "1:23", /takes no tokens/],
  ['{ "email": { "headers": { "Bcc": "a@example.com" } } }', "1:35", /Use the email's "bcc" field/],
  ['{ "email": { "headers": { "Content-Type": "a" } } }', "1:44", /written by xml-merge or SES/],
  ['{ "email": { "headers": { "X: y": "a" } } }', "1:36", /not a header name/],
  ['{ "email": { "if": "[[Score < 3]]" } }', "1:21", /without \[\[ \]\]: Score < 3/],
  ['{ "split": "[[Row]]" }', "1:13", /without \[\[ \]\]: Row/],
  ['{\n"email": { "subject": "Hi [[nope(1)]]" } }', "2:29", /nope/],
])("explains %j", async (manifest, place, reason) => {
  const error = await loadNote({ manifest }).catch((thrown) => thrown);
  expect(error.name).toBe("TemplateError");
  expect(error.reason).toMatch(reason);
  expect(`${error.file}:${error.line}:${error.column}`).toBe(`templates/note/template.json:${place}`);
});

test("explains an empty manifest", async () => {
  await expect(loadNote({ manifest: " \n" })).rejects.toThrow(/manifest is empty/);
});
