import { describePosition } from "../../../lambda/source.ts";
import type { Finding } from "../../check/findings.ts";
import { create, find } from "./dom.ts";

/** The gravest first. */
const LABELS = { error: "Error", warning: "Warning", note: "Note" };

const count = find("problem-count", HTMLElement);
const list = find("problems", HTMLElement);

export function showProblems(findings: readonly Finding[]): void {
  const groups = Object.keys(LABELS).map((wanted) => findings.filter(({ severity }) => severity === wanted));
  count.textContent = groups.flatMap(tally).join(", ") || "No problems";
  const ordered = groups.flat();
  count.className = ordered[0]?.severity ?? "clean";
  list.replaceChildren(...ordered.map(describe));
}

function tally(alike: readonly Finding[]): string[] {
  return alike[0] ? [`${alike.length} ${alike[0].severity}${alike.length > 1 ? "s" : ""}`] : [];
}

function describe(finding: Finding): HTMLElement {
  const { severity, message, code, excerpt } = finding;
  const origin = [describePosition(finding), code].filter(Boolean).join(" · ");
  return create(
    "li",
    { className: severity },
    create("p", {}, create("b", {}, `${LABELS[severity]} `), message),
    create("p", { className: "origin" }, origin),
    excerpt !== undefined && create("pre", {}, excerpt),
  );
}
