import { randomUUID } from "node:crypto";
import { posix } from "node:path";
import { LRUCache } from "lru-cache";
import { DOCX_TYPE, type Document, textOf } from "../../lambda/job/loading/body.ts";
import type { LoadedTemplate } from "../../lambda/job/loading/load.ts";
import type { FinishedEmail } from "../../lambda/job/produce/finish-email.ts";
import { surroundingsOf } from "../../lambda/job/produce/surroundings.ts";
import { decodePath, withoutCidUrls } from "../../lambda/mail/assets.ts";
import type { Attachment, Email } from "../../lambda/mail/email.ts";
import { addressLines } from "../check/email-outputs.ts";
import type { Inspected } from "../check/inspection.ts";
import { readableText } from "../readable-text.ts";
import { PLAIN_TEXT, Refusal, type Reply } from "./http.ts";
import type { AttachedFile, Envelope, Result } from "./protocol.ts";

const KEPT_RESULTS = 16;
const HTML = "text/html; charset=utf-8";
const DOCUMENT = "document";
const RESULT_URL = /^\/results\/([\w-]+)\/(.+)$/;
/** The page is served from a folder below its result, so that `../_shared/logo.png` stays within the result. */
const PAGE_FOLDER = "page";

/** As in a mail program: images, styles and fonts from anywhere, and no scripts, even outside the frame. */
const RESULT_POLICY =
  "sandbox allow-same-origin allow-popups allow-popups-to-escape-sandbox; default-src 'none'; " +
  "img-src * data:; font-src * data:; style-src * 'unsafe-inline'; frame-ancestors 'self'";

type Part = () => Promise<Reply> | Reply;
type Outcome = ReturnType<Inspected["emails"]["get"]>;
type Offer = (path: string, part: Part) => string;

interface Kept {
  readonly template: LoadedTemplate;
  readonly parts: ReadonlyMap<string, Part>;
}

/** Holds the latest results in memory, and gives each of their parts a URL. */
export class Results {
  readonly #kept = new LRUCache<string, Kept>({ max: KEPT_RESULTS });

  add(
    template: LoadedTemplate,
    inspected: Inspected,
    wanted: string | undefined,
    print: () => Promise<Uint8Array | undefined>,
  ): Result {
    const id = randomUUID();
    const parts = new Map<string, Part>();
    this.#kept.set(id, { template, parts });
    const offer = (path: string, part: Part): string => {
      parts.set(path, part);
      return `/results/${id}/${path}`;
    };
    const offerText = (path: string, body: string): string => offer(path, () => ({ body, type: PLAIN_TEXT }));
    const { name } = template;
    const { document } = inspected.product;
    const outcomes = choicesOf(template, inspected);
    const choices = [...outcomes.keys()];
    const chosen = choices.find((choice) => choice === wanted) ?? choices[0] ?? DOCUMENT;
    const outcome = outcomes.get(chosen) ?? { skipped: "It could not be composed." };
    const email = "skipped" in outcome ? undefined : outcome;
    const isHtml = document.extension === "html";
    const message = email?.message ?? document;
    const content = textOf(message) ?? "";
    const source = offer("source", textPart(message));
    const html = (): string => (email?.html ? withImagesInline(email.html, email) : withoutCidUrls(content));
    const urls = {
      source,
      page: message.extension === "html" ? offer(`${PAGE_FOLDER}/index.html`, () => confined(html(), HTML)) : source,
      text: email && offerText("text", email.text),
      pdf: isHtml ? offer(`${name}.pdf`, pdfPart(print)) : undefined,
      docx:
        !email && document.contentType === DOCX_TYPE
          ? offer("document", () => ({ body: document.content, type: DOCX_TYPE, filename: `${name}.docx` }))
          : undefined,
      eml: email && offer("email", () => ({ body: email.raw, type: "message/rfc822", filename: `${name}.eml` })),
    };
    return { choices, chosen, urls, email: "skipped" in outcome ? outcome.skipped : envelopeOf(outcome, offer) };
  }

  async find(url: string): Promise<Reply | undefined> {
    const [, id = "", path = ""] = RESULT_URL.exec(url) ?? [];
    const kept = this.#kept.get(id);
    if (!kept) return undefined;
    const part = kept.parts.get(path);
    if (part) return part();
    const fromPage = posix.relative(`/${PAGE_FOLDER}`, `/${decodePath(path)}`);
    const asset = await surroundingsOf(kept.template, []).findAsset(fromPage);
    return asset && confined(asset.content, asset.contentType);
  }
}

function choicesOf({ email, emails }: LoadedTemplate, inspected: Inspected): Map<string, Outcome> {
  const choices = new Map<string, Outcome>();
  for (const [name, outcome] of inspected.emails) choices.set(name ? `emails.${name}` : "email", outcome);
  if (emails.size > 0 || email?.body || email?.locale)
    choices.set(DOCUMENT, { skipped: "This is the document, as it is stored." });
  return choices;
}

function textPart(document: Document): Part {
  return async () => ({ body: await readableText(document), type: PLAIN_TEXT });
}

function confined(body: Reply["body"], type: string): Reply {
  return { body, type, policy: RESULT_POLICY };
}

/** Prints when first asked, and once. */
function pdfPart(print: () => Promise<Uint8Array | undefined>): Part {
  let body: Uint8Array | undefined;
  return async () => {
    body ??= await print();
    if (!body) throw new Refusal(404, "There is no PDF.");
    return { body, type: "application/pdf" };
  };
}

function withImagesInline(html: string, { attachments }: Email): string {
  return html.replace(/cid:([\w.@-]+)/g, (url, id) => {
    const image = attachments.find(({ cid }) => cid === id);
    return image ? `data:${image.contentType};base64,${Buffer.from(image.content).toString("base64")}` : url;
  });
}

function envelopeOf(email: FinishedEmail, offer: Offer): Envelope {
  const attachments = email.attachments
    .filter(({ cid }) => cid === undefined)
    .map((attachment, index) =>
      attachedFile(attachment, `attachments/${index}`, offer, !email.decoded.includes(attachment)),
    );
  return { subject: email.subject, addresses: addressLines(email), attachments, bytes: email.raw.length };
}

function attachedFile(
  { filename, content: body, contentType: type }: Attachment,
  path: string,
  offer: Offer,
  isMerged: boolean,
): AttachedFile {
  const file = { filename, bytes: body.length, url: offer(path, () => ({ body, type, filename })) };
  const viewed = (as: NonNullable<AttachedFile["view"]>["as"], reply: Reply): AttachedFile => ({
    ...file,
    view: { as, url: offer(`${path}/view`, () => reply) },
  });
  // One that came from the data may unzip to any size, so it is only saved.
  if (isMerged && type === DOCX_TYPE) {
    const text = textPart({ content: body, contentType: type, extension: "docx" });
    return { ...file, view: { as: "text", url: offer(`${path}/view`, text) } };
  }
  if (type === "application/pdf") return viewed("pdf", { body, type });
  if (type.startsWith("text/html")) return viewed("page", confined(body, type));
  if (/^image\/(?:png|jpeg|gif|webp|bmp|svg)/.test(type)) return viewed("image", confined(body, type));
  return /^text\/|^application\/(?:xml|json)\b/.test(type) ? viewed("text", { body, type: PLAIN_TEXT }) : file;
}
