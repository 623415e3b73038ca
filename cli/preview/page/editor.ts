import { messageOf } from "../../../lambda/errors.ts";
import type { EditedData } from "../protocol.ts";
import { fetchDraft } from "./api.ts";
import { find, showToast } from "./dom.ts";

/** A text area grows sluggish beyond this many characters. */
const MAX_EDITABLE = 1_000_000;

const editor = find("editor", HTMLTextAreaElement);
const name = find("data-name", HTMLElement);
const reset = find("reset", HTMLButtonElement);
const picker = find("file", HTMLInputElement);
const dropZone = find("drop", HTMLElement);

let shownFile = "";

/** `change` gets the data that the user typed or dropped, or undefined to go back to the sample. */
export function connectEditor(change: (draft: EditedData | undefined) => void): void {
  const open = async (file: File | undefined): Promise<void> => {
    try {
      if (file) change(await fetchDraft(file));
    } catch (thrown) {
      showToast(messageOf(thrown));
    }
  };
  editor.addEventListener("input", () => change({ file: shownFile, text: editor.value }));
  reset.addEventListener("click", () => {
    editor.focus();
    change(undefined);
  });
  find("open", HTMLButtonElement).addEventListener("click", () => picker.click());
  picker.addEventListener("change", async () => {
    await open(picker.files?.[0]);
    picker.value = "";
  });
  acceptDrops(open);
}

function acceptDrops(open: (file: File | undefined) => Promise<void>): void {
  const holdsFile = (event: DragEvent): boolean => event.dataTransfer?.types.includes("Files") ?? false;
  window.addEventListener("dragenter", (event) => {
    dropZone.hidden = !holdsFile(event);
  });
  dropZone.addEventListener("dragover", (event) => event.preventDefault());
  dropZone.addEventListener("dragleave", () => {
    dropZone.hidden = true;
  });
  window.addEventListener("drop", async (event) => {
    if (!holdsFile(event)) return;
    event.preventDefault();
    dropZone.hidden = true;
    await open(event.dataTransfer?.files[0]);
  });
}

export function showData(
  sample: string | undefined,
  sampleText: string | undefined,
  draft: EditedData | undefined,
): void {
  const text = (draft?.text ?? sampleText ?? "").replace(/\r\n?/g, "\n");
  shownFile = draft?.file ?? sample ?? "data";
  name.textContent = draft ? `${shownFile} · not saved` : (sample ?? "");
  reset.hidden = !draft;
  editor.readOnly = text.length > MAX_EDITABLE;
  editor.placeholder = editor.readOnly ? "This file is too long to edit here." : "Paste XML or JSON, or drop a file.";
  const shown = editor.readOnly ? "" : text;
  // Setting the same value again would lose the caret and the undo history.
  if (editor.value !== shown) editor.value = shown;
}
