import { DataError, LimitExceeded } from "../../lambda/errors.ts";
import type { LoadedTemplate } from "../../lambda/job/loading/load.ts";
import { type DataSource, parseData } from "../../lambda/job/produce/open-data.ts";
import type { Limits } from "../../lambda/limits.ts";
import { findUnboundVariables } from "../../lambda/template/unbound-variables.ts";
import { findUnmatchedPaths, type Shape } from "../../lambda/template/unmatched-paths.ts";
import type { Warning } from "../../lambda/template/warnings.ts";
import type { XmlData } from "../../lambda/xml/data.ts";
import { readXml } from "../../lambda/xml/read.ts";
import { shapesOf } from "../../lambda/xsd/shape.ts";
import { bySpellingAndUri, shapesOfSamples } from "../samples/shape.ts";
import { type Findings, samePlace } from "./findings.ts";
import type { Settings } from "./inspection.ts";
import { documentShapes } from "./resources.ts";

/** Reports the paths, in any branch, that neither a sample nor the schema can satisfy, and unbound variables. */
export async function checkPaths(
  template: LoadedTemplate,
  samples: readonly DataSource[],
  { limits, params = {} }: Settings,
  findings: Findings,
): Promise<void> {
  const documents: XmlData[] = [];
  for (const sample of samples) {
    const read = await findings.attempt(() => parseData(template, sample, limits), sample.file);
    if (read) documents.push(read.data);
  }
  const surroundings = { within: template.split?.outline, files: documentShapes(template) };
  const roots = possibleRoots(template, documents);
  const unmatched = (shapesIn?: (texts: readonly string[]) => Shape[]): Warning[] => {
    const [first = [], ...others] = (roots.length > 0 ? roots : [undefined]).map((root) =>
      findUnmatchedPaths(template.outline, root, { ...surroundings, shapesIn }),
    );
    return first.filter((warning) => others.every((warnings) => warnings.some((other) => samePlace(other, warning))));
  };
  const warnings = unmatched();
  for (const warning of warnings) findings.add("warning", warning);
  // What is found only beyond a call is a note, so that a template that passed check --strict in 0.1 still does.
  for (const note of unmatched((texts) => embeddedShapes(texts, limits)))
    if (!warnings.some((warning) => samePlace(warning, note))) findings.add("note", note);
  const everything = [...(template.split?.outline ?? []), ...template.outline];
  for (const note of findUnboundVariables(everything, Object.keys(params))) findings.add("note", note);
  if (roots.length === 0 && samples.length === 0 && (template.outline.length > 0 || template.body.kind === "xslt")) {
    const message = "There is no sample to try the template on. Save a data file in its samples/ folder.";
    findings.add("warning", { code: "no-samples", message, file: template.bodyFile });
  }
}

/** Text that is no XML is left for rendering to report. */
function embeddedShapes(texts: readonly string[], limits: Limits): Shape[] {
  const documents = [...new Set(texts)].flatMap((text) => {
    try {
      return [readXml(text, { file: "parse-xml()", limits })];
    } catch (error) {
      if (error instanceof DataError || error instanceof LimitExceeded) return [];
      throw error;
    }
  });
  return shapesOfSamples(documents, bySpellingAndUri);
}

/** One shape for each kind of document element, holding all that the samples have and the schema allows. */
function possibleRoots({ schema }: LoadedTemplate, documents: readonly XmlData[]): readonly Shape[] {
  const sampled = shapesOfSamples(documents, bySpellingAndUri);
  if (!schema) return sampled;
  const declared = shapesOf(schema.model);
  if (sampled.length === 0) return declared.slice(0, Math.max(1, schema.model.roots.length));
  return sampled.map((sample) => {
    const allowed = declared.find(({ name }) => name.local === sample.name.local && name.uri === sample.name.uri);
    if (!allowed) return sample;
    return {
      name: sample.name,
      children: [...sample.children, ...allowed.children],
      attributes: [...sample.attributes, ...allowed.attributes],
      open: allowed.open,
    };
  });
}
