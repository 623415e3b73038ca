import { DataError, LimitExceeded, TemplateError } from "../errors.ts";
import { type Limits, limitExceeded } from "../limits.ts";
import type { Params } from "../params.ts";
import type { Position } from "../source.ts";
import type { XmlData } from "../xml/data.ts";
import type { Input } from "../xml/decode.ts";
import { type LinkedFile, LinkedFiles, type LoadInput, type RootFile, textForEngine } from "../xml/linked-files.ts";
import { attributeText } from "../xml/lookup.ts";
import { dataText, mainStylesheetText, paramList } from "./input.ts";
import { endlessRecursion, explainFailure, holdsError, messagesIn } from "./log.ts";
import { dateAnswer, dateCallIn } from "./microsoft.ts";
import { formatDotNetDate } from "./microsoft-dates.ts";
import { type OutputSettings, type OutputType, outputSettings, outputType } from "./output.ts";
import type { TransformOutcome, WorkerRequest } from "./protocol.ts";
import { runInThread } from "./thread.ts";
import { findEntityLookup, refuseUnparsedEntities, refuseUnsupported } from "./unsupported.ts";
import { dropLaterBranches, laterVersionOf } from "./version.ts";
import { XSLT_NAMESPACE } from "./vocabulary.ts";

export interface TransformOptions {
  readonly params?: Params | undefined;
  /** Makes a missing document(), or a date that cannot be formatted, a `DataError`. */
  readonly strict?: boolean | undefined;
  /** When to give up, in milliseconds since 1970. */
  readonly deadline?: number | undefined;
}

export interface StylesheetWarning {
  readonly code: "xslt-message" | "xslt-version" | "xslt-date" | "missing-document";
  readonly message: string;
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly count: number;
}

export interface Transformed extends OutputType {
  readonly output: string;
  readonly warnings: StylesheetWarning[];
}

const MAX_WARNINGS = 20;
/** Compiling is not what maxRenderMs is meant to bound. */
const MIN_COMPILE_MS = 30_000;

let stylesheets = 0;

/** Keeps `load`, for the files that document() asks for later. */
export async function compileStylesheet(source: Input, origin: RootFile, load: LoadInput): Promise<Stylesheet> {
  const files = new LinkedFiles(source, origin, load, "maxTemplateBytes");
  await loadLinks(files, files.main, new Set());
  const trees = files.all.map(({ tree }) => tree);
  refuseUnsupported(trees, dropLaterBranches(trees));
  const stylesheet = new Stylesheet(files, origin.limits);
  await stylesheet.compile();
  return stylesheet;
}

async function loadLinks(files: LinkedFiles, file: LinkedFile, seen: Set<LinkedFile>): Promise<void> {
  if (seen.has(file)) return;
  seen.add(file);
  const { tree } = file;
  const names = [tree.root, ...tree.attributes(tree.root)].map((node) => tree.name(node));
  if (!names.some(({ uri }) => uri === XSLT_NAMESPACE)) {
    throw new TemplateError(
      `This is not an XSLT 1.0 stylesheet. It must start with <xsl:stylesheet version="1.0" xmlns:xsl="${XSLT_NAMESPACE}">.`,
      tree.position(tree.root),
    );
  }
  for (const element of tree.elements(tree.root)) {
    const { uri, local } = tree.name(element);
    const href = attributeText(tree, element, "href");
    if (uri !== XSLT_NAMESPACE || (local !== "include" && local !== "import") || href === undefined) continue;
    await loadLinks(files, await files.follow(file, element, href), seen);
  }
}

export class Stylesheet {
  readonly #serial = ++stylesheets;
  readonly #files: LinkedFiles;
  readonly #limits: Limits;
  readonly #output: OutputSettings;
  readonly #texts = new Map<LinkedFile, Uint8Array>();
  readonly #entityLookup: Position | undefined;
  /** Where to point when libxslt gives no position. */
  readonly #start: Position & Pick<StylesheetWarning, "file" | "line" | "column">;

  constructor(files: LinkedFiles, limits: Limits) {
    const { main } = files;
    const { line = 1, column = 1 } = main.tree.position(main.tree.root);
    this.#files = files;
    this.#limits = limits;
    this.#output = outputSettings(main);
    this.#texts.set(main, Buffer.from(mainStylesheetText(files, this.#output)));
    this.#entityLookup = findEntityLookup(files.all.map(({ tree }) => tree));
    this.#start = { file: main.tree.source.file, line, column };
  }

