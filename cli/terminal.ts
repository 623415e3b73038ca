import { getSystemErrorMap, inspect } from "node:util";
import picocolors from "picocolors";
import { XmlMergeError } from "../lambda/errors.ts";
import { describePosition, type Position, printable } from "../lambda/source.ts";

export type Colours = ReturnType<typeof picocolors.createColors>;

/** Something to tell the user about a place in a file. A `Warning` is one. */
export interface Problem extends Position {
  readonly code: string;
  readonly message: string;
  readonly count?: number | undefined;
}

/** A warning is for output that is wrong, and fails with `--strict`. A note is advice, and fails nothing. */
export type Severity = "error" | "warning" | "note";

const SEVERITY_COLOURS = { error: "red", warning: "yellow", note: "cyan" } as const;

/** Each stream decides for itself: stderr is often a terminal while stdout is a file. */
function coloursFor(stream: NodeJS.WriteStream): Colours {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return picocolors.createColors(false);
  if (FORCE_COLOR) return picocolors.createColors(FORCE_COLOR !== "0" && FORCE_COLOR !== "false");
  return picocolors.createColors(stream.isTTY === true && TERM !== "dumb");
}

/** Colours for text that goes to `print`. */
export const colours = coloursFor(process.stdout);
const noticeColours = coloursFor(process.stderr);

let progressShown = false;

/** Shows one line that the next call replaces and any other output removes. Only on a terminal. */
export function showProgress(text: string): void {
  if (!process.stderr.isTTY) return;
  clearProgress();
  const width = (process.stderr.columns || 80) - 1;
  process.stderr.write(noticeColours.dim(printable(text).slice(0, width)));
  progressShown = true;
}

export function clearProgress(): void {
  if (!progressShown) return;
  process.stderr.cursorTo(0);
  process.stderr.clearLine(0);
  progressShown = false;
}

/** A line of the command's result, on stdout. */
export function print(line = ""): void {
  clearProgress();
  process.stdout.write(`${line}\n`);
}

/** A line about the command's work, on stderr. */
export function printNotice(line: string): void {
  clearProgress();
  process.stderr.write(`${line}\n`);
}

/** `file:line:column: warning: message [code]`, as editors and CI systems recognise it, then the source line. */
export function formatProblem(severity: Severity, problem: Problem, paint: Colours = colours): string {
  const place = printable(describePosition(problem));
  const label = paint[SEVERITY_COLOURS[severity]](`${severity}:`);
  const message = problem.message.split("\n").map(printable).join("\n");
  const times = (problem.count ?? 1) > 1 ? `, ${problem.count} times` : "";
  const heading = [place && paint.bold(`${place}:`), label, message, paint.dim(`[${problem.code}${times}]`)];
  const excerpt = problem.excerpt?.split("\n").map((line) => `  ${line}`) ?? [];
  return [heading.filter(Boolean).join(" "), ...excerpt].join("\n");
}

export function printWarnings(warnings: readonly Problem[]): void {
  for (const warning of warnings) printNotice(formatProblem("warning", warning, noticeColours));
}

/** The problem behind a named error or a refusal by the operating system. Anything else is a bug, and has none. */
export function problemOf(thrown: unknown): Problem | undefined {
  if (thrown instanceof XmlMergeError) {
    const { name: code, reason: message, file, line, column, excerpt } = thrown;
    return { code, message, file, line, column, excerpt };
  }
  if (!isSystemError(thrown)) return undefined;
  const [code, meaning] = getSystemErrorMap().get(thrown.errno) ?? [thrown.name, thrown.message];
  return { code, message: `Cannot ${thrown.syscall}: ${meaning}.`, file: thrown.path };
}

/** Only a bug gets a stack trace. */
export function printFailure(thrown: unknown): void {
  const problem = problemOf(thrown);
  if (problem) printNotice(formatProblem("error", problem, noticeColours));
  else printNotice(`${noticeColours.red("error:")} This is a bug in xml-merge.\n${inspect(thrown)}`);
}

/** `1 file`, `2 files`. */
export function plural(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

function isSystemError(thrown: unknown): thrown is NodeJS.ErrnoException & { errno: number } {
  return thrown instanceof Error && "syscall" in thrown && "errno" in thrown && typeof thrown.errno === "number";
}
