import { type Place, positionOf } from "../source.ts";
import { didYouMean } from "../suggest.ts";
import { innerPartsOf, isCallOf, operandsOf, type Syntax } from "../xpath/syntax.ts";
import type { Outline, Read } from "./outline.ts";
import type { Warning } from "./warnings.ts";

type Names = ReadonlySet<string>;

/**
 * Finds the variables that nothing binds, where rendering would not tell: in a condition, a comparison, a predicate or a
 * loop. They are only suspect, since a job may pass a param that is not among `params`.
 */
export function findUnboundVariables(outline: Outline, params: readonly string[]): Warning[] {
  const search = new Search();
  search.visit(outline, new Set(params));
  return search.findings();
}

class Search {
  /** Null once the variable was found bound, since a partial may have it in just some of its uses. */
  readonly #byPlace = new Map<string, Warning | null>();
  /** For each partial, the names that it has been visited with. */
  readonly #offered = new Map<Outline, Names>();

  findings(): Warning[] {
    return [...this.#byPlace.values()].filter((finding) => finding !== null);
  }

  visit(outline: Outline, bound: Names): void {
    for (const item of outline) {
      if (item.kind === "partial") this.#visitPartial(item.inner, bound);
      if (!("read" in item)) continue;
      const { read } = item;
      this.#inspect(read.parsed.syntax, read, bound, item.kind === "loop" || read.isCondition === true);
      if (item.kind === "let") this.visit(item.inner, new Set([...bound, item.name, item.name.toLowerCase()]));
      if (item.kind === "loop") this.visit(item.inner, item.grouped ? new Set([...bound, "key", "items"]) : bound);
    }
  }

  #visitPartial(outline: Outline, bound: Names): void {
    const before = this.#offered.get(outline);
    const all = new Set([...(before ?? []), ...bound]);
    if (all.size === before?.size) return;
    this.#offered.set(outline, all);
    this.visit(outline, all);
  }

  #inspect(syntax: Syntax, read: Read, bound: Names, isTested: boolean): void {
    if (syntax.kind === "variable" && isTested) {
      const { source, offset } = read.parsed.place;
      this.#meet(syntax.name, { source, offset: offset + syntax.offset }, bound);
    }
    for (const [index, operand] of operandsOf(syntax).entries()) {
      // This is how a template says that a param is optional.
      if (index === 0 && operand.kind === "variable" && isCallOf(syntax, "default")) continue;
      const visible = syntax.kind === "binding" && index === 1 ? new Set([...bound, syntax.name]) : bound;
      this.#inspect(operand, read, visible, isTested || testsOperand(syntax, index));
    }
    for (const part of innerPartsOf(syntax)) this.#inspect(part, read, bound, isTested || syntax.kind !== "map");
  }

  #meet(name: string, place: Place, bound: Names): void {
    const key = `${place.offset} ${place.source.file}`;
    if (bound.has(name)) this.#byPlace.set(key, null);
    if (this.#byPlace.has(key)) return;
    const variables = Array.from(bound, (other) => `$${other}`);
    const message =
      `Nothing binds $${name}, so it is empty here.${didYouMean(`$${name}`, variables)} ` +
      `Bind it with data-let-${name}, or, if jobs pass it, check with --param ${name}=….`;
    this.#byPlace.set(key, { code: "unbound-variable", message, ...positionOf(place), count: 1 });
  }
}

function testsOperand(syntax: Syntax, index: number): boolean {
  if (syntax.kind === "if" || isCallOf(syntax, "choose")) return index === 0;
  if (syntax.kind === "binding") return syntax.keyword === "some" || syntax.keyword === "every";
  if (syntax.kind === "binary") return /^(?:and|or|[!<>=]+|eq|ne|[lg][te]|is)$/.test(syntax.operator);
  return isCallOf(syntax, "not") || isCallOf(syntax, "boolean");
}
