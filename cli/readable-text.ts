import { type Document, textOf } from "../lambda/job/loading/body.ts";

/** What a document says, to show or compare. Of the documents, only Word's are bytes. */
export async function readableText(document: Document): Promise<string> {
  const { content } = document;
  return typeof content === "string"
    ? (textOf(document) ?? "")
    : (await import("../lambda/word/text.ts")).textOfDocx(content);
}
