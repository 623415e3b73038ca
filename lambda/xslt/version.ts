import { TemplateError } from "../errors.ts";
import { normalizeSpace } from "../xml/characters.ts";
import { attributeText, descendants, namespaceAt } from "../xml/lookup.ts";
import { makeName } from "../xml/names.ts";
import { NONE } from "../xml/nodes.ts";
import type { Tree } from "../xml/tree.ts";
import { parseExpression } from "../xpath/parse.ts";
import type { Syntax } from "../xpath/syntax.ts";
import { XSLT_NAMESPACE } from "./vocabulary.ts";

/** What libxslt gives for system-property('xsl:version'): a string. */
const VERSION = "1.0";
/** Bounds the work on variables that refer to each other. */
const MAX_VARIABLES_FOLLOWED = 50;

export interface Site {
  readonly tree: Tree;
  readonly element: number;
}

/** A value that is known without data, or undefined. An object is the content of a variable. */
type Known = string | number | boolean | { readonly text: string } | undefined;

/** The version that a file declares, if it is 2.0 or later. */
export function laterVersionOf(tree: Tree): string | undefined {
  const uri = tree.name(tree.root).uri === XSLT_NAMESPACE ? "" : XSLT_NAMESPACE;
  const attribute = tree
    .attributes(tree.root)
    .find((node) => tree.name(node).uri === uri && tree.name(node).local === "version");
  const version = attribute === undefined ? "" : tree.text(attribute).trim();
  return Number(version) >= 2 ? version : undefined;
}

/**
 * Empties the branches that a test of system-property('xsl:version') keeps from XSLT 1.0, since libxslt would compile
 * them. Returns the xsl:if and xsl:when elements that it has emptied.
 */
export function dropLaterBranches(trees: readonly Tree[]): Site[] {
  if (!trees.some(({ source }) => source.text.includes("system-property"))) return [];
  const emptied: Site[] = [];
  for (const tree of trees) {
    for (const element of descendants(tree)) {
      if (!isInstruction({ tree, element }, "if", "when")) continue;
      const outcome = new Guard(trees).outcome({ tree, element });
      if (outcome === false) {
        tree.link(element, NONE, NONE);
        emptied.push({ tree, element });
      } else if (outcome && tree.name(element).local === "when") {
        tree.link(tree.parent(element), element, NONE);
      }
    }
  }
  return emptied;
}

/** Works out one test, as far as that can be done without data. */
class Guard {
  readonly #trees: readonly Tree[];
  #asksVersion = false;
  #variablesFollowed = 0;

  constructor(trees: readonly Tree[]) {
    this.#trees = trees;
  }

  /** Undefined unless the version settles the test. */
  outcome(site: Site): boolean | undefined {
    const value = this.#attribute(site, "test");
    return this.#asksVersion ? truthOf(value) : undefined;
  }

