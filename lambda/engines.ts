import { posix } from "node:path";
import { type Limits, limitsOf } from "./limits.ts";
import type { Params } from "./params.ts";
import type { Warning } from "./template/warnings.ts";
import type { XmlData } from "./xml/data.ts";
import type { Input } from "./xml/decode.ts";
import { readJson } from "./xml/json/read.ts";
import { stringifyJson } from "./xml/json/stringify.ts";
import type { LoadInput } from "./xml/linked-files.ts";
import { readXml } from "./xml/read.ts";
import type { SchemaModel } from "./xml/schema-model.ts";
import { writeXml } from "./xml/write.ts";

// The library's XSD, XSLT and JSON functions. Each engine loads when it is first used.

export interface EngineOptions {
  /** What the schema or stylesheet includes, imports or reads: sources by relative path, or a function that gives one. */
  readonly files?: Readonly<Record<string, Input>> | ((path: string) => Promise<Input | undefined>);
  readonly limits?: Partial<Limits>;
}

export interface TransformOptions {
  /** Values for the stylesheet's top-level xsl:param elements. */
  readonly params?: Params;
  /** Makes a file that document() cannot find an error instead of a warning. */
  readonly strict?: boolean;
}

export interface TransformResult {
  readonly output: string;
  /** As xsl:output decides, such as `text/html; charset=utf-8`. */
  readonly contentType: string;
  readonly warnings: readonly Warning[];
}

export interface Schema {
  /** Throws a `SchemaViolation` unless the XML is valid. */
  validate(data: Input): void;
  /** Like `toXml`, with elements in the schema's order and namespaces. Throws a `SchemaViolation` unless that is valid. */
  toXml(json: object | Input): string;
}

export interface Stylesheet {
  transform(data: Input, options?: TransformOptions): Promise<TransformResult>;
}

const DATA_FILE = "data";

/** JSON as XML. `json` is an object or array, or JSON text as a string or bytes. */
export function toXml(json: object | Input, options: Pick<EngineOptions, "limits"> = {}): string {
  return writeXml(readJsonValue(json, limitsOf(options)));
}

export async function compileSchema(source: Input, options: EngineOptions = {}): Promise<Schema> {
  const limits = limitsOf(options);
  const engine = await import("./xsd/schema.ts");
  const schema = await engine.compileSchema(source, { file: "schema.xsd", limits }, loaderOf(options));
  return {
    validate: (data) => schema.validate(readXml(data, { file: DATA_FILE, limits })),
    toXml(json) {
      const data = readJsonValue(json, limits, schema.model);
      schema.validate(data);
      return writeXml(data);
    },
  };
}

/** Rejects with a `SchemaViolation` unless the XML is valid. For more than one document, use `compileSchema`. */
export async function validate(schema: Input, data: Input, options?: EngineOptions): Promise<void> {
  (await compileSchema(schema, options)).validate(data);
}

export async function compileStylesheet(
  source: Input,
  options: EngineOptions & TransformOptions = {},
): Promise<Stylesheet> {
  const limits = limitsOf(options);
  const engine = await import("./xslt/stylesheet.ts");
  const stylesheet = await engine.compileStylesheet(source, { file: "template.xsl", limits }, loaderOf(options));
  return {
    async transform(data, { params, strict = options.strict } = {}) {
      const document = readXml(data, { file: DATA_FILE, limits });
      const merged = { params: { ...options.params, ...params }, strict };
      const { output, contentType, warnings } = await stylesheet.transform(document, merged);
      return { output, contentType, warnings };
    },
  };
}

/** Runs an XSLT 1.0 stylesheet. For more than one document, use `compileStylesheet`. */
export async function transform(
  stylesheet: Input,
  data: Input,
  options?: EngineOptions & TransformOptions,
): Promise<TransformResult> {
  return (await compileStylesheet(stylesheet, options)).transform(data);
}

function readJsonValue(json: object | Input, limits: Limits, model?: SchemaModel): XmlData {
  const text = typeof json === "string" || json instanceof Uint8Array ? json : stringifyJson(json);
  return readJson(text, { file: DATA_FILE, limits, model });
}

function loaderOf({ files = {} }: EngineOptions): LoadInput {
  const listed = new Map(Object.entries(files).map(([path, source]) => [posix.normalize(path), source]));
  return async (path) => (typeof files === "function" ? files(path) : listed.get(path));
}
