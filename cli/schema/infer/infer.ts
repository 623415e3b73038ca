import type { Tree } from "../../../lambda/xml/tree.ts";
import { SchemaFile, type SchemaPlace } from "./schema-file.ts";
import { Survey } from "./survey.ts";

export interface InferredSchema {
  /** The main file comes first. */
  readonly files: readonly { readonly file: string; readonly text: string }[];
  /** The namespaces whose elements and attributes it accepts unchecked. */
  readonly skipped: readonly string[];
}

/**
 * An XSD that accepts every sample. A file describes one namespace: given `mainFile`, the others get files named
 * after it, and without it they get wildcards.
 */
export function inferSchema(samples: readonly Tree[], mainFile?: string): InferredSchema {
  const [main = ""] = samples.map((tree) => tree.name(tree.root).uri);
  const survey = surveyOf(samples, mainFile === undefined ? main : undefined, new Set());
  const places = placesOf(survey, main, mainFile ?? "schema.xsd");
  return {
    files: places.map(({ uri, file }) => ({ file, text: new SchemaFile(survey, uri, places).write() })),
    skipped: [...survey.skipped],
  };
}

/** A name that is global anywhere means the same element everywhere. Which names those are shows only in a survey. */
function surveyOf(samples: readonly Tree[], only: string | undefined, globals: ReadonlySet<string>): Survey {
  const survey = new Survey(only, globals);
  for (const tree of samples) survey.add(tree);
  const found = new Set([...globals, ...survey.elements.keys()]);
  return found.size === globals.size ? survey : surveyOf(samples, only, found);
}

function placesOf(survey: Survey, main: string, mainFile: string): SchemaPlace[] {
  const globals = [...survey.elements.values(), ...survey.types.values(), ...survey.attributes.values()];
  // Compared in lower case, since prefixes become file names.
  const taken = new Set(["xs"]);
  return [...new Set([main, ...globals.map(({ name }) => name.uri)])].map((uri) => {
    let prefix = survey.prefixes.get(uri) ?? (uri === main ? "tns" : "ns1");
    for (let number = 1; taken.has(prefix.toLowerCase()); number++) prefix = `ns${number}`;
    taken.add(prefix.toLowerCase());
    return { uri, prefix, file: uri === main ? mainFile : `${mainFile.replace(/\.xsd$/i, "")}-${prefix}.xsd` };
  });
}
