import { LimitExceeded, TemplateError } from "../errors.ts";
import { limitExceeded } from "../limits.ts";
import { positionOf } from "../source.ts";
import type { Input, Load } from "../xml/decode.ts";
import type { Namespaces } from "../xml/names.ts";
import { escapeXmlText } from "../xml/write.ts";
import type { Evaluation } from "../xpath/evaluation.ts";
import { Assembly, type CompileOptions, type Wanted } from "./assembly.ts";
import type { Outline } from "./outline.ts";
import { Output, type Part, type Sanitize } from "./output.ts";
import type { Rendering } from "./rendering.ts";
import type { CompiledFile } from "./source-file.ts";
import { wordingOf } from "./text/compile-text.ts";
import { CsvOutput, dialectOf } from "./text/csv.ts";
import { IcsOutput } from "./text/ics.ts";

export interface CompiledTemplate {
  /** The prefixes that the options and the template declare, for the manifest's fields to share. */
  readonly namespaces: Namespaces;
  readonly outline: Outline;
  renderIn(rendering: Rendering): string;
}

/** Compiles a template whose partials are at hand. */
export function compileWith(
  template: Input,
  options: CompileOptions,
  partial: (path: string) => Input | undefined,
  sanitize: Sanitize,
): CompiledTemplate {
  const assembly = new Assembly(template, options);
  for (let wanted = assembly.takeWanted(); wanted.length > 0; wanted = assembly.takeWanted()) {
    for (const one of wanted) assembly.supply(one, partial(one.path));
  }
  return finish(assembly, options, sanitize);
}

/** Compiles a template, fetching each level of its partials at once. */
export async function compileLoading(template: Input, options: CompileOptions, load: Load): Promise<CompiledTemplate> {
  const assembly = new Assembly(template, options);
  for (let wanted = assembly.takeWanted(); wanted.length > 0; wanted = assembly.takeWanted()) {
    const inputs = await Promise.all(wanted.map((one) => loadNamed(one, load)));
    for (const [index, one] of wanted.entries()) assembly.supply(one, inputs[index]);
  }
  const sanitize = assembly.usesRichText ? (await import("./rich-text.ts")).sanitize : escapeXmlText;
  return finish(assembly, options, sanitize);
}

export async function loadNamed(
  { path, place }: Pick<Wanted, "path" | "place">,
  load: Load,
): Promise<Input | undefined> {
  try {
    return await load(path);
  } catch (error) {
    // The loader's error has no position, so it gets that of whatever named the path.
    throw error instanceof TemplateError && error.line === undefined
      ? new TemplateError(error.reason, positionOf(place))
      : error;
  }
}

function finish(
  { main, namespaces, outline }: Assembly,
  { file, format }: CompileOptions,
  sanitize: Sanitize,
): CompiledTemplate {
  const open = outputFor(format, main, sanitize);
  return { namespaces, outline, renderIn: (rendering) => renderPart(main.render, rendering, file, open) };
}

function outputFor(format: CompileOptions["format"], main: CompiledFile, sanitize: Sanitize): OpenOutput {
  if (format === "ics") return (checkSize, evaluation) => new IcsOutput(evaluation, checkSize);
  if (format !== "csv") return (checkSize) => new Output(sanitize, checkSize);
  const dialect = dialectOf(wordingOf(main));
  return (checkSize) => new CsvOutput(dialect, checkSize);
}

/** `checkSize` throws if so many bytes are too many. */
export type OpenOutput = (checkSize: (bytes: number) => void, evaluation: Evaluation) => Output;

/** Writes a compiled file, within the limits. */
export function renderPart(part: Part, rendering: Rendering, file: string, open: OpenOutput): string {
  const context = rendering.context();
  const { limits } = context.evaluation.settings;
  const output = open((bytes) => {
    if (bytes > limits.maxOutputBytes)
      throw limitExceeded("The output is too large", "maxOutputBytes", limits, { file });
  }, context.evaluation);
  try {
    part(context, output);
    return output.join();
  } catch (error) {
    // With raised limits, a document can exceed V8's longest string or its stack. Both throw a RangeError.
    if (!(error instanceof RangeError)) throw error;
    throw new LimitExceeded(
      `The document is too large or too deeply nested to render (${error.message}). Split the data.`,
      { file, cause: error },
    );
  }
}
