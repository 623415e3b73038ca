import { InvalidJob } from "../errors.ts";
import type { Params } from "../params.ts";
import { quote } from "../source.ts";
import { forbiddenCharacter } from "../xml/characters.ts";
import type { XmlData } from "../xml/data.ts";
import { type LinkedFiles, textForEngine } from "../xml/linked-files.ts";
import { attributeText, namespaceAt } from "../xml/lookup.ts";
import { makeName } from "../xml/names.ts";
import type { Tree } from "../xml/tree.ts";
import { writeXml } from "../xml/write.ts";
import type { OutputSettings } from "./output.ts";
import { EXSLT_COMMON, EXSLT_FUNCTIONS, MICROSOFT_NAMESPACE, XSLT_NAMESPACE } from "./vocabulary.ts";

const MICROSOFT_NODE_SET = `<stylesheet version="1.0" xmlns="${XSLT_NAMESPACE}" extension-element-prefixes="exslt-functions"
    xmlns:exslt-functions="${EXSLT_FUNCTIONS}" xmlns:exsl="${EXSLT_COMMON}" xmlns:msxsl="${MICROSOFT_NAMESPACE}">
  <exslt-functions:function name="msxsl:node-set">
    <param name="fragment"/><exslt-functions:result select="exsl:node-set($fragment)"/>
  </exslt-functions:function>
</stylesheet>`;

/** The main file, with additions at its end, where they move no line and overrule what stands before. */
export function mainStylesheetText(files: LinkedFiles, output: OutputSettings): string {
  const { tree } = files.main;
  const text = textForEngine(files.main, "href");
  const root = tree.name(tree.root);
  const end = text.lastIndexOf(`</${root.qualified}>`);
  if (root.uri !== XSLT_NAMESPACE || end === -1) return text;
  let additions = output.encoding === undefined ? "" : `<output xmlns="${XSLT_NAMESPACE}" encoding="UTF-8"/>`;
  const trees = files.all.map((file) => file.tree);
  if (trees.some(({ source }) => source.text.includes(MICROSOFT_NAMESPACE)) && !trees.some(definesMicrosoftNodeSet)) {
    additions += `<include xmlns="${XSLT_NAMESPACE}" href="${files.supply("msxsl.xsl", MICROSOFT_NODE_SET).url}"/>`;
  }
  return text.slice(0, end) + additions + text.slice(end);
}

/** Some portable stylesheets define it themselves. */
function definesMicrosoftNodeSet(tree: Tree): boolean {
  return tree.elements(tree.root).some((element) => {
    const { prefix, local } = makeName(attributeText(tree, element, "name") ?? "", "");
    const isMicrosoft = namespaceAt(tree, element, prefix) === MICROSOFT_NAMESPACE;
    return tree.name(element).uri === EXSLT_FUNCTIONS && isMicrosoft && local === "node-set";
  });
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
