import { isScratchFile, SAMPLES_FOLDER } from "../../lambda/job/loading/files.ts";
import type { LoadedTemplate } from "../../lambda/job/loading/load.ts";
import { positionOf, quote } from "../../lambda/source.ts";
import { callsIn } from "../../lambda/template/outline.ts";
import { documentPath } from "../../lambda/template/resources/resources.ts";
import type { Shape } from "../../lambda/template/unmatched-paths.ts";
import { wholeDocument } from "../../lambda/xml/data.ts";
import { bySpellingAndUri, shapesOfSamples } from "../samples/shape.ts";
import type { Findings } from "./findings.ts";
import { checkMessages } from "./messages.ts";

const SAMPLE = new RegExp(String.raw`^(?:\.\./[^/]+/)?${SAMPLES_FOLDER}/`);

function isUnpublished(path: string): boolean {
  return SAMPLE.test(path) || isScratchFile(`/${path.replace(/^(?:\.\.\/)+/, "")}`);
}

/** Looks for the mistakes in the use of `t()` and `doc()` that loading the template has not shown. */
export function checkResources({ outline, split, resources }: LoadedTemplate, findings: Findings): void {
  const everything = [...(split?.outline ?? []), ...outline];
  if (resources.messages) checkMessages(everything, resources.messages, findings);
  for (const found of callsIn(everything)) {
    const path = documentPath(found);
    if (path === undefined || !isUnpublished(path)) continue;
    const message = `${quote(path)} would not be there for a job, since samples and hidden files are not published. Move it.`;
    findings.add("error", { code: "unpublished-file", message, ...positionOf(found.place) });
  }
}

/** The shape of each file that `doc()` reads, by its path. */
export function documentShapes({ resources }: LoadedTemplate): Map<string, Shape> {
  const shapes = [...resources.documents].flatMap(([path, tree]) =>
    shapesOfSamples([wholeDocument(tree)], bySpellingAndUri).map((shape) => [path, shape] as const),
  );
  return new Map(shapes);
}
