import { InvalidJob } from "../errors.ts";
import type { Params } from "../params.ts";
import { quote } from "../source.ts";
import { forbiddenCharacter } from "../xml/characters.ts";
import type { XmlData } from "../xml/data.ts";
import { type LinkedFiles, textForEngine } from "../xml/linked-files.ts";
import { writeXml } from "../xml/write.ts";
import { microsoftStylesheet } from "./microsoft.ts";
import type { OutputSettings } from "./output.ts";
import { XSLT_NAMESPACE } from "./vocabulary.ts";

/** The main file, with additions at its end, where they move no line and overrule what stands before. */
export function mainStylesheetText(files: LinkedFiles, output: OutputSettings): string {
  const { tree } = files.main;
  const text = textForEngine(files.main, "href");
  const root = tree.name(tree.root);
  const microsoft = microsoftStylesheet(files.all.map((file) => file.tree));
  const include = microsoft
    ? `<include xmlns="${XSLT_NAMESPACE}" href="${files.supply("msxsl.xsl", microsoft).url}"/>`
    : "";
  if (root.uri !== XSLT_NAMESPACE) return include ? asFullStylesheet(text, include) : text;
  const end = text.lastIndexOf(`</${root.qualified}>`);
  if (end === -1) return text;
  const encoding = output.encoding === undefined ? "" : `<output xmlns="${XSLT_NAMESPACE}" encoding="UTF-8"/>`;
  return text.slice(0, end) + encoding + include + text.slice(end);
}

/** A page with xsl:version has no place for declarations. */
function asFullStylesheet(page: string, declarations: string): string {
  const rule = `<xsl:template match="/">${page}</xsl:template>`;
  return `<xsl:stylesheet version="1.0" xmlns:xsl="${XSLT_NAMESPACE}">${rule}${declarations}</xsl:stylesheet>`;
}

/** The data, with as much of its DTD as id() needs. */
export function dataText(data: XmlData): string {
  const ids = [...(data.open().idAttributes ?? [])].map((names) => `<!ATTLIST ${names} ID #IMPLIED>`);
  return (ids.length > 0 ? `<!DOCTYPE data [${ids.join("")}]>` : "") + writeXml(data);
}

/** Names, each followed by its value. libxslt evaluates values as XPath, so each becomes a literal. */
export function paramList(params: Partial<Params>): string[] {
  return Object.entries(params).flatMap(([name, value]) => {
    if (value === undefined) return [];
    const literal = literalOf(value);
    const forbidden = forbiddenCharacter(literal);
    if (forbidden)
      throw new InvalidJob(`The param ${quote(name)} holds ${forbidden}, which XSLT cannot read. Remove it.`);
    // No xsl:param can have any other name, and libxslt would take a colon for a prefix.
    return /^[^\s:{]+$/.test(name) ? [name, literal] : [];
  });
}

function literalOf(value: string | number | boolean): string {
  if (typeof value === "boolean") return `${value}()`;
  if (typeof value === "number") return `number('${value}')`;
  return value.includes("'") ? `concat('${value.replaceAll("'", `',"'",'`)}')` : `'${value}'`;
}
