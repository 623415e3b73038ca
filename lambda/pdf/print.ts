import { posix } from "node:path";
import type { HTTPRequest, Page, PDFOptions } from "puppeteer-core";
import { messageOf, TransientError, XmlMergeError } from "../errors.ts";
import { type Limits, limitExceeded } from "../limits.ts";
import { decodePath, type Spot, type Surroundings, withoutCidUrls } from "../mail/assets.ts";
import { quote } from "../source.ts";
import { warnOfMissingGlyphs } from "./missing-glyphs.ts";
import { withBrowser } from "./shared-browser.ts";

export interface PrintOptions {
  readonly limits: Limits;
  /** Epoch milliseconds. */
  readonly deadline?: number | undefined;
}

/** The document, or a style sheet that it has asked for. */
type Served = Omit<Spot, "offset">;

/** Never looked up: it only gives relative URLs, `../_shared/` among them, something to resolve against. */
const DOCUMENT_URL = new URL("http://template.invalid/templates/template/");

/** What applies unless the document's `@page` rule says otherwise. */
const PAGE_DEFAULTS: PDFOptions = {
  format: "A4",
  margin: { top: "15mm", right: "15mm", bottom: "15mm", left: "15mm" },
  preferCSSPageSize: true,
  printBackground: true,
};

/** Prints HTML with scripts off. The page gets the template's assets, and nothing from the network or the disk. */
export async function printPdf(html: string, surroundings: Surroundings, options: PrintOptions): Promise<Uint8Array> {
  try {
    return await withBrowser(async (browser) => {
      const page = await browser.newPage();
      try {
        return await inTime(print(page, withoutCidUrls(html), surroundings), options);
      } finally {
        // If the browser has gone, the page has too, and the first error says more.
        await page.close().catch(() => undefined);
      }
    });
  } catch (cause) {
    if (cause instanceof XmlMergeError) throw cause;
    throw new TransientError(
      `The browser failed while printing the PDF (${messageOf(cause)}). If this repeats, give it more memory.`,
      { cause },
    );
  }
}

async function print(page: Page, html: string, surroundings: Surroundings): Promise<Uint8Array> {
  page.setDefaultTimeout(0);
  await Promise.all([
    page.setJavaScriptEnabled(false),
    page.setRequestInterception(true),
    page.emulateMediaType("print"),
  ]);
  const failures: unknown[] = [];
  const texts: Served[] = [{ text: html }];
  let isServed = false;
  page.on("request", (request) => {
    const answered = isServed
      ? serveAsset(request, surroundings, texts, failures)
      : request.respond({ contentType: "text/html; charset=utf-8", body: html });
    isServed = true;
    answered.catch((error: unknown) => failures.push(error));
  });
  await page.goto(DOCUMENT_URL.href, { waitUntil: "load" });
  const pdf = await page.pdf(PAGE_DEFAULTS);
  // A logo that could not be read just now must not be missing from the stored PDF for good.
  if (failures.length > 0) throw failures[0];
  await warnOfMissingGlyphs(page, html, surroundings);
  return pdf;
}

async function serveAsset(
  request: HTTPRequest,
  { findAsset, warn }: Surroundings,
  texts: Served[],
  failures: unknown[],
): Promise<void> {
  const url = new URL(request.url());
  if (url.protocol === "data:") return request.continue();
  // Unlike the other reasons, "aborted" leaves the page as it is after a <meta> refresh.
  const refuse = (): Promise<void> => request.abort("aborted");
  if (request.isNavigationRequest() || url.pathname === "/favicon.ico") return refuse();
  if (url.origin !== DOCUMENT_URL.origin) {
    warn(
      "remote-asset",
      `The PDF is made offline, so ${quote(url.href)} is left out. Put it in the template's folder.`,
      spotOf(url, texts),
    );
    return refuse();
  }
  const path = posix.relative(DOCUMENT_URL.pathname, decodePath(url.pathname));
  try {
    const asset = await findAsset(path);
    if (asset?.contentType === "text/css")
      texts.push({ file: asset.file, text: Buffer.from(asset.content).toString() });
    if (asset) return await request.respond({ contentType: asset.contentType, body: asset.content });
    warn("missing-asset", `${quote(path)} is not in the template's folder, so the PDF lacks it.`, spotOf(url, texts));
  } catch (error) {
    failures.push(error);
  }
  return refuse();
}

/** The browser does not say where it read a URL, so this looks for the longest end of it that is written anywhere. */
function spotOf(url: URL, texts: readonly Served[]): Spot | undefined {
  const steps = `${url.host}${url.pathname.replace(/\/$/, "")}`.split("/");
  const ends = steps.map((_, first) => steps.slice(first).join("/"));
  const whole = url.search ? [url.host + url.pathname + url.search] : [];
  for (const written of [...whole, ...ends].flatMap((end) => [end, decodePath(end)])) {
    const literal = written.replace(/[^\w]/g, "\\$&");
    const inUrl = new RegExp(`(?<=(?:[=(]\\s*["']?|import\\s*["']|[/,]\\s*))${literal}`);
    for (const served of texts) {
      const offset = served.text.search(inUrl);
      if (offset >= 0) return { ...served, offset };
    }
  }
  return undefined;
}

async function inTime<T>(work: Promise<T>, { limits, deadline = Number.POSITIVE_INFINITY }: PrintOptions): Promise<T> {
  const left = deadline - Date.now();
  const tooSlow =
    left < limits.maxRenderMs
      ? new TransientError("The invocation's time ran out while printing the PDF. If this repeats, raise the timeout.")
      : limitExceeded("Printing the PDF takes too long", "maxRenderMs", limits);
  let timer: NodeJS.Timeout | undefined;
  const timeout = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(tooSlow), Math.max(0, Math.min(left, limits.maxRenderMs)));
  });
  return Promise.race([work, timeout]).finally(() => clearTimeout(timer));
}
