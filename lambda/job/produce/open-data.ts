import { createHash } from "node:crypto";
import { DataError } from "../../errors.ts";
import { DEFAULT_LIMITS, type Limits } from "../../limits.ts";
import type { Params } from "../../params.ts";
import { quote } from "../../source.ts";
import type { Now } from "../../template/now.ts";
import { Rendering } from "../../template/rendering.ts";
import type { XmlData } from "../../xml/data.ts";
import { type Input, inflate } from "../../xml/decode.ts";
import { readXml } from "../../xml/read.ts";
import type { RecordView } from "../../xml/record-view.ts";
import type { XmlRecord } from "../../xml/split.ts";
import { writeXml } from "../../xml/write.ts";
import { formatByExtension } from "../bucket/layout.ts";
import type { LoadedTemplate } from "../loading/load.ts";
import { bindVariables, variablesFor } from "../manifest/variables.ts";
import { checkMemory } from "./memory.ts";

export type DataFormat = "xml" | "json";

export interface DataSource {
  readonly content: Input;
  /** The name to give in messages. */
  readonly file: string;
  /** Default: by the file's extension, or else by its first character. */
  readonly format?: DataFormat | undefined;
}

export interface OpenOptions {
  readonly limits?: Limits | undefined;
  readonly params?: Params | undefined;
  /** One for all that a job renders. Default: the time of each rendering. */
  readonly now?: Now | undefined;
  /** Epoch milliseconds. */
  readonly deadline?: number | undefined;
}

/** What one document is made from. */
export interface DataRecord {
  readonly data: XmlData;
  /** The record's own data, as a file to attach. */
  asFile(): { readonly content: Input; readonly format: DataFormat };
}

/** A record with the whole file at hand. */
export interface FileRecord extends DataRecord {
  /** A hash of all that this record sees. */
  fingerprint(): string;
  /** The hashes that earlier recipes gave it, where they differ. */
  formerFingerprints(): readonly string[];
}

export interface OpenedData {
  /** After decompression. */
  readonly content: Input;
  readonly split: boolean;
  /** Never empty. */
  readonly records: readonly FileRecord[];
  /** In a split, the topmost nodes that every record sees. */
  shared(): readonly number[];
  /** In a split, the views that the records are shown in. */
  views(): readonly RecordView[];
}

/** Reads a data file, validates the whole of it, and splits it if the manifest says so. */
export async function openData(
  template: LoadedTemplate,
  source: DataSource,
  { limits = DEFAULT_LIMITS, params, now, deadline }: OpenOptions = {},
): Promise<OpenedData> {
  const { data, content, format } = await parseData(template, source, limits);
  template.guards.requireRoot(data);
  template.schema?.validate(data);
  if (!template.split) {
    const fingerprint = (): string => createHash("sha256").update(content).digest("hex");
    const record = { data, fingerprint, formerFingerprints: () => [], asFile: () => ({ content, format }) };
    return { content, split: false, records: [record], shared: () => [], views: () => [] };
  }
  const variables = variablesFor(template.variables, template.manifest.split);
  const records = template.split.records(
    bindVariables(variables, new Rendering(data, { params, now, limits, deadline })),
  );
  if (records.length === 0) throw nothingToSplit(template, data, source.file);
  checkMemory(template, { content, format, file: source.file, records: records.length }, limits);
  return {
    content,
    split: true,
    records: records.map(splitRecord),
    shared: () => records[0]?.shared() ?? [],
    views: () => records[0]?.views() ?? [],
  };
}

/** The whole document, neither validated nor split. */
export async function parseData(
  template: Pick<LoadedTemplate, "schema"> & Partial<Pick<LoadedTemplate, "body" | "split">>,
  source: DataSource,
  limits: Limits,
): Promise<{ data: XmlData; content: Input; format: DataFormat }> {
  const { file } = source;
  const content = inflate(source.content, file, limits);
  const format = source.format ?? formatByExtension(file) ?? formatByContent(content);
  checkMemory(template, { content, format, file }, limits);
  if (format === "xml") return { data: readXml(content, { file, limits }), content, format };
  const { readJson } = await import("../../xml/json/read.ts");
  return { data: readJson(content, { file, limits, model: template.schema?.model }), content, format };
}

/** `alone` gives what an attachment may hold of it. */
export function recordOfSplit(data: XmlData, alone: () => XmlData): DataRecord {
  const asXml = (): string => `<?xml version="1.0" encoding="UTF-8"?>\n${writeXml(alone())}\n`;
  return { data, asFile: () => ({ content: asXml(), format: "xml" }) };
}

function splitRecord(record: XmlRecord): FileRecord {
  return {
    ...recordOfSplit(record, () => record.alone()),
    fingerprint: () => record.fingerprint(),
    formerFingerprints: () => record.formerFingerprints(),
  };
}

function formatByContent(content: Input): DataFormat {
  // Whatever the encoding, the first of these signs tells.
  const head = typeof content === "string" ? content : Buffer.from(content.subarray(0, 1024)).toString("latin1");
  return /^[^<\w]*[{[]/.test(head) ? "json" : "xml";
}

function nothingToSplit({ manifest }: LoadedTemplate, data: XmlData, file: string): DataError {
  const tree = data.open();
  const root = tree.name(data.node).qualified;
  const children = [...new Set(tree.elements(data.node).map((child) => `<${tree.name(child).qualified}>`))];
  return new DataError(
    `The manifest's split, ${quote(manifest.split ?? "")}, selects no record. Its path starts inside <${root}>, ` +
      `which holds ${children.slice(0, 8).join(", ") || "no elements"}. Check that this is the right file.`,
    { file },
  );
}
