import type { Limits } from "../../limits.ts";
import type { Params } from "../../params.ts";
import { compileLoading } from "../../template/compile.ts";
import type { Outline } from "../../template/outline.ts";
import type { Rendering } from "../../template/rendering.ts";
import type { Warning } from "../../template/warnings.ts";
import type { XmlData } from "../../xml/data.ts";
import type { Namespaces } from "../../xml/names.ts";
import type { FoundTemplate } from "./locate.ts";

export interface Document {
  readonly content: string;
  readonly contentType: string;
  readonly extension: "html" | "xml" | "txt";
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

const CONTENT_TYPES = { html: "text/html; charset=utf-8", xml: "application/xml; charset=utf-8" };

export function compileBody(found: FoundTemplate, namespaces: Namespaces, limits: Limits): Promise<Body> {
  const compile = /\.xslt?$/i.test(found.body.path) ? compileXslt : compileTokens;
  return compile(found, namespaces, limits);
}

async function compileTokens({ folder, body }: FoundTemplate, namespaces: Namespaces, limits: Limits): Promise<Body> {
  const format = /\.xml$/i.test(body.path) ? "xml" : "html";
  const { files, load } = recordingLoads({ folder, body });
  const options = { file: folder.describe(body.path), format, namespaces, limits } as const;
  const template = await compileLoading(body.content, options, load);
  return {
    kind: "tokens",
    outline: template.outline,
    namespaces: template.namespaces,
    files,
    render: async ({ rendering }) => ({
      document: { content: template.renderIn(rendering), contentType: CONTENT_TYPES[format], extension: format },
      warnings: [],
    }),
  };
}

async function compileXslt({ folder, body }: FoundTemplate, namespaces: Namespaces, limits: Limits): Promise<Body> {
  const { compileStylesheet } = await import("../../xslt/stylesheet.ts");
  const origin = { file: folder.describe(body.path), path: body.path, limits };
  const { files, load } = recordingLoads({ folder, body });
  const stylesheet = await compileStylesheet(body.content, origin, load);
  return {
    kind: "xslt",
    outline: [],
    namespaces,
    files,
    render: async ({ data, params, strict, deadline }) => {
      const { output, format, contentType, warnings } = await stylesheet.transform(data, { params, strict, deadline });
      return { document: { content: output, contentType, extension: format === "text" ? "txt" : format }, warnings };
    },
  };
}

function recordingLoads({ folder, body }: Pick<FoundTemplate, "folder" | "body">) {
  const files = new Map([[body.path, body.content]]);
  const load = async (path: string): Promise<Uint8Array | undefined> => {
    const content = await folder.load(path);
    if (content) files.set(path, content);
    return content;
  };
  return { files, load };
}