  #attribute(site: Site, name: string): Known {
    const text = attributeText(site.tree, site.element, name) ?? "";
    try {
      return this.#value(parseExpression(text, { source: { file: "", text }, offset: 0 }).syntax, site);
    } catch (error) {
      // libxslt reports an expression that is not valid.
      if (error instanceof TemplateError) return undefined;
      throw error;
    }
  }

  #value(syntax: Syntax, site: Site): Known {
    switch (syntax.kind) {
      case "literal":
      case "number":
        return syntax.value;
      case "variable":
        return this.#variable(syntax.name, site);
      case "binary":
        return operate(syntax.operator, this.#value(syntax.left, site), this.#value(syntax.right, site));
      case "call": {
        const args = syntax.args.map((argument) => this.#value(argument, site));
        if (args.includes(undefined)) return undefined;
        return syntax.name === "system-property" ? this.#property(textOf(args[0]), site) : call(syntax.name, args);
      }
      default:
        return undefined;
    }
  }

  #property(name: string, { tree, element }: Site): Known {
    const { prefix, local } = makeName(name, "");
    if (!prefix || local !== "version" || namespaceAt(tree, element, prefix) !== XSLT_NAMESPACE) return undefined;
    this.#asksVersion = true;
    return VERSION;
  }

  #variable(name: string, site: Site): Known {
    const binding = ++this.#variablesFollowed > MAX_VARIABLES_FOLLOWED ? undefined : this.#binding(name, site);
    // A caller may give a param any value.
    if (!binding || !isInstruction(binding, "variable")) return undefined;
    const { tree, element } = binding;
    const [only, ...others] = tree.elements(element);
    if (only === undefined) return this.#attribute(binding, "select");
    const content = { tree, element: only };
    if (others.length > 0 || tree.text(element).trim() || !isInstruction(content, "value-of")) return undefined;
    const value = this.#attribute(content, "select");
    return value === undefined ? undefined : { text: textOf(value) };
  }

  /** The nearest local binding, or else the global one, unless several files compete for the name. */
  #binding(name: string, { tree, element }: Site): Site | undefined {
    const bindingsIn = (owner: Tree, parent: number): Site[] =>
      owner
        .elements(parent)
        .map((child) => ({ tree: owner, element: child }))
        .filter(
          (site) => isInstruction(site, "variable", "param") && attributeText(owner, site.element, "name") === name,
        );
    for (let at = element; at !== tree.root && !isStylesheet(tree, tree.parent(at)); at = tree.parent(at)) {
      const local = bindingsIn(tree, tree.parent(at)).findLast((site) => site.element < at);
      if (local) return local;
    }
    const globals = this.#trees.flatMap((each) => (isStylesheet(each, each.root) ? bindingsIn(each, each.root) : []));
    return globals.length === 1 ? globals[0] : undefined;
  }
}

function call(name: string, [first, ...rest]: readonly Known[]): Known {
  if (first === undefined) return name === "true" || name === "false" ? name === "true" : undefined;
  const [text, second] = [textOf(first), textOf(rest[0])];
  switch (name) {
    case "not":
      return !first;
    case "boolean":
      return Boolean(first);
    case "number":
      return numberOf(first);
    case "floor":
      return Math.floor(numberOf(first));
    case "string":
      return text;
    case "normalize-space":
      return normalizeSpace(text);
    case "starts-with":
      return text.startsWith(second);
    case "contains":
      return text.includes(second);
    case "substring-before":
      return text.slice(0, Math.max(0, text.indexOf(second)));
    default:
      return undefined;
  }
}

function operate(operator: string, left: Known, right: Known): Known {
  const sides = [left, right];
  if (operator === "and" || operator === "or") {
    const decisive = operator === "or";
    if (sides.map(truthOf).includes(decisive)) return decisive;
    return sides.includes(undefined) ? undefined : !decisive;
  }
  if (sides.includes(undefined)) return undefined;
  if (operator === "=" || operator === "!=") {
    const types = sides.map((side) => typeof side);
    const convert = types.includes("boolean") ? truthOf : types.includes("number") ? numberOf : textOf;
    return (convert(left) === convert(right)) === (operator === "=");
  }
  const [a, b] = [numberOf(left), numberOf(right)];
  return { "<": a < b, "<=": a <= b, ">": a > b, ">=": a >= b }[operator];
}

function truthOf(value: Known): boolean | undefined {
  return value === undefined ? undefined : Boolean(value);
}

function textOf(value: Known): string {
  return typeof value === "object" ? value.text : String(value);
}

function numberOf(value: Known): number {
  return typeof value === "boolean" ? Number(value) : Number(textOf(value).trim() || Number.NaN);
}

function isStylesheet(tree: Tree, element: number): boolean {
  return isInstruction({ tree, element }, "stylesheet", "transform");
}

function isInstruction({ tree, element }: Site, ...names: string[]): boolean {
  const { uri, local } = tree.name(element);
  return uri === XSLT_NAMESPACE && names.includes(local);
}
