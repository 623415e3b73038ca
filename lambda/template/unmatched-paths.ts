import { type Place, positionOf, quote } from "../source.ts";
import { adviceForCall, adviceForFilter } from "../xpath/advice.ts";
import { bareName, isCallOf, operandsOf, type PathSyntax, type Syntax, spell } from "../xpath/syntax.ts";
import type { Outline, Read } from "./outline.ts";
import { documentPath } from "./resources/resources.ts";
import { documentsOf, type Reach, type Shape, ShapeWalker, topOf } from "./shapes.ts";
import type { Warning } from "./warnings.ts";

export type { Shape } from "./shapes.ts";

interface Scope {
  readonly context: Reach;
  readonly current: Reach;
  readonly variables: ReadonlyMap<string, Reach>;
}

/** The reach of what gives values, and so no nodes. */
const VALUES: Reach = [];
const STARTS_AT_VALUE =
  '"." is a value here, not a node. Start the path with "/", or with a variable that is bound outside the loop.';

/** Bounds the work where partials include each other many times over. */
const MAX_PARTIAL_VISITS = 2000;

interface Surroundings {
  /** The outline of a split, whose records are then the context. */
  readonly within?: Outline | undefined;
  /** The shapes of the files that `doc()` reads, by their paths. */
  readonly files?: ReadonlyMap<string, Shape>;
  /** The shapes of XML that is held as text. With this, paths go on from `parse-xml()`, `choose()` and `default()`. */
  readonly shapesIn?: (texts: readonly string[]) => readonly Shape[];
}

/**
 * Warns of each path, in any branch, that no document of this shape can satisfy, and of attributes that look like
 * misspelt directives. Without a shape, paths in the data are taken on trust.
 */
export function findUnmatchedPaths(
  outline: Outline,
  shape: Shape | undefined,
  { within = [], files = new Map(), shapesIn }: Surroundings = {},
): Warning[] {
  const [split] = within;
  const top = shape && topOf(shape);
  const analysis = new Analysis(top?.document, files, shapesIn);
  const start = top?.root;
  analysis.visit(split?.kind === "loop" ? [{ ...split, inner: outline }] : outline, {
    context: start,
    current: start,
    variables: new Map(),
  });
  return analysis.warnings();
}

class Analysis {
  readonly #walker = new ShapeWalker();
  readonly #data: Reach;
  readonly #files: ReadonlyMap<string, Reach>;
  readonly #shapesIn: Surroundings["shapesIn"];
  /** The warning for each place. Null once its path has matched, since a partial need only fit one of its uses. */
  readonly #findings = new Map<string, Warning | null>();
  readonly #entered = new Set<Outline>();
  #partialVisits = 0;
  #opensDocuments = false;

  constructor(data: Reach, files: ReadonlyMap<string, Shape>, shapesIn: Surroundings["shapesIn"]) {
    this.#shapesIn = shapesIn;
    this.#data = data;
    this.#files = new Map(Array.from(files, ([path, shape]) => [path, topOf(shape).document]));
  }

