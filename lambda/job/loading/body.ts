import { posix } from "node:path";
import type { Limits } from "../../limits.ts";
import type { Params } from "../../params.ts";
import type { TemplateFormat } from "../../template/assembly.ts";
import type { Outline } from "../../template/outline.ts";
import type { Rendering } from "../../template/rendering.ts";
import type { Warning } from "../../template/warnings.ts";
import type { XmlData } from "../../xml/data.ts";
import type { Load } from "../../xml/decode.ts";
import type { Namespaces } from "../../xml/names.ts";
import type { TemplateFile } from "./files.ts";
import type { TemplateFolder } from "./folder.ts";

export interface Document {
  /** As it is stored and attached. */
  readonly content: string | Uint8Array;
  readonly contentType: string;
  /** Of its key, without the dot. */
  readonly extension: string;
}

export interface BodyInput {
  readonly data: XmlData;
  readonly rendering: Rendering;
  readonly params: Params | undefined;
  readonly strict: boolean;
  readonly deadline: number | undefined;
}

/** A token template or an XSLT stylesheet, behind one interface. */
export interface Body {
  readonly kind: "tokens" | "xslt";
  readonly outline: Outline;
  /** The prefixes that the manifest's fields can use. */
  readonly namespaces: Namespaces;
  /** The body's file and then those that it includes, by their paths from the template's folder. */
  readonly files: ReadonlyMap<string, Uint8Array>;
  /** `warnings` are XSLT's. A token template leaves its own in `input.rendering`. */
  render(input: BodyInput): Promise<{ document: Document; warnings: readonly Warning[] }>;
}

/** A file to compile, which may be any in the template's folder. */
export interface BodySource {
  readonly folder: TemplateFolder;
  readonly body: TemplateFile;
}

/** What compiling one kind of body starts from. */
export interface BodySettings extends TemplateFile {
  /** The name to give in errors. */
  readonly file: string;
  readonly namespaces: Namespaces;
  readonly limits: Limits;
  /** Reads a file by its path from the template's folder. */
  readonly load: Load;
}

export type CompiledBody = Omit<Body, "files">;

interface BodyKind {
  readonly extensions: readonly string[];
  /**
   * In a folder with several files called `template.*`, the lowest rank is the body, and two of that rank are an error.
   * Rank 0 is asked for by name. One listing finds the others, and only if there is no such body.
   */
  readonly rank: 0 | 1 | 2;
  compile(settings: BodySettings): Promise<CompiledBody>;
}

const HTML: BodyKind = { extensions: ["html", "xhtml"], rank: 0, compile: tokens("html", "html", "text/html") };

const BODY_KINDS: readonly BodyKind[] = [
  HTML,
  { extensions: ["xml"], rank: 0, compile: tokens("xml", "xml", "application/xml") },
  { extensions: ["xsl", "xslt"], rank: 0, compile: compileXslt },
  { extensions: ["docx"], rank: 1, compile: compileDocx },
  { extensions: ["csv"], rank: 1, compile: tokens("csv", "csv", "text/csv", forExcel) },
  { extensions: ["ics"], rank: 1, compile: tokens("ics", "ics", "text/calendar", withMethod) },
  { extensions: ["txt"], rank: 2, compile: tokens("text", "txt", "text/plain") },
];

export const BODY_EXTENSIONS = BODY_KINDS.flatMap(({ extensions }) => extensions);
/** The names that a template's body may have. */
export const BODY_FILES = BODY_EXTENSIONS.map((extension) => `template.${extension}`);

/** What a stored document's key may end in. */
export const DOCUMENT_EXTENSIONS = [...new Set(BODY_FILES.map(likelyExtension))];

/** That of the document which this body makes. A stylesheet settles its own only when it runs. */
export function likelyExtension(path: string): string {
  const { extensions, compile } = kindOf(path);
  return (compile === compileXslt ? undefined : extensions[0]) ?? "html";
}

export function bodyRank(path: string): number {
  return kindOf(path).rank;
}

/** A file whose extension is unknown is taken for HTML. */
function kindOf(path: string): BodyKind {
  return BODY_KINDS.find(({ extensions }) => extensions.includes(extensionOf(path))) ?? HTML;
}

