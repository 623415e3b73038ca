import { messageOf } from "../../../lambda/errors.ts";
import type { Result } from "../protocol.ts";
import { request } from "./api.ts";
import { create, find } from "./dom.ts";
import { openAttachment, type Selection, type Tab } from "./selection.ts";

const NOT_AVAILABLE: Partial<Record<Tab, string>> = {
  text: "Only an email has a text part.",
  pdf: "Only HTML can be printed as a PDF.",
};

const SHOWN_AS = { email: "page", text: "text", source: "text", pdf: "pdf" } as const;

const stage = find("stage", HTMLElement);
/** The URL or message that the stage shows, or is loading. */
let wanted: string | undefined;
/** While this stays the same, new content keeps the scroll position. */
let subject = "";

export function showBusy(busy: boolean): void {
  stage.ariaBusy = String(busy);
}

export function showMessage(message: string): void {
  wanted = message;
  stage.replaceChildren(create("p", { className: "message" }, message));
}

export async function showResult(selection: Selection, result: Result): Promise<void> {
  const { tab, width, template, sample, message, attachment } = selection;
  stage.dataset.width = width;
  stage.setAttribute("aria-labelledby", `tab-${tab}`);
  const { urls } = result;
  const own = { as: SHOWN_AS[tab], url: tab === "email" ? urls.page : urls[tab] };
  const { as, url } = openAttachment(selection, result)?.view ?? own;
  if (url === undefined) return showMessage(NOT_AVAILABLE[tab] ?? "");
  if (url === wanted) return;
  const previousSubject = subject;
  subject = [template, sample, message, attachment, tab].join("/");
  const scroll = subject === previousSubject ? scroller()?.scrollTop : 0;
  if (as === "pdf") showMessage("Printing…");
  wanted = url;
  try {
    const content = await { page: loadPage, text: loadText, pdf: loadPdf, image: loadImage }[as](url);
    if (wanted !== url) return content.remove();
    replaceWith(content);
    scroller()?.scrollTo({ top: scroll ?? 0 });
  } catch (thrown) {
    if (wanted === url) showMessage(messageOf(thrown));
  }
}

/** The frame loads out of sight, so that saving a file never flashes a blank page. */
async function loadPage(url: string): Promise<HTMLElement> {
  const frame = create("iframe", { className: "page loading", title: "Result", src: url });
  // Without allow-scripts, sharing the origin gives the result nothing, and lets this page keep its scroll position.
  frame.sandbox.add("allow-same-origin", "allow-popups", "allow-popups-to-escape-sandbox");
  stage.append(frame);
  await new Promise((resolve) => frame.addEventListener("load", resolve, { once: true }));
  for (const link of frame.contentDocument?.links ?? []) {
    if (!link.getAttribute("href")?.startsWith("#")) link.target = "_blank";
  }
  // A file that is dragged straight onto the frame should reach the page's drop zone too.
  frame.contentWindow?.addEventListener("dragenter", ({ dataTransfer }) => {
    window.dispatchEvent(new DragEvent("dragenter", { dataTransfer }));
  });
  return frame;
}

async function loadText(url: string): Promise<HTMLElement> {
  return create("pre", { tabIndex: 0 }, await (await request(url)).text());
}

async function loadImage(url: string): Promise<HTMLElement> {
  const image = create("img", { alt: "The attachment", src: url });
  await image.decode();
  return image;
}

/** Asking first turns a failure to print into a message instead of a broken viewer. */
async function loadPdf(url: string): Promise<HTMLElement> {
  await (await request(url)).body?.cancel();
  return create("iframe", { className: "pdf", title: "PDF", src: `${url}#navpanes=0&view=FitH` });
}

// Moving a frame would load it again, so one that is already on the stage stays where it is.
function replaceWith(content: HTMLElement): void {
  for (const other of [...stage.children]) if (other !== content) other.remove();
  if (!content.isConnected) stage.append(content);
  content.classList.remove("loading");
}

function scroller(): Element | null | undefined {
  const shown = stage.firstElementChild;
  return shown instanceof HTMLIFrameElement ? shown.contentDocument?.scrollingElement : shown;
}
