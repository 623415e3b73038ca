import { printable } from "../../lambda/source.ts";
import { colours, formatProblem, plural, print, type Severity } from "../terminal.ts";
import type { Finding } from "./findings.ts";

export interface TemplateReport {
  readonly name: string;
  readonly samples: number;
  readonly findings: readonly Finding[];
  /** The expected files that were written. */
  readonly updated: readonly string[];
}

export type Report = readonly TemplateReport[];

function count(report: Report, severity: Severity): number {
  return report.flatMap(({ findings }) => findings).filter((finding) => finding.severity === severity).length;
}

export function failed(report: Report, strict = false): boolean {
  return count(report, "error") > 0 || (strict && count(report, "warning") > 0);
}

export function printFindings(findings: readonly Finding[]): void {
  for (const finding of findings) {
    print(formatProblem(finding.severity, finding));
    if (finding.sample && finding.sample !== finding.file) print(colours.dim(`  with ${printable(finding.sample)}`));
    print();
  }
}

export function printReport(report: Report, strict = false): void {
  for (const template of report) {
    const { name, samples, findings, updated } = template;
    const passed = count([template], "warning") === 0 ? colours.green("✓") : colours.yellow("!");
    const mark = failed([template], strict) ? colours.red("✗") : passed;
    print(`${mark} ${printable(name)} ${colours.dim(`(${plural(samples, "sample")})`)}`);
    for (const file of updated) print(`  updated ${printable(file)}`);
    printFindings(findings);
  }
  const counts = [plural(count(report, "error"), "error"), plural(count(report, "warning"), "warning")];
  if (count(report, "note") > 0) counts.push(plural(count(report, "note"), "note"));
  print(`Checked ${plural(report.length, "template")}: ${counts.join(", ")}.`);
}

export function reportAsJson(report: Report, strict = false): string {
  const summary = {
    version: 1,
    ok: !failed(report, strict),
    errors: count(report, "error"),
    warnings: count(report, "warning"),
    notes: count(report, "note"),
    templates: report.map(({ name, samples, updated }) => ({ name, samples, updated })),
    problems: report.flatMap(({ name, findings }) => findings.map((finding) => ({ template: name, ...finding }))),
  };
  return JSON.stringify(summary, null, 2);
}