  warnings(): Warning[] {
    return [...this.#findings.values()].filter((warning) => warning !== null);
  }

  visit(outline: Outline, scope: Scope): void {
    for (const item of outline) {
      if (item.kind === "note") this.#report(item.code, item.place, item.message);
      else if (item.kind === "partial") this.#visitPartial(item.inner, scope);
      else {
        const reach = this.#reach(item.read.parsed.syntax, item.read, scope);
        const bind = (name: string): Scope["variables"] => new Map(scope.variables).set(name, reach);
        if (item.kind === "let") this.visit(item.inner, { ...scope, variables: bind(item.name) });
        if (item.kind === "loop")
          this.visit(item.inner, {
            context: reach,
            current: reach,
            variables: item.grouped ? bind("items") : scope.variables,
          });
      }
    }
  }

  #visitPartial(outline: Outline, scope: Scope): void {
    if (this.#entered.has(outline) || this.#partialVisits++ > MAX_PARTIAL_VISITS) return;
    this.#entered.add(outline);
    this.visit(outline, scope);
    this.#entered.delete(outline);
  }

  #reach(syntax: Syntax, read: Read, scope: Scope): Reach {
    if (syntax.kind === "path") return this.#follow(syntax, read, scope);
    if (syntax.kind === "variable") return scope.variables.get(syntax.name);
    if (syntax.kind === "binding") {
      const variables = new Map(scope.variables).set(syntax.name, this.#reach(syntax.source, read, scope));
      const body = this.#reach(syntax.body, read, { ...scope, variables });
      return syntax.keyword === "for" || syntax.keyword === "let" ? body : VALUES;
    }
    if (isCallOf(syntax, "current")) return scope.current;
    this.#opensDocuments ||= isCallOf(syntax, "parse-xml") || isCallOf(syntax, "doc");
    const file = syntax.kind === "call" && documentPath({ call: syntax, place: read.parsed.place });
    if (file) return this.#files.get(file);
    const operands = operandsOf(syntax).map((operand) => this.#reach(operand, read, scope));
    if (syntax.kind === "map") return this.#reach(syntax.right, read, { ...scope, context: operands[0] });
    if (syntax.kind === "filter") this.#reach(syntax.predicate, read, { ...scope, context: operands[0] });
    if (syntax.kind === "binary" && syntax.operator === "|") this.#noticeFilter(syntax.right, read);
    return this.#throughCall(syntax, operands) ?? reachOfResult(syntax, operands);
  }

  #throughCall(syntax: Syntax, operands: readonly Reach[]): Reach {
    if (!this.#shapesIn) return undefined;
    if (isCallOf(syntax, "choose")) return anyOf(operands.slice(1));
    if (isCallOf(syntax, "default")) return anyOf(operands);
    if (!isCallOf(syntax, "parse-xml")) return undefined;
    const shapes = this.#shapesIn(operands[0]?.flatMap(({ shape }) => shape.values ?? []) ?? []);
    return shapes.length > 0 ? anyOf(shapes.map((shape) => topOf(shape).document)) : undefined;
  }

  /** In `Name | upper`, the nearest element's name would be no help. */
  #noticeFilter(right: Syntax, read: Read): void {
    const name = bareName(right);
    const key = keyOf(placeIn(read, right));
    const finding = this.#findings.get(key);
    if (!finding || name === undefined || !adviceForCall(name)) return;
    this.#findings.set(key, { ...finding, message: `${quote(name)} can never match. ${adviceForFilter(name)}` });
  }

  #follow(path: PathSyntax, read: Read, scope: Scope): Reach {
    const { start } = path;
    const place = placeIn(read, path);
    const written = quote(read.parsed.text.slice(path.offset, path.end));
    let reach =
      start === "root"
        ? this.#rootFrom(scope.context)
        : start === "context"
          ? scope.context
          : this.#reach(start, read, scope);
    if (reach?.length === 0 && path.steps.length > 0) {
      if (start === "context") this.#report("unmatched-path", place, `${written} can never match: ${STARTS_AT_VALUE}`);
      return undefined;
    }
    for (const step of path.steps) {
      const from = reach;
      reach = from && this.#walker.step(from, step, read.namespaces);
      if (from && reach?.length === 0) {
        // "*" takes whatever a file has, and holds no name to misspell.
        if (step.test.kind === "name" && step.test.local === "*" && step.test.prefix === "") return undefined;
        const name = (step.axis === "attribute" ? "@" : "") + spell(step.test);
        const files = [...this.#files.values()].flat();
        const inData = documentsOf(from).some((document) => !files.includes(document));
        this.#report(
          "unmatched-path",
          place,
          `${written} can never match: ${this.#walker.explain(from, name, inData)}`,
        );
        // One mistake gets one warning, not another for each path below it.
        return undefined;
      }
      for (const predicate of step.predicates) this.#reach(predicate, read, { ...scope, context: reach });
    }
    if (reach) this.#findings.set(keyOf(place), null);
    return reach;
  }

  #rootFrom(context: Reach): Reach {
    if (context?.length) return documentsOf(context);
    // Where the context is unknown, "/" may lead to another document.
    return context || !this.#opensDocuments ? this.#data : undefined;
  }

  #report(code: string, place: Place, message: string): void {
    if (!this.#findings.has(keyOf(place)))
      this.#findings.set(keyOf(place), { code, message, ...positionOf(place), count: 1 });
  }
}

function reachOfResult(syntax: Syntax, operands: readonly Reach[]): Reach {
  switch (syntax.kind) {
    case "filter":
      return operands[0];
    case "sequence":
      return anyOf(operands);
    case "if":
      return anyOf(operands.slice(1));
    case "binary":
      if (syntax.operator === "|") return anyOf(operands);
      return syntax.operator === "intersect" || syntax.operator === "except" ? operands[0] : VALUES;
    case "call":
      if (syntax.name === "reverse" || syntax.name === "subsequence") return operands[0];
      return ["tokenize", "distinct-values", "index-of"].includes(syntax.name) ? VALUES : undefined;
    default:
      return VALUES;
  }
}

function anyOf(reaches: readonly Reach[]): Reach {
  return reaches.every((reach) => reach !== undefined) ? [...new Set(reaches.flat())] : undefined;
}

function placeIn({ parsed: { place } }: Read, { offset }: Syntax): Place {
  return { source: place.source, offset: place.offset + offset };
}

function keyOf({ source, offset }: Place): string {
  return `${offset} ${source.file}`;
}
