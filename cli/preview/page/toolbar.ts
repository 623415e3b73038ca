import type { Result } from "../protocol.ts";
import { create, find, moveFocusWithKeys } from "./dom.ts";
import { openAttachment, type Select, type Selection, tabNamed, widthNamed } from "./selection.ts";

const tabList = find("tabs", HTMLElement);
const tabs = tabList.querySelectorAll("button");
const widths = find("widths", HTMLFieldSetElement);
const messages = find("message", HTMLSelectElement);
const records = find("records", HTMLElement);
const record = find("record", HTMLInputElement);
const recordCount = find("record-count", HTMLElement);
const download = find("download", HTMLAnchorElement);

export function connectToolbar(select: Select): void {
  moveFocusWithKeys(tabList, "button", "ArrowLeft", "ArrowRight");
  for (const tab of tabs) {
    // Safari does not focus a button that is clicked.
    for (const event of ["focus", "click"]) {
      tab.addEventListener(event, () => select({ tab: tabNamed(tab.value), attachment: undefined }));
    }
  }
  for (const button of widths.querySelectorAll("button")) {
    button.addEventListener("click", () => select({ width: widthNamed(button.value) }));
  }
  messages.addEventListener("change", () => select({ message: messages.value, attachment: undefined }));
  record.addEventListener("input", () => {
    if (record.value && record.validity.valid) select({ record: record.valueAsNumber });
  });
}

export function showToolbar(selection: Selection, result: Result | undefined, recordTotal = 1): void {
  const attachment = openAttachment(selection, result);
  const { choices = [], chosen } = result ?? {};
  messages.hidden = choices.length < 2;
  messages.replaceChildren(...choices.map((choice) => create("option", { selected: choice === chosen }, choice)));
  for (const tab of tabs) {
    tab.ariaSelected = String(tab.value === selection.tab && !attachment);
    tab.tabIndex = tab.value === selection.tab ? 0 : -1;
    if (tab.value === "email") tab.textContent = typeof result?.email === "string" ? "Document" : "Email";
  }
  widths.disabled = attachment ? attachment.view?.as !== "page" : selection.tab !== "email";
  for (const button of widths.querySelectorAll("button")) button.ariaPressed = String(button.value === selection.width);
  records.hidden = recordTotal < 2;
  record.max = String(recordTotal);
  if (!record.matches(":focus")) record.value = String(Math.min(selection.record, recordTotal));
  recordCount.textContent = `of ${recordTotal}`;
  const { eml, docx } = result?.urls ?? {};
  download.hidden = !eml && !docx;
  download.href = attachment?.url ?? eml ?? docx ?? "/";
  download.textContent = attachment ? "Download file" : `Download .${docx ? "docx" : "eml"}`;
}
