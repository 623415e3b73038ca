import { messageOf } from "../../../lambda/errors.ts";
import type { Catalogue, EditedData, View } from "../protocol.ts";
import { fetchCatalogue, fetchView } from "./api.ts";
import { find, showToast } from "./dom.ts";
import { connectDrawer } from "./drawer.ts";
import { connectEditor, showData } from "./editor.ts";
import { showEnvelope } from "./envelope.ts";
import { connectLocales, showLocales } from "./locales.ts";
import { showPaths } from "./paths.ts";
import { showProblems } from "./problems.ts";
import { openAttachment, readSelection, type Selection, urlOf } from "./selection.ts";
import { showConnection, showTemplates } from "./sidebar.ts";
import { showBusy, showMessage, showResult } from "./stage.ts";
import { connectToolbar, showToolbar } from "./toolbar.ts";

const TYPING_PAUSE_MS = 200;

let catalogue: Catalogue = { folder: "", templates: [] };
let selection = readSelection(catalogue);
/** The latest view, with the last good result and paths where it has none. Undefined while a new selection loads. */
let view: View | undefined;
let stale = false;
/** By template and sample, so that edits survive a look at something else. */
const drafts = new Map<string, EditedData>();
let latestRequest = 0;
let typingTimer: number | undefined;

const subjectOf = ({ template, sample }: Selection): string => `${template}/${sample}`;

function draw(): void {
  document.title = [selection.template, "xml-merge preview"].filter(Boolean).join(" · ");
  showTemplates(catalogue, selection, select);
  if (!view) return;
  showToolbar(selection, view.result, view.records);
  showLocales(selection.locale, view.locales);
  showEnvelope(view.result?.email, openAttachment(selection, view.result), select);
  showData(selection.sample, view.sampleText, drafts.get(subjectOf(selection)));
  showPaths(view.paths ?? []);
  showProblems(view.findings);
  find("stale", HTMLElement).hidden = !stale;
  if (view.result) void showResult(selection, view.result);
  else showMessage(whyNoResult(view));
}

function whyNoResult({ findings }: View): string {
  if (!selection.template) return `There are no templates in ${catalogue.folder} yet. Start one with xml-merge init.`;
  if (findings.some(({ severity }) => severity === "error")) return "Fix the error below to see the result.";
  return `Drop a data file here, or save one in ${selection.template}/samples/.`;
}

async function refresh(): Promise<void> {
  const request = ++latestRequest;
  const { template, sample, record, message, locale } = selection;
  const draft = drafts.get(subjectOf(selection));
  showBusy(true);
  const next: View = template
    ? await fetchView({ template, sample, record, message, locale, draft })
    : { findings: [] };
  if (request !== latestRequest) return;
  showBusy(false);
  const kept = next.findings.some(({ severity }) => severity === "error") ? view : undefined;
  stale = !next.result && kept?.result !== undefined;
  view = {
    ...next,
    result: next.result ?? kept?.result,
    paths: next.paths ?? kept?.paths,
    locales: next.locales ?? kept?.locales,
    records: next.records ?? kept?.records,
  };
  draw();
}

function select(change: Partial<Selection>): void {
  const leaves = change.template !== undefined && change.template !== selection.template;
  const url = urlOf({ ...selection, ...(leaves && { message: undefined, attachment: undefined }), ...change });
  if (url === urlOf(selection)) return;
  history.pushState(null, "", url);
  followUrl();
}

function followUrl(filesChanged = false): void {
  const previous = selection;
  selection = readSelection(catalogue);
  history.replaceState(null, "", urlOf(selection));
  if (subjectOf(selection) !== subjectOf(previous)) view = undefined;
  draw();
  const showsOther = (["record", "message", "locale"] as const).some((key) => selection[key] !== previous[key]);
  if (filesChanged || !view || showsOther) refresh().catch(report);
}

async function reload(): Promise<void> {
  catalogue = await fetchCatalogue();
  followUrl(true);
}

function report(thrown: unknown): void {
  showBusy(false);
  showToast(messageOf(thrown));
}

connectToolbar(select);
connectLocales(select);
connectDrawer();
connectEditor((draft) => {
  if (draft) drafts.set(subjectOf(selection), draft);
  else drafts.delete(subjectOf(selection));
  window.clearTimeout(typingTimer);
  typingTimer = window.setTimeout(() => refresh().catch(report), TYPING_PAUSE_MS);
});
window.addEventListener("popstate", () => followUrl());

// The server speaks once on connecting, which also catches up after a restart, and then after every save.
const changes = new EventSource("/api/changes");
changes.addEventListener("message", () => reload().catch(report));
changes.addEventListener("open", () => showConnection(true));
changes.addEventListener("error", () => showConnection(false));
