import { TemplateError } from "../errors.ts";
import { quote } from "../source.ts";
import type { LinkedFile } from "../xml/linked-files.ts";
import { attributeText } from "../xml/lookup.ts";
import { XSLT_NAMESPACE } from "./vocabulary.ts";

export type OutputFormat = "html" | "xml" | "text";

export interface OutputType {
  readonly format: OutputFormat;
  /** With its charset, which is always UTF-8. */
  readonly contentType: string;
}

/** The attributes of xsl:output that are in force. */
export type OutputSettings = Readonly<Record<string, string>>;

const MEDIA_TYPES = { html: "text/html", xml: "application/xml", text: "text/plain" };

export function outputSettings(main: LinkedFile): OutputSettings {
  const { imported, own } = collect(main, new Set());
  return Object.fromEntries([...imported, ...own]);
}

/** `isHtml` is libxslt's own choice, which settles it when no method is declared. */
export function outputType(settings: OutputSettings, isHtml: boolean): OutputType {
  const declared = settings["media-type"]?.replace(/;.*/s, "").trim().toLowerCase();
  const isXhtml = settings["doctype-public"]?.includes("XHTML") ?? false;
  const method = settings.method === "text" ? "text" : isHtml || isXhtml ? "html" : "xml";
  return {
    format: declared === MEDIA_TYPES.html ? "html" : method,
    contentType: `${declared ?? MEDIA_TYPES[method]}; charset=utf-8`,
  };
}

type Setting = [name: string, value: string];

/** Later settings win, and whatever is imported ranks below the file's own. */
function collect(file: LinkedFile, open: ReadonlySet<LinkedFile>): { imported: Setting[]; own: Setting[] } {
  const { tree, links } = file;
  const imported: Setting[] = [];
  const own: Setting[] = [];
  for (const element of tree.elements(tree.root)) {
    const { uri, local } = tree.name(element);
    const linked = links.get(element);
    if (linked && open.has(linked)) {
      throw new TemplateError(
        `This ${local} leads back to ${linked.tree.source.file}. Remove the circle.`,
        tree.position(element),
      );
    }
    if (linked) {
      const inner = collect(linked, new Set([...open, file]));
      imported.push(...inner.imported);
      (local === "import" ? imported : own).push(...inner.own);
    } else if (uri === XSLT_NAMESPACE && local === "output") {
      // It becomes a header.
      const mediaType = attributeText(tree, element, "media-type");
      if (mediaType !== undefined && !/^\s*[\w.+-]+\/[\w.+-]+\s*(?:;|$)/.test(mediaType)) {
        throw new TemplateError(`${quote(mediaType)} is not a media type, such as text/csv.`, tree.position(element));
      }
      own.push(...tree.attributes(element).map((node): Setting => [tree.name(node).qualified, tree.text(node)]));
    }
  }
  return { imported, own };
}
