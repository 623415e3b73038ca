import { type Problem, problemOf, type Severity } from "../terminal.ts";

export interface Finding extends Problem {
  readonly severity: Severity;
  /** The sample that brought it out, if it takes data to see it. */
  readonly sample?: string | undefined;
}

/** A split with thousands of bad records needs no more than this to make its point. */
const MAX_ALIKE = 20;

/** Collects what is wrong with a template, each thing once. */
export class Findings {
  readonly all: Finding[] = [];

  add(severity: Severity, { code, message, file, line, column, excerpt }: Problem, sample?: string): void {
    const finding = { severity, code, message, file, line, column, excerpt, sample };
    const alike = this.all.filter((other) => isAlike(other, finding));
    if (alike.length >= MAX_ALIKE || alike.some((other) => other.message === message && samePlace(other, finding)))
      return;
    if (!this.all.some((other) => explains(other, finding))) this.all.push(finding);
  }

  /** A bug is thrown on. */
  addFailure(thrown: unknown, sample?: string): void {
    const problem = problemOf(thrown);
    if (!problem) throw thrown;
    this.add("error", problem, sample);
  }

  /** Records a failure of `work` instead of throwing it. */
  async attempt<T>(work: () => Promise<T> | T, sample?: string): Promise<T | undefined> {
    try {
      return await work();
    } catch (thrown) {
      this.addFailure(thrown, sample);
      return undefined;
    }
  }
}

export function samePlace(a: Problem, b: Problem): boolean {
  return a.file === b.file && a.line === b.line && a.column === b.column;
}

/** A fault of a split's records shows at one place in the template, or with one message at each record's own place. */
function isAlike(a: Finding, b: Finding): boolean {
  const isRepeatedError = b.severity === "error" && b.sample !== undefined && a.message === b.message;
  return a.code === b.code && (samePlace(a, b) || isRepeatedError);
}

/** Rendering a sample runs into mistakes that reading the template has already shown, and shown better. */
function explains(earlier: Finding, later: Finding): boolean {
  if (earlier.sample !== undefined || later.sample === undefined) return false;
  if (later.code === "missing-asset") return earlier.code === later.code;
  return (
    earlier.severity !== "note" &&
    ["missing-value", "missing-message", "unknown-filter"].includes(later.code) &&
    samePlace(earlier, later)
  );
}