export function extensionOf(path: string): string {
  return posix.extname(path).slice(1).toLowerCase();
}

export async function compileBody({ folder, body }: BodySource, namespaces: Namespaces, limits: Limits): Promise<Body> {
  const files = new Map([[body.path, body.content]]);
  const load = async (path: string): Promise<Uint8Array | undefined> => {
    const content = await folder.load(path);
    if (content) files.set(path, content);
    return content;
  };
  const settings = { ...body, file: folder.describe(body.path), namespaces, limits, load };
  const isMisnamed = !BODY_EXTENSIONS.includes(extensionOf(body.path)) && isOfficeFile(body.content);
  const compile = isMisnamed ? compileDocx : kindOf(body.path).compile;
  return { ...(await compile(settings)), files };
}

/** A zip, or the container of a legacy `.doc`. The Word reader can say what is wrong with it. */
function isOfficeFile(content: Uint8Array): boolean {
  return ["504b0304", "d0cf11e0"].includes(Buffer.from(content.subarray(0, 4)).toString("hex"));
}

/** What a document says, without a byte order mark. Undefined if it is not text. */
export function textOf({ content }: Document): string | undefined {
  return typeof content === "string" ? content.replace(/^\uFEFF/, "") : undefined;
}

/** A stylesheet's text is always stored as `.txt`, but a mail program should see what it is. */
export function attachedExtension({ contentType, extension }: Document): string {
  if (extension !== "txt") return extension;
  return contentType.startsWith("text/csv") ? "csv" : contentType.startsWith("text/calendar") ? "ics" : extension;
}

/** Without a byte order mark, Excel reads the file in the machine's own encoding. */
function forExcel(output: string): Partial<Document> {
  return { content: `\uFEFF${output}` };
}

function withMethod(output: string, contentType: string): Partial<Document> {
  const method = methodOf(output);
  return method ? { contentType: `${contentType}; method=${method}` } : {};
}

/** Mail programs offer to accept an invitation only if its content type repeats the `METHOD`. */
function methodOf(calendar: string): string | undefined {
  return /(?<=^|\r\n)METHOD(?:;[^:\r]*)?:([a-z\d-]+) *\r\n/i.exec(calendar)?.[1]?.toUpperCase();
}

/** `dress` has the last word on the document. */
function tokens(
  format: TemplateFormat,
  extension: string,
  mediaType: string,
  dress?: (output: string, contentType: string) => Partial<Document>,
): BodyKind["compile"] {
  const contentType = `${mediaType}; charset=utf-8`;
  return async ({ content, path, file, namespaces, limits, load }) => {
    const { compileLoading } = await import("../../template/compile.ts");
    const template = await compileLoading(content, { file, path, format, namespaces, limits }, load);
    return {
      kind: "tokens",
      outline: template.outline,
      namespaces: template.namespaces,
      async render({ rendering }) {
        const output = template.renderIn(rendering);
        return { document: { content: output, contentType, extension, ...dress?.(output, contentType) }, warnings: [] };
      },
    };
  };
}

export const DOCX_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml.document";

async function compileDocx({ content, file, namespaces, limits }: BodySettings): Promise<CompiledBody> {
  const { compileWord } = await import("../../word/compile.ts");
  const { outline, renderIn } = compileWord(content, { file, namespaces, limits });
  return {
    kind: "tokens",
    outline,
    namespaces,
    render: async ({ rendering }) => ({
      document: { content: renderIn(rendering), contentType: DOCX_TYPE, extension: "docx" },
      warnings: [],
    }),
  };
}

async function compileXslt({ content, path, file, namespaces, limits, load }: BodySettings): Promise<CompiledBody> {
  const { compileStylesheet } = await import("../../xslt/stylesheet.ts");
  const stylesheet = await compileStylesheet(content, { file, path, limits }, load);
  return {
    kind: "xslt",
    outline: [],
    namespaces,
    render: async ({ data, params, strict, deadline }) => {
      const { output, format, contentType, warnings } = await stylesheet.transform(data, { params, strict, deadline });
      return { document: { content: output, contentType, extension: format === "text" ? "txt" : format }, warnings };
    },
  };
}
