import { DataError, LimitExceeded, TemplateError } from "../errors.ts";
import { type Position, printable } from "../source.ts";
import type { LinkedFiles } from "../xml/linked-files.ts";
import { MAX_DEPTH } from "./protocol.ts";
import { laterSyntaxIn, withVersion } from "./unsupported.ts";
import { laterVersionOf } from "./version.ts";

// libxslt reports on stderr alone. A report is a heading with the position, and then its text.

const HEADING = /^(?:(?:runtime|compilation) )?error(?::(?: file (\S+))?(?: line (\d+))?(?: element (\S+))?)?$/;
const XPATH_ERROR = /^XPath error : /;
/** Said of a missing document() and of the version, which have warnings of their own. */
const NOISE = /^error: fetchExternalEntity|^xsl:version: only/;
const MAX_LENGTH = 500;

const HINTS: readonly (readonly [RegExp, string])[] = [
  [/Invalid type/, "A variable that holds markup needs exsl:node-set() before a path can follow it."],
  [/Invalid expression/, "It must be XPath 1.0."],
  [/failed to parse URI/, "Write spaces and letters outside ASCII as in a URL (%20), and use forward slashes."],
  [
    /Unregistered function/,
    "Only XSLT 1.0, EXSLT and Microsoft's node-set, format-date and format-time are available.",
  ],
];

/** Within func:function, libxslt carries on after an XPath error, with a wrong value. */
export function holdsError(log: string): boolean {
  return linesOf(log).some((line) => XPATH_ERROR.test(line));
}

/** What a transformation that succeeded had to say: mostly xsl:message. */
export function messagesIn(log: string): string[] {
  return linesOf(log)
    .filter((line) => !HEADING.test(line))
    .map(shorten);
}

export function explainFailure(log: string, files: LinkedFiles, dataFile: string | undefined): Error {
  const lines = linesOf(log);
  const start = lines.findIndex((line) => HEADING.test(line) || XPATH_ERROR.test(line));
  const stylesheet = files.main.tree.source.file;
  if (start === -1 && dataFile !== undefined) {
    const said = printable(lines.join(" ").slice(-MAX_LENGTH));
    return new DataError(`${stylesheet} stopped with xsl:message: ${said}`, { file: dataFile });
  }
  const report = lines.slice(Math.max(0, start));
  const heading = report.findIndex((line) => HEADING.exec(line)?.[2] !== undefined);
  const [, url, line, element] = HEADING.exec(report[heading] ?? "") ?? [];
  const at = files.position(url, Number(line ?? 0), element);
  if (/infinite (?:template )?recursion|Recursion limit exceeded/.test(report.join("\n"))) return endlessRecursion(at);
  // The cause may come before the heading, followed by the expression and a caret.
  const cause = report.find((text) => !HEADING.test(text)) ?? "libxslt gave no reason";
  const detail = report[heading + 1] ?? "";
  const parts = new Set([cause, detail].filter((text) => !HEADING.test(text) && !/returned no result|^$/.test(text)));
  const reason = [...parts].map((part) => sentence(files.withNames(part))).join(" ");
  const expression = /compile [^']*'(.*)'/.exec(detail)?.[1];
  const hint = (expression && laterSyntaxIn(expression)) ?? HINTS.find(([pattern]) => pattern.test(reason))?.[1];
  const stage = dataFile === undefined ? "does not compile" : "failed";
  const version = files.all.map(({ tree }) => laterVersionOf(tree)).find(Boolean);
  return new TemplateError(withVersion(`The stylesheet ${stage}. ${reason}${hint ? ` ${hint}` : ""}`, version), at);
}

export function endlessRecursion(at: Position): LimitExceeded {
  return new LimitExceeded(
    `The stylesheet's recursion goes too deep: at most ${MAX_DEPTH.toLocaleString("en-US")} instructions may nest. ` +
      "Check the condition that should end it.",
    at,
  );
}

function linesOf(log: string): string[] {
  const lines = log.split("\n").map((line) => line.trim());
  return lines.filter((line, index) => line && !NOISE.test(line) && !lines[index + 1]?.startsWith("xsl:version: only"));
}

function sentence(text: string): string {
  const plain = shorten(text.replace(XPATH_ERROR, "").replace(/^e?xslt\w+ ?: /, ""));
  return plain.endsWith(".") ? plain : `${plain}.`;
}

function shorten(text: string): string {
  return printable(text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH)}…` : text);
}
