import { TemplateError } from "../errors.ts";
import type { Position } from "../source.ts";
import { didYouMean } from "../suggest.ts";
import { attributeText, descendants, namespaceAt } from "../xml/lookup.ts";
import { makeName } from "../xml/names.ts";
import type { Tree } from "../xml/tree.ts";
import { MICROSOFT_FUNCTIONS } from "./microsoft.ts";
import { laterVersionOf, type Site } from "./version.ts";
import {
  ALTERNATIVES,
  ELEMENTS,
  EXSLT_COMMON,
  EXSLT_FUNCTIONS,
  EXTENSION_NAMESPACES,
  FUNCTIONS,
  LATER_ATTRIBUTES,
  LATER_SYNTAX,
  MICROSOFT_NAMESPACE,
  XSLT_NAMESPACE,
} from "./vocabulary.ts";

const ONLY_VERSION_1 = "Only XSLT 1.0 is supported, not 2.0 or 3.0.";
const EXPRESSION_ATTRIBUTES = new Set(["select", "test", "match", "use", "count", "from", "value"]);
const STRING_LITERAL = /"[^"]*"|'[^']*'/g;
const CALL = /(?<![\p{L}\p{N}_.$@])([\p{L}_][\p{L}\p{N}_.-]*(?::[\p{L}_][\p{L}\p{N}_.-]*)?)\s*\(/gu;
const ENTITY_LOOKUP = "unparsed-entity-uri";
const MAY_DECLARE_UNPARSED = /["']\s+NDATA\s|<!DOCTYPE\s+[^\s[>]+\s+(?:SYSTEM|PUBLIC)\s/;
const AVAILABILITY_TEST = /(?:function|element)-available\(\s*["']([^"']+)/g;

/** What a stylesheet may use besides XSLT 1.0 and EXSLT: what it defines, and what it tests for before use. */
type Excused = ReadonlySet<string>;

/**
 * libxslt skips much that it does not know, or fails only when some data reaches it. This refuses it at once,
 * except in the tests of the `ruledOut` branches.
 */
export function refuseUnsupported(trees: readonly Tree[], ruledOut: readonly Site[]): void {
  const excused = new Set(trees.flatMap(excusedNames));
  for (const tree of trees) {
    const version = [tree, ...trees].map(laterVersionOf).find(Boolean);
    const skipped = new Set(ruledOut.filter((site) => site.tree === tree).map(({ element }) => element));
    for (const element of descendants(tree)) {
      if (skipped.has(element)) continue;
      const reason =
        elementFault(tree, element, excused) ??
        attributeFault(tree, element) ??
        expressionsOf(tree, element)
          .map((expression) => functionFault(expression, { tree, element }, excused, version))
          .find(Boolean);
      if (reason) throw new TemplateError(withVersion(reason, version), tree.position(element));
    }
  }
}

/** The version that a stylesheet declares is the likely cause of whatever it cannot do, so that is said first. */
export function withVersion(reason: string, version: string | undefined): string {
  if (version === undefined) return reason;
  return `This is an XSLT ${version} stylesheet, and only XSLT 1.0 is supported. ${reason.replace(` ${ONLY_VERSION_1}`, "")}`;
}

/** Where a stylesheet first calls unparsed-entity-uri(), if it does. */
export function findEntityLookup(trees: readonly Tree[]): Position | undefined {
  const isCall = (expression: string): boolean => callsIn(expression).includes(ENTITY_LOOKUP);
  for (const tree of trees.filter(({ source }) => source.text.includes(ENTITY_LOOKUP))) {
    for (const element of descendants(tree)) {
      if (expressionsOf(tree, element).some(isCall)) return tree.position(element);
    }
  }
  return undefined;
}

/**
 * libxslt is given documents without their DTD, so unparsed-entity-uri() always gives "". That is right only for a
 * document that can have no such entity: one whose DOCTYPE neither declares any nor names an external DTD.
 */
export function refuseUnparsedEntities(tree: Tree, lookup: Position): void {
  const { file, text } = tree.source;
  if (!MAY_DECLARE_UNPARSED.test(text.slice(0, tree.offset(tree.root)))) return;
  throw new TemplateError(
    `${ENTITY_LOOKUP}() is not supported, and would miss what the DOCTYPE of ${file} declares. ` +
      "Put the URI in an attribute, or pass it as a param.",
    lookup,
  );
}

/** Names the feature of a later XPath in an expression that did not compile, if it has one. */
export function laterSyntaxIn(expression: string): string | undefined {
  const keyword = LATER_SYNTAX.exec(expression.replace(STRING_LITERAL, "''"))?.[0];
  return keyword && `"${keyword}" is not part of XPath 1.0. ${ONLY_VERSION_1}${alternativeTo(keyword)}`;
}

function excusedNames(tree: Tree): string[] {
  return [...descendants(tree)].flatMap((element) => {
    const { uri, local } = tree.name(element);
    // For an xsl:function, it is the definition that is refused.
    const isFunction = local === "function" && (uri === EXSLT_FUNCTIONS || uri === XSLT_NAMESPACE);
    const defined = isFunction ? [attributeText(tree, element, "name") ?? ""] : [];
    const tests = expressionsOf(tree, element).flatMap((expression) => [...expression.matchAll(AVAILABILITY_TEST)]);
    return [...defined, ...tests.map(([, name = ""]) => name)].map((name) => expanded(name, tree, element));
  });
}

function elementFault(tree: Tree, element: number, excused: Excused): string | undefined {
  const { qualified, local, uri } = tree.name(element);
  if (isScript(tree, element)) return `<${qualified}> is a script, and scripts are not run. Use XSLT or EXSLT instead.`;
  const hasFallback = (): boolean => tree.elements(element).some((child) => tree.name(child).local === "fallback");
  if (excused.has(`${uri} ${local}`)) return undefined;
  if (uri === XSLT_NAMESPACE && !ELEMENTS.includes(local) && !hasFallback()) {
    return `<${qualified}> is not part of XSLT 1.0. ${ONLY_VERSION_1}${alternativeTo(local) || didYouMean(local, ELEMENTS)}`;
  }
  if (EXTENSION_NAMESPACES.has(uri) && /^(?:document|output|write)$/.test(local)) {
    return `<${qualified}> writes a file, which a stylesheet may not do.${alternativeTo("result-document")}`;
  }
  return undefined;
}

function isScript(tree: Tree, element: number): boolean {
  const { local, uri } = tree.name(element);
  const implemented = attributeText(tree, element, "implements-prefix");
  // Portable stylesheets carry a script that gives Microsoft's processors exsl:node-set. Here it is never called.
  if (implemented !== undefined && namespaceAt(tree, element, implemented) === EXSLT_COMMON) return false;
  return local === "script" && (implemented !== undefined || uri === MICROSOFT_NAMESPACE || /xalan|\/xslt$/.test(uri));
}

function attributeFault(tree: Tree, element: number): string | undefined {
  const owner = tree.name(element);
  const isInstruction = owner.uri === XSLT_NAMESPACE;
  for (const attribute of tree.attributes(element)) {
    const { qualified, local, uri } = tree.name(attribute);
    if (uri !== (isInstruction ? "" : XSLT_NAMESPACE)) continue;
    const owners = Object.hasOwn(LATER_ATTRIBUTES, local) ? LATER_ATTRIBUTES[local] : undefined;
    if (owners === "any element" || owners?.includes(owner.local)) {
      return `The attribute ${qualified} of <${owner.qualified}> is not part of XSLT 1.0. ${ONLY_VERSION_1}${alternativeTo(local)}`;
    }
    const value = tree.text(attribute);
    if (local === "mode" && /#|\S\s+\S/.test(value)) return `mode="${value}" is not one name. ${ONLY_VERSION_1}`;
    if (owner.local === "output" && local === "method" && !/^(?:xml|html|text)$/.test(value)) {
      return `The output method "${value}" is not part of XSLT 1.0. Use html, xml or text.`;
    }
  }
  return undefined;
}

function functionFault(
  expression: string,
  { tree, element }: Site,
  excused: Excused,
  laterVersion: string | undefined,
): string | undefined {
  for (const call of callsIn(expression)) {
    const { prefix, local } = makeName(call, "");
    if (FUNCTIONS.includes(call) || excused.has(expanded(call, tree, element))) continue;
    if (prefix === "") {
      const hint = alternativeTo(call) || didYouMean(call, FUNCTIONS);
      return laterSyntaxIn(expression) ?? `${call}() is not a function of XSLT 1.0. ${ONLY_VERSION_1}${hint}`;
    }
    const uri = namespaceAt(tree, element, prefix);
    if (uri === undefined) return `The prefix of ${call}() is not declared. Add xmlns:${prefix} to the stylesheet.`;
    if (EXTENSION_NAMESPACES.has(uri) || (uri === MICROSOFT_NAMESPACE && MICROSOFT_FUNCTIONS.has(local))) continue;
    return laterVersion !== undefined || uri.startsWith("http://www.w3.org/")
      ? `${call}() is not a function of XSLT 1.0. ${ONLY_VERSION_1}${alternativeTo(local)}`
      : `The extension function ${call}() (${uri}) is not available. Use a named template or EXSLT, or pass a param.`;
  }
  return undefined;
}

function callsIn(expression: string): string[] {
  return Array.from(expression.replace(STRING_LITERAL, "''").matchAll(CALL), ([, call = ""]) => call);
}

/** The XPath in an element's attributes, whether it is the whole value or stands in braces. */
function expressionsOf(tree: Tree, element: number): string[] {
  const isInstruction = [XSLT_NAMESPACE, EXSLT_FUNCTIONS].includes(tree.name(element).uri);
  if (!isInstruction && isTopLevelData(tree, element)) return [];
  return tree.attributes(element).flatMap((attribute) => {
    const value = tree.text(attribute);
    if (isInstruction && EXPRESSION_ATTRIBUTES.has(tree.name(attribute).qualified)) return [value];
    return [...value.matchAll(/\{\{|\{((?:"[^"]*"|'[^']*'|[^"'}])*)\}/g)].map(([, expression = ""]) => expression);
  });
}

/** A stylesheet may hold look-up tables, for document(''). Braces in them are only text. */
function isTopLevelData(tree: Tree, element: number): boolean {
  if (tree.name(tree.root).uri !== XSLT_NAMESPACE) return false;
  let top = element;
  while (top !== tree.root && tree.parent(top) !== tree.root) top = tree.parent(top);
  return ![XSLT_NAMESPACE, EXSLT_FUNCTIONS].includes(tree.name(top).uri);
}

function expanded(qualified: string, tree: Tree, element: number): string {
  const { prefix, local } = makeName(qualified, "");
  return `${prefix && namespaceAt(tree, element, prefix)} ${local}`;
}

function alternativeTo(feature: string): string {
  return Object.hasOwn(ALTERNATIVES, feature) ? ` ${ALTERNATIVES[feature]}` : "";
}