  /** Finds the faults that show without data. The thread compiles again by itself whenever it has to. */
  async compile(): Promise<void> {
    const outcome = await this.#run(() => undefined, Math.max(this.#limits.maxRenderMs, MIN_COMPILE_MS), Infinity);
    if (outcome.status !== "done") throw this.#failure(outcome, undefined);
  }

  async transform(data: XmlData, options: TransformOptions = {}): Promise<Transformed> {
    if (this.#entityLookup) refuseUnparsedEntities(data.open(), this.#entityLookup);
    const params = paramList(options.params ?? {});
    // A path that the data gives to document() starts beside the stylesheet.
    const url = new URL("(data)", this.#files.main.url).href;
    const input = (): WorkerRequest["input"] => ({ xml: new TextEncoder().encode(dataText(data)), url, params });
    const outcome = await this.#run(input, this.#limits.maxRenderMs, options.deadline ?? Infinity);
    if (outcome.status !== "done" || holdsError(outcome.log)) throw this.#failure(outcome, data.open().source.file);
    const missing = outcome.missing.map((name) => `document() found no ${name}. Add the file, or correct the path.`);
    const fault = missing[0] ?? outcome.dateFaults[0];
    if (options.strict && fault) throw new DataError(fault, this.#start);
    const warnings = [
      ...this.#warnings("xslt-version", this.#versionNotes()),
      ...this.#warnings("missing-document", missing),
      ...this.#warnings("xslt-date", outcome.dateFaults),
      ...this.#warnings("xslt-message", messagesIn(outcome.log)),
    ];
    return { output: outcome.output, ...outputType(this.#output, outcome.isHtml), warnings };
  }

  async #run(
    input: () => WorkerRequest["input"],
    maxMs: number,
    deadline: number,
  ): Promise<TransformOutcome & { missing: string[]; dateFaults: string[] }> {
    const files = this.#files;
    const { maxOutputBytes } = this.#limits;
    const missing = new Set<string>();
    const dateFaults: string[] = [];
    const outcome = await runInThread(
      () => ({ serial: this.#serial, url: files.main.url, input: input(), maxOutputBytes }),
      {
        read: async (url) => {
          const call = dateCallIn(url);
          if (call) {
            const { text, fault } = formatDotNetDate(call, { file: this.#start.file });
            if (fault) dateFaults.push(fault);
            return dateAnswer(text);
          }
          const file = missing.has(url) ? undefined : await files.read(url, this.#start);
          if (!file) missing.add(url);
          else if (this.#entityLookup) refuseUnparsedEntities(file.tree, this.#entityLookup);
          return file && this.#textOf(file);
        },
        allowance: () => {
          const left = deadline - Date.now();
          return { ms: Math.min(left, maxMs), exceeded: () => this.#outOfTime(left < maxMs) };
        },
      },
    );
    return { ...outcome, dateFaults, missing: [...missing].map((url) => files.nameOf(url)) };
  }

  #textOf(file: LinkedFile): Uint8Array {
    const text = this.#texts.get(file) ?? Buffer.from(textForEngine(file, "href"));
    this.#texts.set(file, text);
    return text;
  }

  #failure({ status, log }: TransformOutcome, dataFile: string | undefined): Error {
    const at = { file: this.#start.file };
    if (status === "too-deep") return endlessRecursion(at);
    if (status !== "too-large") return explainFailure(log, this.#files, dataFile);
    return limitExceeded("The stylesheet builds too much output", "maxOutputBytes", this.#limits, at);
  }

  #outOfTime(byDeadline: boolean): Error {
    const at = { file: this.#start.file };
    if (!byDeadline) return limitExceeded("The stylesheet takes too long", "maxRenderMs", this.#limits, at);
    return new LimitExceeded(
      "The stylesheet did not finish before the invocation's time ran out. Raise the timeout.",
      at,
    );
  }

  #versionNotes(): string[] {
    const version = laterVersionOf(this.#files.main.tree);
    if (version === undefined) return [];
    return [
      `The stylesheet says version="${version}" but runs as XSLT 1.0, where xsl:value-of writes only the first of ` +
        'several nodes and "<" compares only numbers. Check the result, then set version="1.0".',
    ];
  }

  #warnings(code: StylesheetWarning["code"], messages: readonly string[]): StylesheetWarning[] {
    const counts = new Map<string, number>();
    for (const message of messages) counts.set(message, (counts.get(message) ?? 0) + 1);
    return [...counts].slice(0, MAX_WARNINGS).map(([message, count]) => ({ code, message, ...this.#start, count }));
  }
}
