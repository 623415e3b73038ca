import { unescape as percentDecoded } from "node:querystring";
import { attributeText, namespaceAt } from "../xml/lookup.ts";
import { makeName } from "../xml/names.ts";
import type { Tree } from "../xml/tree.ts";
import { escapeXmlAttribute } from "../xml/write.ts";
import type { DateCall } from "./microsoft-dates.ts";
import { EXSLT_COMMON, EXSLT_FUNCTIONS, MICROSOFT_NAMESPACE, XSLT_NAMESPACE } from "./vocabulary.ts";

/**
 * This build of libxslt cannot be given a function in JavaScript. So a date function asks document() for a made-up URL
 * that holds its arguments. The URL is short because libxslt compares it with each one that it has read.
 */
const CALL_URL = "ms://d/?";

function dateFunction(name: DateCall["name"]): string {
  const args = ["value", "format", "locale"];
  const query = args.map((arg) => `str:encode-uri(string($${arg}), true()), '&amp;'`).join(", ");
  return `${args.map((arg) => `<param name="${arg}"/>`).join("")}
    <func:result select="string(document(concat('${CALL_URL}', ${query}, '${name}'))/*/@text)"/>`;
}

/** The content of a func:function for each of Microsoft's functions that is available. */
export const MICROSOFT_FUNCTIONS: ReadonlyMap<string, string> = new Map([
  ["node-set", '<param name="fragment"/><func:result select="exsl:node-set($fragment)"/>'],
  ["format-date", dateFunction("format-date")],
  ["format-time", dateFunction("format-time")],
]);

/** A stylesheet to include, if these files may need it. Some portable stylesheets define a function themselves. */
export function microsoftStylesheet(trees: readonly Tree[]): string | undefined {
  if (!trees.some(({ source }) => source.text.includes(MICROSOFT_NAMESPACE))) return undefined;
  const defined = trees.flatMap(definedFunctions);
  const functions = [...MICROSOFT_FUNCTIONS]
    .filter(([name]) => !defined.includes(name))
    .map(([name, content]) => `<func:function name="ms:${name}">${content}</func:function>`);
  return `<stylesheet version="1.0" xmlns="${XSLT_NAMESPACE}" extension-element-prefixes="func"
    xmlns:func="${EXSLT_FUNCTIONS}" xmlns:exsl="${EXSLT_COMMON}" xmlns:str="http://exslt.org/strings"
    xmlns:ms="${MICROSOFT_NAMESPACE}">${functions.join("")}</stylesheet>`;
}

function definedFunctions(tree: Tree): string[] {
  return tree.elements(tree.root).flatMap((element) => {
    const { prefix, local } = makeName(attributeText(tree, element, "name") ?? "", "");
    const isMicrosoft = namespaceAt(tree, element, prefix) === MICROSOFT_NAMESPACE;
    return tree.name(element).uri === EXSLT_FUNCTIONS && isMicrosoft ? [local] : [];
  });
}

/** The call that a URL stands for, if it is not that of a file. */
export function dateCallIn(url: string): DateCall | undefined {
  if (!url.startsWith(CALL_URL)) return undefined;
  const [value = "", format = "", locale = "", name] = url
    .slice(CALL_URL.length)
    .split("&")
    .map((part) => percentDecoded(part));
  return name === "format-date" || name === "format-time" ? { name, value, format, locale } : undefined;
}

/** The text is an attribute, which xsl:strip-space leaves alone. */
export function dateAnswer(text: string): Uint8Array {
  return Buffer.from(`<date text="${escapeXmlAttribute(text)}"/>`);
}
